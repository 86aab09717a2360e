import { EventEmitter, once } from 'node:events'
import { withKnownFailures } from '../../judge/known/mark.js'
import { recordingKey, Runner } from '../../judge/runner.js'
import { loadGuidesOrNone } from '../../read/load.js'
import { noDependencies } from '../../read/reading.js'
import type { Plan, RoundRequests } from '../requests.js'
import type { Catalogue } from '../watching/catalogue.js'
import type { Ahead } from './schedule.js'
import { TestFile } from './test-file.js'

/**
 * A round is `waiting` until the guides' turn comes. Once it is `stopped`, files still load, since a worker may ask for
 * them, but their tests are skipped.
 */
type State = 'waiting' | 'running' | 'stopped'

/** The guides' part in one run of Vitest. In watch mode there is a round for each change. */
export class Round implements RoundRequests {
  private state: State = 'waiting'
  private readonly files = new Map<string, TestFile>()
  /** When guides are started ahead, a file is loaded once, for whoever asks first. */
  private readonly plans = new Map<string, Promise<Plan>>()
  /** The files whose guides are to run ahead, and have not yet ended. */
  private readonly unended: Set<string>
  private readonly events = new EventEmitter<{ end: [] }>()

  /** @param ahead is missing when only a test may start its guide. */
  constructor(
    readonly runner: Runner,
    private readonly catalogue: Catalogue,
    private readonly namePattern?: RegExp,
    private readonly ahead?: Ahead,
  ) {
    this.unended = new Set(ahead?.files)
    if (ahead && !ahead.waitsForTurn) this.start()
  }

  get snapshotsInUse(): string[] {
    return [...this.files.values()].flatMap(({ snapshotInUse }) => snapshotInUse ?? [])
  }

  file(path: string): TestFile | undefined {
    return this.files.get(path)
  }

  /** Waits for some of the files' guides to end. The last file keeps no other waiting, and is reported on as it runs. */
  async ready(paths: readonly string[]): Promise<readonly string[]> {
    // A worker's first question shows that the guides' turn has come.
    if (this.state === 'waiting') this.start()
    while (paths.length > 1 && paths.every((path) => this.unended.has(path))) await once(this.events, 'end')
    return paths.length > 1 ? paths.filter((path) => !this.unended.has(path)) : paths
  }

  plan(path: string): Promise<Plan> {
    const plan = this.plans.get(path) ?? this.load(path)
    if (this.ahead) this.plans.set(path, plan)
    return plan
  }

  async stop(): Promise<void> {
    this.state = 'stopped'
    this.unended.clear()
    this.events.emit('end')
    await Promise.all([...this.files.values()].map((file) => file.stop()))
  }

  /** Stops the guides of a file that would now run anything else than what was loaded from it. */
  async stopIfOutdated(path: string): Promise<void> {
    const file = this.files.get(path)
    if (!file?.guides.length) return
    const current = await loadGuidesOrNone(this.catalogue.sourceOf(path), this.runner.project, { only: path })
    const keys = current.map((guide) => recordingKey(withKnownFailures(guide, this.runner)))
    if (keys.join() !== file.guides.map(recordingKey).join()) await file.stop()
  }

  private start(): void {
    this.state = 'running'
    const { files = [], atOnce = 0 } = this.ahead ?? {}
    const queue = files.entries()
    for (let lane = 0; lane < atOnce; lane++) void this.runAhead(queue)
  }

  private async load(path: string): Promise<Plan> {
    const { catalogue, namePattern } = this
    const file = new TestFile(path, catalogue.sourceOf(path), this.runner)
    const dependencies = noDependencies()
    this.files.set(path, file)
    const plan = await file.plan(dependencies, namePattern)
    await catalogue.note(path, dependencies, file.guides)
    if (this.state === 'stopped') await file.stop()
    return plan
  }

  private async loadAhead(path: string): Promise<void> {
    // Whoever asks for the plan next meets any fault.
    if (this.state === 'running') await this.plan(path).catch(() => {})
  }

  private async runAhead(queue: Iterable<[number, string]>): Promise<void> {
    const { files, atOnce } = this.ahead!
    for (const [index, path] of queue) {
      if (this.state === 'stopped') return
      try {
        await this.plan(path)
        // A guide of the next turn is loaded while this one waits for its commands.
        const later = files[index + atOnce]
        if (later !== undefined) setImmediate(() => void this.loadAhead(later))
        await this.files.get(path)!.runAhead()
      } catch {
        // The file's own tests meet the same fault, and report it.
      }
      this.unended.delete(path)
      this.events.emit('end')
    }
  }
}
