import type { Diagnostic } from '../diagnostics/diagnostic.js'
import type { Transcript } from '../transcript/transcript.js'

/** A fault `isOfStart` if the run met it before any step, as when there is no sandbox. */
export type RunFault = Diagnostic & { readonly isOfStart?: true }

/** What came of a step or a check. A check has no transcript. */
export type Outcome =
  | { readonly status: 'ran'; readonly transcript?: Transcript }
  | { readonly status: 'failed'; readonly diagnostics: readonly RunFault[] }
  /** It did not run, or cannot be judged, because the step at `by` failed. */
  | { readonly status: 'blocked'; readonly by: number }
  | { readonly status: 'stopped' }
