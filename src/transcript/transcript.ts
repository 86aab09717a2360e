/** One statement and what came of it. */
export interface Exchange {
  readonly command: string
  readonly output: string
  readonly exitCode: number
  /** Set when the statement did not run, since its line was output of the one before. It is never stored. */
  readonly wasPrinted?: true
}

/** What is recorded of one step. An interrupt has one exchange, with no command and the exit code 0. */
export type Transcript =
  | { readonly kind: 'command' | 'interrupt'; readonly exchanges: readonly Exchange[] }
  | { readonly kind: 'upload'; readonly target: string; readonly before?: string }

export function exchangesOf(transcript: Transcript | undefined): readonly Exchange[] {
  return transcript && transcript.kind !== 'upload' ? transcript.exchanges : []
}
