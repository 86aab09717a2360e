import { type Cause, CAUSES } from '../diagnostics/codes.js'
import type { Checked, Verdict } from '../transcript/verdict.js'

/** What the `meta` of a guide's test tells reporters. */
export interface GuideMeta {
  /** On a pass: whether some output was compared, only exit codes were, or a file was written. */
  checked?: Checked
  /** On a failure. */
  cause?: Cause
  /** Set when the step did not run again, since nothing that it depends on has changed. */
  cached?: true
}

export function metaOf(verdict: Verdict): GuideMeta {
  if (verdict.kind === 'skip') return {}
  if (verdict.kind === 'fail') return { cause: CAUSES[verdict.faults[0]!.code] }
  const { checked, isCached } = verdict
  return { ...(checked && { checked }), ...(isCached && { cached: true }) }
}
