import { type ChildProcess, fork } from 'node:child_process'
import { LIMITS } from '../../files/limits.js'

export type Evaluation = { json: string } | { error: string } | { stopped: 'timeout' | 'crash' }

/**
 * Go's WebAssembly has huge functions. Optimising them as early as V8 would takes seconds of a core, and saves far less.
 * Most are never called, so they are not validated in advance either.
 * A flag of V8 holds for a whole process, which is why the evaluator has one of its own.
 */
const V8_FLAGS = ['--wasm-tiering-budget=1000000000', '--wasm-lazy-validation']

let running: ChildProcess | undefined
let queue: Promise<unknown> = Promise.resolve()

/** Starts the evaluator, which takes about a third of a second, unless it is running. It never keeps this process alive. */
export function startEvaluator(): ChildProcess {
  if (running) return running
  const child = fork(new URL('./evaluator-process.js', import.meta.url), {
    execArgv: V8_FLAGS,
    // Go prints its goroutines when it crashes.
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  })
  child.on('error', () => forget(child)).on('exit', () => forget(child))
  child.unref()
  child.channel?.unref()
  running = child
  return child
}

/** Evaluates one CUE text. Calls take turns, and each has the whole time limit. */
export function evaluate(source: string): Promise<Evaluation> {
  const result = queue.then(() => ask(startEvaluator(), source))
  queue = result
  return result
}

function forget(child: ChildProcess): void {
  if (running === child) running = undefined
}

function ask(child: ChildProcess, source: string): Promise<Evaluation> {
  return new Promise((resolve) => {
    const crashed = (): void => finish({ stopped: 'crash' })
    const timer = setTimeout(() => finish({ stopped: 'timeout' }), LIMITS.cueMilliseconds)
    function finish(evaluation: Evaluation): void {
      clearTimeout(timer)
      child.off('message', finish).off('exit', crashed).off('error', crashed)
      if ('stopped' in evaluation) {
        forget(child)
        child.kill('SIGKILL')
      }
      resolve(evaluation)
    }
    child.on('message', finish).on('exit', crashed).on('error', crashed).send(source)
  })
}
