// Tells a workflow which files we have changed, so that it can commit those and not what a build or a page has left.
import fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { realPath } from './folder.js'

/** If this variable names a file, the path of each file that we write or remove is added to it, and then a NUL. */
export const WRITTEN_LIST = 'VITEST_GUIDES_WRITTEN'

export function listAsWritten(file: string): void {
  const list = process.env[WRITTEN_LIST]
  if (list) fs.appendFileSync(list, `${join(realPath(dirname(file)) ?? dirname(file), basename(file))}\0`)
}
