import { diagnosticsOf } from '../files/diagnostic.js'
import type { Guide, Step } from '../model/guide.js'
import type { Variables } from '../run/environment.js'
import type { GuideRun, Outcome } from '../run/guide-run.js'
import { judgeVisibleRun, visibleGuide } from './reader-run.js'
import type { JudgeContext } from './mismatch.js'
import type { Transcript } from '../transcript/transcript.js'
import type { Batch } from './batch.js'
import type { Failures } from '../vitest/running/failures.js'
import type { Goldens } from './goldens/goldens.js'
import type { SuitePlan, TestRequest, Verdict } from '../vitest/requests.js'
import { RunCache } from './run-cache.js'
import { planOf } from '../vitest/test-names.js'

const STOPPED: Verdict = { kind: 'skip', reason: 'the run was stopped' }

/** The tests of a guide in one scenario and language. They are views of one run, which the first of them starts. */
export class GuideTests {
  readonly plan: SuitePlan
  private readonly cache: RunCache
  private readonly passed = new Set<number>()
  private readonly failed = new Set<number>()
  private readonly runs: GuideRun[] = []
  private run?: GuideRun
  private cacheHit?: Promise<boolean>
  private isStopped = false

  constructor(
    readonly guide: Guide,
    readonly goldens: Goldens,
    private readonly batch: Batch,
    private readonly failures: Failures,
  ) {
    this.plan = planOf(guide, batch.settings.project)
    this.cache = new RunCache(guide, batch)
  }

  /** Whether some of its tests ran, and none failed. */
  get isGreen(): boolean {
    return this.passed.size > 0 && !this.failed.size
  }

  /** Runs the whole guide before any test has asked for it. */
  async runAhead(): Promise<void> {
    const { steps, checks } = this.guide
    if (!(steps.length + checks.length) || (await this.isCached()) || this.isStopped) return
    await this.runUntil(this.plan.tests.length - 1).finished
  }

  async judge(request: TestRequest): Promise<Verdict> {
    const { test } = request
    let result: { verdict: Verdict; passes: boolean }
    try {
      result = await this.decide(request)
    } catch (error) {
      const found = diagnosticsOf(error).map((each) => ({
        ...each,
        message: this.run?.redact(each.message) ?? each.message,
      }))
      result = { verdict: { kind: 'fail', failure: this.failures.of(found, this.plan.tests[test]!.at) }, passes: false }
    }
    this.failed.delete(test)
    ;(result.passes ? this.passed : this.failed).add(test)
    if (!result.passes && result.verdict !== STOPPED) this.cache.evict()
    return { ...result.verdict, milliseconds: this.run?.durations[test] }
  }

  /** Waits until nothing of the guide is left running. */
  async finish(): Promise<void> {
    if (this.run && this.passed.size === this.plan.tests.length) this.cache.record(this.goldens.content())
    await Promise.all(this.runs.map(({ finished }) => finished))
  }

  async stop(): Promise<void> {
    this.isStopped = true
    await Promise.all(this.runs.map((run) => run.stop()))
  }

  private async decide({ test, selected, isRetry }: TestRequest): Promise<{ verdict: Verdict; passes: boolean }> {
    const { steps, checks } = this.guide
    const step = steps[test]
    const plain = (verdict: Verdict): { verdict: Verdict; passes: boolean } => ({
      verdict,
      passes: verdict.kind === 'pass',
    })
    if (!steps.length && !checks.length) return plain({ kind: 'pass', cached: false })
    if (await this.isCached())
      return { verdict: step ? this.goldens.cached(step) : { kind: 'pass', cached: true }, passes: true }

    if (isRetry) await this.run?.stop()
    if (this.isStopped) return plain(STOPPED)
    const run = this.runUntil(selected.at(-1)!, isRetry)
    if (test === steps.length + checks.length) return plain(await this.judgeAsReader(run, selected))

    const outcome = await run.outcome(test)
    if (outcome.status !== 'ran') return plain(await this.verdictOnFailure(outcome, test, run, selected))
    return step
      ? this.goldens.judge(step, outcome.transcript!, this.contextOf(run))
      : plain({ kind: 'pass', cached: false })
  }

  private isCached(): Promise<boolean> {
    return (this.cacheHit ??= this.cache
      .holds(this.goldens.content())
      .then((holds) => holds && this.goldens.isComplete()))
  }

  private runUntil(until: number, isFresh = false): GuideRun {
    if (this.run && !isFresh) return this.run
    this.run = isFresh ? this.batch.freshRun(this.guide, until) : this.batch.runOf(this.guide, until)
    this.runs.push(this.run)
    return this.run
  }

  private async verdictOnFailure(
    outcome: Outcome,
    test: number,
    run: GuideRun,
    selected: readonly number[],
  ): Promise<Verdict> {
    const { at } = this.plan.tests[test]!
    if (outcome.status === 'failed') return { kind: 'fail', failure: this.failures.of(outcome.diagnostics, at) }
    if (outcome.status !== 'blocked') return STOPPED
    const { by } = outcome
    const { name } = this.plan.tests[by]!
    const reason =
      by < test ? `step "${name}" failed` : `step "${name}" failed before every RandomReplace value was known`
    // A failure is reported once, by its own test. When that test will not run, or has passed already, it falls to this one.
    if (selected.includes(by) && !this.passed.has(by)) return { kind: 'skip', reason }
    const cause = await run.outcome(by)
    if (cause.status !== 'failed') return STOPPED
    const failure = this.failures.of(cause.diagnostics, at)
    return {
      kind: 'fail',
      failure: { ...failure, message: `this test needs step "${name}", which failed.\n${failure.message}` },
    }
  }

  private async judgeAsReader(run: GuideRun, selected: readonly number[]): Promise<Verdict> {
    const { steps, checks } = this.guide
    const whole = new Map<Step, Transcript>()
    for (const [index, step] of steps.entries()) {
      const outcome = await run.outcome(index)
      const cause: Outcome = outcome.status === 'failed' ? { status: 'blocked', by: index } : outcome
      if (outcome.status !== 'ran') return this.verdictOnFailure(cause, steps.length + checks.length, run, selected)
      whole.set(step, outcome.transcript!)
    }
    // Two runs at once could compete for a port.
    await run.finished
    if (this.isStopped) return STOPPED
    const visible = this.batch.freshRun(visibleGuide(this.guide))
    this.runs.push(visible)
    const mismatch = await judgeVisibleRun(visible, whole, this.contextOf(run))
    if (this.isStopped) return STOPPED
    return mismatch ? { kind: 'fail', failure: this.failures.ofMismatch(mismatch) } : { kind: 'pass', cached: false }
  }

  private contextOf({ variables }: GuideRun): JudgeContext {
    return { functions: this.batch.settings.project, variables: Object.assign({}, ...variables) as Variables }
  }
}
