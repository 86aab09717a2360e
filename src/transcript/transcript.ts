import type { Diagnostic } from '../diagnostics/diagnostic.js'

/** A command that failed inside a statement, or in the background while that ran. */
export interface InnerFailure {
  /** What the step fails of, unless its page shows the failure. */
  readonly fault: Diagnostic
  readonly isOfJob: boolean
}

/** One statement and what came of it. */
export interface Exchange {
  readonly command: string
  readonly output: string
  readonly exitCode: number
  /** Set when the statement did not run, since its line was output of the one before. It is never stored. */
  readonly wasPrinted?: true
  /** It is never stored. */
  readonly innerFailure?: InnerFailure
  /** Set when it printed a file that was first made from the page. It is never stored. */
  readonly madeFile?: true
}

/** What is recorded of one step. An interrupt has one exchange, with no command and the exit code 0. */
export type Transcript =
  | { readonly kind: 'command' | 'interrupt'; readonly exchanges: readonly Exchange[] }
  | {
      readonly kind: 'upload'
      readonly target: string
      readonly before?: string
      /** Set if the file does not hold what the step shows of it. It is never stored. */
      readonly misfit?: Diagnostic
      /** Why the file was left as it is. It is never stored. */
      readonly whyUnwritten?: string
    }

export function exchangesOf(transcript: Transcript | undefined): readonly Exchange[] {
  return transcript && transcript.kind !== 'upload' ? transcript.exchanges : []
}

/** A command and what it printed, as a test of the user's own gives it. */
export interface PrintedStatement {
  readonly command: string
  readonly output: string
  /** @default 0 */
  readonly exitCode?: number
}

/** The exchanges of a statement, or of a list of them. Any other value has none. */
export function exchangesIn(value: unknown): Exchange[] | undefined {
  const statements: unknown[] = Array.isArray(value) ? value : [value]
  if (!statements.length || !statements.every(isPrintedStatement)) return undefined
  return statements.map(({ command, output, exitCode = 0 }) => ({ command, output, exitCode }))
}

function isPrintedStatement(value: unknown): value is PrintedStatement {
  const { command, output } = (value ?? {}) as Partial<Record<string, unknown>>
  return typeof command === 'string' && typeof output === 'string'
}
