// Finds the snapshots of guides, languages, scenarios and pages that are gone. Whatever is in doubt is not an orphan.
import fs from 'node:fs'
import { basename, dirname, join, relative } from 'node:path'
import { escapePath, glob } from 'tinyglobby'
import { collecting, gathering } from '../diagnostics/diagnostic.js'
import type { Project } from '../model/project.js'
import { allSourcesIn, type GuideSource, sourceIn } from '../read/discover.js'
import { loadGuidesOrNone } from '../read/load.js'
import { evaluateScript } from '../read/script/evaluate.js'
import { ofOtherScenarios, readSnapshots, scenarioOfKey, type Snapshots } from './goldens/snapshots.js'

export interface OrphanedSnapshot {
  readonly file: string
  /** The projects that keep their snapshots in its folder. */
  readonly owners: readonly Project[]
  readonly name: string
  readonly language: string
  /** When it is a scenario, the file has other entries that are still in use. */
  readonly gone: 'guide' | 'language' | 'scenario' | 'page'
  readonly entries: Snapshots
}

/** A guide that exists. */
export interface Present {
  readonly source: GuideSource
  readonly project: Project
}

type Stored = Omit<OrphanedSnapshot, 'gone'>

const SEARCH = { ignore: ['**/node_modules/**'], followSymbolicLinks: false, expandDirectories: false, absolute: true }

export function guidesPresentIn(projects: readonly Project[]): Present[] {
  return projects.flatMap((project) => allSourcesIn(project.dir).map((source) => ({ source, project })))
}

export async function orphanedSnapshots(
  projects: readonly Project[],
  present: readonly Present[],
  inUse: ReadonlySet<string>,
): Promise<OrphanedSnapshot[]> {
  const orphans: OrphanedSnapshot[] = []
  for (const folder of new Set(projects.map(({ snapshots }) => snapshots))) {
    const owners = projects.filter(({ snapshots }) => snapshots === folder)
    for (const file of (await glob('*/**/[a-z][a-z].snap', { ...SEARCH, cwd: folder })).sort()) {
      if (inUse.has(file)) continue
      const stored = storedIn(file, relative(folder, dirname(file)), owners)
      const orphan = stored && (await orphanIn(stored, present))
      if (orphan) orphans.push(orphan)
    }
    for (const file of (await glob('**/*.*.snap', { ...SEARCH, cwd: folder, dot: true })).sort()) {
      const stored = storedIn(file, relative(folder, file).slice(0, -'.snap'.length), owners)
      if (stored && !(await mayHavePage(stored))) orphans.push({ ...stored, gone: 'page' })
    }
  }
  return orphans
}

/** A file is ours if it holds only transcripts, under the name of the guide that its path names. */
function storedIn(file: string, path: string, owners: readonly Project[]): Stored | undefined {
  const name = path.normalize()
  const entries = collecting([], () => readSnapshots(file))
  const isOurs = ([key, text]: [string, string]): boolean =>
    key.startsWith(`${name} > `) && key.endsWith(' 1') && text.trim() !== ''
  if (!entries?.size || ![...entries].every(isOurs)) return undefined
  return { file, owners, name, language: basename(file, '.snap'), entries }
}

async function orphanIn(stored: Stored, present: readonly Present[]): Promise<OrphanedSnapshot | undefined> {
  const namesakes = present.filter(
    ({ source, project }) => source.name === stored.name && stored.owners.includes(project),
  )
  for (const each of namesakes) if (await usesAll(each, stored)) return undefined

  const loaded = await Promise.all(namesakes.map(({ source, project }) => loadGuidesOrNone(source, project)))
  if (loaded.some((guides) => !guides.length)) return undefined
  const guides = loaded.flat().filter(({ language }) => language === stored.language)
  const entries = guides.length ? ofOtherScenarios(stored.entries, guides) : stored.entries
  if (!entries.size || (await mayLiveElsewhere(stored, present))) return undefined
  return { ...stored, entries, gone: guides.length ? 'scenario' : namesakes.length ? 'language' : 'guide' }
}

/** A page of that name in any folder may be that of another config, which shares the folder of snapshots. */
async function mayHavePage({ name, owners }: Stored): Promise<boolean> {
  for (const { root } of owners) {
    const page = join(root, name)
    if (fs.existsSync(page) || isOutOfReach(page)) return true
    if ((await glob(`**/${escapePath(name)}`, { ...SEARCH, cwd: root })).length) return true
  }
  return false
}

/** Settles the usual case from the script alone, which is quicker than loading the guide. */
async function usesAll({ source, project }: Present, { name, language, entries }: Stored): Promise<boolean> {
  if (!source.scripts.length || !source.prose.some((prose) => prose.language === language)) return false
  const script = await gathering([], evaluateScript(source.dir, source.scripts, project))
  const declared = Object.keys(script?.raw.Scenarios ?? {})
  const scenarios: (string | null)[] = declared.length ? declared : [null]
  return [...entries.keys()].every((key) => scenarios.includes(scenarioOfKey(key, name)))
}

/** Whether the guide may only be out of sight, as when another config has it and shares the folder of snapshots. */
async function mayLiveElsewhere({ file, owners, language }: Stored, present: readonly Present[]): Promise<boolean> {
  const hasProse = (dir: string): boolean =>
    !present.some(({ source }) => source.dir === dir) &&
    Boolean(sourceIn(dir)?.prose.some((prose) => prose.language === language))
  for (const { root, dir, snapshots } of owners) {
    const folder = relative(snapshots, dirname(file))
    if (isOutOfReach(join(dir, folder)) || hasProse(join(dir, folder))) return true
    const scripts = await glob(`**/${escapePath(folder)}/*.cue`, { ...SEARCH, cwd: root })
    if (scripts.some((script) => hasProse(dirname(script)))) return true
  }
  return false
}

/** Whether a folder may be there though it cannot be listed: it is forbidden, or lies behind a broken link. */
export function isOutOfReach(folder: string): boolean {
  try {
    fs.readdirSync(folder)
    return false
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code !== 'ENOENT') return code !== 'ENOTDIR'
    return fs.lstatSync(folder, { throwIfNoEntry: false }) !== undefined || isOutOfReach(dirname(folder))
  }
}
