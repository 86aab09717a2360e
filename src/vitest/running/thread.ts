import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads'

export interface Thread {
  readonly worker: Worker
  /** Where its questions arrive. */
  readonly port: MessagePort
}

/** Starts a worker, which does not yet keep this process alive. */
export function startThread(): Thread {
  const { port1, port2 } = new MessageChannel()
  const worker = new Worker(new URL('../worker/worker.js', import.meta.url), {
    workerData: port2,
    transferList: [port2],
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 8 },
  })
  worker.unref()
  return { worker, port: port1 }
}
