// Which bash reads and runs a guide on this computer. macOS ships 3.2, and its users install a newer one beside it.
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { delimiter } from 'node:path'
import { findPrograms, foldersOnPath } from '../files/programs.js'

/** Before this, `bash -i FILE` is not interactive. */
export const OLDEST_BASH = '4.0'
/** A command that any bash can run. It succeeds in one that is older than we need. */
export const IS_TOO_OLD = '((BASH_VERSINFO[0] < 4))'

/** Homebrew's on Apple silicon and on Intel, MacPorts', and the system's. An editor may have none of them on PATH. */
const USUAL_FOLDERS = ['/opt/homebrew/bin', '/usr/local/bin', '/opt/local/bin', '/bin']

const chosen = new Map<string, string>()

/** The first bash that is new enough, or else the first of all, which a shell refuses as it starts. */
export function bestBash(path?: string, usualFolders = USUAL_FOLDERS): string | undefined {
  const folders = [...foldersOnPath(path), ...usualFolders]
  const key = folders.join(delimiter)
  if (!chosen.has(key)) {
    const found = distinctBashes(folders)
    // With nothing to choose from, no process is spent on asking.
    const best = (found.length > 1 && found.find(isNewEnough)) || found[0]
    if (best) chosen.set(key, best)
  }
  return chosen.get(key)
}

/** Each bash once, however many links lead to it. */
function distinctBashes(folders: readonly string[]): string[] {
  const byRealPath = new Map<string, string>()
  for (const path of findPrograms('bash', folders)) {
    const real = fs.realpathSync(path)
    if (!byRealPath.has(real)) byRealPath.set(real, path)
  }
  return [...byRealPath.values()]
}

function isNewEnough(bash: string): boolean {
  const options = { env: { PATH: process.env.PATH }, stdio: 'ignore' } as const
  return spawnSync(bash, ['--norc', '-c', `! ${IS_TOO_OLD}`], options).status === 0
}
