// Finds programs on this computer, as a shell does.
import fs from 'node:fs'
import { delimiter, isAbsolute, join } from 'node:path'

export function foldersOnPath(path = process.env.PATH ?? ''): string[] {
  return path.split(delimiter)
}

/** Each program of that name, in the order of `folders`. A relative folder could be anywhere, and is passed over. */
export function findPrograms(name: string, folders: readonly string[] = foldersOnPath()): string[] {
  return folders.flatMap((folder) => (isAbsolute(folder) ? join(folder, name) : [])).filter(isExecutable)
}

export function isExecutable(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.X_OK)
    return fs.statSync(path).isFile()
  } catch {
    return false
  }
}
