import type { Position } from '../files/diagnostic.js'
import type { Guide, LeftOut } from '../model/guide.js'
import type { GuidesOptions } from '../model/options.js'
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
  | { readonly kind: 'left out'; readonly leftOut: LeftOut }
  /** That a guide with nothing to run could be loaded. */
  | { readonly kind: 'prose' }
)

export function testsOf(guide: Guide, { verifyInformationOnly }: Pick<GuidesOptions, 'verifyInformationOnly'>): Test[] {
  const run = [
    ...guide.steps.map(({ name, shownAt }) => ({ name, at: shownAt })),
    ...guide.checks.map(({ name }) => ({ name })),
  ]
  const waiting = (guide.leftOut ?? [])
    .map((leftOut): Test => ({ kind: 'left out', name: leftOut.name, at: leftOut.at, leftOut }))
    .reverse()
  const tests: Test[] = []
  for (const [index, test] of run.entries()) {
    // They go among the steps, in the order of the page.
    while (waiting.length && waiting.at(-1)!.at!.line < (guide.steps[index]?.shownAt?.line ?? 0))
      tests.push(waiting.pop()!)
    tests.push({ ...test, kind: 'outcome', index })
  }
  tests.push(...waiting.reverse())
  if (verifyInformationOnly && hasHiddenSteps(guide)) tests.push({ kind: 'reader', name: READER_TEST })
  return tests.length ? tests : [{ kind: 'prose', name: PROSE_TEST }]
}

/** The names of the suites that a guide's tests are in. */
export function suiteNames({ name, scenario }: Guide): string[] {
  return scenario === null ? [name] : [name, scenario]
}
