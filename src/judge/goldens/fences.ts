import type { CommandStep, Guide, OutputRules, Statement, Step } from '../../model/guide.js'
import { fitsExpected, mendExpected } from '../../transcript/expected.js'
import type { FenceEdit } from '../../transcript/fence-edit.js'
import { type Hint, hintFor } from '../../transcript/hints.js'
import { exchangesOf, type Transcript } from '../../transcript/transcript.js'
import { CHECKED, type Fail, type Pass } from '../verdict.js'
import { advice, type Goldens, guarded, type JudgeContext, type Update } from './goldens.js'

/** A statement whose output is not what the page shows, with the lines that would make the page right. */
interface Misfit extends FenceEdit {
  readonly statement: Statement
  readonly hint?: Hint
}

/** Goldens that stand in the page itself, under each statement. */
export class FenceGoldens implements Goldens {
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
    const edited = new Map(this.edits.map(({ expected, lines }) => [expected, lines]))
    const statements = this.guide.steps.flatMap((step) => (step.kind === 'command' ? step.statements : []))
    return statements.map(({ expected }) => expected && (edited.get(expected) ?? expected.lines))
  }

  isComplete(): boolean {
    return true
  }

  judge(step: Step, actual: Transcript, context: JudgeContext): Pass | Fail {
    const misfits = step.kind === 'command' ? guarded(step.at, () => misfitsOf(step, actual, context)) : []
    if (misfits.length && this.update !== 'all') return this.mismatch(step, misfits)
    this.accepted.set(step, misfits)
    return misfits.length ? { kind: 'pass', how: 'accepted' } : CHECKED
  }

  cached(): Pass {
    return { kind: 'pass', how: 'cached' }
  }

  private mismatch(step: Step, misfits: readonly Misfit[]): Fail {
    const { statement, expected, lines } = misfits[0]!
    const firstWrong = expected.lines.findIndex((line, index) => line !== lines[index])
    const at = firstWrong < 0 ? statement.at : { ...statement.at, line: expected.line + firstWrong }
    const message = 'the output is not what the fence shows. If the new output is right, accept it with "vitest -u".'
    const detail = misfits.flatMap(({ hint }) => (hint ? advice(hint, step.at, this.guide.wording) : [])).join('\n')
    const text = (linesOf: (misfit: Misfit) => readonly string[]): string =>
      misfits.flatMap((misfit) => [`$ ${misfit.statement.command}`, ...linesOf(misfit)]).join('\n')
    const difference = { expected: text((misfit) => misfit.expected.lines), actual: text((misfit) => misfit.lines) }
    return { kind: 'fail', faults: [{ at, message, detail }], difference }
  }
}

function misfitsOf(step: CommandStep, actual: Transcript, context: JudgeContext): Misfit[] {
  return exchangesOf(actual).flatMap(({ command, output }, index) => {
    const statement = step.statements[index]!
    const { expected } = statement
    if (!expected) return []
    const within = { ...context, command, step: step.name }
    const fitsUnder = (rules: OutputRules): boolean => fitsExpected(expected.lines, output, rules, within)
    if (fitsUnder(statement)) return []
    const lines = mendExpected(expected.lines, output, statement, within)
    return { statement, expected, lines, hint: hintFor(statement, fitsUnder, output.length) }
  })
}
