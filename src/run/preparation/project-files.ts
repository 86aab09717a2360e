// The fixture '.': the files of the project, as its author sees them.
import { basename, dirname, relative } from 'node:path'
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

/** Under `gen` the root is the working folder, and `'.'` is still that of the config. */
export function isProject(fixture: string, { root, configFile }: Project): boolean {
  return fixture === root || (isInside(fixture, root) && configFile !== undefined && fixture === dirname(configFile))
}

/** The repository around the Vitest root, as the sandbox shows it. */
export function wholeOf({ root }: Project): string {
  return projectAround(new SandboxView(), realPath(root) ?? root)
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
