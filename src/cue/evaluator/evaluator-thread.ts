// The evaluator sets globals, blocks its thread and cannot recover from a stack overflow, so it has a thread to itself.
import { parentPort } from 'node:worker_threads'
import type { Evaluation } from './evaluator.js'
import { loadCue } from './evaluator-module.js'

const toJson = await loadCue()

function evaluate(source: string): Evaluation {
  try {
    const { value, error } = toJson(source) ?? {}
    if (error) return { error }
    return typeof value === 'string' ? { json: value } : { stopped: 'crash' }
  } catch {
    return { stopped: 'crash' }
  }
}

parentPort!.on('message', (source: string) => parentPort!.postMessage(evaluate(source)))
