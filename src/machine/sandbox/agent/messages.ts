// What passes between a sandbox and the process that made it: one line of JSON for each message, with bytes in base64.
import type { Readable } from 'node:stream'
import type { ProcessOptions } from '../../host/processes.js'
import type { FileWrite, Place } from '../../machine.js'

/** Each of these gets one `answer` or `error`. A terminal is known by the id of the request that opened it. */
export type AgentRequest =
  | { readonly kind: 'start'; readonly options: ProcessOptions }
  | { readonly kind: 'open'; readonly script: string; readonly isPiped: boolean }
  | { readonly kind: 'exec'; readonly script: string; readonly args: readonly string[]; readonly input?: string }
  | {
      readonly kind: 'write'
      readonly write: Omit<FileWrite, 'content'>
      readonly content: string
      readonly place: Place
    }

export type TerminalAction =
  | { readonly kind: 'listen' }
  | { readonly kind: 'type' | 'send'; readonly text: string }
  | { readonly kind: 'resize'; readonly columns: number; readonly rows: number }

export type ToAgent = (AgentRequest | TerminalAction) & { readonly id: number }

export interface AgentAnswer {
  readonly bytes?: string
  readonly text?: string
  readonly exitCode?: number
}

export interface FromAgent extends AgentAnswer {
  readonly id: number
  readonly kind: 'answer' | 'error' | 'output' | 'closed'
}

/** Node's `readline` would do, but an agent takes longer to load it than to pass on all that a short guide prints. */
export function readLines(input: Readable, onLine: (line: string) => void): void {
  let unfinished = ''
  input.setEncoding('utf8').on('data', (text: string) => {
    const lines = text.split('\n')
    lines[0] = unfinished + lines[0]
    unfinished = lines.pop()!
    for (const line of lines) onLine(line)
  })
}

export function encoded(bytes: Buffer | undefined): string | undefined {
  return bytes?.toString('base64')
}

export function decoded(text: string | undefined): Buffer | undefined {
  return text === undefined ? undefined : Buffer.from(text, 'base64')
}
