// The fixture '.': the files of the project, as its author sees them.
import { basename, relative } from 'node:path'
import { isInside } from '../../files/folder.js'
import type { Project } from '../../model/project.js'
import { IgnoredFiles } from './ignored.js'

export type Filter = (path: string, isFolder: boolean) => boolean

const NEVER_COPIED = /(^|\/)(node_modules|\.git)(\/|$)/
/** What `writeAtomically` and Vite write and remove again. */
const DRAFT = /^\..*\.[\da-f]{12}\.tmp$|\.timestamp-\d+-[\da-f]+\.mjs$/
const RECORDED = /\.snap$|^known-failures\.json$/

/** A folder above the Vitest root is the project too, as when the root is `docs`. */
export function isProject(fixture: string, { root }: Project): boolean {
  return isInside(fixture, root)
}

/** What a run records is left out: each run would otherwise change its own fixture. */
export function projectFilter(folder: string, { snapshots }: Project): Filter {
  const ignored = new IgnoredFiles(folder)
  return (path, isFolder) =>
    isInside(folder, path) &&
    !NEVER_COPIED.test(relative(folder, path)) &&
    !DRAFT.test(basename(path)) &&
    !(RECORDED.test(basename(path)) && isInside(snapshots, path)) &&
    !ignored.has(path, isFolder)
}
