import { spawn } from 'node:child_process'
import { randomInt } from 'node:crypto'
import fs from 'node:fs'
import { Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { type HostLeftover, track } from '../leftovers.js'
import {
  COLUMNS,
  type ExecResult,
  type FileWrite,
  type Machine,
  MachineError,
  type PipedTty,
  type Place,
  ROWS,
  type Tty,
} from '../machine.js'
import { removeHost } from './removal.js'
import { type HostOptions, prepareSurroundings } from './surroundings.js'
import { writeInHome } from './upload.js'

/** The terminal library leaves other terminals' descriptors open in a new process. */
const CLOSE_INHERITED = 'for fd in /dev/fd/*; do fd=${fd##*/}; ((fd < 3)) || eval "exec $fd>&-"; done'

/** Shells on this computer, in a temporary home folder. It is not a sandbox. */
export class HostMachine implements Machine {
  readonly bashOptions = '--norc --noprofile'
  readonly setup = ''
  readonly shownPaths: ReadonlyMap<string, string>
  private readonly bash = findBash()
  private readonly leftover: HostLeftover
  private readonly release: () => void
  private readonly home: string
  private readonly env: Record<string, string>
  private readonly closers: (() => void)[] = []
  private stopping?: Promise<void>

  constructor(options: HostOptions) {
    const mark = randomInt(2 ** 30, 2 ** 31)
    const folder = join(fs.realpathSync(tmpdir()), `vitest-guides-${process.pid}-${mark.toString(36)}`)
    this.leftover = { kind: 'host', folder, mark }
    this.release = track(this.leftover)
    this.home = join(folder, 'reader')
    fs.mkdirSync(folder, { mode: 0o700 })
    const folders = { scratch: join(folder, 'scratch'), home: this.home, temporary: join(folder, 'tmp') }
    for (const path of Object.values(folders)) fs.mkdirSync(path)
    const { env, shownPaths } = prepareSurroundings(options, folders)
    this.env = env
    this.shownPaths = shownPaths
  }

  async openTty(script: string, ...args: string[]): Promise<Tty> {
    const pty = await import('@lydell/node-pty')
    if (this.stopping) throw new MachineError('the run was stopped.')
    // Every descendant inherits this limit, which Linux does not enforce. It finds daemons that left the terminal.
    const prelude = `ulimit -Sx ${this.leftover.mark} 2>/dev/null; umask 022; ${CLOSE_INHERITED}`
    const child = pty.spawn(this.bash, ['-c', `${prelude}\n${script}`, 'bash', ...args], {
      cols: COLUMNS,
      rows: ROWS,
      cwd: this.home,
      env: this.env,
      encoding: null,
    })
    let isOpen = true
    const closed = new Promise<void>((resolve) =>
      child.onExit(() => {
        isOpen = false
        resolve()
      }),
    )
    this.closers.push(() => isOpen && child.kill('SIGKILL'))
    child.pause()
    return {
      closed,
      type: (text) => isOpen && child.write(text),
      resize: (columns, rows) => isOpen && child.resize(columns, rows),
      listen(listener) {
        child.onData((data) => listener(data as unknown as Buffer))
        child.resume()
      },
    }
  }

  async openPipedTty(script: string): Promise<PipedTty> {
    const path = join(this.leftover.folder, `pipe-${randomInt(2 ** 40)}`)
    // Node cannot make a named pipe. The script does, and then prints a space.
    const tty = await this.openTty(`command -p mkfifo "$1" && printf ' ' || exit\n${script}`, path)
    let pipe: Socket | undefined
    let unsent = ''
    const connect = (): void => {
      if (pipe || this.stopping || !fs.existsSync(path)) return
      const socket = new Socket({ fd: fs.openSync(path, 'r+'), readable: false, writable: true })
      this.closers.push(() => socket.destroy())
      pipe = socket.on('error', () => socket.destroy())
      pipe.write(unsent)
    }
    return {
      ...tty,
      send(text) {
        if (pipe) pipe.write(text)
        else unsent += text
      },
      listen: (listener) =>
        tty.listen((data) => {
          connect()
          listener(data)
        }),
    }
  }

  async exec(script: string, args: readonly string[], input?: Buffer): Promise<ExecResult> {
    // On a socket, as Node's pipes are, bash would read ~/.bashrc.
    const child = spawn(this.bash, ['--norc', '-c', script, 'bash', ...args], { env: { PATH: process.env.PATH } })
    child.stdin.on('error', () => {}).end(input)
    const exited = new Promise<number | null>((resolve, reject) => child.on('close', resolve).on('error', reject))
    const [exitCode, stdout, stderr] = await Promise.all([exited, buffer(child.stdout), buffer(child.stderr)])
    return { exitCode: exitCode ?? 1, stdout, stderr: stderr.toString() }
  }

  writeFile(write: FileWrite, place: Place): Promise<Buffer | undefined> {
    return writeInHome(this.home, write, place)
  }

  stop(): Promise<void> {
    this.stopping ??= this.remove()
    return this.stopping
  }

  private async remove(): Promise<void> {
    for (const close of this.closers) close()
    await removeHost(this.leftover).then(this.release, () => {})
  }
}

function findBash(): string {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/bin']
  const bash = folders.map((folder) => join(folder, 'bash')).find((path) => path.startsWith('/') && fs.existsSync(path))
  if (bash) return bash
  throw new MachineError('there is no bash on PATH. Install it, or give the guide an Image to run in Docker.')
}
