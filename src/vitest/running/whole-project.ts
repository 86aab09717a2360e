// Reports what belongs to no test: globs and rules that match nothing, and what deleted guides have left.
import { relative } from 'node:path'
import type { TestSpecification, Vitest } from 'vitest/node'
import { collecting, type Diagnostic, gathering } from '../../diagnostics/diagnostic.js'
import { dropEntriesOfGonePages, entriesOfGonePages } from '../../judge/known/gone-pages.js'
import type { Project } from '../../model/project.js'
import { unmatchedGlobs } from '../../read/find-pages.js'
import { unusedRules } from '../../read/unused-rules.js'
import { describeOrphan, doubtsOf, findOrphans, type Orphan, subjectOf } from '../../render/orphans/find.js'
import { removeOrphan } from '../../render/orphans/remove.js'
import { unmatchedInputs } from '../../run/preparation/faults.js'
import { GuideSet } from '../guide-set.js'
import { isAPluginLeftOut } from '../left-out.js'
import { hasFileFilter, isNarrowed } from '../private-parts.js'
import { tell } from './print.js'

/** Whether a run has every test of every set, so that what none of them has used is known to be unused. */
export function isWholeRun(
  vitest: Vitest,
  sets: readonly GuideSet[],
  specifications: readonly TestSpecification[],
): boolean {
  return !isFiltered(vitest) && sets.every((set) => runsAllOf(set, specifications))
}

export async function reportUnmatched(vitest: Vitest, project: Project): Promise<void> {
  tell(vitest, [...(await unmatchedGlobs(project)), ...(await unmatchedInputs(project))], project.strict)
  const rules = await unusedRules(project)
  tell(
    vitest,
    rules,
    rules.some(({ isStrict }) => isStrict),
  )
}

/** Under `-u` they are removed. Sets of guides may share folders, so all are looked at together. */
export async function reportOrphans(vitest: Vitest, sets: readonly GuideSet[]): Promise<void> {
  const orphans = await findOrphans(
    sets.map(({ project }) => project),
    sets.flatMap(({ snapshotsInUse }) => snapshotsInUse),
  )
  const isStrict = orphans.some(({ snapshot }) => snapshot.owners.some(({ strict }) => strict))
  if (vitest.config.snapshotOptions.updateSnapshot === 'all') for (const orphan of orphans) remove(vitest, orphan)
  else tell(vitest, orphans.flatMap(describeOrphan), isStrict)
  await reportEntriesOfGonePages(vitest, sets)
}

async function reportEntriesOfGonePages(vitest: Vitest, sets: readonly GuideSet[]): Promise<void> {
  for (const snapshots of new Set(sets.map(({ project }) => project.snapshots))) {
    const owners = sets.filter(({ project }) => project.snapshots === snapshots)
    const { project, rewritten } = owners[0]!
    // Each test file has reported a damaged file.
    const gone = collecting([], () => entriesOfGonePages(project)) ?? []
    if (vitest.config.snapshotOptions.updateSnapshot !== 'all') tell(vitest, gone, owners.some(isStrictAnywhere))
    else if (gone.length) {
      const faults: Diagnostic[] = []
      const pages = await gathering(
        faults,
        dropEntriesOfGonePages(project, (file, content) => rewritten.set(file, content)),
      )
      if (pages) vitest.logger.error(`Dropped the known failures of pages that are gone: ${pages.join(', ')}.`)
      tell(vitest, faults, true)
    }
  }
}

function isStrictAnywhere({ project }: GuideSet): boolean {
  return Boolean(project.strict) || project.pages.some(({ settings }) => settings.strict)
}

function isFiltered(vitest: Vitest): boolean {
  const { shard, changed, related, project, update } = vitest.config
  // In "vitest -u guides/hello", Vitest takes the path for the flag's value and runs everything. It was meant as a filter.
  if (typeof update === 'string' && !['all', 'new', 'none', 'true'].includes(update)) return true
  return Boolean(shard || changed || related) || hasFileFilter(vitest) || (project.length > 0 && isAPluginLeftOut())
}

function runsAllOf({ tests, catalogue }: GuideSet, specifications: readonly TestSpecification[]): boolean {
  if (!tests) return false
  const { testNamePattern, tagsFilter } = tests.serializedConfig
  if (testNamePattern || tagsFilter?.length || specifications.some(isNarrowed)) return false
  const files = new Set(specifications.flatMap(({ project, moduleId }) => (project === tests ? moduleId : [])))
  return catalogue.testFiles.every((file) => files.has(file))
}

function remove(vitest: Vitest, orphan: Orphan): void {
  const { snapshot, pages } = orphan
  const faults: Diagnostic[] = []
  collecting(faults, () => removeOrphan(orphan))
  if (faults.length) return tell(vitest, faults, true)
  const path = (file: string): string => relative(vitest.config.root, file)
  const stored = snapshot.gone === 'scenario' ? `its entries in ${path(snapshot.file)}` : path(snapshot.file)
  const removed = `Removed what was left of ${subjectOf(snapshot)}: ${[stored, ...[...pages.keys()].map(path)].join(', ')}.`
  vitest.logger.error([removed, ...doubtsOf(orphan)].join('\n'))
}
