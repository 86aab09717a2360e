import { setTimeout as sleep } from 'node:timers/promises'
import { OLDEST_BASH } from '../bash/find.js'
import { type Machine, MachineError, type PipedTty, type Place, within } from '../machine/machine.js'
import { type Foreground, foregroundOf } from './activity.js'
import { type Ending, Execution } from './execution.js'
import type { InnerExit } from './inside/lookout.js'
import type { Mark } from './marks.js'
import { Protocol, type ShellState, type WrapOptions } from './protocol.js'
import { asSeen } from './screen.js'

const ANSWER_MILLISECONDS = 60_000
const EXIT_MILLISECONDS = 2000
/** A program that cannot start at all has usually ended by this age. */
const YOUNG_JOB_MILLISECONDS = 500
const POLL_MILLISECONDS = 20

function tooOld(version: string): string {
  const remedy =
    'On macOS, run "brew install bash". Elsewhere, put a newer one on PATH, or in the Image if there is one.'
  return `bash ${/^[\d.]*/.exec(version)![0]} is too old: guides need ${OLDEST_BASH} or newer. ${remedy}`
}

/** One live bash on a terminal. It runs one statement at a time. */
export class Shell {
  private state: ShellState = { exitCode: 0, pipeStatus: [], flags: '' }
  private current?: Execution
  private onAnswer?: (payload?: string) => void
  private gone = false
  private hasUnreadInput = false
  /** What the shell printed before its first answer, which tells why it did not start. */
  private greeting: string | undefined = ''
  /** The version of a bash that was too old to start. */
  private refused?: string
  private pid = ''

  private constructor(
    private readonly machine: Machine,
    private readonly tty: PipedTty,
    private readonly protocol: Protocol,
  ) {
    tty.listen((data) => {
      for (const piece of protocol.marks.read(data)) this.receive(piece)
    })
    void tty.closed.then(() => this.lose({ kind: 'lost' }))
  }

  static async open(machine: Machine): Promise<Shell> {
    const protocol = new Protocol(machine)
    const shell = new Shell(machine, await machine.openPipedTty(protocol.launcher(machine.bashOptions)), protocol)
    shell.tty.send(protocol.setup)
    const answer = await shell.ask(protocol.askProcess())
    if (shell.refused) throw new MachineError(tooOld(shell.refused))
    if (answer === undefined)
      throw new MachineError(`bash did not start. It said: ${asSeen(shell.greeting ?? '').trim() || 'nothing'}`)
    shell.pid = answer
    shell.greeting = undefined
    return shell
  }

  get isAlive(): boolean {
    return !this.gone
  }

  /** Whether a job that a page has started is still running. */
  get hasJobs(): boolean {
    return this.protocol.lookout.hasJobs
  }

  get isBusy(): boolean {
    // A flood is given up on, but goes on.
    return this.current !== undefined && (!this.current.ending || this.current.ending.kind === 'flood')
  }

  start(command: string, options: WrapOptions): Execution {
    const execution = new Execution((raw) => this.protocol.withoutEcho(raw))
    this.current = execution
    if (this.gone) execution.end({ kind: 'lost' })
    else {
      if (this.hasUnreadInput) this.tty.type(this.protocol.endOfInput)
      const { text, isAnnounced } = this.protocol.wrap(command, this.state, {
        ...options,
        skipsInput: this.hasUnreadInput,
      })
      if (!isAnnounced) this.begin()
      this.tty.send(text)
      this.hasUnreadInput = false
    }
    return execution
  }

  type(text: string): void {
    this.hasUnreadInput = true
    this.tty.type(text)
  }

  /** Is told of a file that the guide has written, and may run. */
  expect(text: string): void {
    this.protocol.expect(text)
  }

