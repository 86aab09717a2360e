import fs from 'node:fs'
import { resolve } from 'node:path'
import { fault, type Position } from '../../diagnostics/diagnostic.js'
import { findPrograms, foldersOnPath, isExecutable } from '../../files/programs.js'
import { runProgram } from './run.js'

export interface Program {
  readonly path: string
  /** Changes when the program is replaced, or answers with another version. */
  readonly identity: string
  /** The newest version of the language that it knows. Programs from before modules name none. */
  readonly language?: string
}

const known = new Map<string, Program>()

/** @param name the option `cue`: a name to look for on PATH, or an absolute path. */
export async function findCue(name: string, blame: Position): Promise<Program> {
  const isPath = name.includes('/')
  // Unlike the programs that we choose ourselves, this one may be in a relative folder of PATH.
  const folders = foldersOnPath().map((folder) => resolve(folder))
  const [path] = isPath ? [name].filter(isExecutable) : findPrograms(name, folders)
  if (!path) {
    const message = `the option "cue" names "${name}", which is not ${isPath ? 'an executable file' : 'on PATH'}. Install CUE (https://cuelang.org/docs/introduction/installation/), correct the option, or remove it to use the built-in CUE 0.4.3.`
    throw fault('config', blame, message)
  }
  const { ino, size, ctimeMs } = fs.statSync(path)
  const stamp = JSON.stringify([path, ino, size, ctimeMs])
  const program = known.get(stamp) ?? (await describe(path, stamp, blame))
  // A script stays the same while the program that it starts is upgraded.
  if (!isScript(path)) known.set(stamp, program)
  return program
}

async function describe(path: string, stamp: string, blame: Position): Promise<Program> {
  const { succeeded, stdout, stderr } = await runProgram({ program: path, args: ['version'], blame })
  if (!succeeded || !/^cue version/m.test(stdout)) {
    const message = `the option "cue" names ${path}, which does not answer "version" as CUE does. Name a cue program that works in any folder.`
    throw fault('config', blame, message, (stderr + stdout).trim() || undefined)
  }
  return { path, identity: stamp + stdout, language: /language version (v\S+)/i.exec(stdout)?.[1] }
}

function isScript(path: string): boolean {
  const head = Buffer.alloc(2)
  const descriptor = fs.openSync(path, 'r')
  fs.readSync(descriptor, head)
  fs.closeSync(descriptor)
  return head.toString() === '#!'
}
