import type { Diagnostic, Position } from '../diagnostics/diagnostic.js'
import type { ExpectedOutput, Guide, OutputRules, Step } from '../model/guide.js'
import { excerpt } from '../transcript/excerpt.js'
import { fitsExpected } from './session/fit.js'
import { marksOf } from './session/lines.js'
import type { Mending } from './update/mend.js'
import type { FenceEdit } from './markups/markdown/edit-fences.js'
import { hintFor } from '../transcript/hints.js'
import { exchangesOf, type Transcript } from '../transcript/transcript.js'
import { varyingIn } from '../transcript/varying.js'
import { CHECKED, type Fail, type Pass } from '../judge/verdict.js'
import { advice, type Goldens, guarded, type JudgeContext, type Update } from '../judge/goldens/goldens.js'
import { missingCommands } from './missing-commands.js'
import { authorsText, varyingNotice } from '../transcript/advice.js'
import { explain } from './update/refusals.js'
import { mend, type Pair, pairsOf } from './pairs.js'

/** A statement whose output is not what the page shows. */
interface Misfit extends Pair {
  readonly mending: Mending
}

const MISMATCH = 'the output is not what the fence shows'

/** Goldens that stand in the page itself, under each statement. */
export class FenceGoldens implements Goldens {
  /** Under `-u`, all that was judged, by the line at which the page shows it. Other scenarios' edits must fit it too. */
  readonly judged = new Map<number, Pair>()
  private readonly accepted = new Map<Step, readonly FenceEdit[]>()

  constructor(
    private readonly guide: Guide,
    private readonly update: Update,
  ) {}

  /** The changes that were accepted. */
  get edits(): FenceEdit[] {
    return [...this.accepted.values()].flat()
  }

  content(): unknown {
    const edited = new Map(this.edits.map(({ expected, lines }) => [expected.line, lines]))
    const shown = this.guide.steps.flatMap((step) =>
      step.kind === 'command' ? [...step.statements, step.sharedOutput ?? {}] : [],
    )
    return shown.map(({ expected }: { expected?: ExpectedOutput }) => {
      if (!expected) return undefined
      return [edited.get(expected.line) ?? expected.lines, expected.wildcards, expected.isOptional]
    })
  }

  isComplete(): boolean {
    return true
  }

  judge(step: Step, actual: Transcript, context: JudgeContext): Pass | Fail {
    if (step.kind !== 'command') return CHECKED
    return guarded(step.at, () => {
      const pairs = pairsOf(step, exchangesOf(actual), this.guide, context)
      const missing = missingCommands(step, exchangesOf(actual), pairs)
      if (missing.length) return { kind: 'fail', faults: missing }
      const misfits = pairs
        .filter(({ fits, expected }) => !fits(expected))
        .map((pair) => ({ ...pair, mending: mend(pair) }))
      if (this.update !== 'all') return misfits.length ? this.mismatch(step, misfits) : CHECKED

      for (const pair of pairs) this.judged.set(pair.expected.line, pair)
      const edits = misfits.flatMap(({ expected, mending }) =>
        mending.kind === 'mended' ? { expected, lines: mending.lines } : [],
      )
      this.accepted.set(step, edits)
      if (!misfits.length) return CHECKED
      const notices = misfits.flatMap((misfit) => this.noticesOn(step, misfit))
      const refused = misfits.filter(({ mending }) => mending.kind === 'refused')
      return refused.length ? { ...this.mismatch(step, refused), notices } : { kind: 'pass', how: 'accepted', notices }
    })
  }

  cached(): Pass {
    return { kind: 'pass', how: 'cached' }
  }

  private mismatch(step: Step, misfits: readonly Misfit[]): Fail {
    const text = (linesOf: (misfit: Misfit) => readonly string[]): string =>
      misfits.flatMap((misfit) => [`$ ${misfit.statement.command}`, ...linesOf(misfit)]).join('\n')
    const difference = { expected: text(({ expected }) => expected.lines), actual: text(linesAfter) }
    return { kind: 'fail', faults: misfits.map((misfit) => this.faultOf(step, misfit)), difference }
  }

  private faultOf(step: Step, misfit: Misfit): Diagnostic {
    const { statement, expected, output, context, failedWith, mending } = misfit
    const lines = linesAfter(misfit)
    const refusal = mending.kind === 'refused' ? mending.refusal : undefined
    const index = refusal?.index ?? expected.lines.findIndex((line, index) => line !== lines[index])
    const at = index < 0 ? statement.at : { ...statement.at, line: expected.line + index }
    const message = refusal
      ? `${MISMATCH}, and ${this.update === 'all' ? 'nothing was written for it' : 'it must be mended by hand'}: ${explain(refusal)}`
      : `${MISMATCH}. If the new output is right, accept it with "vitest -u".`

    const details = failedWith ? [`The statement failed with exit code ${failedWith}.`] : []
    // The difference shows wildcards in place of the output that they stand for.
    if (refusal || lines.some((line) => marksOf(expected).some((mark) => line.includes(mark))))
      details.push(output.trim() ? `The statement printed:\n${excerpt(output)}` : 'The statement printed nothing.')
    const fitsUnder = (rules: OutputRules): boolean => fitsExpected(expected, output, rules, context)
    const hint = hintFor(statement, fitsUnder, output.length)
    if (hint) details.push(advice(hint, step.at, this.guide.wording))
    return { code: 'mismatch', at, message, detail: details.join('\n\n') }
  }

  private noticesOn(step: Step, { statement, expected, context, failedWith, mending }: Misfit): Diagnostic[] {
    if (mending.kind === 'refused') return []
    const { recorded } = mending
    const at = (index: number): Position => this.afterEdits({ ...statement.at, line: expected.line + index }, expected)
    const notices: Diagnostic[] = []
    if (failedWith) {
      const message = `this is the output of a command that failed, with exit code ${failedWith}. See that the page means to show a failure.`
      notices.push({ code: 'recorded', at: at(0), message })
    }

    const wild = recorded.find(({ hasNewWildcard }) => hasNewWildcard)
    if (wild) {
      const mark = marksOf(expected).find((each) => wild.text.includes(each))!
      const meaning = wild.text.trim() === mark ? 'any lines' : 'any text'
      const message = `the output has "${mark}", which will now stand for ${meaning}. To check it as it is, set wildcards: [] for this page in the markdown option.`
      notices.push({ code: 'recorded', at: at(wild.index), message })
    }

    const comment = recorded.find(({ isLastComment }) => isLastComment)
    if (comment) {
      const message =
        'the output ends in what looks like a comment. A change to it will fail, but its absence will not. To require it, write a wildcard in place of its "#".'
      notices.push({ code: 'recorded', at: at(comment.index), message })
    }

    const newText = recorded.map(({ text }) => text).join('\n')
    const varying = varyingIn(newText, statement, context, () => authorsText(this.guide))
    if (varying) {
      const { index } = recorded.find(({ text }) => text.includes(varying.example)) ?? recorded[0]!
      notices.push(varyingNotice(varying, at(index), this.afterEdits(step.at, step.at), this.guide.wording))
    }
    return notices
  }

  /** A position as it will be in the rewritten page, where the output above `start` has grown or shrunk. */
  private afterEdits(at: Position, start: { readonly line: number }): Position {
    const above = this.edits.filter(({ expected }) => expected.line < start.line)
    const growth = above.reduce((sum, { expected, lines }) => sum + lines.length - expected.lines.length, 0)
    return { ...at, line: at.line + growth }
  }
}

function linesAfter({ mending }: Misfit): readonly string[] {
  return mending.kind === 'mended' ? mending.lines : mending.draft
}
