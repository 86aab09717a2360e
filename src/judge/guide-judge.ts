import { type Diagnostic, diagnosticsOf } from '../diagnostics/diagnostic.js'
import { joinUsages } from '../machine/host/own-command/observation.js'
import type { Guide } from '../model/guide.js'
import { withEarlierChapters } from '../model/steps.js'
import { merged, type Variables } from '../run/environment.js'
import type { GuideRun } from '../run/guide-run.js'
import { usesHost } from '../run/machines.js'
import { unmetRequirement } from '../run/preparation/requires.js'
import { guarded, type JudgeContext } from '../transcript/rules.js'
import { STOPPED, type Verdict } from '../transcript/verdict.js'
import { Gaps, namingGap } from './gaps.js'
import { verdictOnFile } from './goldens/files.js'
import type { Goldens } from './goldens/goldens.js'
import { canBeKnown } from './known/causes.js'
import { judgeVisibleRun, transcriptsOf, visibleGuide } from './reader-run.js'
import { RunCache } from './run-cache.js'
import type { Runner } from './runner.js'
import type { Company } from './shared-runs.js'
import { type Test, testsOf, verdictOnProse } from './tests.js'

/** A wish for the verdict on one test. Tests are known by their places in `GuideJudge.tests`. */
export interface VerdictRequest {
  readonly test: number
  /** All the tests that will be asked about. The run goes no further than they need. */
  readonly selected: readonly number[]
  /** Whether to start a fresh run for it. */
  readonly isRetry?: boolean
}

/** Holds a guide to its goldens. Its tests are views of one run, which the first of them starts. */
export class GuideJudge {
  readonly tests: readonly Test[]
  /** What is run, which for a chapter starts with the steps of earlier ones, and how many those are. */
  private readonly whole: Guide
  private readonly offset: number
  private readonly cache: RunCache
  /** The latest verdict on each test that has had one. */
  private readonly results = new Map<Test, Verdict['kind']>()
  private readonly runs: GuideRun[] = []
  private run?: GuideRun
  private gaps?: Gaps
  private cacheHit?: Promise<boolean>
  private requirement?: Promise<string | undefined>
  private isStopped = false

  constructor(
    readonly guide: Guide,
    readonly goldens: Goldens,
    private readonly runner: Runner,
    private readonly company?: Company,
  ) {
    this.whole = withEarlierChapters(guide)
    this.offset = guide.chapter?.steps.length ?? 0
    this.tests = testsOf(guide, runner.project)
    this.cache = new RunCache(this.whole, runner)
    runner.resumer?.noteLoaded(this.whole)
  }

  /** Whether some of its tests were judged, and all of those passed. */
  get isGreen(): boolean {
    return this.results.size > 0 && [...this.results.values()].every((kind) => kind === 'pass')
  }

  get hasFailed(): boolean {
    return [...this.results.values()].includes('fail')
  }

  /** The variables that each prestep gave. */
  get variables(): readonly Variables[] {
    return this.run?.variables ?? []
  }

  /** Runs the whole guide before any test has asked for it. */
  async runAhead(): Promise<void> {
    if (!this.tests.some(({ kind }) => kind === 'outcome')) return
    if ((await this.isCached()) || (await this.whySkipped()) || this.isStopped) return
    await this.runFor(this.tests).finished
  }

  async judge(request: VerdictRequest): Promise<Verdict> {
    const test = this.tests[request.test]!
    if (test.kind === 'left out') {
      const { faults, reason } = test
      return faults.length ? { kind: 'fail', faults } : { kind: 'skip', reason }
    }
    const verdict = await this.decide(test, request).catch((error) => this.verdictOnFault(error))
    this.results.set(test, verdict.kind)
    if (verdict.kind !== 'skip') this.runner.notices.push(...(verdict.notices ?? []))
    if (verdict.kind !== 'pass' && verdict !== STOPPED) this.cache.evict()
    const index = test.kind === 'outcome' ? this.offset + test.index : undefined
    if (verdict.kind === 'fail') this.runner.chapters.noteReported(verdict.faults)
    if (verdict.kind === 'fail' && index !== undefined) this.runner.resumer?.noteFailure(this.guide, index)
    // The next scenario must not overtake this one's teardown, or its later chapters.
    const goesOn = this.guide.settings.teardowns.length > 0 || (this.guide.chapter && this.guide.scenario !== null)
    if (goesOn && this.isLastToRun(test, request)) await this.runsFinished()
    return { ...verdict, milliseconds: index === undefined ? undefined : this.run?.durations[index] }
  }

