// The part of the observer that notes which paths a program looks for, and which folders it lists. What it does not find
// today may be there tomorrow, and change what it prints.
/* eslint-disable @typescript-eslint/no-require-imports */
import crypto = require('node:crypto')
import fs = require('node:fs')
import path = require('node:path')
import url = require('node:url')
import type { Session } from 'node:inspector'
import type { Look } from './observation.js' with { 'resolution-mode': 'import' }

type Listener = (args: readonly unknown[]) => void

/** Node's native functions, in which all its ways to look for a path end: those of `fs`, of `require` and of `import`. */
const LOOKING = 'internalModuleStat stat lstat access existsSync realpath open openFileHandle readFileUtf8 copyFile'

/** Within `node_modules`, all that counts is whether a package is there. */
const OF_NO_INTEREST = /\/node_modules\/(?!(@[^/]+\/)?[^./][^/]*$)/

// The program may replace any of these.
const { readdirSync, statSync } = fs
const realpathSync = fs.realpathSync.native

function attempt<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}

/** The first path among the arguments of a call, made absolute. */
function pathIn(args: readonly unknown[]): string | undefined {
  const given = args.find((each) => typeof each === 'string' || Buffer.isBuffer(each) || each instanceof URL)
  if (!given) return undefined
  return path.resolve(given instanceof URL ? url.fileURLToPath(given) : given.toString())
}

function withoutLinks(file: string): string {
  const folder = path.dirname(file)
  if (folder === file) return file
  return attempt(() => realpathSync(file)) ?? path.join(withoutLinks(folder), path.basename(file))
}

function nativeFunctions(): Record<string, unknown> {
  const old = process as unknown as { noDeprecation?: boolean; binding: (name: string) => Record<string, unknown> }
  if (old.noDeprecation) return old.binding('fs')
  // With --pending-deprecation, the program would print a warning about us.
  old.noDeprecation = true
  try {
    return old.binding('fs')
  } finally {
    delete old.noDeprecation
  }
}

/**
 * Has a listener called ahead of each function, as the condition of a breakpoint that never stops. A wrapper would show in
 * the stacks of the program's errors, and would miss the calls of Node's own loaders.
 */
function listenTo(session: Session, calls: readonly { target: unknown; listener: Listener }[]): void {
  // A condition is evaluated inside the function, where Node may have its own meaning for any usual name, even `Symbol`.
  const name = '__vitestGuidesLooks'
  const hooks = calls
    .filter(({ target }) => typeof target === 'function')
    .map(({ target, listener }) => ({ target, hear: (...args: unknown[]) => void attempt(() => listener(args)) }))
  Object.defineProperty(globalThis, name, { value: hooks })
  for (const index of hooks.keys()) {
    const hook = `${name}[${index}]`
    session.post('Runtime.evaluate', { expression: `${hook}.target` }, (_error, answer) => {
      const breakpoint = { objectId: answer?.result.objectId, condition: `${hook}.hear(...arguments)` }
      session.post('Debugger.setBreakpointOnFunctionCall', breakpoint)
    })
  }
}

/** @param session one whose debugger is enabled. */
function followLooks(session: Session, root: string, write: (look: Look) => void): void {
  const seen = new Set<string>()

  /** The path as the project knows it. There is none for one that lies elsewhere. */
  function ownPathOf(file: string): string | undefined {
    const own = file.startsWith(`${root}/`) ? file : withoutLinks(file)
    return `${own}/`.startsWith(`${root}/`) && !OF_NO_INTEREST.test(own.slice(root.length)) ? own : undefined
  }

  function look(args: readonly unknown[]): void {
    const asked = pathIn(args)
    if (asked === undefined || seen.has(asked)) return
    seen.add(asked)
    const file = ownPathOf(asked)
    if (file === undefined) return
    const stats = attempt(() => statSync(file, { throwIfNoEntry: false }))
    const kind = stats?.isDirectory() ? 'folder' : 'file'
    write({ file, found: stats ? kind : 'nothing', changedAt: Math.floor(stats?.ctimeMs ?? 0) })
  }

  function list(args: readonly unknown[]): void {
    look(args)
    const folder = ownPathOf(pathIn(args)!)
    if (folder === undefined) return
    const entries = readdirSync(folder, { withFileTypes: true })
    if (!seen.has(`${folder}/`)) {
      seen.add(`${folder}/`)
      const names = entries.map(({ name }) => name).sort()
      const found = crypto.createHash('sha256').update(names.join('/')).digest('hex')
      write({ file: `${folder}/`, found, changedAt: Math.floor(statSync(folder).ctimeMs) })
    }
    if (!args.some((each) => (each as { recursive?: boolean } | null)?.recursive)) return
    for (const entry of entries) if (entry.isDirectory()) list([path.join(folder, entry.name), { recursive: true }])
  }

  const natives = attempt(nativeFunctions) ?? {}
  // `fs.promises.opendir` and the globs of `fs` call these.
  const { promises } = fs
  const listers = [
    fs.readdir,
    fs.readdirSync,
    promises.readdir,
    fs.opendir,
    fs.opendirSync,
    fs.cp,
    fs.cpSync,
    promises.cp,
  ]
  listenTo(session, [
    ...LOOKING.split(' ').map((name) => ({ target: natives[name], listener: look })),
    ...listers.map((target) => ({ target, listener: list })),
  ])
}

export = followLooks
