import fs from 'node:fs'
import { join, relative } from 'node:path'
import { throwAny } from '../diagnostics/diagnostic.js'
import { digest } from '../files/store.js'
import { writeAtomically } from '../files/write.js'
import { cacheInputs, skipsCache } from '../judge/cache-key.js'
import { Goldens } from '../judge/goldens/goldens.js'
import { GuideJudge } from '../judge/guide-judge.js'
import { recordingKey, Runner } from '../judge/runner.js'
import type { Guide } from '../model/guide.js'
import { pageName } from '../model/options/page-names.js'
import type { Project } from '../model/project.js'
import { printOutputPackage, type RunFacts } from '../render/output-package.js'
import { mayReplace, mayReplacePage, refusalToReplace, writeOwn } from '../render/ownership/own-files.js'
import type { NewPage } from '../render/ownership/recognise.js'
import type { Page } from '../render/page.js'
import { preparePage } from '../render/prepare.js'
import { render } from '../render/render.js'
import { merged, type Variables } from '../run/environment.js'
import type { Transcript } from '../transcript/transcript.js'
import type { GenFlags } from './flags.js'
import { readRecording, recordingPath } from './recording.js'

interface Result extends RunFacts {
  readonly transcripts: readonly Transcript[]
  /** What was recorded before the guide ran. */
  readonly before?: readonly (Transcript | undefined)[]
  /** The presteps' real values, if the guide ran. */
  readonly variables?: Variables
}

/** `gen` accepts all output, and keeps its own cache: the hash in each recording. */
export function runnerFor({ project, mode, progress }: GenFlags): Runner {
  const onLine = (guide: Guide, _: string, line: string): void => {
    process.stdout.write(`${guide.name}: ${line}\n`)
  }
  return new Runner({
    project: { ...project, cache: 'never', verifyInformationOnly: false },
    update: 'all',
    raw: mode === 'raw',
    progress: progress ? { after: 0, onLine } : undefined,
  })
}

/** Runs one guide in all its scenarios and languages, or takes its recordings, and writes its files. */
export async function generate(guides: readonly Guide[], flags: GenFlags, runner: Runner): Promise<void> {
  const { project, mode, out } = flags
  const results = new Map<string, Result>()
  for (const guide of guides) {
    const key = recordingKey(guide)
    const path = recordingPath(guide, guide === guides[0])
    const hasSteps = guide.steps.length > 0
    const shared = results.get(key)
    const result =
      shared ?? (hasSteps ? await resultOf(guide, path, flags, runner) : { hash: '', presteps: [], transcripts: [] })
    if (!result) continue
    results.set(key, result)

    const prepared = await preparePage(guide, result.transcripts, mode, project, result)
    const page = { ...prepared, variables: mode === 'raw' ? result.variables : undefined }
    if (!shared && result.variables) {
      if (mode === 'raw') process.stdout.write(printOutputPackage(page, result))
      else writeAtomically(path, printOutputPackage(page, result))
    }
    await writePage(join(out ?? guide.dir, pageName(guide, mode)), page, result, project)
  }
}

/** Writes the page and its log, or neither if one would replace a person's file. */
async function writePage(path: string, page: Page, { before = [] }: Result, project: Project): Promise<void> {
  const { guide, layout, transcripts } = page
  const { format } = layout
  const text = await render(page, format)
  const log = join(guide.dir, [guide.scenario, guide.language, 'log.txt'].filter(Boolean).join('_'))
  const logText = await render(page, 'log')
  const earlier = before.filter((each) => each !== undefined)
  const describe = (): NewPage => ({ format, text, guide, recordings: [transcripts, before], earlier })
  if (!(await mayReplacePage(path, text, project, describe))) throw refusalToReplace(path, 'give another -out')
  // Every command may have changed since, so a log that has this name and starts with a prompt is taken for ours.
  if (!(await mayReplace(log, logText, project, (old) => old.startsWith('$ ')))) throw refusalToReplace(log)
  writeOwn(path, text, project)
  writeOwn(log, logText, project)
}

/** There is none for a guide that is skipped, whose files stay as they are. */
async function resultOf(guide: Guide, path: string, flags: GenFlags, runner: Runner): Promise<Result | undefined> {
  const { project, mode, skipCache, debugCache } = flags
  const { presteps } = runner
  const debug = (message: string): unknown =>
    flags.debug && process.stderr.write(`${relative(project.root, guide.dir) || guide.name}: ${message}\n`)
  const inputs = await cacheInputs(guide, project, presteps)
  const hash = digest(inputs)
  if (debugCache)
    writeAtomically(join(project.root, `${guide.name}_${new Date().toISOString().replace(/\D/g, '')}.txt`), inputs)

  const stored = mode !== 'raw' && fs.existsSync(path) ? await readRecording(path, guide, project) : undefined
  // Output that compares equal keeps its recorded text, so the files do not change from run to run.
  const goldens = new Goldens(guide, stored?.transcripts ?? [], 'all')
  const isWhole = stored && !stored.misfits.length && goldens.isComplete()
  if (isWhole && stored.hash === hash && !(skipCache ?? skipsCache(guide.name))) {
    debug('cache hit: will not re-run script')
    return { hash, presteps: stored.presteps, transcripts: stored.transcripts as Transcript[] }
  }

  debug('running script')
  const judge = new GuideJudge(guide, goldens, runner)
  const verdicts = await judge.judgeAll()
  throwAny(verdicts.flatMap((verdict) => (verdict.kind === 'fail' ? verdict.faults : [])))
  const skipped = verdicts
    .filter((_, index) => judge.tests[index]?.kind !== 'left out')
    .find((verdict) => verdict.kind === 'skip')
  if (skipped) {
    process.stderr.write(`${guide.name}: skipped: ${skipped.reason}\n`)
    return undefined
  }

  const versions = await presteps.versionsOf(guide)
  return {
    hash,
    transcripts: goldens.transcripts as Transcript[],
    before: stored?.transcripts,
    variables: merged(judge.variables),
    presteps: judge.variables.map((own, index) => ({ Version: versions[index]!, Variables: Object.keys(own) })),
  }
}
