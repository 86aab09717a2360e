// A read-only mount does not keep a program from connecting to a socket or writing to a named pipe.
import fs from 'node:fs'
import { basename, join } from 'node:path'
import { setImmediate as pause } from 'node:timers/promises'
import { entriesIn, realPath } from '../../../files/folder.js'

export interface Survey {
  /** Sockets and named pipes. */
  readonly sockets: string[]
  /** The folders that have a `node_modules`. */
  readonly packages: string[]
  /** Python's and conda's. */
  readonly environments: string[]
  /** Links, and the files in the places where a project keeps its scripts. */
  readonly programs: string[]
  /** Each `.git` that is a file. */
  readonly gitFiles: string[]
}

const SCRIPT_FOLDERS = ['bin', 'script', 'scripts', 'tools']
/** Waiting for each folder would cost more than reading it. */
const FOLDERS_WITHOUT_A_PAUSE = 200

export function nothingFound(): Survey {
  return { sockets: [], packages: [], environments: [], programs: [], gitFiles: [] }
}

/** Looks through a folder. It leaves out installed packages and git's objects, which are many. */
export async function survey(top: string, found: Survey): Promise<void> {
  const folders = [top]
  for (const [index, folder] of folders.entries()) {
    for (const below of surveyOne(folder, found)) folders.push(below)
    if ((index + 1) % FOLDERS_WITHOUT_A_PAUSE === 0) await pause()
  }
}

/** @returns the folders to look through next. */
function surveyOne(folder: string, found: Survey): string[] {
  const below: string[] = []
  const hasScripts = SCRIPT_FOLDERS.includes(basename(folder))
  for (const entry of entriesIn(folder)) {
    if (entry.name === 'pyvenv.cfg' || entry.name === 'conda-meta') found.environments.push(folder)
    if (entry.isFile() && entry.name === '.git') found.gitFiles.push(join(folder, entry.name))
    if (entry.isSymbolicLink() || (entry.isFile() && hasScripts)) found.programs.push(join(folder, entry.name))
    if (entry.isFile()) continue
    const path = join(folder, entry.name)
    if (entry.isSocket() || entry.isFIFO()) found.sockets.push(path)
    else if (entry.name === 'node_modules') found.packages.push(folder)
    else if (entry.isDirectory() && !path.endsWith('/.git/objects')) below.push(path)
  }
  return below
}

/** The sockets that the kernel knows by a path: those bound here, and those mounted into a container from outside. */
export function knownSockets(): string[] {
  const bound = matchesIn('/proc/net/unix', /^(?:\S+ +){7}(\/.*)$/gm)
  const mounted = matchesIn('/proc/self/mountinfo', /^(?:\S+ ){3}\/\S+ (\S+)/gm).map((path) =>
    path.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(parseInt(code, 8))),
  )
  return [...new Set([...bound, ...mounted])]
    .flatMap((path) => realPath(path) ?? [])
    .filter((path) => fs.statSync(path, { throwIfNoEntry: false })?.isSocket())
}

function matchesIn(file: string, pattern: RegExp): string[] {
  const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : ''
  return [...text.matchAll(pattern)].map((match) => match[1]!)
}