  /** The verdict on each of `tests`, and one more if the teardown fails. Nothing of the guide is left running. */
  async judgeAll(): Promise<Verdict[]> {
    const selected = [...this.tests.keys()]
    const verdicts: Verdict[] = []
    for (const test of selected) verdicts.push(await this.judge({ test, selected }))
    const faults = await this.finish()
    return faults.length ? [...verdicts, { kind: 'fail', faults }] : verdicts
  }

  /** Waits until nothing of the guide is left running. @returns the faults of its teardown, which is no test. */
  async finish(): Promise<Diagnostic[]> {
    await this.runsFinished()
    const faults = this.takeTeardownFaults()
    const isWhole = this.tests.every((test) => test.kind === 'left out' || this.results.has(test))
    const usage = joinUsages((this.run ? this.runs : [this.cache]).flatMap(({ usage }) => usage ?? []))
    if (this.runs.some(({ teardownFaults }) => teardownFaults.length)) this.cache.evict()
    else if (this.run && this.isGreen && isWhole) this.cache.record(this.goldens.content(), usage)
    this.runner.options.onUsage?.(this.guide, usage)
    if (this.run?.resumedSteps) this.runner.resumed.set(this.run.guide, this.run.resumedSteps)
    return faults
  }

  async stop(): Promise<void> {
    this.isStopped = true
    await Promise.all([this.requirement, ...this.runs.map((run) => run.stop())])
    // After a stop, `finish` may never be called.
    this.runner.notices.push(...this.takeTeardownFaults())
  }

  private async runsFinished(): Promise<void> {
    await Promise.all(this.runs.map(({ finished }) => finished))
  }

  private takeTeardownFaults(): Diagnostic[] {
    return this.runner.untold(this.runs.flatMap(({ teardownFaults }) => teardownFaults))
  }

  private isLastToRun(test: Test, request: VerdictRequest): boolean {
    return this.selectedBy(request).findLast(({ kind }) => kind !== 'left out') === test
  }

  private whySkipped(): Promise<string | undefined> {
    this.requirement ??= unmetRequirement(this.guide, this.runner.project)
    return this.requirement
  }

  private async decide(test: Exclude<Test, { kind: 'left out' }>, request: VerdictRequest): Promise<Verdict> {
    if (test.kind === 'prose') return verdictOnProse(this.runner.project)
    const step = test.kind === 'outcome' ? this.guide.steps[test.index] : undefined
    const checked = test.kind === 'reader' ? 'output' : 'exit'
    if (await this.isCached()) return step ? this.goldens.cached(step) : { kind: 'pass', checked, isCached: true }

    const reason = this.isStopped ? undefined : await this.whySkipped()
    if (reason) return { kind: 'skip', reason }

    // Other chapters may still need the run.
    if (request.isRetry) await (this.guide.chapter ? this.run?.finished : this.run?.stop())
    if (this.isStopped) return STOPPED
    const run = this.run && !request.isRetry ? this.run : this.runFor(this.selectedBy(request), request.isRetry)
    if (test.kind === 'reader') return this.judgeAsReader(run, request)

    const index = this.offset + test.index
    const outcome = await run.outcome(index)
    if (outcome.status === 'failed') return { kind: 'fail', faults: outcome.diagnostics }
    if (outcome.status === 'blocked') return this.verdictWhenBlocked(outcome.by, index, run, request)
    if (outcome.status === 'stopped') return STOPPED
    if (!step) return { kind: 'pass', checked }
    const gap = await this.gaps!.before(index)
    const isNamed = this.runner.isNamed(step.shownAt ?? step.at)
    const known = { isAfterGap: gap !== undefined, isNamed, isKnownFailure: step.isKnownFailure }
    const verdict = this.goldens.judge(step, outcome.transcript!, this.context, known)
    return verdictOnFile(step, outcome.transcript!, this.guide) ?? namingGap(verdict, gap, this.runner.project.root)
  }

