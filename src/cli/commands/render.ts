import { relative, resolve } from 'node:path'
import { type Diagnostic, gathering, throwAny } from '../../diagnostics/diagnostic.js'
import { suggest } from '../../diagnostics/suggest.js'
import { report } from '../../files/report.js'
import { storedTranscripts } from '../../judge/goldens/snapshots.js'
import { type Format, FORMATS } from '../../model/options/options.js'
import { nameProblem, type Target, targetOf } from '../../model/options/page-names.js'
import type { Project } from '../../model/project.js'
import { loadGuides } from '../../read/load.js'
import { applyChanges, changesOfIndex, changesOfPage } from '../../render/publishing/changes.js'
import { type Job, jobsFor, NameCheck } from '../../render/publishing/files.js'
import { counted, readArguments, say, UsageError } from '../command.js'
import { findProjects, FOLDER_FLAGS, FOLDER_HELP } from '../config.js'
import { forAll, selectGuides } from '../select.js'

export const help = `Usage: vitest-guides render [guide…] --format FORMAT --out DIR

Writes pages from the snapshots. Nothing is run.

  --format FORMAT   ${FORMATS.join(', ')} (default: markdown)
  --out DIR         the folder for the pages (default: those of the config's render option)
  --name NAME       the path of each page, with [guide], [scenario] and [language], such as '[guide]/index'
${FOLDER_HELP}`

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = readArguments(args, {
    ...FOLDER_FLAGS,
    format: { type: 'string' },
    out: { type: 'string' },
    name: { type: 'string' },
  })
  const format = values.format as Format | undefined
  if (format !== undefined && !FORMATS.includes(format))
    throw new UsageError(`unknown format "${format}". ${suggest(format, FORMATS)}`)
  const { name } = values
  const problem = name === undefined ? undefined : nameProblem(name)
  if (problem) throw new UsageError(`--name ${problem}`)
  const projects = await findProjects(values)
  const targetsOf = ({ render }: Project): Project['render'] =>
    values.out
      ? [targetOf({ format, name, out: resolve(values.out) })]
      : render
          .filter((target) => !format || target.format === format)
          .map((target) => ({ ...target, name: name ?? target.name }))
  if (!projects.flatMap(targetsOf).length) throw new UsageError('render needs --out, the folder for the pages.')

  const selected = await selectGuides(projects, positionals)
  const plain = selected.find(({ folder }) => folder === undefined)
  if (plain && positionals.length) throw new UsageError(`${plain.name} is plain Markdown, and so is its own page.`)
  const sources = selected.filter(({ folder }) => folder !== undefined)
  const twin =
    values.out && sources.find(({ name }, index) => sources.findIndex((other) => other.name === name) < index)
  if (twin)
    throw new UsageError(`two packages have a guide "${twin.name}", and --out has room for one. Name it by its path.`)
  const faults: Diagnostic[] = []
  const planned: { job: Job; project: Project }[] = []
  const misnamed: Diagnostic[] = []
  for (const project of new Set(sources.map(({ project }) => project))) {
    const render = targetsOf(project)
    const jobs: Job[] = []
    for (const source of sources.filter((each) => each.project === project)) {
      if (render.length) jobs.push(...jobsFor((await gathering(faults, loadGuides(source, project))) ?? [], render))
      else say(`${relative('.', source.dir)} has no render option, and is passed over.`)
    }
    misnamed.push(...(await new NameCheck({ ...project, render }).faultsOf(jobs)))
    planned.push(...jobs.map((job) => ({ job, project })))
  }
  if (!misnamed.length) faults.push(...(await writePages(planned)))
  throwAny([...faults, ...misnamed])
  say(`Rendered ${counted(planned.length, 'page')}.`)
}

async function writePages(planned: readonly { job: Job; project: Project }[]): Promise<Diagnostic[]> {
  const faults: Diagnostic[] = []
  const indexes = new Map<Target, Project>()
  const writing = forAll(planned, async ({ job, project }) => {
    const recordings = job.guides.map((guide) => ({ guide, transcripts: storedTranscripts(guide) }))
    const changes = await changesOfPage(job, recordings, project)
    applyChanges(changes, project)
    if (changes.notices.length) say(report(changes.notices, process.cwd()))
    if (job.target.format === 'html') indexes.set(job.target, project)
  })
  await gathering(faults, writing)
  for (const [target, project] of indexes) {
    const changes = await gathering(faults, changesOfIndex(target, project))
    if (changes) applyChanges(changes, project)
  }
  return faults
}
