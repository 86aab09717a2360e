import type { Diagnostic, Position } from '../diagnostics/diagnostic.js'
import type { Guide, Step } from '../model/guide.js'
import type { ExpectedOutput, OutputRules } from '../model/output.js'
import { advice, authorsText, varyingNotice } from '../transcript/advice.js'
import { excerpt } from '../transcript/excerpt.js'
import { hintFor } from '../transcript/hints.js'
import type { JudgeContext } from '../transcript/rules.js'
import { exchangesOf, type Transcript } from '../transcript/transcript.js'
import { varyingIn } from '../transcript/varying.js'
import type { Checked, Fail, Pass } from '../transcript/verdict.js'
import { hiddenFailures } from './hidden-failures.js'
import type { BlockEdit } from './markups/markup.js'
import { codeOfMisfit, fitsThePage, type Pair, pairsOf } from './pairs.js'
import { checksOutput, fitsExpected } from './session/fit.js'
import { gapsIn, marksOf } from './session/lines.js'
import { isJobNotice } from './session/readings.js'
import type { Mending } from './update/mend.js'
import { type Circumstances, mend } from './update/objections.js'
import { explain, isDoubt } from './update/refusals.js'

/** A statement whose output is not what the page shows. */
interface Misfit extends Pair {
  readonly mending: Mending
}

export interface OutputEdit extends BlockEdit {
  readonly old: Pair['expected']
}

const MISMATCH = 'the output is not what the fence shows'

/** Holds the steps of a guide to the output that its pages show, and gathers what `-u` is to write into them. */
export class PageCheck {
  private readonly judged = new Map<Step, readonly Pair[]>()
  private readonly accepted = new Map<Step, readonly OutputEdit[]>()

  constructor(
    private readonly guide: Guide,
    private readonly isUpdating: boolean,
  ) {}

  /** The changes that were accepted. */
  get edits(): OutputEdit[] {
    return [...this.accepted.values()].flat()
  }

  /** Under `-u`, all that was judged. An edit must fit each that has its place, in any scenario or include. */
  get pairs(): Pair[] {
    return [...this.judged.values()].flat()
  }

  /** Whether the block that starts there is the text of a file, and shows no output. */
  savesBlockAt({ file, line }: Position): boolean {
    const steps = this.guide.steps.filter(({ at }) => at.file === file && at.line === line)
    return steps.some(({ kind }) => kind === 'upload') && !steps.flatMap(expectedIn).length
  }

  /** All the output that the pages show, or will once they are written, as plain data. */
  content(): unknown {
    const edited = new Map(this.edits.map(({ old, lines }) => [placeOf(old), lines]))
    return this.guide.steps.flatMap(expectedIn).map((expected) => {
      const { lines, wildcards, isOptional } = expected
      return [edited.get(placeOf(expected)) ?? lines, wildcards, isOptional]
    })
  }

  /** Whether a command of the step has failed, and the page does not show that. */
  endedInFailure(step: Step, actual: Transcript, context: JudgeContext): boolean {
    const exchanges = exchangesOf(actual)
    if (step.kind !== 'command' || !exchanges.some(({ exitCode, innerFailure }) => exitCode || innerFailure))
      return false
    const pairs = pairsOf(step, exchanges, this.guide, context)
    const isUnshown = (pair: Pair): boolean => Boolean(pair.failedWith) && !fitsThePage(pair)
    return pairs.some(isUnshown) || hiddenFailures(exchanges, pairs).length > 0
  }

  judge(step: Step, actual: Transcript, context: JudgeContext, circumstances: Circumstances = {}): Pass | Fail {
    const { isAfterGap = false } = circumstances
    const pass: Pass = { kind: 'pass', checked: checkedByPage(step) }
    if (step.kind !== 'command' || !this.guide.pages.length) return pass
    const pairs = pairsOf(step, exchangesOf(actual), this.guide, context)
    const hidden = hiddenFailures(exchangesOf(actual), pairs)
    if (hidden.length) return { kind: 'fail', faults: hidden }
    const misfits = pairs
      .filter((pair) => !fitsThePage(pair))
      .map((pair) => ({
        ...pair,
        mending: mend(pair, pairs, { ...circumstances, isNamed: this.isUpdating && circumstances.isNamed }),
      }))
    if (!this.isUpdating) return misfits.length ? this.mismatch(step, misfits, isAfterGap) : pass

    this.judged.set(step, pairs)
    const edits = misfits.flatMap(({ expected, mending }) =>
      mending.kind === 'mended' ? { old: expected, lines: mending.lines } : [],
    )
    this.accepted.set(step, edits)
    const notices = misfits.flatMap((misfit) => this.noticesOn(step, misfit))
    const refused = misfits.filter(({ mending }) => mending.kind === 'refused')
    return { ...(refused.length ? this.mismatch(step, refused, isAfterGap) : pass), notices }
  }

