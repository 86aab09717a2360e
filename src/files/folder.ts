// Looking around the host, where any path may be missing, forbidden or gone a moment later.
import fs from 'node:fs'
import { dirname, isAbsolute, join, relative } from 'node:path'
import { attempt } from './attempt.js'

/** How many links Linux follows on the way to one path. */
export const MOST_LINKS = 40

/** Many of the paths that are tried are missing, and an error costs many times what the question does. */
function ifPresent<T>(path: string, read: () => T): T | undefined {
  return fs.existsSync(path) ? attempt(read) : undefined
}

/** The names in a folder, sorted. A folder that is not there has none. */
export function namesIn(folder: string): string[] {
  return ifPresent(folder, () => fs.readdirSync(folder).sort()) ?? []
}

export function isFolder(path: string): boolean {
  return attempt(() => fs.statSync(path).isDirectory()) ?? false
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path)
  return way !== '..' && !way.startsWith('../') && !isAbsolute(way)
}

export function realPath(path: string): string | undefined {
  return ifPresent(path, () => fs.realpathSync.native(path))
}

export function linkTarget(path: string): string | undefined {
  return attempt(() => (fs.lstatSync(path).isSymbolicLink() ? fs.readlinkSync(path) : undefined))
}

export function entriesIn(folder: string): fs.Dirent[] {
  return attempt(() => fs.readdirSync(folder, { withFileTypes: true })) ?? []
}

/** The path, and then each folder above it. */
export function upwardsFrom(path: string): string[] {
  return path === dirname(path) ? [path] : [path, ...upwardsFrom(dirname(path))]
}

export function isRepository(folder: string): boolean {
  return fs.existsSync(join(folder, '.git'))
}

/** The top of the repository that a folder is in, or else the folder itself. */
export function repositoryOf(folder: string): string {
  return upwardsFrom(folder).find(isRepository) ?? folder
}

/** Orders paths as a person would. Numbers count by their value, so that `2-start.md` comes before `10-end.md`. */
export function inNameOrder(a: string, b: string): number {
  const keyOf = (path: string): string =>
    `${path.replace(/\.\w+$/, '').replace(/\d+/g, (digits) => digits.padStart(20, '0'))}\0${path}`
  return keyOf(a) < keyOf(b) ? -1 : 1
}
