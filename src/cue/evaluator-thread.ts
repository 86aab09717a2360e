// The evaluator sets globals, blocks its thread and cannot recover from a stack overflow, so it has a thread to itself.
import { setFlagsFromString } from 'node:v8'
import { parentPort } from 'node:worker_threads'
// @ts-expect-error: the package has no types.
import { init } from 'cue-wasm'
import type { Evaluation } from './evaluator.js'

// Go's WebAssembly has huge functions. Optimising them as early as V8 would takes seconds of a core, and saves far less.
setFlagsFromString('--wasm-tiering-budget=1000000000')

const cue = await (init as () => Promise<{ toJSON(source: string): unknown }>)()

function evaluate(source: string): Evaluation {
  try {
    const json = cue.toJSON(source)
    return typeof json === 'string' ? { json } : { stopped: 'crash' }
  } catch (error) {
    return typeof error === 'string' ? { error } : { stopped: 'crash' }
  }
}

parentPort!.on('message', (source: string) => parentPort!.postMessage(evaluate(source)))
