// Pairs each piece of output that a page shows with what was really printed in its place.
import type { Code } from '../diagnostics/codes.js'
import { replaceValues } from '../files/replace-values.js'
import { escapeRegExp } from '../files/text.js'
import type { CommandStep, Guide, Statement } from '../model/guide.js'
import type { ExpectedOutput, Span } from '../model/output.js'
import { isAllowed } from '../model/steps.js'
import type { JudgeContext, RuleContext } from '../transcript/rules.js'
import { codeOfFailure } from '../transcript/symptoms.js'
import type { Exchange } from '../transcript/transcript.js'
import { fitsExpected } from './session/fit.js'
import type { Shown } from './session/lines.js'
import { isComment } from './session/prompts.js'

export interface Pair {
  /** Where several share a block of output, the last of them. */
  readonly statement: Statement
  readonly expected: ExpectedOutput & Span
  readonly exchanges: readonly Exchange[]
  /** With the page's placeholders in place of their values. */
  readonly output: string
  readonly context: RuleContext
  /** The exit code of a failure that only this output allows. */
  readonly failedWith?: number
  readonly fits: (shown: Shown) => boolean
}

interface Printed {
  readonly statement: Statement
  readonly exchanges: readonly Exchange[]
  expected?: ExpectedOutput
}

export function pairsOf(
  step: CommandStep,
  exchanges: readonly Exchange[],
  guide: Guide,
  judging: JudgeContext,
): Pair[] {
  const values = new Map(Object.entries(guide.replacements ?? {}))
  const pairOf = ({ statement, exchanges, expected }: Printed): Pair | undefined => {
    const printed = exchanges.map(({ output }) => output).join('')
    if (!expected || (expected.isOptional && !(expected.comments && isComment(printed)))) return undefined
    const context = { ...judging, command: exchanges.map(({ command }) => command).join('\n'), step: step.name }
    const output = withPlaceholders(printed, values)
    // A value may stand in the output by chance, or inside a word, so the page is filled in as well.
    const filledIn = (shown: Shown): Shown => ({
      ...shown,
      lines: shown.lines.map((line) => replaceValues(line, values)),
    })
    const fits = (shown: Shown): boolean =>
      fitsExpected(shown, output, statement, context) ||
      (values.size > 0 && fitsExpected(filledIn(shown), printed, statement, context))
    const failure = exchanges.find(({ exitCode }) => exitCode && !isAllowed(exitCode, statement))
    const failedWith = statement.mayFailAloud ? failure?.exitCode : undefined
    return {
      statement,
      expected: { ...expected, file: expected.file ?? statement.at.file },
      exchanges,
      output,
      context,
      failedWith,
      fits,
    }
  }
  return printedIn(step, exchanges).flatMap((printed) => {
    const isShared = printed.expected === step.sharedOutput?.expected && step.sharedOutput?.mayStartLater
    const ends = isShared ? laterParts(printed).flatMap((part) => pairOf(part) ?? []) : []
    return ends.find(fitsThePage) ?? pairOf(printed) ?? []
  })
}

export function fitsThePage({ fits, expected }: Pair): boolean {
  return fits(expected)
}

/** The whole, and what is left as each statement is taken from its start. One that has failed must be shown. */
function laterParts(printed: Printed): Printed[] {
  const { exchanges } = printed
  const failed = exchanges.findIndex(({ exitCode, innerFailure }) => exitCode || innerFailure)
  const count = failed < 0 ? exchanges.length : failed + 1
  return count < 2
    ? []
    : exchanges.slice(0, count).map((_, index) => ({ ...printed, exchanges: exchanges.slice(index) }))
}

function printedIn({ statements, sharedOutput }: CommandStep, exchanges: readonly Exchange[]): Printed[] {
  const printed: Printed[] = []
  for (const [index, statement] of statements.slice(0, sharedOutput?.from).entries()) {
    const { expected, unlessPrinted } = statement
    const before = printed.at(-1)
    if (!exchanges[index]!.wasPrinted) printed.push({ statement, expected, exchanges: [exchanges[index]!] })
    else if (before?.expected && expected) {
      // Its line was output, and so is all that the page shows under it.
      const lines = [...before.expected.lines, ...unlessPrinted!.lines, ...expected.lines]
      before.expected = { ...before.expected, lines, comments: expected.comments, isOptional: false }
    }
  }
  if (!sharedOutput) return printed
  const { from, expected } = sharedOutput
  return [...printed, { statement: statements.at(-1)!, expected, exchanges: exchanges.slice(from) }]
}

function withPlaceholders(output: string, values: ReadonlyMap<string, string>): string {
  const placeholders = new Map(
    [...values]
      .filter(([, value]) => value)
      .reverse()
      .map(([key, value]) => [value, key]),
  )
  if (!placeholders.size) return output
  const edge = String.raw`(?:(?<![\p{L}\p{N}])|(?![\p{L}\p{N}]))`
  const any = [...placeholders.keys()]
    .sort((a, b) => b.length - a.length)
    .map(escapeRegExp)
    .join('|')
  return output.replace(new RegExp(`${edge}(?:${any})${edge}`, 'gu'), (value) => placeholders.get(value)!)
}

/** What kind of fault it is when the output does not fit. A file or a network that the page does not miss comes first. */
export function codeOfMisfit({ failedWith, output, expected }: Pair): Code {
  const code = failedWith ? codeOfFailure(output) : 'exit-code'
  return code === 'exit-code' || code === codeOfFailure(expected.lines.join('\n')) ? 'mismatch' : code
}
