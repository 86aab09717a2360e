import type { Position } from '../diagnostics/diagnostic.js'
import type { ExpectedOutput, OutputRules, Turn } from './output.js'

/** Output that a page shows, where that changes what a run does, and not only how it is judged. */
export type ShownLines = Pick<ExpectedOutput, 'lines' | 'wildcards'>

export interface Statement extends OutputRules {
  /** As the author laid it out, without a leading `!`. */
  readonly command: string
  readonly negated: boolean
  readonly exitCodes: readonly number[] | 'any' | 'non-zero'
  /** In milliseconds, as is `retry`. */
  readonly timeout: number
  readonly retry?: number
  readonly input?: string | readonly { readonly prompt: string; readonly send: string }[]
  readonly until?: string
  /** Set if `until` is a pattern of JavaScript's, and not of Go's. */
  readonly untilFlags?: string
  /** Set if it runs in a shell of its own, and leaves its terminal free once `until` has matched. */
  readonly runsBeside?: true
  /** Set if the page shows a Ctrl-C before it, which stops the server that was last started beside the terminals. */
  readonly stopsServer?: true
  /** Of one that does not end by itself: the output to wait for. */
  readonly awaits?: ShownLines
  /** Set if it gets Ctrl-C once that output has come. It has the line that shows that, and whether the page shows what follows. */
  readonly controlC?: { readonly line: string; readonly showsRest: boolean }
  /** Of `cat`: the file to make first, from the output that the page shows. */
  readonly makesFile?: { readonly target: string; readonly source: string; readonly evenIfPresent: boolean }
  /** The output that the page shows for it and the `count - 1` statements before it, if that has values to carry. */
  readonly carriesFrom?: ShownLines & { readonly count: number }
  readonly randomReplace?: { readonly text: string; readonly trim: boolean }
  /** Why it is shown and not run. */
  readonly skipped?: string
  readonly comments?: Comments
  /** Set if it may fail, so long as it prints something. Only a page that shows it allows a command that is not found. */
  readonly mayFailAloud?: 'if it runs' | 'even if not found'
  /** Set if it also fails when a command inside it does, or a job that it starts. A run sets it for a page's statements. */
  readonly looksInside?: 'commands' | 'commands and jobs'
  /** Lines to type into it, each if it shows that prompt. After them its input ends. */
  readonly dialogue?: readonly Turn[]
  /** Set when its line may be output instead. It does not run if the statement before it printed `prompt`. */
  readonly unlessPrinted?: {
    readonly prompt: string
    /** The page's lines between the expected output before it and its own. */
    readonly lines: readonly string[]
  }
  /** In plain Markdown, the output that the fence shows. */
  readonly expected?: ExpectedOutput
  readonly at: Position
}

/** What a script says around a statement, for pages to show. Each starts with its `#`. */
export interface Comments {
  readonly above: readonly string[]
  readonly beside?: string
  readonly below: readonly string[]
}
