import { basename, join } from 'node:path'
import { type Diagnostic, GuideError, throwAny } from '../files/diagnostic.js'
import { suggest } from '../files/suggest.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { type GuideSource, sourceIn, sourcesIn } from './discover.js'
import { readPlainMarkdown } from './markdown/plain-markdown.js'
import { noDependencies, type Reading } from './reading.js'
import { readScripted } from './script/load-script.js'
import { applyRules } from './vet.js'

export type LoadOptions = Partial<Pick<Reading, 'only' | 'dependencies'>>

/** A guide in each of its languages and scenarios. Every fault found on the way is thrown at once. */
export async function loadGuides(source: GuideSource, project: Project, options: LoadOptions = {}): Promise<Guide[]> {
  const { only, dependencies = noDependencies() } = options
  const faults: Diagnostic[] = []
  const guides =
    source.folder === undefined
      ? [await readPlainMarkdown(source, project)]
      : await readScripted(source, project, { only, dependencies, faults })
  for (const guide of guides) faults.push(...brokenLinks(guide), ...(await applyRules(guide, project)))
  if (project.strict) faults.push(...guides.flatMap(({ notices }) => notices))
  throwAny(faults)
  return guides
}

/** For callers that leave it to others to report a guide's faults. */
export async function loadGuidesOrNone(source: GuideSource, project: Project, options?: LoadOptions): Promise<Guide[]> {
  try {
    return await loadGuides(source, project, options)
  } catch (error) {
    if (error instanceof GuideError) return []
    throw error
  }
}

/** The guide that a `link` directive names: one that lies beside this one. */
export function linkedSource(from: Guide, name: string): GuideSource | undefined {
  const parent = join(from.dir, '..')
  const direct = name === basename(name) && !name.startsWith('.') ? sourceIn(join(parent, name)) : undefined
  const source = direct ?? sourcesIn(parent).find((each) => each.name === name.normalize())
  return source?.scripts.length && source.prose.length ? source : undefined
}

function brokenLinks(guide: Guide): Diagnostic[] {
  return guide.prose.parts.flatMap((part) => {
    if (part.kind !== 'link' || linkedSource(guide, part.guide)) return []
    const names = sourcesIn(join(guide.dir, '..')).flatMap(({ name }) => (name === part.guide ? [] : name))
    return { at: part.at, message: `unknown guide "${part.guide}". ${suggest(part.guide, names)}` }
  })
}
