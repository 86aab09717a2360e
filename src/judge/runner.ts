import { type Diagnostic, distinct, type Position } from '../diagnostics/diagnostic.js'
import type { Store } from '../files/store.js'
import { Observation, type Usage } from '../machine/host/own-command/observation.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import type { BlockChange } from '../page/update/changes.js'
import type { CacheNotice } from '../run/caches/caches.js'
import { GuideRun, type RunOptions } from '../run/guide-run.js'
import type { Resuming } from '../run/parked.js'
import { Presteps } from '../run/presteps/presteps.js'
import { behaviourOf } from './cache-key.js'
import type { Update } from './goldens/goldens.js'
import { Resumer, type Watching } from './resuming/resumer.js'
import { type Company, type Selection, SharedRuns } from './shared-runs.js'

export interface RunnerOptions {
  readonly project: Project
  readonly update: Update
  readonly isCI?: boolean
  /** For each file, the lines by which the user has named tests, as in `page.md:12`. */
  readonly namedLines?: ReadonlyMap<string, readonly number[]>
  /** Without it, a chapter's run goes no further than that chapter needs. */
  readonly selection?: Selection
  /** In watch mode: where green runs on the host are remembered. */
  readonly memory?: Store
  /** The user has asked for this very run, so every step really runs, whatever is remembered of it. */
  readonly isAskedAgain?: boolean
  /** Count what the project's own commands run of its code. */
  readonly withCoverage?: boolean
  /** Is told what the project's own commands have used for a guide, whether it ran or was cached. */
  readonly onUsage?: (guide: Guide, usage: Usage) => void
  /** In watch mode: what lets a run go on from an earlier one. */
  readonly watching?: Watching
  /** Keep the real values of variables and of `RandomReplace` statements. */
  readonly raw?: boolean
  /** Gets the output of each step that has run for `after` milliseconds, a line at a time. */
  readonly progress?: { readonly after: number; readonly onLine: (guide: Guide, step: string, line: string) => void }
  /** Is told of a page just before accepted output is written into it. */
  readonly onRewrite?: (file: string, content: Buffer) => void
}

/** Starts the runs of guides that are judged together, and holds what those share. */
export class Runner {
  readonly project: Project
  readonly presteps: Presteps
  /** What the author is to be told at the end, though it fails nothing. */
  readonly notices: Diagnostic[] = []
  /** The blocks into which `-u` has written. */
  readonly changes: BlockChange[] = []
  /** The guides whose first steps did not run again, each with how many. */
  readonly resumed = new Map<Guide, number>()
  readonly chapters = new SharedRuns((guide, until) => this.followed(guide, until, false))
  readonly resumer?: Resumer
  private readonly told = new Set<Diagnostic>()
  private slowest?: CacheNotice
  private readonly shared = new Map<string, GuideRun>()

  constructor(readonly options: RunnerOptions) {
    const { project, watching, isAskedAgain = false } = options
    this.project = project
    this.presteps = new Presteps(project)
    const start = (guide: Guide, resuming: Resuming): GuideRun => this.start(guide, { resuming })
    const isAccepting = options.update === 'all'
    this.resumer =
      watching && new Resumer(watching, { project, presteps: this.presteps, isAskedAgain, isAccepting, start })
  }

  /** Whether the user has named the test at this place by its line. */
  isNamed({ file, line }: Position): boolean {
    return this.options.namedLines?.get(file)?.includes(line) ?? false
  }

  /** A run of the guide. Languages that do and record the very same things share one, and so do chapters. */
  runOf(guide: Guide, until: number, company?: Company): GuideRun {
    if (guide.chapter) return this.chapters.runOf(guide, until, company?.furthest)
    if (guide.languages.length < 2) return this.followed(guide, until, false)
    const key = JSON.stringify([guide.dir, until, recordingKey(guide)])
    if (!this.shared.has(key)) this.shared.set(key, this.followed(guide, until, false))
    return this.shared.get(key)!
  }

  /** A run in which every step is carried out, and that is shared with no other. */
  freshRun(guide: Guide, until?: number): GuideRun {
    return this.followed(guide, until, true)
  }

  /** Those of the faults that have not been given out yet. Guides that share a run have the same ones. */
  untold(faults: readonly Diagnostic[]): Diagnostic[] {
    const fresh = faults.filter((each) => !this.told.has(each))
    for (const each of fresh) this.told.add(each)
    return distinct(fresh)
  }

  private followed(guide: Guide, until: number | undefined, isFresh: boolean): GuideRun {
    const { progress } = this.options
    const own = progress && {
      after: progress.after,
      onLine: (step: string, line: string) => progress.onLine(guide, step, line),
    }
    return this.start(guide, { until, progress: own, resuming: this.resumer?.resumingFor(guide, isFresh) })
  }

  private start(guide: Guide, options: RunOptions): GuideRun {
    const { project, raw, withCoverage = false } = this.options
    const own = {
      raw,
      observation: new Observation(withCoverage),
      onNotice: (notice: CacheNotice) => this.note(notice),
    }
    return new GuideRun(guide, project, this.presteps, { ...options, ...own })
  }

  /** The remedy for a slow run is the same for every guide, so only the slowest gives it. */
  private note(notice: CacheNotice): void {
    const { slowest } = this
    if (notice.code === 'slow') {
      if (slowest && slowest.milliseconds! >= notice.milliseconds!) return
      if (slowest) this.notices.splice(this.notices.indexOf(slowest), 1)
      this.slowest = notice
    }
    this.notices.push(notice)
  }
}

/** Equal for two guides of one folder whose runs give the same transcripts. */
export function recordingKey(guide: Guide): string {
  const recordsBefore = guide.steps.map((step) => step.kind === 'upload' && step.recordsBefore)
  return JSON.stringify([guide.scenario, behaviourOf(guide), recordsBefore])
}
