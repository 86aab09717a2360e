// Tells of each block whether it passes, is out of date, or fails for a reason that is not its page's.
import { type Cause, CAUSES, type Code } from '../../diagnostics/codes.js'
import { briefOf, type Diagnostic, type Position } from '../../diagnostics/diagnostic.js'
import { canBeKnown } from '../../judge/known/causes.js'
import type { Guide, Step } from '../../model/guide.js'
import { BUILT_IN_COMPARATORS } from '../../model/options/options.js'
import { hasShownOutput } from '../../model/steps.js'
import { checkedByPage } from '../../page/check.js'
import { codeOfMisfit, fitsThePage, type Pair } from '../../page/pairs.js'
import { fitsExpected } from '../../page/session/fit.js'
import { visibleLines } from '../../page/session/lines.js'
import { mend } from '../../page/update/objections.js'
import { quoted } from '../../transcript/excerpt.js'
import { announcesError, tellsOfFailure } from '../../transcript/symptoms.js'
import type { AdoptedPage } from '../pages.js'
import type { ProjectFiles } from './examples.js'
import {
  type Excuse,
  excuseFor,
  type Failure,
  REJECTS_ITS_WORDS,
  type Surroundings,
  withoutPlaceAndDay,
} from './excuses.js'
import { History } from './history.js'
import { areAlike, samplesOf } from './lessons.js'
import { failedStatement, hasPassed, type TriedStep } from './runs.js'
import { usesOf } from './uses.js'

interface Finding {
  readonly kind: 'passes' | 'out of date' | 'varies' | 'cannot run'
  readonly at: Position
  readonly why?: string
  /** Set if it is to be a known failure. */
  readonly cause?: Cause
  readonly hasWorked?: boolean
  /** Whether it passes with no output to compare. */
  readonly isUnshown?: boolean
  /** Whether `-u` would write its new output. */
  readonly canBeAccepted?: boolean
  /** The program that was not found. */
  readonly lacks?: string
}

export interface Diagnosis extends Finding {
  readonly page: AdoptedPage
  readonly guide: Guide
  readonly step: Step
}

/** Failures that say more of this computer than of the page. */
const OF_THE_COMPUTER: readonly Code[] = [
  'missing-program',
  'timeout',
  'needs-input',
  'network',
  'confined',
  'flood',
  'machine',
]
const VARIES = 'its output differs from run to run: write ... for that part'

/** @param steps those of one scenario, in their order. */
export function diagnose(steps: readonly TriedStep[], files: ProjectFiles, fixture: readonly string[]): Diagnosis[] {
  const hasNetwork = steps.some(({ guide }) => guide.settings.sandbox?.network)
  const surroundings = { history: new History(fixture.length > 0), files, fixture, hasNetwork }
  const skipped = new Set([...new Set(steps.map(({ page }) => page))].flatMap(skippedBlocksOf))
  return steps.map((tried) => {
    const { page, guide, step } = tried
    for (const block of skipped) {
      if (block.page === page && block.line > lineOf(step)) break
      surroundings.history.noteSkipped(block.commands)
      skipped.delete(block)
    }
    return { ...findingOn(tried, surroundings), page, guide, step }
  })
}

export function lineOf({ shownAt, at }: Step): number {
  return (shownAt ?? at).line
}

function skippedBlocksOf(page: AdoptedPage): { page: AdoptedPage; line: number; commands: readonly string[] }[] {
  return page.blocks.flatMap(({ printed, isUsed }) =>
    printed.role === 'commands' && !isUsed ? { page, line: printed.line, commands: printed.commands } : [],
  )
}

/** Goes through the statements, and adds them to the history. One that is out of date counts for the block. */
function findingOn(tried: TriedStep, surroundings: Surroundings): Finding {
  const { step, statements, tries } = tried
  const { history } = surroundings
  const { fault, whyNotRun, exchanges } = tries.find((each) => !hasPassed(each)) ?? tries[0]
  if (whyNotRun) return { kind: 'cannot run', at: step.at, why: whyNotRun }
  const failed = fault && failedStatement(fault, statements).statement
  const findings: Finding[] = fault && !failed ? [findingOnFault(fault, tried, surroundings)] : []
  if (step.kind === 'upload' && !fault) history.noteFile(step.target)
  const samples = samplesOf(tried)
  let isCutShort = false
  for (const [index, statement] of statements.entries()) {
    const own = samples.find(([first]) => first.statement === statement)
    const finding =
      statement === failed ? findingOnFault(fault!, tried, surroundings) : own && findingOnOutput(own, surroundings)
    if (finding) findings.push(finding)
    isCutShort ||= statement === failed && !exchanges.length
    const hasMisfired = finding && !finding.hasWorked && (finding.cause || own?.[0].failedWith)
    const isUnsound = isCutShort || statement === failed || hasMisfired
    if (isUnsound) history.noteUnsound(statement.command, step.kind === 'command' && hasShownOutput(statement, step))
    else history.noteSound(statement.command, exchanges[index]?.output ?? '')
    const { makesFile } = statement
    if (makesFile && exchanges[index]?.madeFile) history.notePasted(makesFile.target, makesFile.source)
    else if (makesFile && !isUnsound && !history.isPasted(makesFile.target)) history.noteFile(makesFile.target)
  }
  // A test reports only the fault, if there is one.
  const counting = fault ? findings.filter(({ at }) => at === fault.at || at === step.at) : findings
  const worst = counting.find(({ kind }) => kind === 'out of date') ?? counting[0]
  if (worst?.kind === 'out of date' && fault && tries.some(hasPassed))
    return { kind: 'varies', at: worst.at, why: 'it fails in some runs only', cause: CAUSES[fault.code] }
  return worst ?? { kind: 'passes', at: step.at, isUnshown: checkedByPage(step) === 'exit' }
}

