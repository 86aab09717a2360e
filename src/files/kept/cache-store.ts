// The store of the option `caches`: a kept folder for each machine and cache, within one limit of size.
import fs from 'node:fs'
import { join } from 'node:path'
import { attempt } from '../attempt.js'
import { namesIn } from '../folder.js'
import { LIMITS } from '../limits.js'
import { digest } from '../store.js'
import { bytesOf, editionFile, latestEdition, publish } from './editions.js'
import { KeptFolder } from './kept-folder.js'

export class CacheStore {
  constructor(
    readonly folder: string,
    readonly mostBytes: number = LIMITS.cacheBytes,
  ) {}

  keptFolder(machine: string, name: string): KeptFolder {
    return new KeptFolder(this.pathOf(machine, name), this.mostBytes)
  }

  empty(machine: string, name: string): void {
    empty(this.pathOf(machine, name))
  }

  /** Empties the folders that were used longest ago, until the rest is within the limit. */
  trim(): void {
    const folders = namesIn(this.folder).map((name) => {
      const path = join(this.folder, name)
      const { number, items } = latestEdition(path)
      return { path, bytes: bytesOf(items), usedAt: attempt(() => fs.statSync(editionFile(path, number)).mtimeMs) ?? 0 }
    })
    let room = this.mostBytes
    for (const { path, bytes } of folders.sort((a, b) => b.usedAt - a.usedAt))
      if (bytes > room) empty(path)
      else room -= bytes
  }

  private pathOf(machine: string, name: string): string {
    const readable = `${machine}-${name}`.replace(/\W+/g, '-').slice(0, 80)
    return join(this.folder, `${readable}-${digest(JSON.stringify([machine, name])).slice(0, 12)}`)
  }
}

function empty(folder: string): void {
  const latest = latestEdition(folder)
  if (latest.items.length) publish(folder, latest, [])
}
