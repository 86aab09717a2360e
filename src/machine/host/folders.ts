// Gives folders to a machine whose files are on this computer, and reads them back.
import fs from 'node:fs'
import { join, relative } from 'node:path'
import { setImmediate as pause } from 'node:timers/promises'
import { attempt } from '../../files/attempt.js'
import { isInside } from '../../files/folder.js'
import type { FoundItem, GivenItem } from '../../files/kept/items.js'
import type { Folders } from '../machine.js'

/** A folder that the guide cannot replace, by the path that its programs know and by ours. */
export interface Root {
  readonly seen: string
  readonly real: string
}

const { O_RDONLY, O_DIRECTORY, O_NOFOLLOW, O_NONBLOCK, COPYFILE_EXCL, COPYFILE_FICLONE } = fs.constants
const ITEMS_WITHOUT_A_PAUSE = 100

export class HostFolders implements Folders {
  readonly home: string
  readonly spare: string
  readonly realSpare: string
  private readonly roots: readonly Root[]

  constructor(home: Root, scratch: Root) {
    this.home = home.seen
    this.spare = join(scratch.seen, 'caches')
    this.realSpare = join(scratch.real, 'caches')
    this.roots = [scratch, home]
  }

  async put(folder: string, items: readonly GivenItem[]): Promise<boolean> {
    const { top, names } = this.wayTo(folder)
    let path = top
    for (const name of names) {
      path = join(path, name)
      // A fixture may have brought a link.
      if (fs.lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === false) return false
    }
    if (fs.existsSync(path)) return false
    if (!items.length) return true
    try {
      fs.mkdirSync(path, { recursive: true })
      for (const [index, item] of items.entries()) {
        make(item, join(path, item.path))
        if (index % ITEMS_WITHOUT_A_PAUSE === ITEMS_WITHOUT_A_PAUSE - 1) await pause()
      }
      return true
    } catch (error) {
      fs.rmSync(path, { recursive: true, force: true })
      throw error
    }
  }

  async *read(folder: string, enters: (path: string) => boolean): AsyncGenerator<FoundItem> {
    const { top, names } = this.wayTo(folder)
    let count = 0
    for (const item of below(top, names, enters)) {
      yield item
      if (++count % ITEMS_WITHOUT_A_PAUSE === 0) await pause()
    }
  }

  private wayTo(folder: string): { top: string; names: string[] } {
    const root = this.roots.find(({ seen }) => isInside(seen, folder))
    if (!root) throw new Error(`${folder} is not in the guide's home`)
    return { top: root.real, names: relative(root.seen, folder).split('/') }
  }
}

function make(item: GivenItem, path: string): void {
  if (item.kind === 'folder') return fs.mkdirSync(path)
  if (item.kind === 'link') return fs.symlinkSync(item.target, path)
  if (item.kind === 'text') return fs.writeFileSync(path, item.text, { flag: 'wx' })
  // The store may be on another file system.
  if (item.isShared && attempt(() => linked(item.source, path))) return
  fs.copyFileSync(item.source, path, COPYFILE_EXCL | COPYFILE_FICLONE)
  fs.chmodSync(path, item.mode)
  fs.utimesSync(path, item.time, item.time)
}

function linked(source: string, path: string): true {
  fs.linkSync(source, path)
  return true
}

/**
 * The guide's programs are still running, and one in a sandbox could put a link to a hidden file in place of anything
 * that we have looked at. So each folder and file is opened without following links, and is then known by its descriptor.
 */
function* opened<T>(path: string, flags: number, use: (held: string, fd: number) => Iterable<T>): Generator<T> {
  const fd = attempt(() => fs.openSync(path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | flags))
  if (fd === undefined) return
  try {
    yield* use(process.platform === 'linux' ? `/proc/self/fd/${fd}` : path, fd)
  } finally {
    fs.closeSync(fd)
  }
}

function below(
  top: string,
  [name, ...rest]: readonly string[],
  enters: (path: string) => boolean,
): Iterable<FoundItem> {
  if (name === undefined) return itemsIn(top, '', enters)
  return opened(join(top, name), O_DIRECTORY, (held) => below(held, rest, enters))
}

function* itemsIn(folder: string, prefix: string, enters: (path: string) => boolean): Generator<FoundItem> {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const [real, path] = [`${folder}/${entry.name}`, prefix + entry.name]
    if (entry.isSymbolicLink()) yield { kind: 'link', path, target: fs.readlinkSync(real) }
    else if (entry.isFile()) yield* opened(real, 0, (held, fd) => fileAt(held, fs.fstatSync(fd), path))
    else if (entry.isDirectory() && enters(path)) {
      yield { kind: 'folder', path }
      yield* opened(real, O_DIRECTORY, (held) => itemsIn(held, `${path}/`, enters))
    }
  }
}

function fileAt(held: string, stats: fs.Stats, path: string): FoundItem[] {
  if (!stats.isFile()) return []
  const facts = { mode: stats.mode & 0o777, size: stats.size, time: Math.floor(stats.mtimeMs / 1000) }
  return [{ kind: 'file', path, ...facts, copyTo: (file) => fs.copyFileSync(held, file, COPYFILE_FICLONE) }]
}
