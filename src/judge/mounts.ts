// What the mounts of a container hold, for the cache key.
import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import { isAbsolute, join } from 'node:path'
import { attempt } from '../files/attempt.js'
import { LIMITS } from '../files/limits.js'
import { digest } from '../files/store.js'
import { mountedBy, type RunArguments } from '../machine/docker/run-arguments.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { containersOf, runArgumentsOf } from '../run/machines.js'

/** Our store and Vitest's own, which every run changes. */
const OF_THE_TEST_RUN = /\/node_modules\/\.(cache|vite|vite-temp|vitest)$/
/** Files that are many, and that nobody edits by hand, are known by their sizes and times. */
const NOT_READ = /\/(node_modules|\.git)\//

/** Whether a guide mounts what cannot be looked into from here: a volume, or a path that only the engine's computer has. */
export function hasUnseenMount(guide: Guide, project: Project): boolean {
  // The run reports arguments that cannot be read.
  const sources = containersOf(guide).flatMap((each) => attempt(() => mountedBy(runArgumentsOf(each, project))) ?? [])
  return !sources.every(isHere)
}

/** There is none without a mount. If one is too large or cannot be read, no two digests are the same. */
export async function digestOfMounts(runArguments: RunArguments): Promise<string | undefined> {
  const sources = mountedBy(runArguments).filter(isHere)
  if (!sources.length) return undefined
  const contents = await Promise.all(sources.map((source) => contentOf(source).catch(() => undefined)))
  return contents.includes(undefined) ? randomUUID() : digest(JSON.stringify(contents))
}

function isHere(source: string): boolean {
  return isAbsolute(source) && fs.existsSync(source)
}

/** Docker follows a link that is mounted. One inside the mount leads to a path of the container, and is not followed. */
async function contentOf(source: string): Promise<string[] | undefined> {
  const top = await fs.promises.realpath(source)
  const paths = [top]
  const described: string[] = []
  let bytesToRead: number = LIMITS.fixtureBytes
  // The list grows as its folders are opened.
  for (const path of paths) {
    if (paths.length > LIMITS.fixtureEntries) return undefined
    const stats = await fs.promises.lstat(path)
    let content = ''
    if (stats.isDirectory()) {
      const inside = (await fs.promises.readdir(path)).sort().map((name) => join(path, name))
      for (const each of inside) if (!OF_THE_TEST_RUN.test(each)) paths.push(each)
    } else if (stats.isSymbolicLink()) content = await fs.promises.readlink(path)
    else if (stats.isFile() && stats.size > 0) {
      const stamp = `${stats.size} ${stats.ctimeMs}`
      const isRead = stats.size <= bytesToRead && !NOT_READ.test(path.slice(top.length))
      if (isRead) bytesToRead -= stats.size
      content = isRead ? await fs.promises.readFile(path).then(digest, () => stamp) : stamp
    }
    described.push(`${path} ${stats.mode} ${content}`)
  }
  return described
}
