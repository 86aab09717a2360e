import type { Failure, Plan, Requests, TestRequest, TestResults } from '../requests.js'
import type { Round } from './round.js'
import type { Ahead } from './schedule.js'
import type { TestFile } from './test-file.js'

/** `listing` is a round that Vitest has not announced, as when it collects tests for `vitest list`. */
type State = { readonly name: 'idle' } | { readonly name: 'listing' | 'running'; readonly round: Round }

/** Answers the workers, from the round that is under way. */
export class Coordinator implements Requests {
  private state: State = { name: 'idle' }

  constructor(private readonly newRound: (ahead?: Ahead) => Round) {}

  get isRunning(): boolean {
    return this.state.name === 'running'
  }

  get round(): Round | undefined {
    return this.state.name === 'idle' ? undefined : this.state.round
  }

  async startRound(ahead?: Ahead): Promise<void> {
    await this.endRound()
    this.state = { name: 'running', round: this.newRound(ahead) }
  }

  /** Stops what is left of the round, and forgets it. */
  async endRound(): Promise<void> {
    const { round } = this
    this.state = { name: 'idle' }
    await round?.stop()
  }

  ready(files: readonly string[]): Promise<readonly string[]> {
    return this.round?.ready(files) ?? Promise.resolve(files)
  }

  async cancel(): Promise<void> {
    await this.round?.stop()
  }

  plan(file: string): Promise<Plan> {
    if (this.state.name === 'idle') this.state = { name: 'listing', round: this.newRound() }
    return this.state.round.plan(file)
  }

  judge(file: string, request: TestRequest): Promise<TestResults> {
    return this.file(file)!.judge(request)
  }

  finish(file: string): Promise<Failure | undefined> {
    return this.file(file)!.finish()
  }

  async stop(file: string): Promise<void> {
    await this.file(file)?.stop()
  }

  snapshotPath(file: string): Promise<string> {
    return Promise.resolve(this.file(file)?.snapshotFile ?? file)
  }

  readSnapshot(file: string): Promise<string | null> {
    return Promise.resolve(this.file(file)?.readSnapshot() ?? null)
  }

  saveSnapshot(file: string, content?: string): Promise<void> {
    return Promise.resolve(this.file(file)?.saveSnapshot(content))
  }

  private file(path: string): TestFile | undefined {
    return this.round?.file(path)
  }
}
