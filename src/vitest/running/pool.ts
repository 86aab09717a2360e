import { MessageChannel, Worker } from 'node:worker_threads'
import type { PoolRunnerInitializer, PoolWorker } from 'vitest/node'
import { messageOf } from '../../files/diagnostic.js'
import { withoutPragmas } from '../private-parts.js'
import type { Answer, Question, Requests } from '../requests.js'

interface Thread {
  readonly worker: Worker
  /** The test files that it has asked about. */
  readonly files: Set<string>
}

/** Vitest's pool for guides. It can keep a thread ready, since starting one takes longer than a cached guide. */
export class GuidePool implements PoolRunnerInitializer {
  readonly name = 'vitest-guides'
  private spare?: Thread

  constructor(private readonly requests: Requests) {}

  prepare(): void {
    this.spare ??= this.spawn()
    this.spare.worker.unref()
  }

  async close(): Promise<void> {
    await this.spare?.worker.terminate()
    this.spare = undefined
  }

  createPoolWorker = (): PoolWorker => {
    let thread: Thread
    return {
      name: this.name,
      on: (event, listener) => void thread.worker.on(event, listener),
      off: (event, listener) => void thread.worker.off(event, listener),
      send: (message) => thread.worker.postMessage(withoutPragmas(message)),
      deserialize: (data) => data,
      canReuse: () => true,
      start: () => {
        thread = this.spare ?? this.spawn()
        this.spare = undefined
        return Promise.resolve(thread.worker.ref())
      },
      stop: async () => {
        const stopping = [...thread.files].map((file) => this.requests.stop(file))
        await Promise.all([thread.worker.terminate(), ...stopping])
      },
    }
  }

  private spawn(): Thread {
    const { port1, port2 } = new MessageChannel()
    const worker = new Worker(new URL('../worker/worker.js', import.meta.url), {
      workerData: port2,
      transferList: [port2],
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 8 },
    })
    const files = new Set<string>()
    port1.on('message', ({ id, name, args }: Question) => {
      if (name === 'judge') files.add(args[0] as string)
      const answer = async (): Promise<unknown> =>
        (this.requests[name] as (...all: readonly unknown[]) => Promise<unknown>)(...args)
      answer().then(
        (value) => port1.postMessage({ id, value } satisfies Answer),
        (error) => port1.postMessage({ id, error: messageOf(error) } satisfies Answer),
      )
    })
    port1.unref()
    return { worker, files }
  }
}
