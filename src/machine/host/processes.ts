// Each sandbox's agent loads this anew, so what only some guides need is imported where it is used.
import fs from 'node:fs'
import { Socket } from 'node:net'
import { join } from 'node:path'
import { bestBash } from '../../bash/find.js'
import { COLUMNS, type ExecResult, MachineError, type PipedTty, ROWS, type Tty } from '../machine.js'

export interface ProcessOptions {
  readonly bash: string
  readonly home: string
  /** The environment of a terminal. */
  readonly env: Record<string, string>
  /** The `PATH` of a script that runs beside the shells. */
  readonly execPath?: string
  /** A folder for named pipes. */
  readonly pipes: string
  readonly mark: number
}

export const BASH_OPTIONS = '--norc --noprofile'

/** The terminal library leaves other terminals' descriptors open in a new process. */
const CLOSE_INHERITED = 'for fd in /dev/fd/*; do fd=${fd##*/}; ((fd < 3)) || eval "exec $fd>&-"; done'

/** Starts terminals and scripts as children of this process, which is on the host or in the sandbox. */
export class Processes {
  private readonly closers: (() => void)[] = []
  private isClosed = false
  private pipeCount = 0

  constructor(private readonly options: ProcessOptions) {}

  async openTty(script: string, ...args: string[]): Promise<Tty> {
    const pty = await import('@lydell/node-pty')
    if (this.isClosed) throw new MachineError('the run was stopped.')
    const prelude = `${marking(this.options.mark)}; umask 022; ${CLOSE_INHERITED}`
    const child = pty.spawn(this.options.bash, ['-c', `${prelude}\n${script}`, 'bash', ...args], {
      cols: COLUMNS,
      rows: ROWS,
      cwd: this.options.home,
      env: this.options.env,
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
    const path = join(this.options.pipes, `pipe-${++this.pipeCount}`)
    // Node cannot make a named pipe. The script does, and then prints a space.
    const tty = await this.openTty(`command -p mkfifo "$1" && printf ' ' || exit\n${script}`, path)
    let pipe: Socket | undefined
    let unsent = ''
    const connect = (): void => {
      if (pipe || this.isClosed || !fs.existsSync(path)) return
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
    const [{ spawn }, { buffer }] = await Promise.all([import('node:child_process'), import('node:stream/consumers')])
    // On a socket, as Node's pipes are, bash would read ~/.bashrc.
    const child = spawn(this.options.bash, ['--norc', '-c', script, 'bash', ...args], {
      env: { PATH: this.options.execPath, HOME: this.options.home },
    })
    child.stdin.on('error', () => {}).end(input)
    const exited = new Promise<number | null>((resolve, reject) => child.on('close', resolve).on('error', reject))
    const [exitCode, stdout, stderr] = await Promise.all([exited, buffer(child.stdout), buffer(child.stderr)])
    return { exitCode: exitCode ?? 1, stdout, stderr: stderr.toString() }
  }

  close(): void {
    this.isClosed = true
    for (const close of this.closers) close()
  }
}

/** Shell text that sets a limit which Linux does not enforce. Every descendant inherits it, and so can be found. */
export function marking(mark: number): string {
  return `ulimit -Sx ${mark} 2>/dev/null`
}

export function findBash(): string {
  if (process.platform === 'win32')
    throw new MachineError('guides cannot run on Windows itself. Run "wsl --install", then run the tests inside WSL.')
  const bash = bestBash()
  if (bash) return bash
  throw new MachineError('there is no bash on PATH. Install it, or give the guide an Image to run in Docker.')
}