  /** Gives the jobs that have only just started a moment in which to fail, for when no statement follows. */
  async exitsOfYoungJobs(): Promise<InnerExit[]> {
    const { lookout } = this.protocol
    while (lookout.hasJobs && !this.isBusy) {
      const listing = await this.ask(this.protocol.askAfterJobs())
      lookout.hearOfJobs(listing ?? '', true)
      if (performance.now() - lookout.lastStart > YOUNG_JOB_MILLISECONDS) break
      await sleep(POLL_MILLISECONDS)
    }
    return lookout.take()
  }

  /** Keeps the statements so far from showing in `history`. */
  forgetHistory(): void {
    this.protocol.forgetHistory()
  }

  /** Where the shell stands. It must not be busy. */
  async place(): Promise<Place> {
    const answer = await this.ask(this.protocol.askPlace())
    if (answer === undefined)
      throw new MachineError('the shell has ended. See what the steps before this one did to it.')
    const [umask = '', folder = '', home = ''] = answer.split('\0')
    if (!folder) throw new MachineError("the shell's folder no longer exists. Change to another one first.")
    return { umask: parseInt(umask, 8), folder, home }
  }

  foreground(): Promise<Foreground> {
    return foregroundOf(this.machine, this.pid)
  }

  /** Presses Ctrl-C if a statement is still running. @returns whether the shell can then take another. */
  async regain(): Promise<boolean> {
    const { current } = this
    if (current && this.isBusy) this.type('\x03')
    const stop = performance.now() + EXIT_MILLISECONDS
    while (current && !current.ending && performance.now() < stop)
      await within(stop - performance.now(), current.changed())
    return !this.gone && !this.isBusy
  }

  /** Lets an idle shell exit by itself, so that its EXIT trap runs. */
  async exit(): Promise<void> {
    if (!this.gone && !this.isBusy) await this.ask(this.protocol.exit(), EXIT_MILLISECONDS)
  }

  private async ask(text: string, patience = ANSWER_MILLISECONDS): Promise<string | undefined> {
    if (this.gone) return undefined
    const answer = new Promise<string | undefined>((resolve) => (this.onAnswer = resolve))
    this.tty.send(text)
    return within(patience, answer)
  }

  private receive(piece: Buffer | Mark): void {
    if (Buffer.isBuffer(piece)) {
      if (this.greeting !== undefined) this.greeting = (this.greeting + piece.toString()).slice(-2000)
      this.protocol.lookout.overhear(piece)
      this.current?.add(piece)
    } else if (piece.kind === 'B') this.begin()
    else if (piece.kind === 'F' || piece.kind === 'S') this.protocol.lookout.hear(piece.payload)
    else if (piece.kind === 'J') this.protocol.lookout.hearOfJobs(piece.payload)
    else if (piece.kind === 'E') void this.finish(this.protocol.stateIn(piece))
    else if (piece.kind === 'A') this.onAnswer?.(piece.payload)
    else if (piece.kind === 'O') {
      this.refused = piece.payload
      this.lose({ kind: 'lost' })
    } else this.lose({ kind: 'exited', exitCode: Number(piece.payload) })
  }

  private begin(): void {
    this.protocol.lookout.reach()
    this.current?.begin()
  }

  private async finish(state: ShellState): Promise<void> {
    const { current } = this
    const { exitCode } = (this.state = state)
    const innerExits = this.protocol.lookout.end(state.pipeStatus, state.jobs)
    // With no prompt, bash does not announce a program that a signal ended. Its list of jobs has the words.
    const jobs = exitCode > 128 ? await this.ask(this.protocol.askJobs()) : undefined
    const notice = /^\[\d+\].\s+(\S.*?)(?: {2}|(?<=\)) ).*\n$/m.exec(jobs?.match(/^\[\d.*\n/gm)?.at(-1) ?? '')?.[1]
    const isSignal = notice && !/^(Done|Exit|Running|Stopped|Interrupt|Broken)/.test(notice)
    current?.end({ kind: 'done', exitCode, innerExits }, isSignal ? `${notice}\n` : '')
  }

  private lose(ending: Ending): void {
    this.gone = true
    this.current?.end(ending)
    this.onAnswer?.()
  }
}
