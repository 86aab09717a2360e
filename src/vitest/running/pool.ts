import type { PoolRunnerInitializer, PoolWorker } from 'vitest/node'
import { messageOf } from '../../diagnostics/diagnostic.js'
import { withoutPragmas } from '../private-parts.js'
import type { Answer, Question } from '../requests.js'
import { Round } from './round.js'
import { startThread, type Thread } from './thread.js'

/** Vitest's pool for guides. It can keep a thread ready, since starting one takes longer than a cached guide. */
export class GuidePool implements PoolRunnerInitializer {
  readonly name = 'vitest-guides'

  /** @param round gives the one that is to answer the workers. */
  constructor(
    private readonly round: () => Round,
    private spare?: Thread,
  ) {}

  prepare(): void {
    this.spare ??= startThread()
  }

  async close(): Promise<void> {
    await this.spare?.worker.terminate()
    this.spare = undefined
  }

  createPoolWorker = (): PoolWorker => {
    let thread: Thread
    /** The test files that it has asked about. */
    const files = new Set<string>()
    return {
      name: this.name,
      on: (event, listener) => void thread.worker.on(event, listener),
      off: (event, listener) => void thread.worker.off(event, listener),
      send: (message) => thread.worker.postMessage(withoutPragmas(message)),
      deserialize: (data) => data,
      canReuse: () => true,
      start: () => {
        thread = this.spare ?? startThread()
        this.spare = undefined
        this.answer(thread, files)
        return Promise.resolve(thread.worker.ref())
      },
      stop: async () => {
        const stopping = [...files].map(async (file) => this.round().file(file)?.stop())
        await Promise.all([thread.worker.terminate(), ...stopping])
      },
    }
  }

  private answer({ port }: Thread, files: Set<string>): void {
    port.on('message', ({ id, file, name, args }: Question) => {
      if (name === 'judge') files.add(file!)
      const answer = async (): Promise<unknown> => {
        const asked: unknown = file === undefined ? this.round() : this.round().file(file)
        return await (asked as Record<string, (...all: readonly unknown[]) => unknown> | undefined)?.[name]!(...args)
      }
      answer().then(
        (value) => port.postMessage({ id, value } satisfies Answer),
        (error) => port.postMessage({ id, error: messageOf(error) } satisfies Answer),
      )
    })
    port.unref()
  }
}
