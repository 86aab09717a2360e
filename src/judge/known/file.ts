// Reads and changes the file of known failures, which the shards of one run may do at the same time.
import fs from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { attempt } from '../../files/attempt.js'
import { isInside } from '../../files/folder.js'
import { readText } from '../../files/text.js'
import { cannot, writeAtomically } from '../../files/write.js'
import type { Project } from '../../model/project.js'
import { type Entry, readEntries, type StoredEntry, writeEntries } from './format.js'

/** A lock is held for one read and one write. One that is this old was left by a process that was killed. */
const STALE_LOCK_MILLISECONDS = 10_000

type Folders = Pick<Project, 'root' | 'snapshots'>

/** Each test file reads it afresh, and it is parsed only if its text is new. */
const parsed = new Map<string, { text: string; entries: readonly StoredEntry[] }>()

export function knownFailuresFile({ snapshots }: Folders): string {
  return join(snapshots, 'known-failures.json')
}

/** The folder from which entries name their pages: the root, or one above it if other roots may share the file. */
export function topOfPages({ root, snapshots }: Folders): string {
  return isInside(root, snapshots) ? root : topOfPages({ root: dirname(root), snapshots })
}

export function nameOfPage(file: string, project: Folders): string {
  return relative(topOfPages(project), file).normalize()
}

/** There are none without the file. It throws if the file is damaged. */
export function readKnownFailures(project: Folders): readonly StoredEntry[] {
  return read(knownFailuresFile(project))?.entries ?? []
}

/**
 * Applies `change` to the entries as they are now. A damaged file is left as it is, and none is made for no entries.
 * One that loses its last entry stays, since git could not merge its removal with another branch's change.
 */
export async function changeKnownFailures(
  project: Folders,
  change: (entries: readonly StoredEntry[]) => readonly Entry[],
  onRewrite?: (file: string, content: Buffer) => void,
): Promise<void> {
  const file = knownFailuresFile(project)
  const newText = (): string | undefined => {
    const { text, entries = [] } = read(file) ?? {}
    const wanted = change(entries)
    return writeEntries(wanted) === writeEntries(entries) ? undefined : writeEntries(wanted, entries, text)
  }
  if (newText() === undefined) return
  const lock = join(dirname(file), '.known-failures.lock')
  while (!take(lock, file)) await sleep(20)
  // Nothing is awaited from here on, so a signal is handled only when the lock has gone.
  try {
    const text = newText()
    if (text === undefined) return
    onRewrite?.(file, Buffer.from(text))
    writeAtomically(file, text)
  } finally {
    attempt(() => fs.rmdirSync(lock))
  }
}

function read(file: string): { text: string; entries: readonly StoredEntry[] } | undefined {
  if (!attempt(() => fs.lstatSync(file))) return undefined
  const text = readText(file)
  if (parsed.get(file)?.text !== text) parsed.set(file, { text, entries: readEntries(text, file) })
  return parsed.get(file)
}

function take(lock: string, file: string): boolean {
  try {
    const made = fs.statSync(lock, { throwIfNoEntry: false })?.mtimeMs
    if (made && Math.abs(Date.now() - made) > STALE_LOCK_MILLISECONDS) fs.rmSync(lock, { recursive: true, force: true })
    fs.mkdirSync(dirname(lock), { recursive: true })
    fs.mkdirSync(lock)
    return true
  } catch (error) {
    const { code, path } = error as NodeJS.ErrnoException
    if (code === 'EEXIST' && path === lock) return false
    throw cannot('write', file, error)
  }
}
