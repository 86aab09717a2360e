import type { Store } from '../files/store.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { behaviourOf } from './cache-key.js'
import { GuideRun, type RunOptions } from '../run/guide-run.js'
import { Presteps } from '../run/presteps.js'

export interface BatchSettings {
  readonly project: Project
  /** Vitest's snapshot mode. */
  readonly update: 'all' | 'new' | 'none'
  readonly namePattern?: RegExp
  readonly isCI: boolean
  /** In watch mode: where green runs on the host are remembered. */
  readonly memory?: Store
  /** In watch mode: where live output goes. */
  readonly log?: (line: string) => void
  /** Is told of a test file just before it is rewritten. */
  readonly onRewrite: (file: string, content: Buffer) => void
}

const LIVE_AFTER_MILLISECONDS = 3000

/** What the guides of one Vitest run share. */
export class Batch {
  readonly presteps: Presteps
  private readonly shared = new Map<string, GuideRun>()

  constructor(readonly settings: BatchSettings) {
    this.presteps = new Presteps(settings.project)
  }

  /** Whether a page that is out of date fails, instead of being rewritten. */
  get onlyChecksPages(): boolean {
    const { update, isCI } = this.settings
    return update === 'none' || (isCI && update !== 'all')
  }

  /** A run of the guide. Languages that do the very same things share one. */
  runOf(guide: Guide, until: number): GuideRun {
    if (guide.languages.length < 2) return this.freshRun(guide, until)
    const key = JSON.stringify([guide.dir, guide.scenario, until, behaviourOf(guide)])
    if (!this.shared.has(key)) this.shared.set(key, this.freshRun(guide, until))
    return this.shared.get(key)!
  }

  freshRun(guide: Guide, until?: number): GuideRun {
    const { project, log } = this.settings
    const progress: RunOptions['progress'] = log && {
      after: LIVE_AFTER_MILLISECONDS,
      onLine: (step, line) => log(`${guide.name} > ${step}: ${line}`),
    }
    return new GuideRun(guide, project, this.presteps, { until, progress })
  }
}
