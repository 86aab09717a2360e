import {
  afterAll,
  describe,
  expect,
  type MatcherState,
  type RunnerTestCase,
  test,
  type TestContext,
  TestRunner,
} from 'vitest'
import { keepSnapshot, pointTo, setDuration, setLocation } from '../private-parts.js'
import type { Failure, SuitePlan, TestRequest, TestResult, TestResults } from '../requests.js'
import { ask } from './channel.js'
import { matchSnapshot, type SnapshotResult } from './domain-snapshot.js'

/** Statements have time limits of their own. */
const NO_TIMEOUT = 0

/** Declares the tests of one prose file. */
export async function declareTests(file: string): Promise<void> {
  const plan = await ask('plan', file)
  if ('broken' in plan) throw errorFrom(plan.broken)
  expect.extend({ toMatchStep })
  afterAll(async () => {
    const failure = await ask('finish', file)
    if (failure) throw errorFrom(failure)
  }, NO_TIMEOUT)
  describe(plan.suites[0]!.names[0]!, () =>
    plan.suites.forEach((suite, index) => {
      const [, scenario] = suite.names
      if (scenario === undefined) declareSuite(file, suite, index)
      else describe(scenario, () => declareSuite(file, suite, index))
    }),
  )
}

function declareSuite(file: string, { names, tests }: SuitePlan, suite: number): void {
  let known: TestResults | undefined
  const selection = (): number[] => tasks.flatMap(({ mode }, each) => (mode === 'run' || mode === 'queued' ? each : []))
  const tasks = tests.map(({ name, at }, index) => {
    test(name, { timeout: NO_TIMEOUT }, async (context) => {
      const isRetry = Boolean(context.task.result?.retryCount)
      let result: TestResult | undefined
      try {
        result = known?.get(index)
        if (!result) {
          const selected = known ? undefined : selection()
          const results = await resultsOf(file, { suite, test: index, selected, isRetry }, context.signal)
          result = results.get(index)!
          known = results
        }
        known!.delete(index)
      } finally {
        if (!result?.snapshot) keepSnapshot(context, [...names, name])
      }
      act(result, context)
    })
    const task = TestRunner.getCurrentSuite().tasks.at(-1) as RunnerTestCase
    setLocation(task, at?.line ?? 1, at?.column ?? 1)
    return task
  })
}

async function resultsOf(file: string, request: TestRequest, signal: AbortSignal): Promise<TestResults> {
  const stop = (): void => void ask('stop', file)
  signal.addEventListener('abort', stop)
  try {
    return await ask('judge', file, request)
  } finally {
    signal.removeEventListener('abort', stop)
  }
}

function act(result: TestResult, context: TestContext): void {
  const { milliseconds, skipped, isCached, snapshot, failure } = result
  if (milliseconds !== undefined) setDuration(context, milliseconds)
  if (skipped !== undefined) return context.skip(skipped)
  if (isCached) Object.assign(context.task.meta, { cached: true })
  if (snapshot) {
    const assertion = context.expect(result) as unknown as { toMatchStep(): void }
    assertion.toMatchStep()
  }
  if (failure) throw errorFrom(failure)
}

function toMatchStep(this: MatcherState, { snapshot, failure }: TestResult): SnapshotResult {
  const { text, isStored } = snapshot!
  const result = matchSnapshot(this, text, () => ({ equal: isStored, merged: text }))
  if (failure) throw errorFrom(failure)
  return result
}

function errorFrom({ message, at, expected, actual }: Failure): Error {
  const error = pointTo(Object.assign(new Error(message), { name: 'GuideError' }), at)
  return expected === undefined ? error : Object.assign(error, { expected, actual })
}
