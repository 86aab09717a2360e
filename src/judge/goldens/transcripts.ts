import type { Diagnostic, Position } from '../../diagnostics/diagnostic.js'
import type { Guide, Step } from '../../model/guide.js'
import { rulesOf } from '../../run/guide-run.js'
import { compare, type Comparison } from '../../transcript/compare.js'
import { excerpt } from '../../transcript/excerpt.js'
import { readTranscript, writeTranscript } from '../../transcript/text.js'
import { exchangesOf, type Transcript } from '../../transcript/transcript.js'
import { varyingIn } from '../../transcript/varying.js'
import type { Fail, Pass } from '../verdict.js'
import { advice, type Goldens, guarded, type JudgeContext, type Update } from './goldens.js'
import { authorsText, varyingNotice } from '../../transcript/advice.js'
import { fits, ofSkipped } from './snapshots.js'

/** Goldens that are a transcript for each step: those of a snapshot file, or of preguide's recording. */
export class TranscriptGoldens implements Goldens {
  private readonly held: Map<Step, Transcript | undefined>

  /** @param stored what is stored for each step, in their order. */
  constructor(
    private readonly guide: Guide,
    stored: readonly (Transcript | undefined)[],
    private readonly update: Update,
  ) {
    this.held = new Map(guide.steps.map((step, index) => [step, ofSkipped(step) ?? stored[index]]))
  }

  content(): (Transcript | undefined)[] {
    return [...this.held.values()]
  }

  isComplete(): boolean {
    return [...this.held].every(([step, transcript]) => transcript && fits(step, transcript))
  }

  judge(step: Step, actual: Transcript, context: JudgeContext): Pass | Fail {
    const stored = this.held.get(step)
    if (!stored) return this.update === 'none' ? unrecorded(step, actual) : this.accept(step, actual, context)
    const comparison = guarded(step.at, () => compare(stored, actual, rulesOf(step), { ...context, step: step.name }))
    if (comparison.equal) return { kind: 'pass', how: 'checked', transcript: comparison.merged }
    if (this.update !== 'all') return this.mismatch(step, stored, comparison)
    return this.accept(step, comparison.merged, context)
  }

  cached(step: Step): Pass {
    return { kind: 'pass', how: 'cached', transcript: this.held.get(step) }
  }

  private accept(step: Step, transcript: Transcript, context: JudgeContext): Pass {
    const notices = guarded(step.at, () => this.noticesOn(step, transcript, context))
    // Reading the text back gives the very data that the next run will read.
    this.held.set(step, readTranscript(writeTranscript(transcript)))
    return { kind: 'pass', how: 'accepted', transcript, notices }
  }

  private noticesOn(step: Step, transcript: Transcript, context: JudgeContext): Diagnostic[] {
    const stored = exchangesOf(this.held.get(step)).map(({ output }) => output)
    return exchangesOf(transcript).flatMap(({ command, output }, index) => {
      if (stored.includes(output)) return []
      // What the last recording had too has not varied.
      const steady = (): string => [authorsText(this.guide), ...stored].join('\n')
      const varying = varyingIn(output, rulesOf(step)[index]!, { ...context, command, step: step.name }, steady)
      const { at } = step.kind === 'command' ? step.statements[index]! : step
      return varying ? varyingNotice(varying, at, at, this.guide.wording) : []
    })
  }

  private mismatch(step: Step, stored: Transcript, { merged, differences }: Comparison): Fail {
    const statementAt = (index?: number): Position =>
      step.kind === 'command' && index !== undefined ? step.statements[index]!.at : step.at
    const hints = differences.flatMap(({ index, hint }) =>
      hint ? advice(hint, statementAt(index), this.guide.wording) : [],
    )
    const message = `step "${step.name}" does not match its snapshot. If the new output is right, accept it with "vitest -u".`
    return {
      kind: 'fail',
      faults: [{ code: 'mismatch', at: statementAt(differences[0]?.index), message, detail: hints.join('\n') }],
      difference: { expected: writeTranscript(stored), actual: writeTranscript(merged) },
      transcript: merged,
    }
  }
}

function unrecorded(step: Step, transcript: Transcript): Fail {
  const message = `step "${step.name}" has no snapshot, and none is written in CI. Run "vitest run" on your own machine, and commit it.`
  const detail = excerpt(writeTranscript(transcript))
  return { kind: 'fail', faults: [{ code: 'no-snapshot', at: step.shownAt ?? step.at, message, detail }], transcript }
}
