import { relative } from 'node:path'
import type { Diagnostic, Position } from '../../diagnostics/diagnostic.js'
import type { Guide, Step } from '../../model/guide.js'
import { rulesOf, storedPartOf } from '../../model/steps.js'
import { PageCheck } from '../../page/check.js'
import { visibleLines } from '../../page/session/lines.js'
import type { Circumstances } from '../../page/update/objections.js'
import { explain } from '../../page/update/refusals.js'
import { advice, authorsText, varyingNotice } from '../../transcript/advice.js'
import { compare, type Comparison } from '../../transcript/compare.js'
import { excerpt } from '../../transcript/excerpt.js'
import { guarded, type JudgeContext } from '../../transcript/rules.js'
import { readTranscript, writeTranscript } from '../../transcript/text.js'
import { exchangesOf, type Transcript } from '../../transcript/transcript.js'
import { varyingIn } from '../../transcript/varying.js'
import type { Fail, Pass } from '../../transcript/verdict.js'
import { checkedIn } from './files.js'
import { fits, ofSkipped } from './snapshots.js'

/** Which output becomes the golden: all of it, only that of steps which have none, or none. */
export type Update = 'all' | 'new' | 'none'

/**
 * What a guide's steps are held to: the output that its pages show, and the transcripts that are stored for it, in a
 * snapshot file or in preguide's recording. They change as output is accepted.
 */
export class Goldens {
  readonly pages: PageCheck
  private readonly held: Map<Step, Transcript | undefined>

  /** @param stored what is stored for each step, in their order. */
  constructor(
    private readonly guide: Guide,
    stored: readonly (Transcript | undefined)[],
    private readonly update: Update,
  ) {
    this.pages = new PageCheck(guide, update === 'all')
    this.held = new Map(guide.steps.map((step, index) => [step, ofSkipped(step) ?? stored[index]]))
  }

  /** What is stored for each step, or is about to be. */
  get transcripts(): (Transcript | undefined)[] {
    return [...this.held.values()]
  }

  /** All that they hold, as plain data. */
  content(): unknown {
    return [this.pages.content(), this.transcripts]
  }

  /** Whether they hold every step as it now stands. */
  isComplete(): boolean {
    return [...this.held].every(([step, transcript]) => {
      const part = storedPartOf(step)
      return !part || (transcript && fits(part, transcript))
    })
  }

  judge(step: Step, actual: Transcript, context: JudgeContext, circumstances: Circumstances = {}): Pass | Fail {
    return guarded(step.at, () => {
      const byPage = this.pages.judge(step, actual, context, circumstances)
      if (byPage.kind === 'fail') return byPage
      if (!storedPartOf(step)) return { ...byPage, checked: checkedIn(step, actual) }
      const verdict = this.judgeStored(step, storedPartOfTranscript(step, actual), context, circumstances)
      return { ...verdict, notices: [...(byPage.notices ?? []), ...(verdict.notices ?? [])] }
    })
  }

  /** The verdict on a step that did not have to run. */
  cached(step: Step): Pass {
    return { ...this.passed(step, this.held.get(step)), isCached: true }
  }

  private passed(step: Step, transcript: Transcript | undefined): Pass {
    const hasCompared = exchangesOf(this.held.get(step)).some(({ output }) => output)
    return { kind: 'pass', checked: hasCompared ? 'output' : checkedIn(step), transcript }
  }

  private judgeStored(
    step: Step,
    actual: Transcript,
    context: JudgeContext,
    { isAfterGap, isNamed }: Circumstances,
  ): Pass | Fail {
    const stored = this.held.get(step)
    if (!stored) return this.update === 'none' ? unrecorded(step, actual) : this.accept(step, actual, context)
    const part = storedPartOf(step)!
    const comparison = compare(stored, actual, rulesOf(part), { ...context, step: step.name })
    if (comparison.equal) return this.passed(step, comparison.merged)
    if (isAfterGap && lacksLines(stored, actual) && !(isNamed && this.update === 'all'))
      return this.refused('in-a-gap', part, stored, comparison)
    if (step.isKnownFailure && !(isNamed && this.update === 'all'))
      return this.refused('known-failure', part, stored, comparison)
    return this.update === 'all'
      ? this.accept(step, comparison.merged, context)
      : this.mismatch(part, stored, comparison)
  }

