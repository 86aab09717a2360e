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
import { matchSnapshot } from './domain-snapshot.js'
import type { Ask, Failure, SuitePlan, Verdict } from '../requests.js'

type SnapshotVerdict = Extract<Verdict, { kind: 'snapshot' }>

/** Statements have time limits of their own. */
const NO_TIMEOUT = 0

/** Declares the tests of one prose file. This runs in a worker. */
export async function declareTests(file: string, ask: Ask): Promise<void> {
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
      if (scenario === undefined) declareSuite(file, suite, index, ask)
      else describe(scenario, () => declareSuite(file, suite, index, ask))
    }),
  )
}

function declareSuite(file: string, { names, tests }: SuitePlan, suite: number, ask: Ask): void {
  let selected: number[] | undefined
  const tasks = tests.map(({ name, at }, index) => {
    test(name, { timeout: NO_TIMEOUT }, async (context) => {
      selected ??= tasks.flatMap(({ mode }, each) => (mode === 'run' || mode === 'queued' ? each : []))
      const stop = (): void => void ask('stop', file)
      const isRetry = Boolean(context.task.result?.retryCount)
      const keepGolden = (): void =>
        context.expect.getState().snapshotState.markSnapshotsAsCheckedForTest([...names, name].join(' > '))
      context.signal.addEventListener('abort', stop)
      const verdict = await ask('judge', file, { suite, test: index, selected, isRetry }).catch((error: Error) => {
        keepGolden()
        throw error
      })
      context.signal.removeEventListener('abort', stop)
      // Vitest takes a snapshot that no test looked at for obsolete, and removes it under -u.
      if (verdict.kind === 'skip' || verdict.kind === 'fail') keepGolden()
      act(verdict, context)
    })
    const task = TestRunner.getCurrentSuite().tasks.at(-1) as RunnerTestCase
    task.location = { line: at?.line ?? 1, column: at?.column ?? 1 }
    return task
  })
}

function act(verdict: Verdict, context: TestContext): void {
  const { milliseconds } = verdict
  // Vitest is about to set the time that the test spent waiting.
  if (milliseconds !== undefined)
    Object.defineProperty(context.task.result, 'duration', {
      get: () => milliseconds,
      set() {},
      enumerable: true,
      configurable: true,
    })
  if (verdict.kind === 'skip') return context.skip(verdict.reason)
  if (verdict.kind === 'fail') throw errorFrom(verdict.failure)
  if (verdict.cached) Object.assign(context.task.meta, { cached: true })
  if (verdict.kind === 'snapshot') (context.expect(verdict) as unknown as { toMatchStep(): void }).toMatchStep()
}

function toMatchStep(this: MatcherState, { text, failure }: SnapshotVerdict): ReturnType<typeof matchSnapshot> {
  const result = matchSnapshot(this, text, () => ({ equal: !failure, merged: text }))
  if (!result.pass && failure) throw errorFrom(failure)
  return result
}

/** An error that shows the guide's files, and no stack of ours. */
function errorFrom({ message, at, expected, actual }: Failure): Error {
  const error = Object.assign(new Error(message), {
    name: 'GuideError',
    stack: `GuideError: ${message}`,
    stacks: [{ ...at, method: '' }],
    // The message has its own code frames. This keeps Vitest from adding one.
    frame: ' ',
  })
  return expected === undefined ? error : Object.assign(error, { expected, actual })
}
