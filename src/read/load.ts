import { basename, join, posix } from 'node:path'
import { type Diagnostic, GuideError, throwAny } from '../diagnostics/diagnostic.js'
import { suggest } from '../diagnostics/suggest.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { allSourcesIn, type GuideSource, sourceIn } from './discover.js'
import { readPageGuide } from './page-guide.js'
import { noDependencies, type Reading } from './reading.js'
import { readScripted } from './script/load-script.js'
import { applyRules } from './project-rules.js'

export type LoadOptions = Partial<Pick<Reading, 'only' | 'dependencies' | 'onBlocks'>>

/** A guide in each of its languages and scenarios. Every fault found on the way is thrown at once. */
export async function loadGuides(source: GuideSource, project: Project, options: LoadOptions = {}): Promise<Guide[]> {
  const faults: Diagnostic[] = []
  const reading = { ...options, dependencies: options.dependencies ?? noDependencies(), faults }
  const guides = source.style
    ? await readPageGuide(source, source.style, project, reading)
    : await readScripted(source, project, reading)
  for (const guide of guides) faults.push(...brokenLinks(guide), ...(await applyRules(guide, project)))
  faults.push(...guides.flatMap(({ settings, notices }) => (settings.strict ? notices : [])))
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

/** The guide that a `link` directive names: the one with that name, or else one in a folder beside this guide's. */
export function linkedSource(from: Guide, name: string): GuideSource | undefined {
  const dir = folderOfGuides(from)
  const named = (wanted: string): GuideSource | undefined => {
    const direct = wanted === basename(wanted) && !wanted.startsWith('.') ? sourceIn(join(dir, wanted)) : undefined
    const source = direct ?? allSourcesIn(dir, wanted).find((each) => each.name === wanted)
    return source?.scripts.length && source.prose.length ? source : undefined
  }
  return named(name.normalize()) ?? named(`${posix.dirname(from.name)}/${name.normalize()}`)
}

function folderOfGuides({ dir, name }: Guide): string {
  return join(dir, ...name.split('/').map(() => '..'))
}

function brokenLinks(guide: Guide): Diagnostic[] {
  return guide.prose.parts.flatMap((part) => {
    if (part.kind !== 'link' || linkedSource(guide, part.guide)) return []
    const names = allSourcesIn(folderOfGuides(guide)).flatMap(({ name }) => (name === part.guide ? [] : name))
    return { code: 'prose', at: part.at, message: `unknown guide "${part.guide}". ${suggest(part.guide, names)}` }
  })
}
