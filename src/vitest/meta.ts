import { type Cause, CAUSES } from '../diagnostics/codes.js'
import type { KnownSkip } from '../judge/known/causes.js'
import type { Checked, Verdict } from '../transcript/verdict.js'

/** What the `meta` of a guide's test tells reporters. */
export interface GuideMeta {
  /** On a pass: whether some output was compared, only exit codes were, or a file was written. */
  checked?: Checked
  /** On a failure, and on a known one, whose test is skipped. */
  cause?: Cause
  /** Set when the step did not run again, since nothing that it depends on has changed. */
  cached?: true
}

export function metaOf(verdict: Verdict | KnownSkip): GuideMeta {
  if (verdict.kind === 'skip') return 'cause' in verdict ? { cause: verdict.cause } : {}
  if (verdict.kind === 'fail') return { cause: CAUSES[verdict.faults[0]!.code] }
  const { checked, isCached } = verdict
  return { ...(checked && { checked }), ...(isCached && { cached: true }) }
}
