import fs from 'node:fs'
import { join } from 'node:path'

/** Tools put sockets in TMPDIR, under names of up to 60 bytes, and the whole path of a socket has room for 103. */
const MOST_BYTES = 43

/** The path for a run's TMPDIR: in its own folder, unless that leaves too little room. */
export function temporaryFor(runFolder: string, mark: number): string {
  const inside = join(runFolder, 'tmp')
  if (Buffer.byteLength(inside) <= MOST_BYTES) return inside
  try {
    fs.accessSync('/tmp', fs.constants.W_OK)
    return join(fs.realpathSync('/tmp'), `guide-${process.pid}-${mark.toString(36)}`)
  } catch {
    return inside
  }
}
