// Runs pages in the sandbox, and sets what each step did beside what its page shows.
import { availableParallelism } from 'node:os'
import type { Diagnostic } from '../../diagnostics/diagnostic.js'
import { Runner } from '../../judge/runner.js'
import type { Guide, Statement, Step } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { withEarlierChapters } from '../../model/steps.js'
import { hiddenFailures } from '../../page/hidden-failures.js'
import { fitsThePage, type Pair, pairsOf } from '../../page/pairs.js'
import { visibleLines } from '../../page/session/lines.js'
import type { Outcome } from '../../run/outcome.js'
import { containersOf } from '../../run/machines.js'
import { unmetRequirement } from '../../run/preparation/requires.js'
import { type Exchange, exchangesOf } from '../../transcript/transcript.js'
import type { AdoptedPage } from '../pages.js'

/** Pages that run as one: a page by itself, or all the chapters of a guide, in their order. */
export type Unit = readonly AdoptedPage[]

/** One run of one scenario. */
interface Run {
  readonly outcomes: readonly Outcome[]
  readonly whyNotRun?: string
  readonly teardownFault?: Diagnostic
}

/** The runs of a unit, by scenario. */
export type Runs = ReadonlyMap<Guide['scenario'], readonly Run[]>

/** What came of a step in one run. */
export interface Try {
  /** Why the step has failed, whatever its output. */
  readonly fault?: Diagnostic
  readonly whyNotRun?: string
  /** There are none for a step that a statement has cut short. */
  readonly exchanges: readonly Exchange[]
  readonly pairs: readonly Pair[]
}

export interface TriedStep {
  readonly page: AdoptedPage
  readonly guide: Guide
  readonly step: Step
  readonly statements: readonly Statement[]
  /** One for each run. */
  readonly tries: readonly [Try, ...Try[]]
}

const RUNS_IN_DOCKER = 'its page runs in Docker, which adopt does not use'

export function unitsOf(pages: readonly AdoptedPage[]): Unit[] {
  const units = new Map<string, AdoptedPage[]>()
  for (const page of pages) {
    const [guide] = page.guides
    const first = (guide?.chapter?.pages[0] ?? guide?.pages[0])?.file ?? page.name
    units.set(first, [...(units.get(first) ?? []), page])
  }
  const placeOf = ({ guides }: AdoptedPage): number => guides[0]?.chapter?.pages.length ?? 0
  return [...units.values()].map((unit) => unit.toSorted((a, b) => placeOf(a) - placeOf(b)))
}

/** @param earlier runs to add these to. */
export async function runUnit(unit: Unit, project: Project, times: number, earlier?: Runs): Promise<Runs> {
  const runner = new Runner({ project, update: 'none' })
  const runs = new Map(earlier)
  for (const [scenario, guide] of wholeGuidesOf(unit)) {
    const fresh = await Promise.all(Array.from({ length: times }, () => runInTurn(guide, runner)))
    runs.set(scenario, [...(runs.get(scenario) ?? []), ...fresh])
  }
  return runs
}

/** How many units to run at a time. Each may have several runs. */
export const AT_ONCE = availableParallelism()

/** For each scenario, the steps of the unit in their order. */
export function triedSteps(unit: Unit, runs: Runs, project: Project): TriedStep[][] {
  return [...runs].map(([scenario, ofScenario]) =>
    unit.flatMap((page) =>
      page.guides
        .filter((guide) => guide.scenario === scenario)
        .flatMap((guide) =>
          guide.steps.map((step, index): TriedStep => {
            const place = (guide.chapter?.steps.length ?? 0) + index
            const [first, ...others] = ofScenario.map(({ outcomes, whyNotRun }) =>
              whyNotRun ? { whyNotRun, exchanges: [], pairs: [] } : tryOf(outcomes[place]!, step, guide, project),
            )
            const statements = step.kind === 'command' ? step.statements : []
            return { page, guide, step, statements, tries: [first!, ...others] }
          }),
        ),
    ),
  )
}

export function hasPassed({ fault, whyNotRun, pairs }: Try): boolean {
  return !fault && !whyNotRun && pairs.every(fitsThePage)
}

/** The share of the lines that a page shows which were printed. */
export function shareOfShown({ expected, output }: Pair): number {
  const squeezed = (lines: readonly string[]): string[] => lines.map((line) => line.replace(/\s/g, '')).filter(Boolean)
  const [shown, printed] = [squeezed(expected.lines), new Set(squeezed(visibleLines(output)))]
  return shown.filter((line) => printed.has(line)).length / Math.max(1, shown.length)
}

/** The statement that a fault is of, and what that printed. */
export function failedStatement(
  { at, detail = '' }: Diagnostic,
  statements: readonly Statement[],
): { statement?: Statement; output: string } {
  const statement = statements.findLast((each) => each.at.file === at.file && each.at.line <= at.line)
  const printed = detail.split('\n').slice(statement?.command.split('\n').length ?? 0)
  return { statement, output: printed.join('\n') }
}

/** The last chapter of a scenario has the steps of all. */
function wholeGuidesOf(unit: Unit): Map<Guide['scenario'], Guide> {
  return new Map(unit.flatMap(({ guides }) => guides).map((guide) => [guide.scenario, withEarlierChapters(guide)]))
}

/** The latest of the runs that share this computer's network. */
let lastWithNetwork: Promise<unknown> = Promise.resolve()

/** A sandbox has its own ports, unless it has a network. Those that have one run one at a time. */
function runInTurn(guide: Guide, runner: Runner): Promise<Run> {
  if (!guide.settings.sandbox?.network) return runOnce(guide, runner)
  const run = lastWithNetwork.then(() => runOnce(guide, runner))
  lastWithNetwork = run.catch(() => {})
  return run
}

async function runOnce(guide: Guide, runner: Runner): Promise<Run> {
  if (!guide.steps.length) return { outcomes: [] }
  const isSandboxed = guide.settings.sandbox !== undefined && !containersOf(guide).length
  const whyNotRun = isSandboxed ? await unmetRequirement(guide, runner.project) : RUNS_IN_DOCKER
  if (whyNotRun) return { outcomes: [], whyNotRun }
  const run = runner.freshRun(guide)
  await run.finished
  const outcomes = await Promise.all(guide.steps.map((_, index) => run.outcome(index)))
  return { outcomes, teardownFault: run.teardownFaults[0] }
}

function tryOf(outcome: Outcome, step: Step, guide: Guide, project: Project): Try {
  if (outcome.status === 'failed') return { fault: outcome.diagnostics[0], exchanges: [], pairs: [] }
  if (outcome.status !== 'ran') return { whyNotRun: 'the run ended before it', exchanges: [], pairs: [] }
  const { transcript } = outcome
  if (transcript?.kind === 'upload') return { fault: transcript.misfit, exchanges: [], pairs: [] }
  const exchanges = exchangesOf(transcript)
  const pairs = step.kind === 'command' ? pairsOf(step, exchanges, guide, { functions: project, variables: {} }) : []
  return { fault: hiddenFailures(exchanges, pairs)[0], exchanges, pairs }
}