  private accept(step: Step, transcript: Transcript, context: JudgeContext): Pass {
    const verdict = { ...this.passed(step, transcript), notices: this.noticesOn(step, transcript, context) }
    // Reading the text back gives the very data that the next run will read.
    this.held.set(step, readTranscript(writeTranscript(transcript)))
    return verdict
  }

  private noticesOn(step: Step, transcript: Transcript, context: JudgeContext): Diagnostic[] {
    const part = storedPartOf(step)!
    const stored = exchangesOf(this.held.get(step)).map(({ output }) => output)
    return exchangesOf(transcript).flatMap(({ command, output }, index) => {
      if (stored.includes(output)) return []
      // What the last recording had too has not varied.
      const steady = (): string => [authorsText(this.guide), ...stored].join('\n')
      const varying = varyingIn(output, rulesOf(part)[index]!, { ...context, command, step: step.name }, steady)
      if (!varying) return []
      return varyingNotice(varying, statementAt(part, index), this.optionsAt(part, index), this.guide.wording)
    })
  }

  private mismatch(step: Step, stored: Transcript, { merged, differences }: Comparison): Fail {
    const hints = differences.flatMap(({ index, hint }) =>
      hint ? advice(hint, this.optionsAt(step, index), this.guide.wording) : [],
    )
    const message = `step "${step.name}" does not match its snapshot. If the new output is right, accept it with "vitest -u".`
    return {
      kind: 'fail',
      faults: [{ code: 'mismatch', at: statementAt(step, differences[0]?.index), message, detail: hints.join('\n') }],
      difference: { expected: writeTranscript(stored), actual: writeTranscript(merged) },
      transcript: merged,
    }
  }

  private refused(reason: 'in-a-gap' | 'known-failure', step: Step, stored: Transcript, comparison: Comparison): Fail {
    const { faults, difference } = this.mismatch(step, stored, comparison)
    const why = explain({ reason, text: '' }, `${this.nameOfFile}:${(step.shownAt ?? step.at).line}`)
    const message = `step "${step.name}" does not match its snapshot: ${why}`
    const code = reason === 'in-a-gap' ? 'gap' : 'mismatch'
    // It has no transcript, which Vitest would write under -u.
    return { kind: 'fail', faults: [{ code, at: faults[0]!.at, message }], difference }
  }

  /** A filter by which Vitest finds the test file. */
  private get nameOfFile(): string {
    const { name, pages, prose } = this.guide
    return pages.length ? name : relative(process.cwd(), prose.file)
  }

  private optionsAt(step: Step, index: number): Position {
    return this.guide.wording.optionsGoWith === 'step' ? step.at : statementAt(step, index)
  }
}

function lacksLines(stored: Transcript, actual: Transcript): boolean {
  const countLines = (transcript: Transcript): number =>
    exchangesOf(transcript).reduce((count, { output }) => count + visibleLines(output).length, 0)
  return countLines(actual) < countLines(stored)
}

function statementAt(step: Step, index?: number): Position {
  return step.kind === 'command' && index !== undefined ? step.statements[index]!.at : step.at
}

function storedPartOfTranscript({ stored }: Step, transcript: Transcript): Transcript {
  return stored ? { kind: 'command', exchanges: stored.map((index) => exchangesOf(transcript)[index]!) } : transcript
}

function unrecorded(step: Step, transcript: Transcript): Fail {
  const message = `step "${step.name}" has no snapshot, and none is written in CI. Run "vitest run" on your own machine, and commit it.`
  const detail = excerpt(writeTranscript(transcript))
  return { kind: 'fail', faults: [{ code: 'no-snapshot', at: step.shownAt ?? step.at, message, detail }], transcript }
}