  private isCached(): Promise<boolean> {
    this.cacheHit ??= this.lookUpCache()
    return this.cacheHit
  }

  private async lookUpCache(): Promise<boolean> {
    if (!(await this.cache.holds(this.goldens.content())) || !this.goldens.isComplete()) return false
    // An image is in the key. The host's programs are not, and one may have gone since.
    return !usesHost(this.guide) || !(await this.whySkipped())
  }

  private selectedBy({ selected }: VerdictRequest): Test[] {
    return selected.map((index) => this.tests[index]!)
  }

  private runFor(wanted: readonly Test[], isFresh = false): GuideRun {
    if (this.run && !isFresh) return this.run
    const needed = wanted
      .filter(({ kind }) => kind !== 'left out')
      .map((test) => (test.kind === 'outcome' ? test.index : this.tests.length))
    const { whole, runner } = this
    const until = this.offset + needed.reduce((last, index) => Math.max(last, index), 0)
    this.run = isFresh ? runner.freshRun(whole, until) : runner.runOf(whole, until, this.company)
    this.gaps = new Gaps(whole, this.run, (step, transcript) =>
      guarded(step.at, () => this.goldens.pages.endedInFailure(step, transcript, this.context)),
    )
    this.runs.push(this.run)
    return this.run
  }

  private verdictOnFault(error: unknown): Verdict {
    const redact = (text: string): string => this.run?.redact(text) ?? text
    return { kind: 'fail', faults: diagnosticsOf(error).map((each) => ({ ...each, message: redact(each.message) })) }
  }

  /** The verdict on the outcome at `index`, when that at `by` has failed. */
  private async verdictWhenBlocked(
    by: number,
    index: number,
    run: GuideRun,
    request: VerdictRequest,
  ): Promise<Verdict> {
    const failed = this.tests.find((test) => test.kind === 'outcome' && this.offset + test.index === by)
    const name = failed?.name ?? this.whole.steps[by]!.name
    const cause = await run.outcome(by)
    if (cause.status === 'failed' && this.whole.steps[by]?.isKnownFailure && canBeKnown(cause.diagnostics))
      return { kind: 'skip', reason: `it needs step "${name}", which is a known failure` }
    if (cause.status === 'failed' && by < this.offset && this.company?.selected.has(by)) {
      this.runner.chapters.leave(cause.diagnostics)
      return { kind: 'skip', reason: `step "${name}" of an earlier chapter failed` }
    }
    // A failure is reported once, by its own test. When that test will not run, or has passed already, it falls to this one.
    if (cause.status === 'stopped') return STOPPED
    if (failed && this.selectedBy(request).includes(failed) && this.results.get(failed) !== 'pass') {
      const when = by < index ? '' : ' before every RandomReplace value was known'
      return { kind: 'skip', reason: `step "${name}" failed${when}` }
    }
    return cause.status === 'failed' ? { kind: 'fail', faults: cause.diagnostics, needs: name } : STOPPED
  }

  private async judgeAsReader(run: GuideRun, request: VerdictRequest): Promise<Verdict> {
    const whole = await transcriptsOf(run, this.whole.steps)
    if (typeof whole === 'number') return this.verdictWhenBlocked(whole, Infinity, run, request)
    // Two runs at once could compete for a port.
    await run.finished
    if (this.isStopped) return STOPPED
    const visible = this.runner.freshRun(visibleGuide(this.whole))
    this.runs.push(visible)
    const verdict = await judgeVisibleRun(visible, whole, this.context)
    return this.isStopped ? STOPPED : verdict
  }

  private get context(): JudgeContext {
    return { functions: this.runner.project, variables: merged(this.variables) }
  }
}
