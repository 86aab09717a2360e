// Runs pages twice in the sandbox, to learn what varies from run to run and what is out of date.
import type { Code } from '../diagnostics/codes.js'
import { briefOf, type Diagnostic, type Position, startOf } from '../diagnostics/diagnostic.js'
import { Runner } from '../judge/runner.js'
import type { Chapter, Guide, Step } from '../model/guide.js'
import type { OutputRules } from '../model/output.js'
import type { Project } from '../model/project.js'
import { withEarlierChapters } from '../model/steps.js'
import { checkedByPage } from '../page/check.js'
import { hiddenFailures } from '../page/hidden-failures.js'
import { codeOfMisfit, type Pair, pairsOf } from '../page/pairs.js'
import type { Outcome } from '../run/guide-run.js'
import { containersOf } from '../run/machines.js'
import { unmetRequirement } from '../run/preparation/requires.js'
import { quoted } from '../transcript/excerpt.js'
import { hintFor } from '../transcript/hints.js'
import { mend } from '../page/update/objections.js'
import { isEqualOutput } from '../transcript/rules.js'
import { tellsOfFailure } from '../transcript/symptoms.js'
import { exchangesOf } from '../transcript/transcript.js'
import type { AdoptedPage } from './pages.js'

/** What came of a guide's two runs. */
export interface Runs {
  /** The outcome of each step, in each run. There are none for a guide that was not run. */
  readonly outcomes: readonly (readonly Outcome[])[]
  readonly whyNotRun?: string
  readonly teardownFault?: Diagnostic
}

export interface Diagnosis {
  /** A block `varies` when its two runs differ in a way that no comparator covers. A failed `teardown` is no block's. */
  readonly kind: 'passes' | 'out of date' | 'varies' | 'cannot run' | 'teardown'
  /** The line of its block. */
  readonly line: number
  readonly at: Position
  readonly why?: string
  /** Whether it passes with no output to compare. */
  readonly isUnshown?: boolean
  /** Whether `-u` would write its new output. */
  readonly canBeAccepted?: boolean
}

/** Failures that say more of this computer than of the page. */
const OF_THE_COMPUTER: readonly Code[] = ['missing-program', 'timeout', 'needs-input', 'network', 'machine', 'confined']
const NEEDS_A_FILE = 'it needs a file that the page does not make: give its entry a fixture or a setup'
const RUNS_IN_DOCKER = 'its page runs in Docker, which adopt does not use'

/** Gives the runs of each of a page's guides. Chapters share those of the last among `pages`. */
export function trialOf(pages: readonly AdoptedPage[], project: Project): (page: AdoptedPage) => Promise<Runs[]> {
  const guides = pages.flatMap((page) => page.guides)
  const byChain = new Map<string, Promise<Runs>>()
  const runsOfChapter = async ({ steps }: Guide, { chain, steps: earlier }: Chapter, runner: Runner): Promise<Runs> => {
    const wholes = guides.filter(({ chapter }) => chapter?.chain === chain).map(withEarlierChapters)
    const longest = wholes.reduce((most, each) => (each.steps.length > most.steps.length ? each : most))
    if (!byChain.has(chain)) byChain.set(chain, runsOf(longest, runner))
    const runs = await byChain.get(chain)!
    return { ...runs, outcomes: runs.outcomes.map((all) => all.slice(earlier.length, earlier.length + steps.length)) }
  }
  return async (page) => {
    const runner = new Runner({ project, update: 'none' })
    const all: Runs[] = []
    for (const guide of page.guides)
      all.push(await (guide.chapter ? runsOfChapter(guide, guide.chapter, runner) : runsOf(guide, runner)))
    return all
  }
}

async function runsOf(guide: Guide, runner: Runner): Promise<Runs> {
  if (!guide.steps.length) return { outcomes: [] }
  const isSandboxed = guide.settings.sandbox !== undefined && !containersOf(guide).length
  const whyNotRun = isSandboxed ? await unmetRequirement(guide, runner.project) : RUNS_IN_DOCKER
  if (whyNotRun) return { outcomes: [], whyNotRun }
  const outcomes: Outcome[][] = []
  let teardownFault: Diagnostic | undefined
  while (outcomes.length < 2) {
    const run = runner.freshRun(guide)
    await run.finished
    outcomes.push(await Promise.all(guide.steps.map((_, index) => run.outcome(index))))
    teardownFault ??= run.teardownFaults[0]
  }
  return { outcomes, teardownFault }
}

/** The built-in comparators under which the two runs print the same, wherever the page shows the output. */
export function comparatorsFor({ guides }: AdoptedPage, runs: readonly Runs[], project: Project): string[] {
  const names = guides.flatMap((guide, scenario) =>
    guide.steps.flatMap((step, index) => {
      const [first = [], second = []] = runs[scenario]!.outcomes.map((outcomes) =>
        pairsIn(outcomes[index]!, step, guide, project),
      )
      return first.flatMap((pair, at) => {
        const other = second[at]
        if (!other || [pair, other].every(({ fits, expected }) => fits(expected))) return []
        const agree = (rules: OutputRules): boolean => isEqualOutput(pair.output, other.output, rules, pair.context)
        return agree(pair.statement) ? [] : (hintFor(pair.statement, agree, pair.output.length)?.comparators ?? [])
      })
    }),
  )
  return [...new Set(names)]
}

