// What the folders on PATH hold. Reading them takes longer than starting a sandbox, so what was read is used again for
// as long as every folder and file that it was read from stays as it is.
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { attempt } from '../../../files/attempt.js'
import { entriesIn } from '../../../files/folder.js'
import { isExecutable } from '../../../files/programs.js'
import { interpreterOf } from './heads.js'
import { type Link, Ways } from './ways.js'

export interface Programs {
  /** The links on the way to them. */
  readonly links: readonly Link[]
  /** The real path of each that is not the system's, with what its `#!` line names. */
  readonly interpreters: ReadonlyMap<string, string | undefined>
}

interface Reading extends Programs {
  /** The folders and files that decide it. */
  readonly sources: readonly string[]
}

/** The system's packages name no interpreter in a home folder, and are many. */
const OF_THE_SYSTEM = /^(\/usr)?\/s?bin$/
/** Some file systems count time in steps of two seconds, and a second change within one step leaves no trace. */
const SETTLED_MILLISECONDS = 2000

const remembered = new Map<string, Reading & { readonly stats: readonly (fs.Stats | undefined)[] }>()

/** @param folder a real path. */
export function programsIn(folder: string): Programs {
  const last = remembered.get(folder)
  if (last?.sources.every((path, index) => isSame(statsOf(path), last.stats[index]))) return last

  const settled = Date.now() - SETTLED_MILLISECONDS
  const isSystem = OF_THE_SYSTEM.test(folder)
  const entries = entriesIn(folder).filter((entry) => entry.isSymbolicLink() || (entry.isFile() && !isSystem))
  const reading = programsAt(entries.map(({ name }) => join(folder, name)))
  const sources = [folder, ...reading.sources]
  const stats = sources.map(statsOf)
  if (stats.every((each) => !each || each.ctimeMs < settled)) remembered.set(folder, { ...reading, sources, stats })
  return reading
}

/** Passes over each path that leads to a folder or to nothing. */
export function programsAt(paths: readonly string[]): Reading {
  const ways = new Ways()
  const links = new Set<Link>()
  const files = new Set<string>()
  for (const path of paths) {
    const way = ways.to(path)
    if (statsOf(path)?.isDirectory() !== false) continue
    for (const link of way.links) links.add(link)
    if (!OF_THE_SYSTEM.test(dirname(way.end))) files.add(way.end)
  }
  const interpreters = new Map([...files].filter(isExecutable).map((real) => [real, interpreterOf(real)]))
  return { links: [...links], interpreters, sources: [...ways.folders, ...files] }
}

function statsOf(path: string): fs.Stats | undefined {
  return attempt(() => fs.statSync(path, { throwIfNoEntry: false }))
}

/** The time of the last change also moves with a file's mode, and no program can set it. */
function isSame(a: fs.Stats | undefined, b: fs.Stats | undefined): boolean {
  return a?.dev === b?.dev && a?.ino === b?.ino && a?.ctimeMs === b?.ctimeMs
}
