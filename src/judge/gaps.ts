import { describePosition, type Diagnostic, type Position } from '../diagnostics/diagnostic.js'
import type { Guide, Step } from '../model/guide.js'
import type { GuideRun } from '../run/guide-run.js'
import type { Outcome } from '../run/outcome.js'
import type { Transcript } from '../transcript/transcript.js'
import type { Fail, Pass } from '../transcript/verdict.js'

/**
 * Tells which steps of a run come after a gap: a block that was skipped, or that ended in failure. What they print may
 * then say nothing of the page. It counts though the earlier block's own test is not selected.
 */
export class Gaps {
  /** How many of the first steps have been looked at, and which of those did not end well. */
  private known = 0
  private readonly failed: number[] = []

  constructor(
    private readonly guide: Guide,
    private readonly run: GuideRun,
    private readonly endedInFailure: (step: Step, transcript: Transcript) => boolean,
  ) {}

  /** Where the last gap before a step was opened, if there is one. */
  async before(index: number): Promise<Position | undefined> {
    const { pages, steps, leftOut = [] } = this.guide
    // A script goes on only after a known failure.
    if (!pages.length && !steps.some(({ isKnownFailure }) => isKnownFailure)) return undefined
    for (; this.known < index; this.known++) {
      const earlier = this.known
      if (!this.endedWell(steps[earlier]!, await this.run.outcome(earlier))) this.failed.push(earlier)
    }
    const failed = this.failed.findLast((earlier) => earlier < index) ?? -1
    const skipped = leftOut.findLast(({ stepsBefore, isOutput }) => !isOutput && stepsBefore <= index)
    return skipped && skipped.stepsBefore > failed ? skipped.at : steps[failed]?.at
  }

  private endedWell(step: Step, outcome: Outcome): boolean {
    if (outcome.status !== 'ran') return false
    const transcript = outcome.transcript!
    return transcript.kind === 'upload' ? !transcript.whyUnwritten : !this.endedInFailure(step, transcript)
  }
}

/** The verdict, with the place of the gap in each fault that may come of it. */
export function namingGap(verdict: Pass | Fail, gap: Position | undefined, root: string): Pass | Fail {
  if (verdict.kind === 'pass' || !gap) return verdict
  const place = `The last block before it that was skipped or has failed is at ${describePosition(gap, root)}.`
  const named = (fault: Diagnostic): Diagnostic => ({
    ...fault,
    detail: [fault.detail, place].filter(Boolean).join('\n\n'),
  })
  return { ...verdict, faults: verdict.faults.map((fault) => (fault.code === 'gap' ? named(fault) : fault)) }
}
