// The evaluator sets globals, blocks its thread and cannot recover from a stack overflow, so it has a thread to itself.
import { parentPort } from 'node:worker_threads'
// @ts-expect-error: the package has no types.
import { init } from 'cue-wasm'
import type { Evaluation } from './evaluator.js'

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
