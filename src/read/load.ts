import { basename, join } from 'node:path'
import { type Diagnostic, diagnosticsOf, fault, GuideError, startOf, throwAny } from '../files/diagnostic.js'
import { suggest } from '../files/suggest.js'
import { type GuideSource, sourceIn, sourcesIn } from './discover.js'
import { evaluateScript, type Script } from './script/evaluate.js'
import type { Guide } from '../model/guide.js'
import { readPlainMarkdown } from './markdown/plain-markdown.js'
import type { Project } from '../model/project.js'
import { readProse } from './prose/prose.js'
import { resolveGuide } from './script/resolve.js'
import { inSourceOrder } from './script/terminals.js'
import { applyRemarkPlugins, applyRules } from './vet.js'

/** What a load has looked at, so far as it got. A change to any of it can change the result. */
export interface Dependencies {
  readonly files: Set<string>
  /** Folders in which any CUE file counts. */
  readonly searched: Set<string>
}

export interface LoadOptions {
  /** Load only this prose file. */
  readonly only?: string
  readonly dependencies?: Dependencies
}

/** A guide in each of its languages and scenarios. Every fault found on the way is thrown at once. */
export async function loadGuides(source: GuideSource, project: Project, options: LoadOptions = {}): Promise<Guide[]> {
  const { only, dependencies = { files: new Set(), searched: new Set() } } = options
  const faults: Diagnostic[] = []
  const attempt = <T>(work: Promise<T>): Promise<T | undefined> =>
    work.catch((error) => void faults.push(...diagnosticsOf(error)))
  const guides: Guide[] = []

  if (source.origin === 'markdown') guides.push(await readPlainMarkdown(source, project))
  else {
    dependencies.searched.add(source.dir)
    checkFiles(source)
    const script = await evaluateScript(source.dir, source.scripts, project, dependencies.searched)
    const languages = languagesOf(source, script)
    const scenarios = inSourceOrder(script, 'Scenarios', script.raw.Scenarios).map(([name]) => name)
    for (const { file, language } of source.prose.filter(({ file }) => !only || file === only)) {
      const prose = await attempt(readProse(file))
      if (!prose) continue
      faults.push(...(await applyRemarkPlugins(prose, project)))
      for (const scenario of scenarios.length ? scenarios : [null]) {
        const resolving = { name: source.name, script, prose, project, files: dependencies.files }
        const guide = await attempt(resolveGuide({ scenario, language, scenarios, languages }, resolving))
        if (guide) guides.push(guide)
      }
    }
  }
  for (const guide of guides) faults.push(...brokenLinks(guide), ...(await applyRules(guide, project)))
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

function checkFiles({ name, scripts, prose }: GuideSource): void {
  if (!prose.length)
    throw fault(startOf(scripts[0]!), `guide "${name}" has a script but no prose. Add en.md, or another <language>.md.`)
  if (!scripts.length)
    throw fault(
      startOf(prose[0]!.file),
      `guide "${name}" has directives but no script. Add guide.cue beside the prose.`,
    )
  const twin = prose.find(({ language }, index) => prose.findIndex((other) => other.language === language) < index)
  if (twin) throw fault(startOf(twin.file), `there are two prose files for "${twin.language}". Keep one.`)
}

function languagesOf({ prose }: GuideSource, { raw, outline }: Script): string[] {
  const present = prose.map(({ language }) => language)
  const { Languages = present } = raw
  const unlisted = prose.filter(({ language }) => !Languages.includes(language))
  const missing = Languages.filter((language) => !present.includes(language))
  throwAny([
    ...unlisted.map(({ file, language }) => ({
      at: startOf(file),
      message: `"${language}" is not in the script's Languages. Add it there, or remove this file.`,
    })),
    ...missing.map((language) => ({
      at: outline.position(['Languages']),
      message: `Languages has "${language}", but there is no ${language}.md. Add the file, or remove the entry.`,
    })),
  ])
  return Languages
}
