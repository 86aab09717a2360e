import type { Dependencies } from '../../read/load.js'
import type { Batch } from '../../judge/batch.js'
import type { Catalogue } from '../watching/catalogue.js'
import type { Failure, Plan, Requests, TestRequest, Verdict } from '../requests.js'
import type { Schedule } from './schedule.js'
import { TestFile } from './test-file.js'

/** Answers the workers. */
export class Coordinator implements Requests {
  isRunning = false
  private readonly files = new Map<string, TestFile>()
  /** Only in a run that starts guides ahead: a file is then loaded once, for whoever asks first. */
  private plans?: Map<string, Promise<Plan>>
  private waiting?: Schedule['ahead']
  private current?: Batch
  private isCancelled = false

  constructor(
    private readonly catalogue: Catalogue,
    private readonly newBatch: () => Batch,
  ) {}

  get batch(): Batch {
    return (this.current ??= this.newBatch())
  }

  async startBatch(ahead: Schedule['ahead']): Promise<void> {
    await this.endBatch()
    this.isRunning = true
    this.isCancelled = false
    this.waiting = ahead
    this.plans = ahead && new Map()
    if (!ahead?.waitsForTurn) this.startWaiting()
  }

  /** Stops what is left of a Vitest run, and forgets it. */
  async endBatch(): Promise<void> {
    const files = [...this.files.values()]
    this.files.clear()
    this.isRunning = false
    this.current = this.plans = this.waiting = undefined
    await Promise.all(files.map((file) => file.stop()))
  }

  /** Stops the guides of this Vitest run, and those that are yet to load. Their tests are skipped. */
  async cancel(): Promise<void> {
    this.isCancelled = true
    await Promise.all([...this.files.values()].map((file) => file.stop()))
  }

  plan(file: string): Promise<Plan> {
    const plan = this.plans?.get(file) ?? this.load(file)
    this.plans?.set(file, plan)
    // A worker's first question shows that the guides' turn has come.
    this.startWaiting()
    return plan
  }

  judge(file: string, request: TestRequest): Promise<Verdict> {
    return this.files.get(file)!.judge(request)
  }

  finish(file: string): Promise<Failure | undefined> {
    return this.files.get(file)!.finish()
  }

  async stop(file: string): Promise<void> {
    await this.files.get(file)?.stop()
  }

  snapshotPath(file: string): Promise<string> {
    return Promise.resolve(this.files.get(file)?.snapshotPath ?? file)
  }

  readSnapshot(file: string): Promise<string | null> {
    return Promise.resolve(this.files.get(file)?.readSnapshot() ?? null)
  }

  saveSnapshot(file: string, content?: string): Promise<void> {
    return Promise.resolve(this.files.get(file)?.saveSnapshot(content))
  }

  private async load(file: string): Promise<Plan> {
    const testFile = new TestFile(file, this.catalogue.sourceOf(file), this.batch)
    const dependencies: Dependencies = { files: new Set(), searched: new Set() }
    this.files.set(file, testFile)
    const plan = await testFile.plan(dependencies)
    await this.catalogue.note(file, dependencies, testFile.guides)
    if (this.isCancelled) await testFile.stop()
    return plan
  }

  private startWaiting(): void {
    const { files = [], atOnce = 0 } = this.waiting ?? {}
    const queue = files.values()
    this.waiting = undefined
    for (let lane = 0; lane < atOnce; lane++) void this.runAhead(queue)
  }

  private async runAhead(queue: Iterable<string>): Promise<void> {
    const { plans } = this
    for (const file of queue) {
      try {
        if (this.plans === plans) await this.plan(file)
        if (this.plans === plans) await this.files.get(file)!.runAhead()
      } catch {
        // The file's own tests meet the same fault, and report it.
      }
    }
  }
}
