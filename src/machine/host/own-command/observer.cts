// Node loads a copy of this file ahead of each of the project's own commands. It notes which of the project's files are
// loaded or looked for and, if asked, what runs of them. It is CommonJS because `--import` would change how Node starts
// the program.
/* eslint-disable @typescript-eslint/no-require-imports */
import crypto = require('node:crypto')
import fs = require('node:fs')
import path = require('node:path')
import url = require('node:url')
import followLooks = require('./looks.cjs')
import type { Profiler, Session } from 'node:inspector'
import type { Note, ObserverOptions } from './observation.js' with { 'resolution-mode': 'import' }

/** After a report, the program is left alone for this many times as long as the report took. */
const REST = 4

// The program may replace any of these.
const { appendFileSync, readFileSync, statSync } = fs
const { clearTimeout, setImmediate, setTimeout } = globalThis
const now = performance.now.bind(performance)

const options = JSON.parse(readFileSync(path.join(__dirname, 'options.json'), 'utf8')) as ObserverOptions
const log = path.join(__dirname, 'notes', crypto.randomUUID())
const seen = new Set<string>()
/** The project's files, by the IDs of their scripts. */
const scripts = new Map<string, string>()
const compared = new Set<string>()

function write(note: Note): void {
  appendFileSync(log, `${JSON.stringify(note)}\n`)
}

function isOwn(file: string): boolean {
  return file.startsWith(`${options.root}/`) && !file.slice(options.root.length).includes('/node_modules/')
}

function noteFile(file: string): void {
  if (seen.has(file)) return
  seen.add(file)
  if (!isOwn(file)) return
  const digest = crypto.createHash('sha256').update(readFileSync(file)).digest('hex')
  write({ file, digest, changedAt: Math.floor(statSync(file).ctimeMs) })
}

function noteScript({ params }: { params: { url: string; scriptId: string } }): void {
  quietly(() => {
    const file = params.url.startsWith('file:') ? url.fileURLToPath(params.url) : params.url
    if (!isOwn(file)) return
    noteFile(file)
    scripts.set(params.scriptId, file)
  })
}

/** A loader may have changed the text, and V8's counts are for the text that ran. It is given once. */
function changedSource(session: Session, scriptId: string, file: string): string | undefined {
  if (compared.has(scriptId)) return undefined
  compared.add(scriptId)
  let source: string | undefined
  session.post('Debugger.getScriptSource', { scriptId }, (_error, answer) => (source = answer?.scriptSource))
  return source === readFileSync(file, 'utf8') ? undefined : source
}

function report(session: Session): void {
  // JSON and native modules are no scripts. Node keeps them here, however they were loaded.
  for (const file of Object.keys(require.cache)) quietly(() => noteFile(file))
  if (!options.withCoverage) return
  let taken: Profiler.ScriptCoverage[] = []
  // A session within one thread answers at once. The counts are those since the last answer.
  session.post('Profiler.takePreciseCoverage', (_error, answer) => (taken = answer?.result ?? []))
  for (const { scriptId, functions } of taken) {
    const file = scripts.get(scriptId)
    if (file) quietly(() => write({ file, functions, source: changedSource(session, scriptId, file) }))
  }
}

/**
 * A server ends by a signal, with no time to report, and a handler of ours would change how it ends. So it reports
 * whenever it has done something. Neither timer keeps it alive, and an immediate that is not referenced does not wake it.
 */
function reportAfterEachTurn(session: Session): void {
  let restsUntil = 0
  let alarm: NodeJS.Timeout | undefined
  // A timer can ring a moment early, and an idle server would then never take the turn that reports.
  const takeOneMoreTurn = (): void => {
    alarm = undefined
    setImmediate(() => {})
  }
  const afterTurn = (): void => {
    const started = now()
    if (started < restsUntil) alarm ??= setTimeout(takeOneMoreTurn, restsUntil - started).unref()
    else {
      clearTimeout(alarm)
      alarm = undefined
      report(session)
      restsUntil = now() + REST * (now() - started)
    }
    setImmediate(afterTurn).unref()
  }
  setImmediate(afterTurn).unref()
}

/** No fault of ours may reach the program. */
function quietly(work: () => void): void {
  try {
    work()
  } catch {
    // The file has gone, the run has ended, or this Node has no inspector.
  }
}

quietly(() => {
  const session = new (require('node:inspector') as typeof import('node:inspector')).Session()
  session.connect()
  session.on('Debugger.scriptParsed', noteScript)
  session.on('Debugger.scriptFailedToParse', noteScript)
  session.post('Debugger.enable')
  session.post('Debugger.setSkipAllPauses', { skip: true })
  if (options.withCoverage) {
    session.post('Profiler.enable')
    session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true })
  }
  reportAfterEachTurn(session)
  process.on('exit', () => report(session))
  followLooks(session, options.root, write)
})
