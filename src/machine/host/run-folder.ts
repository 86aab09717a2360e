import { randomInt } from 'node:crypto'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { track } from '../leftovers.js'
import { removeHost } from './removal.js'
import type { RunFolders } from './surroundings.js'

/** What one run has on this computer: a temporary folder, and the processes that carry its mark. */
export interface RunFolder extends RunFolders {
  readonly folder: string
  readonly mark: number
  /** Ends the processes and removes the folder. It never fails. */
  remove(): Promise<void>
}

/** Tools put sockets in TMPDIR, under names of up to 60 bytes, and the whole path of a socket has room for 103. */
const MOST_BYTES = 43

export function makeRunFolder(): RunFolder {
  const mark = randomInt(2 ** 30, 2 ** 31)
  const folder = join(fs.realpathSync(tmpdir()), `vitest-guides-${process.pid}-${mark.toString(36)}`)
  const temporary = temporaryFor(folder, mark)
  const leftover = { kind: 'host', folder, temporary, mark } as const
  const release = track(leftover)
  fs.mkdirSync(folder, { mode: 0o700 })
  const folders = { scratch: join(folder, 'scratch'), home: join(folder, 'reader') }
  for (const path of Object.values(folders)) fs.mkdirSync(path)
  fs.mkdirSync(temporary, { mode: 0o700 })
  return { ...folders, temporary, folder, mark, remove: () => removeHost(leftover).then(release, () => {}) }
}

/** The path for a run's TMPDIR: in its own folder, unless that leaves too little room. */
function temporaryFor(runFolder: string, mark: number): string {
  const inside = join(runFolder, 'tmp')
  if (Buffer.byteLength(inside) <= MOST_BYTES) return inside
  try {
    fs.accessSync('/tmp', fs.constants.W_OK)
    return join(fs.realpathSync('/tmp'), `guide-${process.pid}-${mark.toString(36)}`)
  } catch {
    return inside
  }
}
