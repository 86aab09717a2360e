import type { Guide, Step } from '../model/guide.js'
import type { GuideRun } from '../run/guide-run.js'
import type { Transcript } from '../transcript/transcript.js'

/**
 * Tells which steps of a run come after a gap: a block that was skipped, or that ended in failure. What they print may
 * then say nothing of the page. It counts though the earlier block's own test is not selected.
 */
export class Gaps {
  /** How many of the first steps are known to have ended well. */
  private sound = 0

  constructor(
    private readonly guide: Guide,
    private readonly run: GuideRun,
    private readonly endedInFailure: (step: Step, transcript: Transcript) => boolean,
  ) {}

  async isBefore(index: number): Promise<boolean> {
    const { steps, leftOut = [] } = this.guide
    if (leftOut.some(({ stepsBefore, isOutput }) => !isOutput && stepsBefore <= index)) return true
    for (let earlier = this.sound; earlier < index; earlier++) {
      const outcome = await this.run.outcome(earlier)
      if (outcome.status !== 'ran' || this.endedInFailure(steps[earlier]!, outcome.transcript!)) return true
      if (outcome.transcript!.kind === 'upload' && outcome.transcript!.whyUnwritten) return true
      this.sound = Math.max(this.sound, earlier + 1)
    }
    return false
  }
}
