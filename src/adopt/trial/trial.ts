// Runs pages in the sandbox, learns from that what their config lacks, and runs them again with it.
import { isDeepStrictEqual } from 'node:util'
import type { Diagnostic } from '../../diagnostics/diagnostic.js'
import type { BlockRule } from '../../model/options/block-rules.js'
import type { Project } from '../../model/project.js'
import { fitsThePage } from '../../page/pairs.js'
import { type AdoptedPage, readProposed } from '../pages.js'
import type { Lessons, Proposal } from '../proposal.js'
import { diagnose, type Diagnosis } from './diagnose.js'
import { lacksAFile, ProjectFiles, wordsLacked } from './examples.js'
import { mayBeShuffled, rulesForComparing, rulesForRunning, ruleFor, samplesOf, serverOf } from './lessons.js'
import { hasPassed, type Runs, runUnit, shareOfShown, type TriedStep, triedSteps, type Unit } from './runs.js'

export interface Tried {
  readonly lessons: Lessons
  /** The pages as they are read with those lessons. */
  readonly pages: readonly AdoptedPage[]
  readonly diagnoses: readonly Diagnosis[]
  readonly teardownFault?: Diagnostic
}

/** With this, a block runs to its end, and so shows all that it lacks and each failure that its page means. */
const ANY_EXIT: BlockRule = { when: { command: /^/ }, exit: 'any' }
/** A file that is found may let a command get as far as the next that it lacks. */
const MOST_SEARCHES = 3
/** How many runs must agree for output to count as steady. */
const RUNS = 3
/** An order that is random may well be the same three times. So it gets more runs, as far as those are quick. */
const [MOST_RUNS, MILLISECONDS_FOR_MORE] = [15, 15_000]
/** What has once used up its time is not waited for again. */
const SHORT_WAIT = '2s'

export class Trial {
  private readonly files: ProjectFiles

  constructor(
    private readonly proposal: Proposal,
    private readonly project: Project,
  ) {
    this.files = new ProjectFiles(project)
  }

  async of(unit: Unit): Promise<Tried> {
    const { fixture, steps } = await this.findExamples(unit)
    const forRunning = steps.flatMap((each) => rulesForRunning(each, (file) => this.files.isGiven(file, fixture)))
    const forTrial = [...forRunning, ...steps.flatMap(shortWaits)]
    const pages = await this.read(unit, { fixture, rules: forTrial })
    const runs = await this.sample(pages)

    // Comparators do not change what runs, so the same runs are judged again under them.
    const forComparing = this.stepsOf(pages, runs).flatMap((scenario) => {
      const cannotRun = diagnose(scenario, this.files, fixture).filter(({ kind }) => kind === 'cannot run')
      return rulesForComparing(scenario, (step) => !cannotRun.some((each) => each.step === step))
    })
    const lessons = { fixture, rules: joined([...forRunning, ...forComparing]) }
    const final = await this.read(unit, lessons)
    return {
      lessons,
      pages: final,
      diagnoses: this.stepsOf(final, runs).flatMap((scenario) => diagnose(scenario, this.files, fixture)),
      teardownFault: [...runs.values()].flat().find(({ teardownFault }) => teardownFault)?.teardownFault,
    }
  }

  private async sample(pages: Unit): Promise<Runs> {
    let runs = await runUnit(pages, this.project, RUNS)
    const end = performance.now() + MILLISECONDS_FOR_MORE
    const isInDoubt = (): boolean => this.stepsOf(pages, runs).flat().flatMap(samplesOf).some(mayBeShuffled)
    for (let count = RUNS; count < MOST_RUNS && performance.now() < end && isInDoubt(); count += RUNS)
      runs = await runUnit(pages, this.project, RUNS, runs)
    return runs
  }

  /** Adds to the fixture what the steps lack, if they do better with it. */
  private async findExamples(unit: Unit): Promise<{ fixture: string[]; steps: TriedStep[][] }> {
    let [fixture, steps] = [[] as string[], await this.probe(unit, [], [])]
    const sought = new Set<string>()
    for (let search = 0; search < MOST_SEARCHES; search++) {
      const words = steps.flatMap(wordsLacked).filter((word) => !sought.has(word) && !this.files.isGiven(word, fixture))
      for (const word of words) sought.add(word)
      for (const addition of this.files.fixturesFor(words, unit[0]!.name)) {
        // What was found first fits the most words, and so is copied last.
        const wider = [...new Set([...addition, ...fixture])]
        const next = await this.probe(unit, wider, steps.flatMap(shortWaits))
        if (scoreOf(next) > scoreOf(steps)) [fixture, steps] = [wider, next]
      }
    }
    return { fixture, steps }
  }

  private async probe(unit: Unit, fixture: string[], rules: BlockRule[]): Promise<TriedStep[][]> {
    const pages = await this.read(unit, { fixture, rules: [...rules, ANY_EXIT] })
    return this.stepsOf(pages, await runUnit(pages, this.project, 1))
  }

  private async read(unit: Unit, lessons: Lessons): Promise<Unit> {
    const names = unit.map(({ name }) => name)
    const proposal = { ...this.proposal, lessons: new Map([[names[0]!, lessons]]) }
    const pages = await readProposed(proposal, this.project, names)
    return names.flatMap((name) => pages.find((page) => page.name === name) ?? [])
  }

  private stepsOf(unit: Unit, runs: Runs): TriedStep[][] {
    return triedSteps(unit, runs, this.project)
  }
}

/** Statements that succeed or find their files count, and those that print what the page shows count more. */
function scoreOf(scenarios: readonly TriedStep[][]): number {
  let score = 0
  for (const { step, tries } of scenarios.flat()) {
    const { exchanges, pairs } = tries[0]
    if (step.kind === 'upload') score += Number(hasPassed(tries[0]))
    score += exchanges.filter((each) => !each.exitCode && !each.innerFailure).length
    score += exchanges.filter((each) => !lacksAFile(each)).length
    for (const pair of pairs) {
      // A file that is made from the page cannot but fit.
      const whole = pair.exchanges.some(({ madeFile }) => madeFile) ? 1 : 2
      score += fitsThePage(pair) ? whole : shareOfShown(pair)
    }
  }
  return score
}

function shortWaits(steps: readonly TriedStep[]): BlockRule[] {
  const hasTimedOut = (tried: TriedStep): boolean => tried.tries[0].fault?.code === 'timeout' && !serverOf(tried).server
  return steps.filter(hasTimedOut).flatMap((tried) => ruleFor(tried, steps, { timeout: SHORT_WAIT }))
}

/** One rule for each block. */
function joined(rules: readonly BlockRule[]): BlockRule[] {
  const all: BlockRule[] = []
  for (const rule of rules) {
    const index = all.findIndex(({ when }) => isDeepStrictEqual(when, rule.when))
    if (index < 0) all.push(rule)
    else all[index] = { ...all[index], ...rule }
  }
  return all
}