/** One for each block that was to run. Where scenarios share a block, the worst counts. */
export function diagnosesOf({ guides }: AdoptedPage, runs: readonly Runs[], project: Project): Diagnosis[] {
  const byLine = new Map<number, Diagnosis>()
  for (const [scenario, guide] of guides.entries())
    for (const [index, step] of guide.steps.entries()) {
      const { outcomes, whyNotRun } = runs[scenario]!
      const ofStep = outcomes.map((each) => each[index]!)
      const diagnosis: Omit<Diagnosis, 'line'> = whyNotRun
        ? { kind: 'cannot run', at: step.at, why: whyNotRun }
        : diagnose(step, ofStep, guide, project)
      const isBlockOfCommands = step.kind === 'command' && !step.informationOnly
      const { line } = step.shownAt ?? step.at
      const isWorse = (byLine.get(line)?.kind ?? 'passes') === 'passes'
      if (isWorse && (isBlockOfCommands || diagnosis.kind !== 'passes')) byLine.set(line, { ...diagnosis, line })
    }
  return [...[...byLine.values()].sort((a, b) => a.line - b.line), ...diagnoseTeardown(guides, runs)]
}

function diagnoseTeardown(guides: readonly Guide[], runs: readonly Runs[]): Diagnosis[] {
  const fault = runs.find(({ teardownFault }) => teardownFault)?.teardownFault
  if (!fault) return []
  const what = briefOf(fault)
  const command = fault.detail?.split('\n')[0]
  const at = startOf(guides[0]!.prose.file)
  return [{ kind: 'teardown', line: at.line, at, why: command ? `${what}: ${inWords(command)}` : what }]
}

function diagnose(step: Step, outcomes: readonly Outcome[], guide: Guide, project: Project): Omit<Diagnosis, 'line'> {
  const { at } = step
  for (const outcome of outcomes) {
    if (outcome.status === 'ran') continue
    if (outcome.status !== 'failed') return { kind: 'cannot run', at, why: 'the run ended before it' }
    return diagnoseFault(outcome.diagnostics[0]!, at)
  }
  const [first, second] = outcomes.map((outcome) => pairsIn(outcome, step, guide, project)) as [Pair[], Pair[]]
  const [outcome] = outcomes
  if (outcome?.status === 'ran' && step.kind === 'command') {
    const [hidden] = hiddenFailures(exchangesOf(outcome.transcript), first)
    if (hidden) return diagnoseFault(hidden, at)
  }
  const index = first.findIndex((pair, each) =>
    [pair, second[each] ?? pair].some(({ fits, expected }) => !fits(expected)),
  )
  if (index < 0) return { kind: 'passes', at, isUnshown: checkedByPage(step) === 'exit' }
  return diagnoseOutput(first[index]!, second[index])
}

/** @param block where the step's block starts. */
function diagnoseFault(fault: Diagnostic, block: Position): Omit<Diagnosis, 'line'> {
  const { code, at, during, detail = '' } = fault
  const what = briefOf(fault)
  if (during) return { kind: 'cannot run', at: block, why: `${during} failed: ${what}` }
  if (at.file !== block.file || code === 'fixture') return { kind: 'cannot run', at: block, why: what }
  if (OF_THE_COMPUTER.includes(code)) return { kind: 'cannot run', at, why: what }
  if (code === 'missing-file') return { kind: 'cannot run', at, why: NEEDS_A_FILE }
  const printed = detail.split('\n').slice(1)
  const said = printed.findLast(tellsOfFailure) ?? printed.at(-1)
  return { kind: 'out of date', at, why: said === undefined ? what : `${what}: ${inWords(said)}` }
}

/** @param again the same statement in the second run. */
function diagnoseOutput(pair: Pair, again: Pair | undefined): Omit<Diagnosis, 'line'> {
  const { statement, expected, output, context, failedWith } = pair
  const { at } = statement
  if (failedWith && codeOfMisfit(pair) === 'missing-file') return { kind: 'cannot run', at, why: NEEDS_A_FILE }
  const isStable = isEqualOutput(output, again?.output ?? output, statement, context)
  const printed = output.split('\n')
  const wrong = Math.max(
    0,
    expected.lines.findIndex((line, each) => line.trimEnd() !== printed[each]?.trimEnd()),
  )
  const place = expected.lines.length ? { ...at, line: expected.line + wrong } : at
  if (!isStable)
    return { kind: 'varies', at: place, why: 'its output differs from run to run: write ... for that part' }
  const isCut = expected.lines[wrong]?.trimEnd() === printed[wrong]?.trimEnd()
  const why = isCut
    ? 'prints more than it shows'
    : `shows ${inWords(expected.lines[wrong])}, prints ${inWords(printed[wrong])}`
  return { kind: 'out of date', at: place, why, canBeAccepted: mend(pair, [pair]).kind === 'mended' }
}

function pairsIn(outcome: Outcome, step: Step, guide: Guide, project: Project): Pair[] {
  if (outcome.status !== 'ran' || step.kind !== 'command') return []
  return pairsOf(step, exchangesOf(outcome.transcript), guide, { functions: project, variables: {} })
}

function inWords(line = ''): string {
  const text = line.trim()
  return text ? quoted(text) : 'nothing'
}
