// Finds what deleted guides, languages and scenarios have left behind.
import fs from 'node:fs'
import { join, relative } from 'node:path'
import { type Diagnostic, startOf } from '../../files/diagnostic.js'
import { placeOfEntry, scenarioOfKey } from '../../judge/goldens/snapshots.js'
import {
  guidesPresentIn,
  type OrphanedSnapshot,
  orphanedSnapshots,
  type Present,
} from '../../judge/orphaned-snapshots.js'
import type { Project } from '../../model/project.js'
import { loadGuidesOrNone } from '../../read/load.js'
import { findPages } from '../../read/markdown/find-pages.js'
import { readTranscript } from '../../transcript/text.js'
import { INDEX, pageName } from '../page.js'
import type { Recorded } from './recognise.js'

export interface Orphan {
  readonly snapshot: OrphanedSnapshot
  /** The pages that were made from it, each with the `out` of its render target. */
  readonly pages: ReadonlyMap<string, string>
  /** Files that have the name of such a page, but cannot be shown to be one. They are never removed. */
  readonly doubtful: readonly string[]
}

const REMEDY = 'Remove it with "vitest run -u".'

/** @param projects all that are known, since they may share folders. */
export async function findOrphans(projects: readonly Project[]): Promise<Orphan[]> {
  const present = guidesPresentIn(projects)
  const snapshots = await orphanedSnapshots(projects, present)
  if (!snapshots.length) return []
  // A page may have been kept on purpose, to run as plain Markdown in place of its guide.
  const plain = new Set((await Promise.all(projects.map(findPages))).flatMap((pages) => [...pages.keys()]))
  const orphans: Orphan[] = []
  for (const snapshot of snapshots) orphans.push(await withPages(snapshot, present, plain))
  return orphans
}

/** One diagnostic for the snapshot, and one for each page. */
export function describeOrphan(orphan: Orphan): Diagnostic[] {
  const { file, entries, gone } = orphan.snapshot
  const subject = subjectOf(orphan.snapshot)
  const at = gone === 'scenario' ? placeOfEntry(file, [...entries.keys()][0]!) : startOf(file)
  return [
    { at, message: `this snapshot is of ${subject}, which is gone. ${REMEDY}`, detail: doubtsOf(orphan).join('\n') },
    ...[...orphan.pages.keys()].map((page) => ({
      at: startOf(page),
      message: `this page is of ${subject}, which is gone. ${REMEDY}`,
    })),
  ]
}

export function doubtsOf({ doubtful, snapshot }: Orphan): string[] {
  const { root } = snapshot.owners[0]!
  return doubtful.map(
    (file) => `${relative(root, file)} may be a person's page, so it is left alone. If it is not, delete it yourself.`,
  )
}

export function subjectOf({ gone, name, language, entries }: OrphanedSnapshot): string {
  if (gone === 'guide') return `guide "${name}"`
  if (gone === 'language') return `language "${language}" of guide "${name}"`
  const scenarios = [...new Set([...entries.keys()].flatMap((key) => scenarioOfKey(key, name) ?? []))]
  if (!scenarios.length) return `guide "${name}" without scenarios`
  return `scenario ${scenarios.map((scenario) => `"${scenario}"`).join(' or ')} of guide "${name}"`
}

async function withPages(snapshot: OrphanedSnapshot, present: readonly Present[], plain: Set<string>): Promise<Orphan> {
  const { isIndex, isPageOf } = await import('./recognise.js')
  const pages = new Map<string, string>()
  const named = new Set<string>()
  for (const { format, out } of snapshot.owners.flatMap(({ render }) => render)) {
    for (const recorded of recordedIn(snapshot)) {
      const names = ['prose.md', 'prose.markdown'].map((file) => pageName({ ...recorded, prose: { file } }, format))
      for (const page of new Set(names.map((name) => join(out, name)))) {
        if (!fs.existsSync(page) || plain.has(page) || (await isInUse(page, present))) continue
        named.add(page)
        if (await isPageOf(page, format, recorded)) pages.set(page, out)
      }
    }
    // Only a guide's run writes the index, so after the last guide nothing would.
    const isLast = !present.some(({ project }) => project.render.some((target) => target.out === out))
    if (format === 'html' && isLast && isIndex(join(out, INDEX))) pages.set(join(out, INDEX), out)
  }
  return { snapshot, pages, doubtful: [...named].filter((page) => !pages.has(page)) }
}

function recordedIn({ name, language, entries }: OrphanedSnapshot): Recorded[] {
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

/** Whether a guide that exists has this page, or cannot be loaded and may have it. */
async function isInUse(page: string, present: readonly Present[]): Promise<boolean> {
  for (const { source, project } of present) {
    const targets = project.render.filter(({ out }) => page.startsWith(join(out, `${source.name}_`)))
    if (!targets.length) continue
    const guides = await loadGuidesOrNone(source, project)
    const own = targets.flatMap(({ format, out }) => guides.map((guide) => join(out, pageName(guide, format))))
    if (!guides.length || own.includes(page)) return true
  }
  return false
}
