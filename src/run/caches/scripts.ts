// A command may hand its work to a Makefile or a script, whose calls then count as the command's own.
import fs from 'node:fs'
import { posix } from 'node:path'
import { attempt } from '../../files/attempt.js'
import type { Fixture } from '../preparation/fixture.js'

/** Gives the text of each script that a command may run. */
export type ScriptsOf = (command: string) => string[]

/** The files that a program reads without being told their names. */
const READ_BY = new Map([
  ['make', ['Makefile', 'makefile', 'GNUmakefile']],
  ['just', ['justfile', 'Justfile']],
  ['task', ['Taskfile.yml', 'Taskfile.yaml']],
])
const LONGEST_BYTES = 64 * 1024

/** The folder that a command runs in is not known, so every file of the right name counts. */
export function scriptsIn(fixture: Fixture | undefined): ScriptsOf {
  const sources = new Map<string, string[]>()
  for (const [path, entry] of fixture?.entries ?? []) {
    const name = posix.basename(path)
    const mayRun = entry.kind === 'file' && (entry.mode & 0o111 || /file(\.ya?ml)?$|\.(sh|mk)$/.test(name))
    if (mayRun) sources.set(name, [...(sources.get(name) ?? []), entry.source])
  }
  return (command) => {
    const names = command.split(/[\s/;&|()'"]+/).flatMap((word) => READ_BY.get(word) ?? word)
    return [...new Set(names)].flatMap((name) => sources.get(name) ?? []).flatMap((file) => textOf(file) ?? [])
  }
}

function textOf(file: string): string | undefined {
  return attempt(() => (fs.statSync(file).size > LONGEST_BYTES ? undefined : fs.readFileSync(file, 'utf8')))
}
