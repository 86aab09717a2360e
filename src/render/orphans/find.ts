// Finds what deleted guides, languages and scenarios have left behind.
import fs from 'node:fs'
import { join, relative } from 'node:path'
import { type Diagnostic, startOf } from '../../diagnostics/diagnostic.js'
import { isInside } from '../../files/folder.js'
import { plainTextOf } from '../../files/text.js'
import { placeOfEntry, scenarioOfKey } from '../../judge/goldens/snapshots.js'
import {
  guidesPresentIn,
  type OrphanedSnapshot,
  orphanedSnapshots,
  type Present,
} from '../../judge/orphaned-snapshots.js'
import { pageName } from '../../model/options/page-names.js'
import type { Project } from '../../model/project.js'
import { discover } from '../../read/discover.js'
import { RenderedPages } from '../../read/rendered-pages.js'
import { readTranscript } from '../../transcript/text.js'
import { mayRemove } from '../ownership/own-files.js'
import { INDEX } from '../page.js'
import { copiesBeside, showsCopy } from '../pictures/copies.js'
import { isPicture } from '../pictures/find.js'
import type { RecordedScenario } from '../ownership/recognise.js'

export interface Orphan {
  readonly snapshot: OrphanedSnapshot
  /** The pages that were made from it and their pictures, each with the `out` of its render target. */
  readonly pages: ReadonlyMap<string, string>
  /** Files that have the name of such a page, or lie among its pictures, but may hold a person's work. They are never removed. */
  readonly doubtful: readonly string[]
}

const REMEDY = 'Remove it with "vitest run -u".'

/**
 * @param projects all that are known, since they may share folders.
 * @param inUse snapshot files that are known to hold nothing of the kind, and so need not be read.
 */
export async function findOrphans(projects: readonly Project[], inUse: readonly string[] = []): Promise<Orphan[]> {
  const present = guidesPresentIn(projects)
  const snapshots = await orphanedSnapshots(projects, present, new Set(inUse))
  if (!snapshots.length) return []
  // A page may have been kept on purpose, to run as plain Markdown in place of its guide.
  const sources = (await Promise.all(projects.map((project) => discover(project)))).flat()
  const prose = new Set(sources.flatMap(({ prose }) => prose.map(({ file }) => file)))
  const rendered = projects.map(
    (project) =>
      new RenderedPages(
        project,
        present.flatMap((each) => (each.project === project ? each.source : [])),
      ),
  )
  const isKept = async (page: string): Promise<boolean> => prose.has(page) || isInUse(page, rendered)
  const orphans: Orphan[] = []
  for (const snapshot of snapshots) orphans.push(await withPages(snapshot, present, isKept))
  return orphans
}

/** One diagnostic for the snapshot, and one for each page. */
export function describeOrphan(orphan: Orphan): Diagnostic[] {
  const { file, entries, gone } = orphan.snapshot
  const subject = subjectOf(orphan.snapshot)
  const at = gone === 'scenario' ? placeOfEntry(file, [...entries.keys()][0]!) : startOf(file)
  return [
    {
      code: 'orphan',
      at,
      message: `this snapshot is of ${subject}, which is gone. ${REMEDY}`,
      detail: doubtsOf(orphan).join('\n'),
    },
    ...[...orphan.pages.keys()].map((page): Diagnostic => ({
      code: 'orphan',
      at: startOf(page),
      message: `this ${isPicture(page) ? 'picture' : 'page'} is of ${subject}, which is gone. ${REMEDY}`,
    })),
  ]
}

export function doubtsOf({ doubtful, snapshot }: Orphan): string[] {
  const { root } = snapshot.owners[0]!
  return doubtful.map(
    (file) =>
      `${relative(root, file)} may be a person's ${isPicture(file) ? 'picture' : 'page'}, so it is left alone. If it is not, delete it yourself.`,
  )
}

export function subjectOf({ gone, name, language, entries }: OrphanedSnapshot): string {
  if (gone === 'guide' || gone === 'page') return `${gone} "${name}"`
  if (gone === 'language') return `language "${language}" of guide "${name}"`
  const scenarios = [...new Set([...entries.keys()].flatMap((key) => scenarioOfKey(key, name) ?? []))]
  if (!scenarios.length) return `guide "${name}" without scenarios`
  return `scenario ${scenarios.map((scenario) => `"${scenario}"`).join(' or ')} of guide "${name}"`
}

async function withPages(
  snapshot: OrphanedSnapshot,
  present: readonly Present[],
  isKept: (page: string) => Promise<boolean>,
): Promise<Orphan> {
  if (snapshot.gone === 'page') return { snapshot, pages: new Map(), doubtful: [] }
  const { isIndex, isPageOf } = await import('../ownership/recognise.js')
  const pages = new Map<string, string>()
  const named = new Set<string>()
  const targets = snapshot.owners.flatMap((project) => project.render.map((target) => ({ project, target })))
  for (const { project, target } of targets) {
    const { format, out } = target
    for (const recorded of recordedIn(snapshot)) {
      const names = ['prose.md', 'prose.markdown', 'prose.mdx'].map((file) =>
        pageName({ ...recorded, prose: { file } }, target),
      )
      for (const page of new Set(names.map((name) => join(out, name)))) {
        if (!isInside(out, page) || !fs.existsSync(page) || (await isKept(page))) continue
        named.add(page)
        if (!mayRemove(page, project, await isPageOf(page, format, recorded))) continue
        pages.set(page, out)
        const text = plainTextOf(page)
        for (const copy of target.assets ? copiesBeside(page) : []) {
          named.add(copy)
          if (mayRemove(copy, project, showsCopy(text, copy))) pages.set(copy, out)
        }
      }
    }
    // Only a guide's run writes the index, so after the last guide nothing would.
    const isLast = !present.some(({ project }) => project.render.some((other) => other.out === out))
    const index = join(out, INDEX)
    if (format !== 'html' || !isLast || !fs.existsSync(index)) continue
    named.add(index)
    if (mayRemove(index, project, isIndex(index))) pages.set(index, out)
  }
  return { snapshot, pages, doubtful: [...named].filter((page) => !pages.has(page)) }
}

function recordedIn({ name, language, entries }: OrphanedSnapshot): RecordedScenario[] {
  const all = [...entries].map(([key, text]) => ({
    scenario: scenarioOfKey(key, name),
    transcript: readTranscript(text),
  }))
  return [...new Set(all.map(({ scenario }) => scenario))].map((scenario) => ({
    name,
    language,
    scenario,
    transcripts: all.filter((each) => each.scenario === scenario).map(({ transcript }) => transcript),
  }))
}

/** Whether a guide that exists has this page, or cannot be read and may have it. */
async function isInUse(page: string, rendered: readonly RenderedPages[]): Promise<boolean> {
  for (const pages of rendered) if ((await pages.makersOf(page)).length) return true
  return false
}
