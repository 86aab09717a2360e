// Looking around the host, where any path may be missing, forbidden or gone a moment later.
import fs from 'node:fs'
import { dirname, isAbsolute, relative } from 'node:path'
import { attempt } from './attempt.js'

/** The names in a folder, sorted. A folder that is not there has none. */
export function namesIn(folder: string): string[] {
  return attempt(() => fs.readdirSync(folder).sort()) ?? []
}

export function isFolder(path: string): boolean {
  return attempt(() => fs.statSync(path).isDirectory()) ?? false
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path)
  return way !== '..' && !way.startsWith('../') && !isAbsolute(way)
}

export function realPath(path: string): string | undefined {
  return attempt(() => fs.realpathSync.native(path))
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
