import { createInterface } from 'node:readline'
import type Docker from 'dockerode'
import { messageOf } from '../../../diagnostics/diagnostic.js'
import { MachineError } from '../../machine.js'
import { reasonOf } from '../engine.js'
import { loginFor, registryOf } from './credentials.js'

interface PullEvent {
  /** Of a layer. */
  readonly id?: string
  readonly status?: string
  readonly progressDetail?: { readonly current?: number }
  readonly error?: string
  readonly errorDetail?: { readonly message?: string; readonly code?: number }
}

export interface PullOptions {
  readonly platform?: string
  /** How long the engine may be silent. A large image on a slow line may take any time, so long as it is coming. */
  readonly silenceMilliseconds?: number
}

const SILENCE_MILLISECONDS = 120_000
const REPORT_MILLISECONDS = 5000
const REFUSED = /unauthori[sz]ed|denied|authenticat|no basic auth|docker login/i

/** Progress goes to standard error, since standard output may be a report or a page. */
export async function pullImage(docker: Docker, name: string, options: PullOptions = {}): Promise<void> {
  const { platform, silenceMilliseconds = SILENCE_MILLISECONDS } = options
  // A public image needs no login, so a helper that fails matters only if the pull does.
  let withoutLogin = ''
  const authconfig = await loginFor(name).catch((error: unknown) => {
    withoutLogin = ` No login was sent, because ${messageOf(error)}.`
    return undefined
  })

  const giveUp = new AbortController()
  const silence = setTimeout(() => giveUp.abort(), silenceMilliseconds)
  const bytes = new Map<string | undefined, number>()
  const report = (): void => {
    const megabytes = [...bytes.values()].reduce((sum, each) => sum + each, 0) / 1e6
    process.stderr.write(`Pulling ${name}: ${megabytes.toFixed(1)} MB so far\n`)
  }
  const reporting = setInterval(report, REPORT_MILLISECONDS)
  process.stderr.write(`Pulling ${name}\n`)
  try {
    const input = await docker.pull(name, { authconfig, abortSignal: giveUp.signal, ...(platform && { platform }) })
    for await (const line of createInterface({ input, crlfDelay: Infinity })) {
      silence.refresh()
      const { id, status, progressDetail, error, errorDetail } = JSON.parse(line.trim() || '{}') as PullEvent
      if (error || errorDetail) throw new Error(errorDetail?.message || error || `error ${errorDetail?.code}`)
      if (status === 'Downloading') bytes.set(id, progressDetail?.current ?? 0)
    }
    process.stderr.write(`Pulled ${name}\n`)
  } catch (error) {
    const reason = giveUp.signal.aborted ? `nothing came for ${silenceMilliseconds / 1000} s` : reasonOf(error)
    const login = ['docker login', registryOf(name)].filter(Boolean).join(' ')
    const remedy = giveUp.signal.aborted
      ? 'Check that the engine can reach the registry.'
      : `Check the name, or ${REFUSED.test(reason) ? `run "${login}"` : 'pull it yourself'}.`
    throw new MachineError(`Docker could not pull "${name}": ${reason.replace(/\.$/, '')}.${withoutLogin} ${remedy}`)
  } finally {
    clearTimeout(silence)
    clearInterval(reporting)
  }
}
