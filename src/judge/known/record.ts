import type { Cause, Code } from '../../diagnostics/codes.js'
import type { Diagnostic } from '../../diagnostics/diagnostic.js'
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

/** These say that nothing could be checked, whichever block met them first. */
const OF_NO_BLOCK: readonly Code[] = [
  'config',
  'build',
  'machine',
  'fixture',
  'missing-secret',
  'prestep',
  'broke-down',
  'no-snapshot',
]

/** Whether a test that fails of these faults can be a known failure. */
export function canBeKnown(faults: readonly Diagnostic[]): boolean {
  return faults.every(({ code, during }) => !during && !OF_NO_BLOCK.includes(code))
}

/**
 * Makes `failures` the known failures of `guides`. The entries of other pages and scenarios stay.
 * @param hasRun tells the blocks whose entries are replaced. By default those are all but what was left out.
 */
export async function recordKnownFailures(
  project: Project,
  guides: readonly Guide[],
  failures: readonly Failure[],
  hasRun: (step: Subject) => boolean = (step) => !('stepsBefore' in step),
): Promise<void> {
  const named = new Map(guides.map((guide) => [guide, namesOfBlocks(guide, project)]))
  const fresh = failures.map(({ guide, step, cause }): Entry => ({ ...named.get(guide)!.get(step)!, cause }))
  const ran = new Set(guides.map(({ prose, scenario }) => JSON.stringify([nameOfPage(prose.file, project), scenario])))
  await changeKnownFailures(project, (entries) => {
    const others = entries.filter(({ page, scenario = null }) => !ran.has(JSON.stringify([page, scenario])))
    const notRun = [...named.values()].flatMap((names) =>
      [...matchEntries(names, entries)].flatMap(([step, { cause }]) =>
        hasRun(step) ? [] : { ...names.get(step)!, cause },
      ),
    )
    return [...others, ...notRun, ...fresh]
  })
}
