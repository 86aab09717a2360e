import { type Diagnostic, fault, type Position } from '../files/diagnostic.js'
import type { CommandStep, OutputRules, Step } from '../model/guide.js'
import { compare } from '../transcript/compare.js'
import { fitsExpected, mendExpected } from '../transcript/expected.js'
import type { FenceEdit } from '../transcript/fence-edit.js'
import { type Hint, hintFor, hintText } from '../transcript/hints.js'
import { type RuleContext, RuleError } from '../transcript/rules.js'
import { writeTranscript } from '../transcript/text.js'
import { exchangesOf, type Transcript } from '../transcript/transcript.js'
import { rulesOf } from '../run/guide-run.js'

export type JudgeContext = Pick<RuleContext, 'functions' | 'variables'>

/** Output that is not what its golden holds. The two texts differ only where the output really does. */
export interface Mismatch {
  readonly diagnostic: Diagnostic
  readonly expected: string
  readonly actual: string
}

/** Compares a step's transcript with the stored one. `merged` is what to store if the new output is accepted. */
export function judgeTranscript(
  step: Step,
  stored: Transcript,
  actual: Transcript,
  context: JudgeContext,
): { merged: Transcript; mismatch?: Mismatch } {
  const { equal, merged, differences } = guarded(step.at, () =>
    compare(stored, actual, rulesOf(step), { ...context, step: step.name }),
  )
  if (equal) return { merged }
  const statementAt = (index?: number): Position =>
    step.kind === 'command' && index !== undefined ? step.statements[index]!.at : step.at
  const hints = differences.flatMap(({ index, hint }) => (hint ? advice(hint, statementAt(index), 'script') : []))
  const message = `step "${step.name}" does not match its snapshot. If the new output is right, accept it with "vitest -u".`
  const diagnostic = { at: statementAt(differences[0]?.index), message, detail: hints.join('\n') }
  return { merged, mismatch: { diagnostic, expected: writeTranscript(stored), actual: writeTranscript(merged) } }
}

/** Compares a step's transcript with the output that its fence shows. `edits` would make the fence right. */
export function judgeFence(
  step: CommandStep,
  actual: Transcript,
  context: JudgeContext,
): { edits: FenceEdit[]; mismatch?: Mismatch } {
  const found = guarded(step.at, () =>
    exchangesOf(actual).flatMap(({ command, output }, index) => {
      const statement = step.statements[index]!
      const { expected } = statement
      const within = { ...context, command, step: step.name }
      const fitsUnder = (rules: OutputRules): boolean =>
        !expected || fitsExpected(expected.lines, output, rules, within)
      if (!expected || fitsUnder(statement)) return []
      const lines = mendExpected(expected.lines, output, statement, within)
      return { statement, expected, lines, hint: hintFor(statement, fitsUnder, output.length) }
    }),
  )
  const [first] = found
  if (!first) return { edits: [] }
  const same = first.expected.lines.findIndex((line, index) => line !== first.lines[index])
  const at = { ...first.statement.at, line: same < 0 ? first.statement.at.line : first.expected.line + same }
  const message = 'the output is not what the fence shows. If the new output is right, accept it with "vitest -u".'
  const detail = found.flatMap(({ hint }) => (hint ? advice(hint, step.at, 'markdown') : [])).join('\n')
  const text = (pick: (each: (typeof found)[number]) => readonly string[]): string =>
    found.flatMap((each) => [`$ ${each.statement.command}`, ...pick(each)]).join('\n')
  const texts = { expected: text(({ expected }) => expected.lines), actual: text(({ lines }) => lines) }
  return {
    edits: found.map(({ expected, lines }) => ({ expected, lines })),
    mismatch: { diagnostic: { at, message, detail }, ...texts },
  }
}

function advice(hint: Hint, { line }: Position, origin: 'script' | 'markdown'): string {
  const what = [...hint.comparators, ...(hint.unstableLineOrder ? ['line order'] : [])].join(' and ')
  const where =
    origin === 'script' ? `to the step or statement of line ${line}` : `after the fence's language in line ${line}`
  return `The difference is only in ${what}. To ignore that, add this ${where}:\n  ${hintText(hint, origin)}`
}

export function guarded<T>(at: Position, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw error instanceof RuleError ? fault(at, error.message) : error
  }
}
