import { Worker } from 'node:worker_threads'
import { LIMITS } from '../files/limits.js'

export type Evaluation = { json: string } | { error: string } | { stopped: 'timeout' | 'crash' }

let thread: Worker | undefined
let queue: Promise<unknown> = Promise.resolve()

/** Starts the evaluator, which takes about half a second, unless it is running. It never keeps the process alive. */
export function startEvaluator(): Worker {
  if (thread) return thread
  const started = new Worker(new URL('./evaluator-thread.js', import.meta.url), {
    execArgv: [],
    // Go prints its goroutines when it crashes. These streams are never read.
    stdout: true,
    stderr: true,
  })
  started.on('error', () => forget(started)).on('exit', () => forget(started))
  started.unref()
  return (thread = started)
}

/** Evaluates one CUE text. Calls take turns, and each has the whole time limit. */
export function evaluate(source: string): Promise<Evaluation> {
  const result = queue.then(() => ask(startEvaluator(), source))
  queue = result
  return result
}

function forget(worker: Worker): void {
  if (thread === worker) thread = undefined
}

function ask(worker: Worker, source: string): Promise<Evaluation> {
  return new Promise((resolve) => {
    const crashed = (): void => finish({ stopped: 'crash' })
    const timer = setTimeout(() => finish({ stopped: 'timeout' }), LIMITS.cueMilliseconds)
    function finish(evaluation: Evaluation): void {
      clearTimeout(timer)
      worker.off('message', finish).off('exit', crashed).unref()
      if ('stopped' in evaluation) {
        forget(worker)
        void worker.terminate()
      }
      resolve(evaluation)
    }
    worker.on('message', finish).on('exit', crashed).postMessage(source)
  })
}
