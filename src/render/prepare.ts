// Gathers what a page needs from files and evaluators, so that the formats need not.
import { join, relative } from 'node:path'
import { singleLine } from '../bash/parser.js'
import type { Dependencies } from '../cue/dependencies.js'
import { outputFilesOf } from '../cue/packages.js'
import { openPackage } from '../cue/program/open.js'
import { fault, gathering } from '../diagnostics/diagnostic.js'
import type { Guide } from '../model/guide.js'
import { type Layout, layoutOf, type PageFormat, pageName } from '../model/options/page-names.js'
import type { Project } from '../model/project.js'
import { linkedSource } from '../read/load.js'
import { evaluateScript, scenarioNames } from '../read/script/evaluate.js'
import { printOutputFields, type RunFacts } from './output-package.js'
import { escapeAddress, type Page, wayTo } from './page.js'
import { dataAddressOf, findPicture } from './pictures/find.js'

export { RECORDING } from '../cue/packages.js'

const PREGUIDE_FORMATS: readonly PageFormat[] = ['jekyll', 'github', 'log', 'raw']

export async function preparePage(
  guide: Guide,
  transcripts: Page['transcripts'],
  given: PageFormat | Layout,
  project: Project,
  facts?: RunFacts,
): Promise<Page> {
  const layout = layoutOf(given)
  const { parts, file } = guide.prose
  const links = new Map<string, string>()
  for (const part of parts)
    if (part.kind === 'link') links.set(part.guide, await linkTo(part.guide, guide, layout, project))
  const oneLine = PREGUIDE_FORMATS.includes(layout.format)
    ? await oneLineForms(guide, project)
    : new Map<string, string>()
  const picture = (address: string): string | undefined => {
    const found = findPicture(address, guide.dir, project.root)
    return found && dataAddressOf(found)
  }
  const page = { guide, layout, transcripts, links, oneLine, picture, source: relative(project.root, file) }

  const outref = parts.find((part) => part.kind === 'outref')
  if (!outref || transcripts.includes(undefined)) return page
  const folder = join(guide.dir, 'out')
  const files = outputFilesOf(guide.dir)
  if (!files.length)
    throw fault('prose', outref.at, 'outref needs an output package. Add out/defs.cue, with a Defs field.')
  const recorded = printOutputFields({ ...page, oneLine: await oneLineForms(guide, project) }, facts)
  const cue = await openPackage(project.cue, folder, files, { tags: project.tags, extra: () => recorded })
  const outDefs = await project.store.remember(
    `out ${file} ${guide.scenario}`,
    cue.source,
    async () => (await cue.evaluate()).Defs ?? {},
  )
  return { ...page, outDefs }
}

/** Adds what the output package of a guide's pages imports and embeds, if they have an `outref`. */
export async function traceOutputPackage(
  guides: readonly Guide[],
  project: Project,
  dependencies: Dependencies,
): Promise<void> {
  const users = guides.filter(({ prose }) => prose.parts.some(({ kind }) => kind === 'outref'))
  for (const dir of new Set(users.map((guide) => guide.dir))) {
    const folder = join(dir, 'out')
    const files = outputFilesOf(dir)
    dependencies.searched.add(folder)
    if (files.length) await gathering([], openPackage(project.cue, folder, files, { tags: project.tags, dependencies }))
  }
}

export async function oneLineForms(
  { steps, prose, scenario }: Guide,
  { store }: Project,
): Promise<Map<string, string>> {
  const commands = steps.flatMap((step) =>
    step.kind === 'command' ? step.statements.map(({ command }) => command) : [],
  )
  const forms = await store.remember(`one line ${prose.file} ${scenario}`, JSON.stringify(commands), async () => {
    const printed: [string, string][] = []
    for (const command of new Set(commands)) printed.push([command, await singleLine(command)])
    return printed
  })
  return new Map(forms)
}

async function linkTo(name: string, from: Guide, layout: Layout, project: Project): Promise<string> {
  const source = linkedSource(from, name)!
  const script = await evaluateScript(source.dir, source.scripts, project)
  const scenarios = scenarioNames(script)
  const scenario = scenarios.find((each) => each === from.scenario) ?? scenarios[0] ?? null
  const inLanguage = (code?: string): (typeof source.prose)[number] | undefined =>
    source.prose.find(({ language }) => language === code)
  const prose = inLanguage(from.language) ?? inLanguage(script.raw.Languages?.[0]) ?? source.prose[0]!
  const page = pageName({ name: source.name, scenario, language: prose.language, prose }, layout)
  return escapeAddress(wayTo(page, pageName(from, layout)))
}
