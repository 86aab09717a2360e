// The files that the option `inputs` names, and whether a build has seen them as they are now.
import fs from 'node:fs'
import { resolve } from 'node:path'
import { attempt } from '../../files/attempt.js'
import { digest } from '../../files/store.js'
import type { Project } from '../../model/project.js'

interface Stamp {
  readonly digest: string
  readonly modified?: number
}

/** By path. */
export type Stamps = ReadonlyMap<string, Stamp>

/** For thousands of small files, reading at once is many times as fast. */
export function digestOfFile(path: string): string {
  return attempt(() => digest(fs.readFileSync(path))) ?? 'unreadable'
}

export async function stampsOf(inputs: readonly string[], dir: string): Promise<Stamps> {
  const stamps = new Map<string, Stamp>()
  if (!inputs.length) return stamps
  const { glob } = await import('tinyglobby')
  for (const path of (await glob(inputs, { cwd: dir, dot: true })).sort()) {
    const file = resolve(dir, path)
    stamps.set(path, { modified: attempt(() => fs.statSync(file).mtimeMs), digest: digestOfFile(file) })
  }
  return stamps
}

/** Those at the top of the options, and those of every entry. */
export async function stampsOfProject(project: Project): Promise<Stamps> {
  const layers = [project, ...project.pages.map(({ settings }) => settings)]
  const all = await Promise.all(layers.map(({ inputs = [] }) => stampsOf(inputs, project.root)))
  return new Map(all.flatMap((stamps) => [...stamps]))
}

/**
 * An input that changes while a build runs may have been saved by the user, and then the build is out of date. Or the
 * build has written it, and to build again would never end. The builds so far tell the two apart.
 */
export class BuildHistory {
  private last?: Stamps
  private wasOvertaken = false
  private readonly changedDuringABuild = new Set<string>()
  private readonly leftAloneByABuild = new Set<string>()

  isOutdatedBy(now: Stamps): boolean {
    return !this.last || this.wasOvertaken || changedBetween(this.last, now).length > 0
  }

  note(before: Stamps, after: Stamps, hasPassed: boolean): void {
    const changed = changedBetween(before, after)
    // A file that is new after the first build is taken for its work, and so is one that is new twice in a row.
    const mayBeSaved = (path: string): boolean =>
      before.has(path)
        ? this.leftAloneByABuild.has(path) || !this.changedDuringABuild.has(path)
        : this.last !== undefined && !this.wasOvertaken
    this.wasOvertaken = changed.some(mayBeSaved)
    this.last = after
    for (const path of changed) this.changedDuringABuild.add(path)
    for (const [path, { modified }] of hasPassed ? before : [])
      if (after.get(path)?.modified === modified) this.leftAloneByABuild.add(path)
  }
}

function changedBetween(before: Stamps, after: Stamps): string[] {
  const paths = new Set([...before.keys(), ...after.keys()])
  return [...paths].filter((path) => before.get(path)?.digest !== after.get(path)?.digest)
}
