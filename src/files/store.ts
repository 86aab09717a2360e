import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { homedir } from 'node:os'
import { isAbsolute, join } from 'node:path'
import { attempt } from './attempt.js'
import { writeAtomically } from './write.js'

export const VERSION = (
  JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as { version: string }
).version

export function digest(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex')
}

/** A folder of ours under the user's cache folder, for the project at `root`. */
export function cacheFolderOf(root: string): string {
  const { XDG_CACHE_HOME: chosen = '' } = process.env
  const usual = process.platform === 'darwin' ? 'Library/Caches' : '.cache'
  return join(isAbsolute(chosen) ? chosen : join(homedir(), usual), 'vitest-guides', digest(root).slice(0, 16))
}

/**
 * Remembers one JSON value for each slot, together with the key it was made from. A new key replaces the old one, so
 * the store does not grow as files are edited. It is only ever a shortcut: what cannot be read or written is a miss.
 */
export class Store {
  private readonly memory = new Map<string, { key: string; json: string }>()

  /** @param folder where entries outlive the process. Without one they are held in memory. */
  constructor(private readonly folder?: string) {}

  get<T>(slot: string, key: string): T | undefined {
    const entry = this.entryIn(slot)
    return entry?.key === digest(VERSION + key) ? (JSON.parse(entry.json) as T) : undefined
  }

  set(slot: string, key: string, value: unknown): void {
    const entry = { key: digest(VERSION + key), json: JSON.stringify(value) }
    if (!this.folder) this.memory.set(slot, entry)
    // A read-only checkout still works, without the shortcut.
    else attempt(() => writeAtomically(this.path(slot), [entry.key, digest(entry.json), entry.json].join('\n')))
  }

  /** The slot's value, whatever key and whatever version of ours it was made from. */
  latest<T>(slot: string): T | undefined {
    const entry = this.entryIn(slot)
    return entry && (JSON.parse(entry.json) as T)
  }

  has(slot: string): boolean {
    return this.folder ? fs.existsSync(this.path(slot)) : this.memory.has(slot)
  }

  delete(slot: string): void {
    if (!this.folder) this.memory.delete(slot)
    else if (this.has(slot)) fs.rmSync(this.path(slot), { force: true })
  }

  async remember<T>(slot: string, key: string, compute: () => Promise<T>): Promise<T> {
    const known = this.get<T>(slot, key)
    if (known !== undefined) return known
    const value = await compute()
    this.set(slot, key, value)
    return value
  }

  private entryIn(slot: string): { key: string; json: string } | undefined {
    if (!this.folder) return this.memory.get(slot)
    const text = attempt(() => fs.readFileSync(this.path(slot), 'utf8')) ?? ''
    const [key = '', checksum, json = ''] = text.split('\n')
    return checksum === digest(json) ? { key, json } : undefined
  }

  private path(slot: string): string {
    return join(this.folder ?? '', digest(slot).slice(0, 32))
  }
}