function findingOnFault(fault: Diagnostic, { step, statements }: TriedStep, surroundings: Surroundings): Finding {
  const { code, at, during } = fault
  const what = briefOf(fault)
  if (during) return { kind: 'cannot run', at: step.at, why: `${during} failed: ${what}` }
  if (!canBeKnown([fault])) return { kind: 'cannot run', at: step.at, why: what }
  if (OF_THE_COMPUTER.includes(code)) {
    const lacks = code === 'missing-program' ? /"(.+)"/.exec(what)?.[1] : undefined
    // The trial does not wait for the whole of the time limit again.
    const why = what.replace(/^timed out after \S+ s/, 'ran out of time')
    return { kind: 'cannot run', at, why, cause: CAUSES[code], lacks }
  }
  const { statement, output } = failedStatement(fault, statements)
  const shown = statement?.expected?.lines ?? []
  const failure = { code, uses: usesOf(statement?.command ?? ''), output, shown }
  const excuse = excuseFor(failure, surroundings)
  if (excuse) return excused(excuse, at, failure)
  // npm ends each failure with the path of its log.
  const printed = visibleLines(output).filter((line) => !line.includes('A complete log of this run'))
  const said =
    printed.find((line) => REJECTS_ITS_WORDS.test(line)) ??
    printed.findLast(announcesError) ??
    printed.findLast(tellsOfFailure) ??
    printed.at(-1)
  return { kind: 'out of date', at, why: said === undefined ? what : `${what}: ${inWords(said)}` }
}

function findingOnOutput(samples: readonly [Pair, ...Pair[]], surroundings: Surroundings): Finding | undefined {
  const pair = samples.find((each) => !fitsThePage(each))
  if (!pair) return undefined
  const { statement, expected, output, context } = pair
  const placeOf = (index: number): Position =>
    expected.lines.length ? { ...statement.at, line: expected.line + index } : statement.at
  const failure = { code: codeOfMisfit(pair), uses: usesOf(context.command), output, shown: expected.lines, pair }
  const excuse = excuseFor(failure, surroundings)
  if (excuse) return excused(excuse, statement.at, failure)

  const isSteady = areAlike(samples, statement)
  const first = firstDifference(pair)
  const steady = isSteady ? undefined : steadyWrongLine(samples)
  if (steady === -1) return { kind: 'varies', at: placeOf(first.index), why: VARIES, cause: 'varies' }
  const { index, printed } = steady === undefined ? first : { index: steady, printed: visibleLines(output)[steady] }
  const shown = expected.lines[index]
  const why = describeDifference(shown, printed)
  const canBeAccepted = isSteady && mend(pair, [pair]).kind === 'mended'
  return { kind: 'out of date', at: placeOf(shown === undefined ? 0 : index), why, canBeAccepted }
}

function describeDifference(shown: string | undefined, printed = ''): string {
  if (shown === undefined) return 'prints more than it shows'
  const isAlike = shown.replace(/\s/g, '') === printed.replace(/\s/g, '')
  return isAlike ? `prints ${inWords(shown)} with other spaces` : `shows ${inWords(shown)}, prints ${inWords(printed)}`
}

/** The first shown line that differs in more than its spaces, or failing that in those, and what was printed in its place. */
function firstDifference({ expected, output }: Pair): { index: number; printed?: string } {
  const printed = visibleLines(output).filter((line) => line.trim())
  const shown = [...expected.lines.entries()].filter(([, line]) => line.trim())
  const differing = (form: (line: string) => string): number =>
    shown.findIndex(([, line], place) => form(line) !== form(printed[place] ?? ''))
  const inText = differing((line) => line.replace(/\s+/g, ''))
  const inSpaces = differing((line) => line.trimEnd())
  const place = inText < 0 && printed.length <= shown.length ? Math.max(0, inSpaces) : inText
  return { index: shown[place]?.[0] ?? expected.lines.length, printed: printed[place] }
}

/** Output that varies may be out of date too: the index of a wrong line that every run prints alike. */
function steadyWrongLine(samples: readonly [Pair, ...Pair[]]): number {
  const [{ expected, statement, context }] = samples
  const runs = samples.map(({ output }) => visibleLines(output))
  if (samples.some(fitsThePage) || runs.some(({ length }) => length !== expected.lines.length)) return -1
  // A few runs may agree on a time or a date, and none has the author's paths.
  const rules = { ...statement, comparators: BUILT_IN_COMPARATORS.map((name) => ({ name })) }
  const fits = (line: string, printed: string): boolean =>
    fitsExpected(
      { lines: [withoutPlaceAndDay(line)], wildcards: expected.wildcards },
      withoutPlaceAndDay(printed),
      rules,
      context,
    )
  return expected.lines.findIndex(
    (line, index) =>
      runs.every((lines) => lines[index] === runs[0]![index]) && !runs[0]!.some((each) => fits(line, each)),
  )
}

/** The cause is the one that a test will find, so that it can tell when that changes. Output that lacks something is a gap. */
function excused({ cause, why, hasWorked }: Excuse, at: Position, { code }: Failure): Finding {
  if (cause === 'varies') return { kind: 'varies', at, why, cause, hasWorked }
  return { kind: 'cannot run', at, why, cause: CAUSES[code] === 'output' ? 'gap' : CAUSES[code] }
}

function inWords(line = ''): string {
  const text = line.trim()
  return text ? quoted(text) : 'nothing'
}
