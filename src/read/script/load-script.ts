import {
  type Diagnostic,
  diagnosticsOf,
  fault,
  gathering,
  GuideError,
  startOf,
  throwAny,
} from '../../diagnostics/diagnostic.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { type GuideSource, snapshotFileOf } from '../discover.js'
import { applyRemarkPlugins } from '../project-rules.js'
import { readProse } from '../prose/prose.js'
import type { Reading } from '../reading.js'
import { evaluateScript, scenarioNames, type Script } from './evaluate.js'
import { scriptFilesAmong } from './package-clause.js'
import { resolveGuide } from './resolve.js'
import { olderDirectives } from './shape/older-syntax.js'
import { unusedTags } from './unused-tags.js'

/** The guides that a script and its prose files make: one for each scenario in each language. */
export async function readScripted(source: GuideSource, project: Project, reading: Reading): Promise<Guide[]> {
  reading.dependencies.searched.add(source.dir)
  checkFiles(source)
  // An ignored file or a misspelt tag may be the cause of any fault, so their notices are shown with them.
  const notices = [...scriptFilesAmong(source.scripts).notices, ...unusedTags(source, project)]
  try {
    const guides = await readVariants(source, project, reading, notices)
    if (reading.faults.length) reading.faults.push(...notices)
    return guides
  } catch (error) {
    throw new GuideError([...diagnosticsOf(error), ...notices])
  }
}

async function readVariants(
  source: GuideSource,
  project: Project,
  { only, dependencies, faults }: Reading,
  notices: readonly Diagnostic[],
): Promise<Guide[]> {
  const script = await evaluateScript(source.dir, source.scripts, project, dependencies)
  const languages = languagesOf(source, script)
  const scenarios = scenarioNames(script)
  const guides: Guide[] = []
  for (const { file, language } of source.prose) {
    if (only !== undefined && file !== only) continue
    const prose = await gathering(faults, readProse(file))
    if (!prose) continue
    faults.push(...(await applyRemarkPlugins(prose, project)))
    const snapshotFile = snapshotFileOf(source, file, project)
    const resolving = { name: source.name, script, prose, snapshotFile, project, notices, files: dependencies.files }
    const before = faults.length
    for (const scenario of scenarios.length ? scenarios : [null]) {
      const guide = await gathering(faults, resolveGuide({ scenario, language, scenarios, languages }, resolving))
      if (guide) guides.push(guide)
    }
    if (faults.length > before) faults.push(...olderDirectives(prose, script.raw.Delims))
  }
  return guides
}

function checkFiles({ name, scripts, prose }: GuideSource): void {
  const refusal = (file: string, message: string): GuideError => fault('script', startOf(file), message)
  if (!prose.length)
    throw refusal(scripts[0]!, `guide "${name}" has a script but no prose. Add en.md, or another <language>.md.`)
  if (!scripts.length)
    throw refusal(prose[0]!.file, `guide "${name}" has directives but no script. Add guide.cue beside the prose.`)
  const twin = prose.find(({ language }, index) => prose.findIndex((other) => other.language === language) < index)
  if (twin) throw refusal(twin.file, `there are two prose files for "${twin.language}". Keep one.`)
}

function languagesOf({ prose }: GuideSource, { raw, outline }: Script): string[] {
  const present = prose.map(({ language }) => language)
  const { Languages = present } = raw
  const faults: Diagnostic[] = []
  for (const { file, language } of prose.filter(({ language }) => !Languages.includes(language))) {
    const message = `"${language}" is not in the script's Languages. Add it there, or remove this file.`
    faults.push({ code: 'script', at: startOf(file), message })
  }
  for (const language of Languages.filter((language) => !present.includes(language))) {
    const message = `Languages has "${language}", but there is no ${language}.md. Add the file, or remove the entry.`
    faults.push({ code: 'script', at: outline.position(['Languages']), message })
  }
  throwAny(faults)
  return Languages
}
