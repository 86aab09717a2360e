// Keeps the pages of the `render` option up to date.
import { relative } from 'node:path'
import { withOwnCommand } from '../../diagnostics/advice.js'
import { type Diagnostic, gathering, startOf, throwAny } from '../../diagnostics/diagnostic.js'
import { report } from '../../files/report.js'
import { holds } from '../../files/write.js'
import type { Snapshots } from '../../judge/goldens/snapshots.js'
import type { GuideJudge } from '../../judge/guide-judge.js'
import type { Runner, RunnerOptions } from '../../judge/runner.js'
import type { Guide } from '../../model/guide.js'
import type { Transcript } from '../../transcript/transcript.js'
import { isPicture } from '../pictures/find.js'
import { type RecordedGuide, renderGuide } from '../render.js'
import { applyChanges, type Changes, changesOfIndex, changesOfPage } from './changes.js'
import { type Job, jobsFor, NameCheck } from './files.js'

const nameChecks = new WeakMap<Runner, NameCheck>()

/**
 * Makes the pages of one prose file. One that is stale, and may not be rewritten, is a fault.
 * A page is made when one of its scenarios was green, and each of the others was green too or is recorded and did not run.
 * @param before the snapshots as they were before the run, from which the pages that are there were made.
 */
export async function publishPages(judges: readonly GuideJudge[], before: Snapshots, runner: Runner): Promise<void> {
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
    const changes = await gathering(faults, changesOfPage(job, recordings, project, before))
    if (!changes) continue
    runner.notices.push(...changes.notices)
    const at = startOf(job.guides[0]!.prose.file)
    for (const message of keepCurrent(changes, options)) faults.push({ code: 'stale-page', at, message })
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

/** Makes the index of each folder of `html` pages. @returns a message for each that is not current, and may not be rewritten. */
export async function publishIndexes(options: RunnerOptions): Promise<string[]> {
  const { project } = options
  const messages: string[] = []
  for (const target of project.render.filter(({ format }) => format === 'html')) {
    const faults: Diagnostic[] = []
    const changes = await gathering(faults, changesOfIndex(target, project))
    messages.push(...(changes ? keepCurrent(changes, options) : [report(faults, project.root)]))
  }
  return messages
}

/** @returns a message for each file that is stale, and may not be rewritten. */
function keepCurrent(changes: Changes, { project, update, isCI }: RunnerOptions): string[] {
  if (update === 'all' || (update === 'new' && !isCI)) {
    applyChanges(changes, project)
    return []
  }
  return [...changes.files].flatMap(([path, content]) => {
    // A checkout on Windows may have changed a page's line ends.
    if (content !== undefined && holds(path, content)) return []
    if (typeof content === 'string' && holds(path, content.replaceAll('\n', '\r\n'))) return []
    const what = `the ${isPicture(path) ? 'picture' : 'page'} ${relative(project.root, path)}`
    const problem = content === undefined ? 'is no longer used' : 'is stale or missing'
    return withOwnCommand(`${what} ${problem}. Run "vitest run" on your own machine, and commit it.`)
  })
}
