import type { Duplex } from 'node:stream'
import type Docker from 'dockerode'
import { messageOf } from '../../diagnostics/diagnostic.js'
import { MachineError, within } from '../machine.js'

/** How long the engine may take over a request that does no real work. */
const PATIENCE_MILLISECONDS = 60_000

const REMEDIES: [reason: RegExp, remedy: string][] = [
  [/network .*not found|no such network/i, 'Make it with "docker network create", or mend the name.'],
  [/executable file not found/, 'An image needs bash and coreutils.'],
  [/does not match the specified platform/, "Pull it with that --platform, or set docker: { pull: 'missing' }."],
  [/ECONN|ENOENT|EPIPE|socket hang up/, 'Check that the engine is running.'],
]

/** Waits for a request to the engine, and words its failure. `doing` completes "Docker could not …". */
export async function request<T>(doing: string, work: Promise<T>): Promise<T> {
  const answered = work.then((value) => ({ value }))
  const answer = await within(PATIENCE_MILLISECONDS, answered).catch((error: unknown) => {
    const reason = reasonOf(error).replace(/\.$/, '')
    const remedy = REMEDIES.find(([pattern]) => pattern.test(reason))?.[1] ?? 'Check the image and the run arguments.'
    throw new MachineError(`Docker could not ${doing}: ${reason}. ${remedy}`, { cause: error })
  })
  if (!answer)
    throw new MachineError(`Docker could not ${doing}: the engine does not answer. Check that it is running.`)
  return answer.value
}

/** A container's input and output. The client's own `attach` sends its options as a body, which lands in the input. */
export function attach(docker: Docker, container: string): Promise<Duplex> {
  // The client cuts off the last character, which it takes for a question mark with nothing after it.
  const path = `/containers/${container}/attach?stream=1&stdin=1&stdout=1&stderr=1&`
  const call = { path, method: 'POST', hijack: true, isStream: true, file: Buffer.alloc(0), statusCodes: { 200: true } }
  return new Promise((resolve, reject) =>
    docker.modem.dial(call, (error, stream) => (error ? reject(error) : resolve(stream as Duplex))),
  )
}

export function statusOf(error: unknown): number | undefined {
  return ((error as Error).cause as { statusCode?: number } | undefined)?.statusCode
}

export function reasonOf(error: unknown): string {
  return messageOf(error)
    .replace(/^\(HTTP code \d+\) .*? - /, '')
    .trim()
}
