// Keeps the pages of the `render` option up to date.
import { join, relative } from 'node:path'
import { type Diagnostic, gathering, startOf, throwAny } from '../../diagnostics/diagnostic.js'
import { holds, removeFile, writeAtomically } from '../../files/write.js'
import type { GuideJudge } from '../../judge/guide-judge.js'
import type { Runner, RunnerOptions } from '../../judge/runner.js'
import type { Guide } from '../../model/guide.js'
import type { Transcript } from '../../transcript/transcript.js'
import { INDEX } from '../page.js'
import { isPicture } from '../pictures/find.js'
import { type RecordedGuide, renderGuide, renderIndex } from '../render.js'
import { type Files, filesOf, type Job, jobsFor, NameCheck } from './files.js'

const nameChecks = new WeakMap<Runner, NameCheck>()

/**
 * Makes the pages of one prose file. One that is stale, and may not be rewritten, is a fault.
 * A page is made when one of its scenarios was green, and each of the others was green too or is recorded and did not run.
 */
export async function publishPages(judges: readonly GuideJudge[], runner: Runner): Promise<void> {
  const { project, options } = runner
  const faults: Diagnostic[] = []
  const sound = new Map<Guide, RecordedGuide>()
  for (const { guide, goldens, isGreen, hasFailed } of judges) {
    if (!isRenderable(guide) || hasFailed || !goldens.isComplete()) continue
    const transcripts = goldens.transcripts as Transcript[]
    const isChecked = !isGreen || !needsOutput(guide)
    if (isChecked || (await gathering(faults, renderGuide(guide, transcripts, 'markdown', project))) !== undefined)
      sound.set(guide, { guide, transcripts })
  }
  const green = new Set(judges.filter(({ isGreen }) => isGreen).map(({ guide }) => guide))
  const isDue = ({ guides }: Job): boolean =>
    guides.some((guide) => green.has(guide)) && guides.every((guide) => sound.has(guide))
  const guides = judges.map(({ guide }) => guide)
  const jobs = jobsFor(guides, project.render).filter(isDue)

  const misnamed = jobs.length ? await nameCheckOf(runner).faultsOf(jobs) : []
  for (const job of misnamed.length ? [] : jobs) {
    const recordings = job.guides.map((guide) => sound.get(guide)!)
    const files = await gathering(faults, filesOf(job, recordings, project))
    const at = startOf(job.guides[0]!.prose.file)
    if (files)
      faults.push(
        ...keepCurrent(files, job.target.out, options).map((message): Diagnostic => ({
          code: 'stale-page',
          at,
          message,
        })),
      )
  }
  throwAny([...faults, ...misnamed])
}

/** Prose whose own blocks are the steps is a page already. */
export function isRenderable({ pages, prose }: Guide): boolean {
  return !pages.some(({ file }) => file === prose.file)
}

/** These two can be checked only against recorded output. */
function needsOutput({ prose }: Guide): boolean {
  return prose.parts.some(
    (part) =>
      part.kind === 'outref' || (part.kind === 'step' && part.decorators.some(({ name }) => name === 'between')),
  )
}

function nameCheckOf(runner: Runner): NameCheck {
  if (!nameChecks.has(runner)) nameChecks.set(runner, new NameCheck(runner.project))
  return nameChecks.get(runner)!
}

/** Makes the index of each folder of `html` pages. @returns a message for each that is stale, and may not be rewritten. */
export async function publishIndexes(options: RunnerOptions): Promise<string[]> {
  const { project } = options
  const messages: string[] = []
  for (const target of project.render.filter(({ format }) => format === 'html')) {
    const files = new Map([[join(target.out, INDEX), await renderIndex(project, target)]])
    messages.push(...keepCurrent(files, target.out, options))
  }
  return messages
}

export function writeFiles(files: Files, out: string): void {
  for (const [path, content] of files) {
    if (content === undefined) removeFile(path, out)
    else writeAtomically(path, content)
  }
}

/** @returns a message for each file that is stale, and may not be rewritten. */
function keepCurrent(files: Files, out: string, { project, update, isCI }: RunnerOptions): string[] {
  if (update === 'all' || (update === 'new' && !isCI)) {
    writeFiles(files, out)
    return []
  }
  return [...files].flatMap(([path, content]) => {
    // A checkout on Windows may have changed a page's line ends.
    if (content !== undefined && holds(path, content)) return []
    if (typeof content === 'string' && holds(path, content.replaceAll('\n', '\r\n'))) return []
    const what = `the ${isPicture(path) ? 'picture' : 'page'} ${relative(project.root, path)}`
    const problem = content === undefined ? 'is no longer used' : 'is stale or missing'
    return `${what} ${problem}. Run "vitest run" on your own machine, and commit it.`
  })
}
