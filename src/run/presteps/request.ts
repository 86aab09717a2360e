import { messageOf } from '../../diagnostics/diagnostic.js'
import { LIMITS, mebibytes } from '../../files/limits.js'
import type { Machine } from '../../machine/machine.js'

export interface Reply {
  readonly status: number
  readonly body: string
}

const SECONDS = LIMITS.prestepMilliseconds / 1000
const TOO_LARGE = `the reply is over the limit of ${mebibytes(LIMITS.prestepReplyBytes)}`
const TOO_SLOW = `there was no reply within ${SECONDS} s`

/** Sends `$3` bytes to port `$2` of host `$1`, and prints the answer. */
const RELAY = `timeout ${SECONDS} bash -c 'exec 3<>"/dev/tcp/$1/$2" && head -c "$3" >&3 && head -c ${LIMITS.prestepReplyBytes + 1} <&3' bash "$@"`

/** A GET, or with `json` a POST. */
export async function requestDirectly(url: URL, json?: string): Promise<Reply> {
  const signal = AbortSignal.timeout(LIMITS.prestepMilliseconds)
  const bare = Object.assign(new URL(url), { username: '', password: '' })
  try {
    const response = await fetch(bare, {
      signal,
      method: json ? 'POST' : 'GET',
      body: json,
      headers: headersFor(url, json),
    })
    const chunks: Uint8Array[] = []
    let size = 0
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      if ((size += chunk.length) > LIMITS.prestepReplyBytes) throw new Error(TOO_LARGE)
      chunks.push(chunk)
    }
    return { status: response.status, body: Buffer.concat(chunks).toString() }
  } catch (error) {
    throw new Error(signal.aborted ? TOO_SLOW : messageOf((error as Error).cause ?? error), { cause: error })
  }
}

/** The same request, made from inside a container. In HTTP/1.0 a reply has no chunks, and ends with the connection. */
export async function requestFrom(machine: Machine, url: URL, json?: string): Promise<Reply> {
  if (url.protocol !== 'http:') throw new Error('from inside Networks only http:// can be reached')
  const headers = { Host: url.host, 'Content-Length': Buffer.byteLength(json ?? ''), ...headersFor(url, json) }
  const head = [
    `${json ? 'POST' : 'GET'} ${url.pathname}${url.search} HTTP/1.0`,
    ...Object.entries(headers).map((entry) => entry.join(': ')),
  ]
  const bytes = Buffer.from(`${head.join('\r\n')}\r\n\r\n${json ?? ''}`)
  const host = url.hostname.replace(/^\[|\]$/g, '')
  const { exitCode, stdout, stderr } = await machine.exec(RELAY, [host, url.port || '80', String(bytes.length)], bytes)
  if (exitCode)
    throw new Error(exitCode === 124 ? TOO_SLOW : stderr.split('\n')[0]!.replace(/^bash: (line \d+: )?/, ''))
  if (stdout.length > LIMITS.prestepReplyBytes) throw new Error(TOO_LARGE)
  const [, status, body = ''] = /^HTTP\/1\.\d (\d{3})[^]*?\r?\n\r?\n([^]*)$/.exec(stdout.toString()) ?? []
  if (!status) throw new Error('the reply is not HTTP')
  return { status: Number(status), body }
}

function headersFor({ username, password }: URL, json?: string): Record<string, string> {
  const login = Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64')
  return { ...(json && { 'Content-Type': 'application/json' }), ...(username && { Authorization: `Basic ${login}` }) }
}
