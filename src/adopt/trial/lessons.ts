// What runs teach of single blocks. Each lesson becomes a rule for that block alone.
import { escapePath } from 'tinyglobby'
import { escapeRegExp } from '../../files/text.js'
import type { Step } from '../../model/guide.js'
import type { BlockOptions, BlockRule } from '../../model/options/block-rules.js'
import type { OutputRules } from '../../model/output.js'
import { fitsThePage, type Pair } from '../../page/pairs.js'
import { checksOutput, fitsExpected } from '../../page/session/fit.js'
import { type Hint, hintFor } from '../../transcript/hints.js'
import { isEqualOutput } from '../../transcript/rules.js'
import { varyingIn } from '../../transcript/varying.js'
import { showsAFailure } from '../guess/leeway.js'
import { failedStatement, type TriedStep } from './runs.js'
import { freshFileOf, resultOf } from './shown-files.js'
import { usesOf } from './uses.js'

/** The words with which a server says that it is ready. */
const IS_READY = /\b(?:listening|serving|running|started|ready)(?: \w+)? (?:on|at|in)\b/i

/** From a run in which every exit code was allowed: the failures that the page shows, servers, and files shown anew. */
export function rulesForRunning(steps: readonly TriedStep[], isGiven: (file: string) => boolean): BlockRule[] {
  return steps.flatMap((tried, index) =>
    ruleFor(tried, steps, {
      ...exitOf(tried),
      ...serverOf(tried),
      ...freshFileOf(tried, steps, index),
      ...resultOf(steps, index, isGiven),
    }),
  )
}

/** From runs as the config has them: the comparators for what differs, though the page is right. */
export function rulesForComparing(steps: readonly TriedStep[], canRun: (step: Step) => boolean): BlockRule[] {
  return steps.flatMap((tried) => {
    const hints = samplesOf(tried).flatMap((samples) =>
      samples.every(fitsThePage) ? [] : (hintOf(samples, canRun(tried.step)) ?? []),
    )
    const compare = [...new Set(hints.flatMap(({ comparators }) => comparators))]
    const unordered = hints.some(({ unstableLineOrder }) => unstableLineOrder)
    return ruleFor(tried, steps, { ...(compare.length > 0 && { compare }), ...(unordered && { unordered }) })
  })
}

/** For each piece of output that a step shows, what each run printed in its place. */
export function samplesOf({ tries }: TriedStep): [Pair, ...Pair[]][] {
  const all = tries.flatMap(({ pairs }) => pairs)
  const firsts = all.filter((pair, index) => all.findIndex((each) => each.statement === pair.statement) === index)
  return firsts.map((first) => [first, ...all.filter((pair) => pair !== first && pair.statement === first.statement)])
}

export function areAlike([first, ...others]: readonly [Pair, ...Pair[]], rules: OutputRules): boolean {
  return others.every(({ output }) => isEqualOutput(first.output, output, rules, first.context))
}

/** Whether every run has printed the words that the page shows, and all in the same other order. */
export function mayBeShuffled(samples: readonly [Pair, ...Pair[]]): boolean {
  const [pair] = samples
  const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? []
  const [shown, printed] = [wordsOf(pair.expected.lines.join('\n')), wordsOf(pair.output)]
  const isShuffled = String(shown) !== String(printed) && String(shown.sort()) === String(printed.sort())
  return isShuffled && !fitsThePage(pair) && areAlike(samples, pair.statement)
}

/** A comparator must have a reason beyond making the page pass: a time that is the same in every run may be a setting. */
function hintOf(samples: readonly [Pair, ...Pair[]], canRun: boolean): Hint | undefined {
  const [{ statement, output, context }] = samples
  const ofRuns = areAlike(samples, statement)
    ? undefined
    : hintFor(statement, (rules) => areAlike(samples, rules), output.length)
  const fitUnder = (rules: OutputRules): boolean =>
    samples.every((each) => fitsExpected(each.expected, each.output, rules, context))
  const ofPage = hintFor(statement, fitUnder, output.length)
  const isOfToday = output.includes(String(new Date().getFullYear()))
  const measured = varyingIn(output, statement, context, () => context.command)?.comparators ?? []
  const reasonable = [
    ...(ofRuns?.comparators ?? []),
    ...measured.filter((name) => name !== 'timestamps' || isOfToday),
    // An author who pastes output loses its tabs, and often its blank lines.
    ...(output.includes('\t') ? ['whitespace'] : []),
    'blank-lines',
  ]
  const isReasonable =
    ofPage?.comparators.every((name) => reasonable.includes(name)) &&
    (!ofPage.unstableLineOrder || ofRuns?.unstableLineOrder)
  if (isReasonable) return ofPage
  // How the errors of a block that cannot run vary says nothing of its output.
  return canRun ? ofRuns : undefined
}

