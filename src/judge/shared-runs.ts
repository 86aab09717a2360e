// Chapters share one run, which goes as far as the last of them that is selected.
import type { Diagnostic } from '../diagnostics/diagnostic.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { withEarlierChapters } from '../model/steps.js'
import { type GuideSource, sourceOfPage } from '../read/discover.js'
import { loadGuidesOrNone } from '../read/load.js'
import type { GuideRun } from '../run/guide-run.js'
import { firstDifference, stepKeysOf } from './resuming/keys.js'
import { type Test, testsOf } from './tests.js'

/** Which tests are going to be asked about, so far as that can be told beforehand. */
export interface Selection {
  hasFile(file: string): boolean
  hasTest(guide: Guide, test: Test): boolean
}

/** What the other chapters of a guide have to do with it. */
export interface Company {
  /** The last chapter with a selected step, together with those before it, and the index of that step. */
  readonly furthest: { readonly guide: Guide; readonly until: number }
  /** The indexes of the steps whose own tests are selected. */
  readonly selected: ReadonlySet<number>
}

/**
 * The company of each chain that this page is in: one for each scenario.
 * @param marked gives a guide with its known failures marked.
 */
export async function companiesOf(
  { style, chapters = [] }: GuideSource,
  project: Project,
  selection: Selection | undefined,
  marked: (guide: Guide) => Guide,
): Promise<Map<string, Company>> {
  const companies = new Map<string, Company & { selected: Set<number> }>()
  for (const file of chapters.filter((each) => selection?.hasFile(each))) {
    for (const guide of await loadGuidesOrNone(sourceOfPage(file, { style: style!, chapters }, project), project)) {
      const { chain, steps } = guide.chapter!
      const indexes = testsOf(guide, project).flatMap((test) =>
        test.kind === 'outcome' && selection!.hasTest(guide, test) ? steps.length + test.index : [],
      )
      if (!indexes.length) continue
      const selected = new Set([...(companies.get(chain)?.selected ?? []), ...indexes])
      companies.set(chain, {
        furthest: { guide: withEarlierChapters(marked(guide)), until: indexes.at(-1)! },
        selected,
      })
    }
  }
  return companies
}

interface Shared {
  readonly run: GuideRun
  readonly until: number
  readonly keys: readonly string[]
}

export class SharedRuns {
  private readonly byChain = new Map<string, Shared>()
  /** The failures that a test was skipped for, each with whether some test has reported it. */
  private readonly failures = new Map<readonly Diagnostic[], boolean>()

  constructor(private readonly start: (guide: Guide, until: number) => GuideRun) {}

  /** A run whose first steps are those of `guide`, up to the one at `until`. */
  runOf(guide: Guide, until: number, furthest?: Company['furthest']): GuideRun {
    const { chain } = guide.chapter!
    const wanted = stepKeysOf(guide).slice(0, until + 1)
    // A page may have been saved since another was loaded.
    const serves = (other: Omit<Shared, 'run'>): boolean =>
      other.until >= until && firstDifference(wanted, other.keys) === wanted.length
    const running = this.byChain.get(chain)
    if (running && !running.run.isStopped && serves(running)) return running.run
    const planned = furthest && { ...furthest, keys: stepKeysOf(furthest.guide) }
    const chosen = planned && serves(planned) ? planned : { guide, until, keys: wanted }
    const run = this.start(chosen.guide, chosen.until)
    this.byChain.set(chain, { ...chosen, run })
    return run
  }

  /** A chapter leaves a failure to the test of an earlier one. */
  leave(faults: readonly Diagnostic[]): void {
    if (!this.failures.has(faults)) this.failures.set(faults, false)
  }

  noteReported(faults: readonly Diagnostic[]): void {
    this.failures.set(faults, true)
  }

  /** What was left to a test that did not report it after all, as when that test passed from the cache. */
  get unreported(): Diagnostic[] {
    return [...this.failures].flatMap(([faults, isReported]) => (isReported ? [] : faults))
  }
}
