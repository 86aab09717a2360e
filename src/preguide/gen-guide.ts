import fs from 'node:fs'
import { join, relative } from 'node:path'
import { type Diagnostic, throwAny } from '../files/diagnostic.js'
import { digest } from '../files/store.js'
import { writeAtomically } from '../files/write.js'
import type { Guide } from '../model/guide.js'
import { printOutputPackage, type RunFacts } from '../render/output-package.js'
import { pageName } from '../render/page.js'
import { preparePage } from '../render/prepare.js'
import { render } from '../render/render.js'
import { behaviourOf, cacheInputs, skipsCache } from '../judge/cache-key.js'
import type { Variables } from '../run/environment.js'
import { GuideRun } from '../run/guide-run.js'
import type { Presteps } from '../run/presteps.js'
import { fits } from '../judge/goldens/snapshots.js'
import { judgeTranscript } from '../judge/mismatch.js'
import type { Transcript } from '../transcript/transcript.js'
import { say } from '../cli/command.js'
import type { GenSettings } from '../cli/commands/gen-flags.js'
import { readRecording, recordingPath } from './recording.js'

interface Result extends RunFacts {
  readonly transcripts: readonly Transcript[]
  /** The presteps' real values, if the guide ran. */
  readonly variables?: Variables
}

/** Runs one guide in all its scenarios and languages, or takes its recordings, and writes its files. */
export async function generate(guides: readonly Guide[], settings: GenSettings, presteps: Presteps): Promise<void> {
  const { project, mode, out } = settings
  const results = new Map<string, Result>()
  for (const guide of guides) {
    const key = `${guide.scenario} ${behaviourOf(guide)} ${guide.steps.map((step) => step.kind === 'upload' && step.recordsBefore).join()}`
    const path = recordingPath(guide, guide === guides[0])
    const hasSteps = guide.steps.length > 0
    const shared = results.get(key)
    const result =
      shared ??
      (hasSteps ? await resultOf(guide, path, settings, presteps) : { hash: '', presteps: [], transcripts: [] })
    results.set(key, result)

    const prepared = await preparePage(guide, result.transcripts, mode, project, result)
    const page = { ...prepared, variables: mode === 'raw' ? result.variables : undefined }
    if (!shared && result.variables) {
      if (mode === 'raw') process.stdout.write(printOutputPackage(page, result))
      else writeAtomically(path, printOutputPackage(page, result))
    }
    writeAtomically(join(out ?? guide.dir, pageName(guide, mode)), await render(page, mode))
    const log = [guide.scenario, guide.language, 'log.txt'].filter(Boolean).join('_')
    if (hasSteps) writeAtomically(join(guide.dir, log), await render(page, 'log'))
  }
}

async function resultOf(guide: Guide, path: string, settings: GenSettings, presteps: Presteps): Promise<Result> {
  const { project, mode, skipCache, debugCache, progress } = settings
  const debug = (message: string): unknown =>
    settings.debug && process.stderr.write(`${relative(project.root, guide.dir) || guide.name}: ${message}\n`)
  const inputs = await cacheInputs(guide, project, presteps)
  const hash = digest(inputs)
  if (debugCache)
    writeAtomically(join(project.root, `${guide.name}_${new Date().toISOString().replace(/\D/g, '')}.txt`), inputs)

  const raw = mode === 'raw'
  const stored = !raw && fs.existsSync(path) ? await readRecording(path, guide, project) : undefined
  const isWhole =
    stored && !stored.misfits.length && guide.steps.every((step, index) => fits(step, stored.transcripts[index]!))
  if (isWhole && stored.hash === hash && !skipCache && !skipsCache(guide.name)) {
    debug('cache hit: will not re-run script')
    return { hash, presteps: stored.presteps, transcripts: stored.transcripts as Transcript[] }
  }

  debug('running script')
  const onLine = (_: string, line: string): void => say(`${guide.name}: ${line}`)
  const run = new GuideRun(guide, project, presteps, { raw, progress: progress ? { after: 0, onLine } : undefined })
  await run.finished
  const outcomes = await Promise.all([...guide.steps, ...guide.checks].map((_, index) => run.outcome(index)))
  throwAny(
    outcomes.flatMap((outcome): readonly Diagnostic[] => (outcome.status === 'failed' ? outcome.diagnostics : [])),
  )

  const variables = Object.assign({}, ...run.variables) as Variables
  const transcripts = guide.steps.map((step, index) => {
    const { transcript } = outcomes[index] as { transcript: Transcript }
    const before = stored?.transcripts[index]
    // Output that compares equal keeps its recorded text, so the files do not change from run to run.
    return before ? judgeTranscript(step, before, transcript, { functions: project, variables }).merged : transcript
  })
  const versions = await presteps.versionsOf(guide)
  return {
    hash,
    transcripts,
    variables,
    presteps: run.variables.map((own, index) => ({ Version: versions[index]!, Variables: Object.keys(own) })),
  }
}
