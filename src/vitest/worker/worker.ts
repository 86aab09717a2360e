// The entry of a worker thread in our pool: Vitest's own worker, and a way for test modules to declare their tests.
import { parentPort } from 'node:worker_threads'
import type { WorkerGlobalState } from 'vitest'
import { init, runBaseTests, setupEnvironment } from 'vitest/worker'
import { matchName } from '../names.js'
import { matchNamesWith, takeFiles, withoutStackLocations } from '../private-parts.js'
import { DECLARE } from '../requests.js'
import { round } from './channel.js'
import { declareTests } from './declare.js'

type Traces = Parameters<typeof runBaseTests>[2]

async function run(method: 'run' | 'collect', state: WorkerGlobalState, traces: Traces): Promise<void> {
  matchNamesWith(state, matchName)
  withoutStackLocations(state)
  // Vitest cancels only the test that is running, and while this worker waits for a guide there is none.
  state.onCancel(() => void round.stop())
  const waiting = new Map(state.ctx.files.map((file) => [file.filepath, file]))
  while (waiting.size) {
    const paths = await round.ready([...waiting.keys()])
    takeFiles(
      state,
      paths.map((path) => waiting.get(path)!),
    )
    for (const path of paths) waiting.delete(path)
    await runBaseTests(method, state, traces)
  }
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
