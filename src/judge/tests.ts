import type { Position } from '../diagnostics/diagnostic.js'
import type { Guide, LeftOut, Step } from '../model/guide.js'
import type { GuidesOptions } from '../model/options/options.js'
import type { Project } from '../model/project.js'
import { whySkipped } from '../model/steps.js'
import { buildOf } from '../run/preparation/build.js'
import type { Pass } from '../transcript/verdict.js'
import { hasHiddenSteps } from './reader-run.js'

export const PROSE_TEST = 'is valid'
export const READER_TEST = 'works without its information-only steps'

/** One thing about a guide that gets a verdict. */
export type Test = { readonly name: string; readonly at?: Position } & (
  | /** A step or a check, by the index of its outcome in a run. */
    { readonly kind: 'outcome'; readonly index: number }
    /** That the guide works as a reader follows it. */
  | { readonly kind: 'reader' }
  /** What looks like a step, and does not run. */
  | ({ readonly kind: 'left out' } & Pick<LeftOut, 'reason' | 'faults'>)
  /** That a scripted guide with nothing to run could be loaded. */
  | { readonly kind: 'prose' }
)

/** Vitest fails a file that has no test, and a pass would say that something was checked. */
const NOTHING_TO_RUN: Test = {
  kind: 'left out',
  name: 'has nothing to run',
  reason: 'the page has no commands',
  faults: [],
}

export function testsOf(guide: Guide, { verifyInformationOnly }: Pick<GuidesOptions, 'verifyInformationOnly'>): Test[] {
  const { steps, checks, leftOut = [] } = guide
  const tests: Test[] = []
  // What is left out goes among the steps, in the order of the page.
  let next = 0
  const addLeftOutBefore = (index: number): void => {
    for (; next < leftOut.length && leftOut[next]!.stepsBefore <= index; next++)
      tests.push({ ...leftOut[next]!, kind: 'left out' })
  }
  for (const [index, step] of steps.entries()) {
    addLeftOutBefore(index)
    tests.push(...testsOfStep(step, index))
  }
  addLeftOutBefore(Infinity)
  tests.push(...checks.map(({ name }, index): Test => ({ kind: 'outcome', name, index: steps.length + index })))
  if (verifyInformationOnly && hasHiddenSteps(guide)) tests.push({ kind: 'reader', name: READER_TEST })
  if (tests.length) return tests
  return [guide.pages.length ? NOTHING_TO_RUN : { kind: 'prose', name: PROSE_TEST }]
}

/** It needs no build, but no test passes beside one that has failed. */
export async function verdictOnProse(project: Project): Promise<Pass> {
  await buildOf(project)?.result()
  return { kind: 'pass' }
}

/** A statement that is skipped has a test of its own, unless its whole step is. */
function testsOfStep(step: Step, index: number): Test[] {
  const { name, shownAt: at } = step
  const reason = whySkipped(step)
  if (reason !== undefined) return [{ kind: 'left out', name, at, reason, faults: [] }]
  const skipped = (step.kind === 'command' ? step.statements : []).flatMap(({ command, skipped }): Test[] =>
    skipped === undefined
      ? []
      : [{ kind: 'left out', name: `${name}: ${command.split('\n')[0]}`, at, reason: skipped, faults: [] }],
  )
  return [{ kind: 'outcome', name, at, index }, ...skipped]
}

/** The names of the suites that a guide's tests are in. */
export function suiteNames({ name, scenario }: Guide): string[] {
  return scenario === null ? [name] : [name, scenario]
}
