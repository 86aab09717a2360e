// The fixture '.': the files of the project, as its author sees them.
import { homedir } from 'node:os'
import { basename, relative } from 'node:path'
import { isInside, realPath } from '../../files/folder.js'
import { projectAround } from '../../machine/sandbox/view/repository.js'
import { SandboxView } from '../../machine/sandbox/view/view.js'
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

/** The repository around the Vitest root, as the sandbox shows it. */
export function wholeOf({ root }: Project): string {
  return projectAround(new SandboxView(), realPath(root) ?? root)
}

/** Whether a real path is, holds or lies in the user's home folder, and is not the project's. */
export function isPrivate(path: string, project: Project): boolean {
  const home = realPath(homedir())
  return home !== undefined && (isInside(path, home) || (isInside(home, path) && !isInside(wholeOf(project), path)))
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
