import type { Diagnostic } from '../diagnostics/diagnostic.js'
import type { Transcript } from '../transcript/transcript.js'

/** What came of one test of a guide. */
export type Verdict = (Pass | Fail | Skip) & {
  /** How long the step itself took. It may have run long before it was judged. */
  readonly milliseconds?: number
}

export interface Pass {
  readonly kind: 'pass'
  /** Output is `accepted` when it is new, and has become the golden. */
  readonly how: 'checked' | 'cached' | 'accepted'
  /** What to store, where goldens are transcripts. */
  readonly transcript?: Transcript
  /** What the author should know of the output that was accepted. */
  readonly notices?: readonly Diagnostic[]
}

export interface Fail {
  readonly kind: 'fail'
  readonly faults: readonly Diagnostic[]
  /** The golden and the output, as two texts that differ only where those really do. */
  readonly difference?: { readonly expected: string; readonly actual: string }
  /** What would be stored if the output were accepted, where goldens are transcripts. */
  readonly transcript?: Transcript
  /** The name of the earlier step whose faults these are. */
  readonly needs?: string
  /** What the author should know of the output that was accepted for the step's other statements. */
  readonly notices?: readonly Diagnostic[]
}

export interface Skip {
  readonly kind: 'skip'
  readonly reason: string
}

export const CHECKED: Pass = { kind: 'pass', how: 'checked' }
export const STOPPED: Skip = { kind: 'skip', reason: 'the run was stopped' }
