// The entry of a worker thread in our pool: Vitest's own worker, with a line to the main process.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads'
import type { WorkerGlobalState } from 'vitest'
import { init, runBaseTests, setupEnvironment } from 'vitest/worker'
import { SNAPSHOT_HEADER } from '../../transcript/snapshot-file.js'
import { declareTests } from './declare.js'
import { type Answer, type Ask, DECLARE, type Question } from '../requests.js'

const port = workerData as MessagePort
const waiting = new Map<number, (answer: Answer) => void>()
let count = 0

port.on('message', (answer: Answer) => waiting.get(answer.id)?.(answer))

const ask = (async (name: Question['name'], ...args: unknown[]) => {
  const id = count++
  port.postMessage({ id, name, args } satisfies Question)
  const { value, error } = await new Promise<Answer>((resolve) => waiting.set(id, resolve))
  waiting.delete(id)
  if (error !== undefined) throw new Error(error)
  return value
}) as Ask

/** Snapshot files go through the main process, which checks them when reading and writes them atomically. */
function withOurSnapshots(state: WorkerGlobalState): WorkerGlobalState {
  const testFiles = new Map<string, string>()
  state.config.snapshotOptions.snapshotEnvironment = {
    getVersion: () => '1',
    getHeader: () => SNAPSHOT_HEADER,
    async resolvePath(file) {
      const path = await ask('snapshotPath', file)
      testFiles.set(path, file)
      return path
    },
    resolveRawPath: (_, path) => Promise.resolve(path),
    readSnapshotFile: (path) => ask('readSnapshot', testFiles.get(path)!),
    saveSnapshotFile: (path, content) => ask('saveSnapshot', testFiles.get(path)!, content),
    removeSnapshotFile: (path) => ask('saveSnapshot', testFiles.get(path)!),
  }
  return state
}

/** Vitest 4 joins a test's names with a space for -t, and Vitest 5 with " > ". This keeps `-t 'guide step'` working. */
function withSpacedNames(state: WorkerGlobalState): WorkerGlobalState {
  const pattern = state.config.testNamePattern
  const match = (name: string): unknown => pattern?.exec(name) ?? pattern?.exec(name.replaceAll(' > ', ' '))
  Object.assign(pattern ?? {}, { [Symbol.match]: match })
  return state
}

Object.assign(globalThis, { [Symbol.for(DECLARE)]: (file: string) => declareTests(file, ask) })

init({
  post: (message) => parentPort!.postMessage(message),
  on: (listener) => parentPort!.on('message', listener),
  off: (listener) => parentPort!.off('message', listener),
  teardown: () => parentPort!.removeAllListeners('message'),
  setup: setupEnvironment,
  runTests: (state, traces) => runBaseTests('run', withSpacedNames(withOurSnapshots(state)), traces),
  collectTests: (state, traces) => runBaseTests('collect', withSpacedNames(withOurSnapshots(state)), traces),
})
