import type { Guide, Step } from '../../model/guide.js'
import { fits, snapshotKey, type Snapshots } from './snapshots.js'
import { type JudgeContext, judgeFence, judgeTranscript } from '../mismatch.js'
import { excerpt } from '../../transcript/excerpt.js'
import type { FenceEdit } from '../../transcript/fence-edit.js'
import { readTranscript, writeTranscript } from '../../transcript/text.js'
import type { Transcript } from '../../transcript/transcript.js'
import type { BatchSettings } from '../batch.js'
import type { Failures } from '../../vitest/running/failures.js'
import type { Verdict } from '../../vitest/requests.js'

/** What a guide's steps are held to: snapshots, or the fences of plain Markdown. They change as output is accepted. */
export interface Goldens {
  /** All that they hold, as plain data. */
  content(): unknown
  /** Whether they hold all that a page needs. */
  isComplete(): boolean
  /** `passes` says whether Vitest will let the test pass. */
  judge(step: Step, actual: Transcript, context: JudgeContext): { verdict: Verdict; passes: boolean }
  /** The verdict on a step that did not have to run. */
  cached(step: Step): Verdict
}

export class SnapshotGoldens implements Goldens {
  private readonly held = new Map<Step, Transcript>()

  constructor(
    private readonly guide: Guide,
    snapshots: Snapshots,
    private readonly update: BatchSettings['update'],
    private readonly failures: Failures,
  ) {
    for (const step of guide.steps) {
      const text = snapshots.get(snapshotKey(guide, step))
      if (text !== undefined) this.held.set(step, readTranscript(text))
    }
  }

  content(): (Transcript | undefined)[] {
    return this.guide.steps.map((step) => this.held.get(step))
  }

  isComplete(): boolean {
    return this.guide.steps.every((step) => this.held.has(step) && fits(step, this.held.get(step)!))
  }

  judge(step: Step, actual: Transcript, context: JudgeContext): { verdict: Verdict; passes: boolean } {
    const stored = this.held.get(step)
    const { merged, mismatch } = stored
      ? judgeTranscript(step, stored, actual, context)
      : { merged: actual, mismatch: undefined }
    const text = writeTranscript(merged)
    const passes = stored ? !mismatch || this.update === 'all' : this.update !== 'none'
    // Reading the text back gives the very data that the next run will read.
    if (passes) this.held.set(step, readTranscript(text))
    const message = `step "${step.name}" has no snapshot, and none is written in CI. Run "vitest run" on your own machine, and commit it.`
    const failure = mismatch
      ? this.failures.ofMismatch(mismatch, step.shownAt)
      : stored || passes
        ? undefined
        : this.failures.of([{ at: step.shownAt ?? step.at, message, detail: excerpt(text) }])
    return { verdict: { kind: 'snapshot', cached: false, text, failure }, passes }
  }

  cached(step: Step): Verdict {
    return { kind: 'snapshot', cached: true, text: writeTranscript(this.held.get(step)!) }
  }
}

export class FenceGoldens implements Goldens {
  /** The changes that were accepted, by step. */
  readonly edits = new Map<Step, readonly FenceEdit[]>()

  constructor(
    private readonly guide: Guide,
    private readonly update: BatchSettings['update'],
    private readonly failures: Failures,
  ) {}

  content(): unknown {
    return this.guide.steps.map((step) =>
      (step.kind === 'command' ? step.statements : []).map(
        ({ expected }) => this.edits.get(step)?.find((edit) => edit.expected === expected)?.lines ?? expected?.lines,
      ),
    )
  }

  isComplete(): boolean {
    return true
  }

  judge(step: Step, actual: Transcript, context: JudgeContext): { verdict: Verdict; passes: boolean } {
    const { edits = [], mismatch } = step.kind === 'command' ? judgeFence(step, actual, context) : {}
    if (mismatch && this.update !== 'all')
      return { verdict: { kind: 'fail', failure: this.failures.ofMismatch(mismatch) }, passes: false }
    this.edits.set(step, edits)
    return { verdict: { kind: 'pass', cached: false }, passes: true }
  }

  cached(): Verdict {
    return { kind: 'pass', cached: true }
  }
}
