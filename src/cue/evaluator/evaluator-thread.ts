// The evaluator sets globals, blocks its thread and cannot recover from a stack overflow, so it has a thread to itself.
import fs from 'node:fs'
import { parentPort } from 'node:worker_threads'
import { gunzipSync } from 'node:zlib'
import type { Evaluation } from './evaluator.js'

// The entry of cue-wasm unpacks 18 MB of WebAssembly in JavaScript, which takes longer than all else in a short run.
// So its files are read here, and unpacked by Node. That is why package.json asks for exactly one version of it.

interface Globals {
  /** Go's runtime defines this. */
  Go: new () => { importObject: WebAssembly.Imports; run(instance: WebAssembly.Instance): Promise<void> }
  /** The program adds its functions to this. */
  CueWasmAPI: { _toJSONImpl?: ToJson }
}

/** It gives nothing when Go has crashed. */
type ToJson = (source: string) => { value?: unknown; error?: string } | undefined

const ENTRY = import.meta.resolve('cue-wasm')
const RUNTIME = new URL('wasm_exec.full-4a915ab6.js', ENTRY)
/** A module whose only string is the program, zipped and in Base64. */
const PROGRAM = new URL('cue.wasm.full.inline-41c9b744.js', ENTRY)

async function loadCue(): Promise<ToJson> {
  const globals = globalThis as unknown as Globals
  globals.CueWasmAPI = {}
  await import(RUNTIME.href)
  const go = new globals.Go()
  const zipped = Buffer.from(fs.readFileSync(PROGRAM, 'latin1').split('"')[1]!, 'base64')
  const { instance } = await WebAssembly.instantiate(gunzipSync(zipped, { chunkSize: 2 ** 22 }), go.importObject)
  void go.run(instance)
  return globals.CueWasmAPI._toJSONImpl!
}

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
