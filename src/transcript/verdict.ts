import type { Diagnostic } from '../diagnostics/diagnostic.js'
import type { Transcript } from './transcript.js'

/** What came of one test of a guide. It is plain data, and goes as it is to the worker that reports it. */
export type Verdict = (Pass | Fail | Skip) & {
  /** How long the step itself took. It may have run long before it was judged. */
  readonly milliseconds?: number
}

/** What a test that passed has checked: some output, only exit codes, or that a file could be written. */
export type Checked = 'output' | 'exit' | 'file'

interface Judged {
  /** What the step's snapshot is to hold, if it has one. It has the stored text wherever that compares equal. */
  readonly transcript?: Transcript
  /** What the author should know of output that was accepted. */
  readonly notices?: readonly Diagnostic[]
}

export interface Pass extends Judged {
  readonly kind: 'pass'
  /** Missing only for the one test of a guide that has nothing to run. */
  readonly checked?: Checked
  readonly isCached?: boolean
}

export interface Fail extends Judged {
  readonly kind: 'fail'
  /** The first gives the cause. */
  readonly faults: readonly Diagnostic[]
  /** The golden and the output, as two texts that differ only where those really do. */
  readonly difference?: { readonly expected: string; readonly actual: string }
  /** The name of the earlier step whose faults these are. */
  readonly needs?: string
}

export interface Skip {
  readonly kind: 'skip'
  readonly reason: string
}

export const STOPPED: Skip = { kind: 'skip', reason: 'the run was stopped' }
