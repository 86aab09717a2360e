import { homedir, tmpdir, userInfo } from 'node:os'
import { dirname, isAbsolute, join } from 'node:path'
import { attempt } from '../../../files/attempt.js'
import { entriesIn, isFolder, linkTarget, realPath, upwardsFrom } from '../../../files/folder.js'
import type { Mount } from './mounts.js'
import { type Link, Ways } from './ways.js'

const HIDDEN = ['/home', '/root', '/run', '/var/run', '/tmp', '/var/tmp', '/dev/shm']
/** The sandbox has its own of each. */
const REPLACED = ['/proc', '/dev', '/home', '/run', '/tmp']
/** Many programs keep their state in these parts of a home folder, so no tool may bring the whole of one along. */
const SHARED_IN_HOME = ['.local', '.local/share', '.local/state', '.config', '.cache']

/** Which of the host's files a sandbox can read. Of the hidden and shown folders above a file, the nearest decides. */
export class SandboxView {
  /** Files that the sandbox has with another text. */
  readonly replaced = new Map<string, string>()
  /** What was asked for and not shown, by what a program says that needs it and does not name it. */
  readonly withheld = new Map<string, string>()
  private readonly hidden: Set<string>
  private readonly shown = new Set<string>()
  private readonly links = new Map<string, string>()
  private readonly ways = new Ways()
  private readonly tooWide: Set<string>

  constructor() {
    const homes = realPaths([...ownHomes(), '/root'])
    const otherHomes = realPaths(entriesIn('/home').map(({ name }) => join('/home', name)))
    const hidden = realPaths([...HIDDEN, tmpdir(), ...homes]).filter((path) => path !== '/' && isFolder(path))
    this.hidden = new Set([...REPLACED, ...hidden])
    const shared = realPaths(
      [...homes, ...otherHomes].flatMap((home) => SHARED_IN_HOME.map((each) => join(home, each))),
    )
    this.tooWide = new Set([...this.hidden, ...otherHomes, ...shared].flatMap(upwardsFrom))
  }

  /** The folders and files that are shown, though they lie in a hidden folder. */
  get exceptions(): string[] {
    return [...this.shown]
  }

  hides(real: string): boolean {
    if (this.shown.has(real)) return false
    return this.hidden.has(real) || (real !== dirname(real) && this.hides(dirname(real)))
  }

  /** Whether a folder is a home or the like, which holds far more than one tool. */
  isTooWide(real: string): boolean {
    return this.tooWide.has(real)
  }

  /** Makes a path readable, with the links on the way to it, unless it is too wide. @returns its real path. */
  show(path: string): string | undefined {
    const real = isAbsolute(path) ? realPath(path) : undefined
    return real === undefined || this.isTooWide(real) ? undefined : this.showWhole(path, real)
  }

  /** As `show`, however wide it is. What is hidden inside it stays so. @returns nothing if it is itself hidden. */
  showProject(path: string): string | undefined {
    const real = realPath(path)
    return real === undefined || this.hidden.has(real) ? undefined : this.showWhole(path, real)
  }

  /** Hides a folder inside one that is shown. */
  hide(real: string): void {
    this.hidden.add(real)
  }

  replace(real: string, text: string): void {
    this.replaced.set(real, text)
  }

  withhold(real: string, symptom: string): void {
    this.withheld.set(symptom, real)
  }

  /** Keeps the links on the way to a path, and shows nothing. */
  keepLinks(path: string): void {
    this.keep(this.ways.to(path).links)
  }

  keep(links: readonly Link[]): void {
    for (const [path, target] of links) this.links.set(path, target)
  }

  mounts(): Mount[] {
    const isCovered = (path: string): boolean => this.hides(dirname(path))
    const top = entriesIn('/').flatMap((entry): Mount[] => {
      const path = `/${entry.name}`
      if (this.hidden.has(path)) return []
      if (entry.isSymbolicLink()) return [{ kind: 'link', path, target: linkTarget(path)! }]
      return entry.isDirectory() || entry.isFile() ? [{ kind: 'read-only', path, source: path }] : []
    })
    const hidden = [...this.hidden].filter((path) => path !== '/proc' && path !== '/dev' && !isCovered(path))
    const links = [...this.links].filter(([path]) => isCovered(path) && !/^\/(proc|dev)\//.test(path))
    return [
      ...top,
      ...hidden.map((path): Mount => ({ kind: 'empty', path })),
      ...this.exceptions.filter(isCovered).map((path): Mount => ({ kind: 'read-only', path, source: path })),
      ...links.map(([path, target]): Mount => ({ kind: 'link', path, target })),
    ]
  }

  private showWhole(path: string, real: string): string {
    if (path !== real) this.keepLinks(path)
    if (this.hides(real)) this.shown.add(real)
    return real
  }
}

function realPaths(paths: readonly string[]): string[] {
  return paths.flatMap((path) => (isAbsolute(path) && realPath(path)) || [])
}

/** `HOME` and the user's account may name different folders. */
function ownHomes(): string[] {
  return attempt(() => [homedir(), userInfo().homedir]) ?? [process.env.HOME ?? '']
}
