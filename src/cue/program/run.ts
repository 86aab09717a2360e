import { spawn } from 'node:child_process'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fault, type Position } from '../../diagnostics/diagnostic.js'
import { attempt } from '../../files/attempt.js'
import { LIMITS, mebibytes } from '../../files/limits.js'

export interface Call {
  readonly program: string
  readonly args: readonly string[]
  /** What to put in the temporary folder in which it runs, by relative path. */
  readonly files?: ReadonlyMap<string, string | Buffer>
  /** Where in that folder it starts. */
  readonly cwd?: string
  readonly blame: Position
}

export interface ProgramResult {
  readonly succeeded: boolean
  readonly stdout: string
  readonly stderr: string
  /** The temporary folder, which is gone by now. */
  readonly scratch: string
}

/** Descriptor 3 closes when this process ends, however it ends. The program and its folder then go too. */
const GUARD = `
scratch=$1
shift
{ read -r _ <&3; rm -rf "$scratch"; kill -s KILL 0; } >/dev/null 2>&1 &
exec "$@" 3<&-
`

const TOO_SLOW = `evaluation went past the time limit of ${LIMITS.cueMilliseconds / 1000} s. Look for a very large comprehension or list, or a module registry that does not answer.`

let queue: Promise<unknown> = Promise.resolve()

/** Runs the user's `cue` in a temporary folder. Calls take turns, and each has the whole time limit. */
export function runProgram(call: Call): Promise<ProgramResult> {
  const result = queue.then(() => runInScratch(call))
  queue = result.catch(() => undefined)
  return result
}

async function runInScratch(call: Call): Promise<ProgramResult> {
  const scratch = fs.mkdtempSync(join(fs.realpathSync(tmpdir()), 'vitest-guides-cue-'))
  try {
    for (const [path, content] of call.files ?? []) {
      fs.mkdirSync(dirname(join(scratch, path)), { recursive: true })
      fs.writeFileSync(join(scratch, path), content)
    }
    return await run(call, scratch)
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true })
  }
}

function run({ program, args, cwd = '.', blame }: Call, scratch: string): Promise<ProgramResult> {
  return new Promise((resolve, reject) => {
    const child = spawn('/bin/sh', ['-c', GUARD, 'sh', scratch, program, ...args], {
      cwd: join(scratch, cwd),
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    })
    const stdout: Buffer[] = []
    const stderr: Buffer[] = []
    let size = 0
    const timer = setTimeout(() => stop(TOO_SLOW), LIMITS.cueMilliseconds)

    function endGroup(): void {
      // It may have ended already.
      attempt(() => process.kill(-child.pid!, 'SIGKILL'))
    }

    function stop(message: string): void {
      clearTimeout(timer)
      endGroup()
      reject(fault('cue', blame, message))
    }

    function keep(chunks: Buffer[], chunk: Buffer): void {
      size += chunk.length
      if (size <= LIMITS.recordingBytes) chunks.push(chunk)
      else stop(`this evaluates to more than ${mebibytes(LIMITS.recordingBytes)}. Make it smaller, or split it.`)
    }

    child.stdout!.on('data', (chunk: Buffer) => keep(stdout, chunk))
    child.stderr!.on('data', (chunk: Buffer) => keep(stderr, chunk))
    child.on('error', ({ message }) => stop(`cannot start ${program}: ${message}. Check the option "cue".`))
    child.on('exit', endGroup)
    child.on('close', (code) => {
      clearTimeout(timer)
      resolve({
        succeeded: code === 0,
        stdout: Buffer.concat(stdout).toString(),
        stderr: Buffer.concat(stderr).toString(),
        scratch,
      })
    })
  })
}