  private mismatch(step: Step, misfits: readonly Misfit[], isAfterGap: boolean): Fail {
    const text = (linesOf: (misfit: Misfit) => readonly string[]): string =>
      misfits.flatMap((misfit) => [`$ ${misfit.statement.command}`, ...linesOf(misfit)]).join('\n')
    const difference = { expected: text(({ expected }) => expected.lines), actual: text(linesAfter) }
    return { kind: 'fail', faults: misfits.map((misfit) => this.faultOf(step, misfit, isAfterGap)), difference }
  }

  private faultOf(step: Step, misfit: Misfit, isAfterGap: boolean): Diagnostic {
    const { statement, expected, output, context, failedWith, mending } = misfit
    const lines = linesAfter(misfit)
    const refusal = mending.kind === 'refused' ? mending.refusal : undefined
    const index = refusal?.index ?? expected.lines.findIndex((line, index) => line !== lines[index])
    const at = index < 0 ? statement.at : positionOf(misfit, index)
    const byHand = refusal && isDoubt(refusal) ? '-u alone will not accept it' : 'it must be mended by hand'
    const block = `${this.guide.name}:${(step.shownAt ?? step.at).line}`
    const message = refusal
      ? `${MISMATCH}, and ${this.isUpdating ? 'nothing was written for it' : byHand}: ${explain(refusal, block)}`
      : `${MISMATCH}. If the new output is right, accept it with "vitest -u".`

    const details = failedWith ? [`The statement failed with exit code ${failedWith}.`] : []
    // The difference shows wildcards in place of the output that they stand for.
    if (refusal || lines.some((line) => marksOf(expected).some((mark) => line.includes(mark))))
      details.push(output.trim() ? `The statement printed:\n${excerpt(output)}` : 'The statement printed nothing.')
    const fitsUnder = (rules: OutputRules): boolean => fitsExpected(expected, output, rules, context)
    const hint = hintFor(statement, fitsUnder, output.length)
    // In any order, a line of dots would stand for lines anywhere.
    const hasGap = gapsIn(expected) > 0
    if (hint && !(hint.unstableLineOrder && hasGap)) details.push(advice(hint, step.at, this.guide.wording))
    const code = isAfterGap && mending.lacksLines ? 'gap' : codeOfMisfit(misfit)
    return { code, at, message, detail: details.join('\n\n') }
  }

  private noticesOn(step: Step, misfit: Misfit): Diagnostic[] {
    const { statement, expected, context, failedWith, mending } = misfit
    if (mending.kind === 'refused') return []
    const { recorded } = mending
    const at = (index: number): Position => this.afterEdits(positionOf(misfit, index), expected)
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
  afterEdits(at: Position, start: { readonly line: number }): Position {
    const above = this.edits.filter(({ old }) => old.file === at.file && old.line < start.line)
    // A file that is included twice has each edit twice.
    const distinct = [...new Map(above.map((edit) => [edit.old.line, edit])).values()]
    const growth = distinct.reduce((sum, { old, lines }) => sum + lines.length - old.lines.length, 0)
    return { ...at, line: at.line + growth }
  }
}

function linesAfter({ mending }: Misfit): readonly string[] {
  return mending.kind === 'mended' ? mending.lines : mending.draft
}

/** Where a line stands, by its place among those shown. */
function positionOf({ statement, expected }: Pair, index: number): Position {
  const { file, line, hasOwnBlock, prefix, firstPrefix = prefix } = expected
  return {
    file,
    line: line + index,
    column: hasOwnBlock ? (index ? prefix : firstPrefix).length + 1 : statement.at.column,
  }
}

/** Tells a piece of shown output from every other. */
export function placeOf({ file, line }: ExpectedOutput): string {
  return `${file}:${line}`
}

function expectedIn(step: Step): ExpectedOutput[] {
  if (step.kind !== 'command') return []
  return [...step.statements, step.sharedOutput].flatMap((each) => each?.expected ?? [])
}

/** What a step that passes has checked, apart from any snapshot. */
export function checkedByPage(step: Step): Checked {
  if (step.kind === 'upload') return 'file'
  const commands = step.kind === 'command' ? step.statements.map(({ command }) => command).join('\n') : ''
  const isCheck = (expected: ExpectedOutput): boolean =>
    checksOutput({ ...expected, lines: expected.lines.map((line) => (isJobNotice(line, commands) ? '' : line)) })
  return expectedIn(step).some(isCheck) ? 'output' : 'exit'
}
