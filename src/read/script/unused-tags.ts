// One `tags` option serves every guide, so a tag is only amiss when none of them uses it.
import { join } from 'node:path'
import { outputFilesOf, PackageFinder } from '../../cue/packages.js'
import { collecting, type Diagnostic, type Position, startOf } from '../../diagnostics/diagnostic.js'
import { closest } from '../../diagnostics/suggest.js'
import type { Project } from '../../model/project.js'
import { allSourcesIn, type GuideSource } from '../discover.js'
import { scriptFilesAmong } from './package-clause.js'

/** Where each tag is used. A guide whose files cannot be read may use any, and has none of these. */
type Uses = ReadonlyMap<string, Position>

/** By guide folder. All are read once, and each again whenever it is loaded. */
const usesByProject = new WeakMap<Project, Map<string, Uses | undefined>>()

/** A tag that no guide uses is reported by each guide that has one of a like name, or else by the first guide. */
export function unusedTags(source: GuideSource, project: Project): Diagnostic[] {
  const { configuredTags } = project
  if (!configuredTags.length) return []
  const byGuide =
    usesByProject.get(project) ?? new Map(allSourcesIn(project.dir).map((each) => [each.dir, usesIn(each, project)]))
  const own = usesIn(source, project)
  usesByProject.set(project, byGuide.set(source.dir, own))
  const all = [...byGuide.values()]
  const unused = configuredTags.filter((tag) => all.every((uses) => uses && !uses.has(tag)))
  const unconfiguredIn = (uses: Uses): string[] => [...uses.keys()].filter((name) => !configuredTags.includes(name))

  return unused.flatMap((tag) => {
    const likeIn = (uses: Uses | undefined): string | undefined => closest(tag, unconfiguredIn(uses!))
    const problem = `the option "tags" gives "${tag}", but no script has @tag(${tag}) or @if(${tag}).`
    const likely = likeIn(own)
    if (likely) return { code: 'unused', at: own!.get(likely)!, message: `${problem} Did you mean "${likely}"?` }
    if (all[0] !== own || all.some(likeIn)) return []
    const message = `${problem} Use it, or remove it from the option.`
    return { code: 'unused', at: startOf(source.scripts[0]!), message }
  })
}

function usesIn({ dir, scripts }: GuideSource, { tags = {} }: Project): Uses | undefined {
  return collecting([], () => {
    const finder = new PackageFinder(dir, tags, new Set())
    finder.importedBy([
      ...finder.main(dir, scriptFilesAmong(scripts).members),
      ...finder.main(join(dir, 'out'), outputFilesOf(dir)),
    ])
    return finder.tagUses
  })
}
