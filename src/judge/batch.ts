import type { Diagnostic } from '../files/diagnostic.js'
import type { Store } from '../files/store.js'
import { Observation, type Usage } from '../machine/host/own-command/observation.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { GuideRun } from '../run/guide-run.js'
import { Presteps } from '../run/presteps.js'
import { behaviourOf } from './cache-key.js'
import type { Update } from './goldens/goldens.js'

export interface BatchSettings {
  readonly project: Project
  readonly update: Update
  readonly isCI?: boolean
  /** In watch mode: where green runs on the host are remembered. */
  readonly memory?: Store
  /** The user has asked for this very run, so every step really runs, whatever is remembered of it. */
  readonly isAskedAgain?: boolean
  /** Count what the project's own commands run of its code. */
  readonly withCoverage?: boolean
  /** Is told what the project's own commands have used for a guide, whether it ran or was cached. */
  readonly onUsage?: (guide: Guide, usage: Usage) => void
  /** Keep the real values of variables and of `RandomReplace` statements. */
  readonly raw?: boolean
  /** Gets the output of each step that has run for `after` milliseconds, a line at a time. */
  readonly progress?: { readonly after: number; readonly onLine: (guide: Guide, step: string, line: string) => void }
  /** Is told of a page just before accepted output is written into it. */
  readonly onRewrite?: (file: string, content: Buffer) => void
}

/** What guides share that are judged together, as in one run of Vitest. */
export class Batch {
  readonly presteps: Presteps
  /** What the author is to be told at the end, though it fails nothing. */
  readonly notices: Diagnostic[] = []
  private readonly shared = new Map<string, GuideRun>()

  constructor(readonly settings: BatchSettings) {
    this.presteps = new Presteps(settings.project)
  }

  /** A run of the guide. Languages that do and record the very same things share one. */
  runOf(guide: Guide, until: number): GuideRun {
    if (guide.languages.length < 2) return this.freshRun(guide, until)
    const key = JSON.stringify([guide.dir, until, recordingKey(guide)])
    if (!this.shared.has(key)) this.shared.set(key, this.freshRun(guide, until))
    return this.shared.get(key)!
  }

  freshRun(guide: Guide, until?: number): GuideRun {
    const { project, raw, progress, withCoverage = false } = this.settings
    const own = progress && {
      after: progress.after,
      onLine: (step: string, line: string) => progress.onLine(guide, step, line),
    }
    const observation = new Observation(withCoverage)
    return new GuideRun(guide, project, this.presteps, { until, raw, progress: own, observation })
  }
}

/** Equal for two guides of one folder whose runs give the same transcripts. */
export function recordingKey(guide: Guide): string {
  const recordsBefore = guide.steps.map((step) => step.kind === 'upload' && step.recordsBefore)
  return JSON.stringify([guide.scenario, behaviourOf(guide), recordsBefore])
}
