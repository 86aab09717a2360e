import fs from 'node:fs'
import { join } from 'node:path'
import { isFolder, namesIn } from '../../../files/folder.js'

const MOST_COPIED_BYTES = 2 ** 20

export interface Mirroring {
  /** How deep the links are. Above them, folders are new and small files are copies. */
  readonly depth: number
  /** Names at the top that the tool can do without. */
  readonly omit?: readonly string[]
}

/** Makes a folder in which a tool finds all that it has in `real`, and can add to it and choose anew without a trace. */
export function mirror(real: string, copy: string, { depth, omit = [] }: Mirroring): void {
  fs.mkdirSync(copy, { recursive: true })
  for (const name of namesIn(real).filter((each) => !omit.includes(each))) {
    const [from, to] = [join(real, name), join(copy, name)]
    if (depth > 1 && isFolder(from)) mirror(from, to, { depth: depth - 1 })
    else if (!copySmallFile(from, to)) fs.symlinkSync(from, to)
  }
}

function copySmallFile(from: string, to: string): boolean {
  try {
    const stats = fs.statSync(from)
    if (!stats.isFile() || stats.size > MOST_COPIED_BYTES) return false
    fs.copyFileSync(from, to)
    return true
  } catch {
    return false
  }
}
