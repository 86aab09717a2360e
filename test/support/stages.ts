// Drives the built stages in this process, which is quicker than starting Vitest for each case.
import { GuideError } from '../../dist/diagnostics/diagnostic.js'
import { report } from '../../dist/files/report.js'
import { discover } from '../../dist/read/discover.js'
import { loadGuides } from '../../dist/read/load.js'
import { resolveProject } from '../../dist/model/project.js'
import { renderGuide } from '../../dist/render/render.js'
import { GuideRun } from '../../dist/run/guide-run.js'
import { Presteps } from '../../dist/run/presteps/presteps.js'
import { Folder, guide } from './folder'
import { IMAGE } from './tools'

/** To run on a machine, a script needs the fields of `on`, and the plugin needs `options`. */
export const MACHINES = [
  { machine: 'host', on: {}, options: {} },
  { machine: 'sandbox', on: {}, options: { sandbox: true } },
  { machine: 'docker', on: { Image: IMAGE }, options: {} },
]

/** Every scenario and language of the first guide among the files. */
export async function load(files, options = {}) {
  const folder = files instanceof Folder ? files : new Folder(files)
  const project = resolveProject(folder.root, options)
  const [source] = await discover(project)
  const guides = await loadGuides(source, project)
  return { folder, project, guides, guide: guides[0] }
}

/** What an author reads of the faults in some files. */
export async function faults(files, options = {}) {
  const folder = new Folder(files)
  try {
    await load(folder, options)
  } catch (error) {
    if (error instanceof GuideError) return report(error.diagnostics, folder.root)
    throw error
  }
  throw new Error('the guide has no fault')
}

export function start(loaded, options) {
  return new GuideRun(loaded.guide, loaded.project, new Presteps(loaded.project), options)
}

export async function resultOf(run, { guide, folder }) {
  await run.finished
  const outcomes = await Promise.all([...guide.steps, ...guide.checks].map((_, index) => run.outcome(index)))
  const transcripts = outcomes.slice(0, guide.steps.length).map(({ transcript }) => transcript)
  const exchanges = transcripts.flatMap((transcript) => transcript?.exchanges ?? [])
  return {
    statuses: outcomes.map(({ status }) => status),
    failure: report(
      outcomes.flatMap(({ diagnostics = [] }) => diagnostics),
      folder.root,
    ),
    transcripts,
    exchanges,
    outputs: exchanges.map(({ output }) => output),
  }
}

export async function runFiles(files, options = {}) {
  const loaded = await load(files, options)
  const result = await resultOf(start(loaded), loaded)
  return {
    ...loaded,
    ...result,
    page: (format) => renderGuide(loaded.guide, result.transcripts, format, loaded.project),
  }
}

export function run(script, options) {
  return runFiles(guide('g', script), options)
}

/** The output of each statement of a script that must pass. */
export async function outputsOf(script, options) {
  const { failure, outputs } = await run(script, options)
  if (failure) throw new Error(failure)
  return outputs
}

/** The ways to run a guide, with some options of the plugin given once. */
export function stagesWith(given) {
  const withGiven = (stage) => (input, options) => stage(input, { ...given, ...options })
  return { run: withGiven(run), runFiles: withGiven(runFiles), outputsOf: withGiven(outputsOf) }
}
