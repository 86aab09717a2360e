import type { Dependencies } from '../guide/load.js'
import type { Batch } from './batch.js'
import type { Catalogue } from './catalogue.js'
import type { Failure, Plan, Requests, TestRequest, Verdict } from './requests.js'
import { TestFile } from './test-file.js'

/** Answers the workers. */
export class Coordinator implements Requests {
  private readonly files = new Map<string, TestFile>()
  private current?: Batch

  constructor(
    private readonly catalogue: Catalogue,
    private readonly newBatch: () => Batch,
  ) {}

  get batch(): Batch {
    return (this.current ??= this.newBatch())
  }

  /** Stops what is left of a Vitest run, and forgets it. */
  async endBatch(): Promise<void> {
    const files = [...this.files.values()]
    this.files.clear()
    this.current = undefined
    await Promise.all(files.map((file) => file.stop()))
  }

  async plan(file: string): Promise<Plan> {
    const source = this.catalogue.sourceOf(file)
    const testFile = new TestFile(file, source, this.batch)
    const dependencies: Dependencies = { files: new Set(), searched: new Set() }
    this.files.set(file, testFile)
    const plan = await testFile.plan(dependencies)
    await this.catalogue.note(file, dependencies, testFile.guides)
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
}
