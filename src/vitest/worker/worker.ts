// The entry of a worker thread in our pool: Vitest's own worker, and a way for test modules to declare their tests.
import { parentPort } from 'node:worker_threads'
import type { WorkerGlobalState } from 'vitest'
import { init, runBaseTests, setupEnvironment } from 'vitest/worker'
import { matchName } from '../names.js'
import { matchNamesWith } from '../private-parts.js'
import { DECLARE } from '../requests.js'
import { declareTests } from './declare.js'

type Traces = Parameters<typeof runBaseTests>[2]

function run(method: 'run' | 'collect', state: WorkerGlobalState, traces: Traces): Promise<void> {
  matchNamesWith(state, matchName)
  return runBaseTests(method, state, traces)
}

Object.assign(globalThis, { [Symbol.for(DECLARE)]: declareTests })

init({
  post: (message) => parentPort!.postMessage(message),
  on: (listener) => parentPort!.on('message', listener),
  off: (listener) => parentPort!.off('message', listener),
  teardown: () => parentPort!.removeAllListeners('message'),
  setup: setupEnvironment,
  runTests: (state, traces) => run('run', state, traces),
  collectTests: (state, traces) => run('collect', state, traces),
})
