import { relative, resolve } from 'node:path'
import { type Diagnostic, diagnosticsOf, throwAny } from '../diagnostics/diagnostic.js'
import { suggest } from '../diagnostics/suggest.js'
import type { Project } from '../model/project.js'
import { discover, type GuideSource } from '../read/discover.js'
import { UsageError } from './command.js'

export interface Selected extends GuideSource {
  readonly project: Project
}

/** The guides that the arguments name, by name or by path. With no arguments, all of them. */
export async function selectGuides(projects: readonly Project[], names: readonly string[]): Promise<Selected[]> {
  const found = await Promise.all(
    projects.map(async (project) => (await discover(project)).map((source) => ({ ...source, project }))),
  )
  // Several projects may extend one config, and so have the same guides.
  const all = [
    ...new Map(
      found.flat().map((each) => [JSON.stringify([each.dir, each.name, each.project.snapshots]), each]),
    ).values(),
  ]
  if (!all.length)
    throw new UsageError(
      `there are no guides in ${relative(process.cwd(), projects[0]!.dir) || '.'}. Give --dir, or start one with "vitest-guides init". To test the docs that you have, run "vitest-guides adopt".`,
    )
  const named = names.flatMap((name) => {
    const isAt = ({ dir, prose, folder }: GuideSource): boolean =>
      (folder !== undefined && dir === resolve(name)) || prose.some(({ file }) => file === resolve(name))
    const namesakes = all.filter((source) => source.name === name.normalize())
    const meant = namesakes.length ? namesakes : all.filter(isAt)
    if (!meant.length)
      throw new UsageError(
        `unknown guide "${name}". ${suggest(
          name,
          all.map((source) => source.name),
        )}`,
      )
    return meant
  })
  return names.length ? [...new Set(named)] : all
}

/** Does `work` for every item, `atOnce` at a time. One item's fault stops no other: all are thrown at the end. */
export async function forAll<T>(items: readonly T[], work: (item: T) => Promise<unknown>, atOnce = 1): Promise<void> {
  const faults = items.map((): readonly Diagnostic[] => [])
  const queue = items.entries()
  const take = async (): Promise<void> => {
    for (const [index, item] of queue) await work(item).catch((error) => (faults[index] = diagnosticsOf(error)))
  }
  await Promise.all(Array.from({ length: Math.min(atOnce, items.length) }, take))
  throwAny(faults.flat())
}
