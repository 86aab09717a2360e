import { afterAll, describe, expect, type RunnerTestCase, test, type TestContext, TestRunner } from 'vitest'
import { type Position, startOf } from '../../diagnostics/diagnostic.js'
import { report } from '../../files/report.js'
import type { Fail, Verdict } from '../../transcript/verdict.js'
import { type GuideMeta, metaOf } from '../meta.js'
import { keepSnapshot, pointTo, setDuration, setLocation } from '../private-parts.js'
import type { SuitePlan, TestRequest, Verdicts } from '../requests.js'
import { round, testFile } from './channel.js'
import './matcher.js'

/** Statements have time limits of their own. */
const NO_TIMEOUT = 0

/** Makes the error with which to fail. It points to the first fault that is in the test file, or else to `near`. */
type ErrorMaker = (failure: Omit<Fail, 'kind'>, near?: Position) => Error

/** Declares the tests of one prose file. */
export async function declareTests(file: string): Promise<void> {
  const plan = await round.plan(file)
  const errorOf: ErrorMaker = ({ faults, difference, needs }, near = startOf(file)) => {
    const cause = needs === undefined ? '' : `this test needs step "${needs}", which failed.\n`
    const error = Object.assign(new Error(cause + report(faults, plan.root)), { name: 'GuideError' }, difference)
    return pointTo(error, faults.find(({ at }) => at.file === file)?.at ?? near)
  }
  if ('faults' in plan) throw errorOf(plan)
  afterAll(async () => {
    const faults = await testFile(file).finish()
    if (faults.length) throw errorOf({ faults })
  }, NO_TIMEOUT)
  describe(plan.suites[0]!.names[0]!, () => {
    setLocation(TestRunner.getCurrentSuite().suite!, 1, 1)
    plan.suites.forEach((suite, index) => {
      const [, scenario] = suite.names
      if (scenario === undefined) declareSuite(file, suite, index, errorOf)
      else describe(scenario, () => declareSuite(file, suite, index, errorOf))
    })
  })
}

function declareSuite(file: string, { names, tests }: SuitePlan, suite: number, errorOf: ErrorMaker): void {
  /** Those that came with the last answer, and are yet to be reported. */
  let known: Verdicts | undefined

  async function verdictOn(test: number, { task, signal }: TestContext): Promise<Verdict> {
    if (!known?.has(test)) {
      const selected = known
        ? undefined
        : tasks.flatMap(({ mode }, each) => (mode === 'run' || mode === 'queued' ? each : []))
      known = await askFor(file, { suite, test, selected, isRetry: Boolean(task.result?.retryCount) }, signal)
    }
    const verdict = known.get(test)!
    known.delete(test)
    return verdict
  }

  const tasks = tests.map(({ name, at }, index) => {
    test(name, { timeout: NO_TIMEOUT }, async (context) => {
      let verdict: Verdict | undefined
      try {
        verdict = await verdictOn(index, context)
      } finally {
        // A step that passes with nothing to store has no more use for an entry.
        const isSettled = verdict?.kind === 'pass' || (verdict?.kind === 'fail' && verdict.transcript)
        if (!isSettled) keepSnapshot(context, [...names, name])
      }
      act(verdict, context, (failure) => errorOf(failure, at))
    })
    const task = TestRunner.getCurrentSuite().tasks.at(-1) as RunnerTestCase
    setLocation(task, at?.line ?? 1, at?.column ?? 1)
    return task
  })
}

async function askFor(file: string, request: TestRequest, signal: AbortSignal): Promise<Verdicts> {
  const stop = (): void => void testFile(file).stop()
  signal.addEventListener('abort', stop)
  try {
    return await testFile(file).judge(request)
  } finally {
    signal.removeEventListener('abort', stop)
  }
}

function act(verdict: Verdict, context: TestContext, errorOf: ErrorMaker): void {
  if (verdict.milliseconds !== undefined) setDuration(context, verdict.milliseconds)
  // A retry must not keep what the attempt before it said.
  const meta = context.task.meta as GuideMeta
  delete meta.cause
  Object.assign(meta, metaOf(verdict))
  if (verdict.kind === 'skip') return context.skip(verdict.reason)
  // A test's own `expect` is costly to make, and is needed only where tests overlap.
  const expecting = context.task.concurrent ? context.expect : expect
  try {
    // The config's functions have been applied in the main process, which left the stored text wherever they take the
    // output for equal. So what still differs here is a real difference, for Vitest to count or to store.
    if (verdict.transcript) expecting(verdict.transcript).toMatchTranscript()
  } catch (error) {
    // Our own failure says more than the matcher's.
    if (verdict.kind === 'pass') throw error
  }
  if (verdict.kind === 'fail') throw errorOf(verdict)
}
