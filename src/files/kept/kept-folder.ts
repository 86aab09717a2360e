// A folder that outlasts runs. Each run gets a copy of its own, and what it has changed there goes back in one step.
import fs from 'node:fs'
import { join } from 'node:path'
import { attempt } from '../attempt.js'
import { bytesOf, type Edition, editionFile, latestEdition, newName, publish, sourcesOf } from './editions.js'
import { type FileFacts, type FoundItem, parentOf, type StoredItem } from './items.js'

/** What of a folder is worth keeping. */
export interface Choice {
  readonly keeps?: (path: string) => boolean
  /** Decides by a file's first bytes, read as Latin-1. */
  readonly keepsContent?: (path: string, start: string) => boolean
  /** Has the last word, where one item's worth depends on the others. */
  readonly keepsAmong?: (items: readonly StoredItem[]) => readonly StoredItem[]
}

export class TooLarge extends Error {}

/** A file that was written this shortly before it was lent could be written again, and have the same time and size. */
const UNSURE_SECONDS = 2
const MOST_ATTEMPTS = 20
const START_BYTES = 32

export class KeptFolder {
  /** What the run's copy held when it was made, or last saved. */
  private lent = new Map<string, StoredItem>()
  private lentAt = 0

  constructor(
    private readonly folder: string,
    private readonly mostBytes: number,
  ) {}

  /** @param give makes the run's copy, or throws and leaves none. */
  async lend(give: (items: readonly StoredItem[]) => Promise<void>): Promise<void> {
    for (let attempts = 1; ; attempts++) {
      const edition = this.soundEdition()
      const now = new Date()
      try {
        await give(edition.items.map((item) => this.located(item)))
      } catch (error) {
        // Another run has replaced files while they were being copied.
        if (attempts < MOST_ATTEMPTS && latestEdition(this.folder).number !== edition.number) continue
        throw error
      }
      // By this time the store knows which of its folders was used longest ago.
      attempt(() => fs.utimesSync(editionFile(this.folder, edition.number), now, now))
      this.lent = byPath(edition.items)
      this.lentAt = now.getTime() / 1000
      return
    }
  }

  /** Takes in what the run has changed. If that fails, the store is as it was. @returns whether there was anything. */
  async save(found: AsyncIterable<FoundItem>, choice: Choice): Promise<boolean> {
    const copies: string[] = []
    const savedAt = Date.now() / 1000
    try {
      const all = [...(await this.copyChanged(found, choice, copies)).values()]
      const items = byPath(choice.keepsAmong?.(all) ?? all)
      const changed = [...items.values()].filter((item) => !isSame(item, this.lent.get(item.path)))
      const gone = [...this.lent.keys()].filter((path) => !items.has(path))
      if (!changed.length && !gone.length) return false
      this.merge(changed, gone)
      const listed = sourcesOf(changed)
      copies.splice(0, Infinity, ...copies.filter((name) => !listed.has(name)))
      this.lent = items
      this.lentAt = savedAt
      return true
    } finally {
      for (const name of copies) fs.rmSync(join(this.folder, name), { force: true })
    }
  }

  /** The latest edition. One that has lost a file, or a part of one, gives way to an empty one. */
  private soundEdition(): Edition {
    for (let attempts = 0; attempts < MOST_ATTEMPTS; attempts++) {
      const edition = latestEdition(this.folder)
      if (edition.items.every((item) => this.isWhole(item))) return edition
      publish(this.folder, edition, [])
    }
    return { number: 0, items: [] }
  }

  private isWhole(item: StoredItem): boolean {
    if (item.kind !== 'file') return true
    return fs.statSync(join(this.folder, item.source), { throwIfNoEntry: false })?.size === item.size
  }

  private located(item: StoredItem): StoredItem {
    return item.kind === 'file' ? { ...item, source: join(this.folder, item.source) } : item
  }

  /** @param copies gets the name of each file that is made. @returns all that is to be kept. */
  private async copyChanged(
    found: AsyncIterable<FoundItem>,
    { keeps = () => true, keepsContent }: Choice,
    copies: string[],
  ): Promise<Map<string, StoredItem>> {
    const items = new Map<string, StoredItem>()
    let bytes = 0
    for await (const item of found) {
      const { path } = item
      if (!keeps(path)) continue
      if (item.kind === 'alias') {
        const original = items.get(item.of)
        if (original) items.set(path, { ...original, path })
      } else if (item.kind !== 'file') items.set(path, item)
      else {
        bytes += item.size
        if (bytes > this.mostBytes) throw new TooLarge()
        const stored = this.unchanged(item) ?? (await this.copy(item, copies))
        const file = join(this.folder, stored.source)
        if (stored === this.lent.get(path) || !keepsContent || keepsContent(path, startOf(file)))
          items.set(path, stored)
      }
    }
    return items
  }

  private unchanged({ path, size, time, mode }: FoundItem & FileFacts): (StoredItem & FileFacts) | undefined {
    const lent = this.lent.get(path)
    if (lent?.kind !== 'file' || lent.time > this.lentAt - UNSURE_SECONDS) return undefined
    return lent.size === size && lent.time === time && lent.mode === mode ? lent : undefined
  }

  private async copy(item: FoundItem & FileFacts, copies: string[]): Promise<StoredItem & FileFacts> {
    const { kind, path, mode, time } = item
    const source = newName()
    const file = join(this.folder, source)
    if (!copies.length) fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 })
    copies.push(source)
    await item.copyTo(file)
    // A run that gets a hard link to it finds these.
    fs.chmodSync(file, mode)
    fs.utimesSync(file, time, time)
    return { kind, path, mode, time, source, size: fs.statSync(file).size }
  }

  /** Other runs may have saved since this one started. What they changed stays, unless this one changed it too. */
  private merge(changed: readonly StoredItem[], gone: readonly string[]): void {
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 })
    for (let attempts = 0; attempts < MOST_ATTEMPTS; attempts++) {
      const latest = latestEdition(this.folder)
      const items = byPath(latest.items)
      for (const path of gone) items.delete(path)
      for (const item of changed) items.set(item.path, item)
      const merged = asTree(items)
      if (bytesOf(merged) > this.mostBytes) throw new TooLarge()
      if (publish(this.folder, latest, merged)) return
    }
    throw new Error('other runs kept changing it')
  }
}

function byPath(items: readonly StoredItem[]): Map<string, StoredItem> {
  return new Map(items.map((item) => [item.path, item]))
}

function isSame(item: StoredItem, other: StoredItem | undefined): boolean {
  return item === other || JSON.stringify(item) === JSON.stringify(other)
}

/** The items in order, each after its folder. One whose folder is now a file or a link is left out. */
function asTree(items: ReadonlyMap<string, StoredItem>): StoredItem[] {
  const tree: StoredItem[] = []
  const isPlaced = new Map([['', true]])
  const place = (path: string): boolean => {
    const item = items.get(path) ?? { kind: 'folder', path }
    if (!isPlaced.has(path)) {
      const hasFolder = place(parentOf(path))
      if (hasFolder) tree.push(item)
      isPlaced.set(path, hasFolder && item.kind === 'folder')
    }
    return isPlaced.get(path)!
  }
  for (const path of items.keys()) place(path)
  return tree
}

function startOf(file: string): string {
  const start = Buffer.alloc(START_BYTES)
  const fd = fs.openSync(file, 'r')
  try {
    return start.toString('latin1', 0, fs.readSync(fd, start))
  } finally {
    fs.closeSync(fd)
  }
}
