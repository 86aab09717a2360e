import type { Cause } from '../../diagnostics/codes.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { matchEntries, namesOfBlocks, type Subject } from './blocks.js'
import { changeKnownFailures, nameOfPage } from './file.js'
import type { Entry } from './format.js'

export interface Failure {
  readonly guide: Guide
  /** One of that guide's own `steps`, `leftOut` or `checks`. */
  readonly step: Subject
  readonly cause: Cause
}

/**
 * Makes `failures` the known failures of `guides`. The entries of other pages and scenarios stay.
 * @param hasRun tells the blocks whose entries are replaced.
 */
export async function recordKnownFailures(
  project: Project,
  guides: readonly Guide[],
  failures: readonly Failure[],
  hasRun: (step: Subject) => boolean,
): Promise<void> {
  const named = new Map(guides.map((guide) => [guide, namesOfBlocks(guide, project)]))
  const fresh = failures.map(({ guide, step, cause }): Entry => ({ ...named.get(guide)!.get(step)!, cause }))
  const pages = new Map(guides.map((guide) => [guide, nameOfPage(guide.prose.file, project)]))
  const isReplaced = ({ page, scenario }: Entry): boolean =>
    guides.some((guide) => pages.get(guide) === page && !isOtherScenario(guide, scenario ?? null))
  await changeKnownFailures(project, (entries) => {
    const others = entries.filter((entry) => !isReplaced(entry))
    const notRun = [...named.values()].flatMap((names) =>
      [...matchEntries(names, entries)].flatMap(([step, { cause }]) =>
        hasRun(step) ? [] : { ...names.get(step)!, cause },
      ),
    )
    return [...others, ...notRun, ...fresh]
  })
}

/** One that the guide no longer has is not. */
function isOtherScenario({ scenario, scenarios }: Guide, wanted: string | null): boolean {
  return wanted !== scenario && scenarios.some(({ name }) => name === wanted)
}
