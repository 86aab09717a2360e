// Reading files that a stranger may have made. Any of them may be a pipe, a device or huge.
import fs from 'node:fs'
import { isAbsolute } from 'node:path'
import { attempt } from '../../../files/attempt.js'

const SMALL_FILE_BYTES = 256 * 1024
const LONGEST_FIRST_LINES = 1024
/** Where the path is too long for `#!`, pip and uv start with sh, which hands over in the second line. */
const INTERPRETER = /^#!\/bin\/sh\n'''exec' (["']?)(?<long>\/.+?)\1 "\$0"|^#! *(?<short>\S+)/

/** The start of a regular file, or nothing. */
export function headOf(path: string, bytes = SMALL_FILE_BYTES): string {
  const read = (): string => {
    const stats = fs.statSync(path)
    if (!stats.isFile()) return ''
    const buffer = Buffer.alloc(Math.min(bytes, stats.size))
    const file = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK)
    try {
      return buffer.toString('utf8', 0, fs.readSync(file, buffer))
    } finally {
      fs.closeSync(file)
    }
  }
  return attempt(read) ?? ''
}

/** The program that a script's `#!` line names. */
export function interpreterOf(script: string): string | undefined {
  const { long, short } = INTERPRETER.exec(headOf(script, LONGEST_FIRST_LINES))?.groups ?? {}
  return [long, short].find((path) => path && isAbsolute(path))
}