function exitOf(tried: TriedStep): BlockOptions {
  const [{ exchanges, pairs }] = tried.tries
  const asked = exchanges.filter(({ exitCode }, index) => {
    const next = exchanges[index + 1]
    const shown = pairs.find((pair) => next && pair.exchanges.includes(next))
    const isPrinted = shown && usesOf(next!.command).variables.includes('$?') && fitsThePage(shown)
    return exitCode && (isPrinted || namesExitCode(tried, exitCode))
  })
  if (asked.length) return { exit: [...new Set(asked.map(({ exitCode }) => exitCode))] }
  const isShown = (pair: Pair): boolean =>
    pair.exchanges.some(({ exitCode }) => exitCode) &&
    checksOutput(pair.expected) &&
    (fitsThePage(pair) || pair.expected.lines.some(showsAFailure))
  return pairs.some(isShown) ? { exit: 'shown' } : {}
}

/** Whether the sentence straight above or below a block says that it ends with this code. */
function namesExitCode({ guide, step }: TriedStep, code: number): boolean {
  const lines = guide.pages[0]!.text.split('\n')
  const start = (step.shownAt ?? step.at).line - 1
  const end = lines.findIndex((line, index) => index > start && /^\s*(?:```|~~~)/.test(line))
  const hasText = (line: string): boolean => line.trim() !== ''
  const around = [lines.slice(0, start).findLast(hasText), end < 0 ? '' : lines.slice(end + 1).find(hasText)]
  const naming = new RegExp(String.raw`\bexit\w*\b[^.]{0,30}\b${code}\b|\b${code}\W{1,2}exit (?:code|status)`, 'i')
  return around.some((line = '') => naming.test(line))
}

export function serverOf({ statements, tries: [{ fault }] }: TriedStep): BlockOptions {
  if (fault?.code !== 'timeout') return {}
  const { statement, output } = failedStatement(fault, statements)
  const words = statement === statements.at(-1) ? IS_READY.exec(output)?.[0] : undefined
  return words ? { server: new RegExp(escapeRegExp(words)) } : {}
}

/** Names the block by a command that no other on its page has, or else by a line of its output too. */
export function ruleFor(tried: TriedStep, steps: readonly TriedStep[], options: BlockOptions): BlockRule[] {
  if (!Object.keys(options).length) return []
  const others = steps.filter(({ page, step }) => page === tried.page && step !== tried.step)
  const sharing = (command: string): TriedStep[] => others.filter((other) => commandsOf(other).includes(command))
  const telling = tried.statements.filter(({ expected }) => expected?.lines.length).map(({ command }) => command.trim())
  const [command] = [...telling, ...commandsOf(tried)].toSorted((a, b) => sharing(a).length - sharing(b).length)
  const rivals = sharing(command!).map((other) => [...commandsOf(other), ...shownBy(other)].join('\n'))
  const content = rivals.length
    ? [...commandsOf(tried), ...shownBy(tried)].find((line) => rivals.every((text) => !text.includes(line)))
    : undefined
  // What runs before one block must not run before its twin.
  if (rivals.length && content === undefined && options.before) return []
  return [{ when: { page: escapePath(tried.page.name), command, ...(content && { content }) }, ...options }]
}

function commandsOf({ statements }: TriedStep): string[] {
  return statements.map(({ command }) => command.trim())
}

function shownBy({ statements }: TriedStep): string[] {
  return statements.flatMap(({ expected }) => expected?.lines.map((line) => line.trim()).filter(Boolean) ?? [])
}
