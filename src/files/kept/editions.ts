// How the store holds one folder. Each file's content is in a file with a random name, which is never changed. An
// "edition" lists the folder's items at one moment, and the one with the highest number counts. It comes into being
// whole or not at all, and only if its number is free. So there is no lock, and none that a killed process could leave.
import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import { join } from 'node:path'
import { attempt } from '../attempt.js'
import { namesIn } from '../folder.js'
import { digest } from '../store.js'
import type { StoredItem } from './items.js'

export interface Edition {
  /** It is 0 if there is none yet. */
  readonly number: number
  /** Here a `source` is a name in the same folder. */
  readonly items: readonly StoredItem[]
}

const EDITION = /^edition-(\d+)$/
/** A file that no edition lists may be one that another run is about to list. */
const STRAY_MILLISECONDS = 60 * 60_000

export function newName(): string {
  return randomBytes(12).toString('hex')
}

export function editionFile(folder: string, number: number): string {
  return join(folder, `edition-${number}`)
}

export function latestNumber(folder: string): number {
  return namesIn(folder).reduce((latest, name) => Math.max(latest, Number(EDITION.exec(name)?.[1] ?? 0)), 0)
}

/** A damaged edition has no items. */
export function latestEdition(folder: string): Edition {
  const number = latestNumber(folder)
  const text = attempt(() => fs.readFileSync(editionFile(folder, number), 'utf8'))
  if (text === undefined && latestNumber(folder) !== number) return latestEdition(folder)
  const [checksum, json = ''] = text?.split('\n') ?? []
  return { number, items: checksum === digest(json) ? (JSON.parse(json) as StoredItem[]) : [] }
}

/** @returns false if another run has come first. */
export function publish(folder: string, after: Edition, items: readonly StoredItem[]): boolean {
  const draft = join(folder, newName())
  const json = JSON.stringify(items)
  try {
    fs.writeFileSync(draft, `${digest(json)}\n${json}`)
    fs.linkSync(draft, editionFile(folder, after.number + 1))
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false
    throw error
  } finally {
    fs.rmSync(draft, { force: true })
  }
  // The number may have been free only because its edition is already out of date, and gone.
  if (latestNumber(folder) !== after.number + 1) return false
  sweep(folder, after, items)
  return true
}

export function sourcesOf(items: Iterable<StoredItem>): Set<string> {
  return new Set([...items].flatMap((item) => (item.kind === 'file' ? [item.source] : [])))
}

export function bytesOf(items: readonly StoredItem[]): number {
  return items.reduce((sum, item) => sum + (item.kind === 'file' ? item.size : 0), 0)
}

/** Removes earlier editions, what only the last of them listed, and what killed runs have left. */
function sweep(folder: string, earlier: Edition, items: readonly StoredItem[]): void {
  const [listed, wereListed] = [sourcesOf(items), sourcesOf(earlier.items)]
  const isOld = (name: string): boolean => fs.lstatSync(join(folder, name)).ctimeMs < Date.now() - STRAY_MILLISECONDS
  for (const name of namesIn(folder).filter((each) => !listed.has(each))) {
    const [, number] = EDITION.exec(name) ?? []
    attempt(() => {
      const isSpent = number ? Number(number) <= earlier.number : wereListed.has(name) || isOld(name)
      if (isSpent) fs.unlinkSync(join(folder, name))
    })
  }
}
