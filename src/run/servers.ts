// The statements that go on running once their step has passed. One with `until` keeps its terminal busy. One with
// `server` has a shell of its own.
import { setTimeout as sleep } from 'node:timers/promises'
import { fault, GuideError, type Position, type Problem } from '../diagnostics/diagnostic.js'
import { withFinalNewline } from '../files/text.js'
import type { Place } from '../machine/machine.js'
import type { Statement } from '../model/guide.js'
import type { Wording } from '../model/wording.js'
import type { Execution } from '../shell/execution.js'
import type { Shell } from '../shell/shell.js'
import { imitate } from './preparation/definitions.js'
import type { AnyShell, Result } from './statement/attempt.js'
import { problemOf } from './statement/failure.js'
import { KILLED } from './statement/inner-failure.js'
import { interrupt } from './statement/statement.js'
import type { Terminals } from './terminals.js'

export interface Server {
  readonly statement: Statement
  readonly terminal: string
  readonly shell: Shell
  readonly execution: Execution
  /** How much of its output its own step recorded. */
  readonly recorded: number
  /** If it keeps its terminal busy: where the shell stood, which cannot be asked while it runs. */
  readonly place?: Place
  /** Set once the page has gone on to a statement, which may tell one beside it to stop, or kill it. */
  mayBeStopped?: boolean
}

type OnOutput = (text: string) => void

/** One that cannot stay up has usually ended by this age. */
const YOUNG_MILLISECONDS = 500

export class Servers {
  /** In the order in which they started. */
  private readonly running = new Set<Server>()
  private lastStart = -Infinity

  constructor(
    private readonly terminals: Terminals,
    private readonly wording: Wording,
  ) {}

  get areRunning(): boolean {
    return [...this.running].every((server) => !hasBroken(server))
  }

  /** The one that keeps this terminal busy. */
  in(terminal: string): Server | undefined {
    return [...this.running].find((server) => server.terminal === terminal && !server.statement.runsBeside)
  }

  add(server: Server): void {
    this.running.add(server)
    if (server.statement.runsBeside) this.lastStart = performance.now()
  }

  /** Gives one that has only just started a moment in which to fail, for when no step follows. */
  async checkYoung(): Promise<void> {
    const left = this.lastStart + YOUNG_MILLISECONDS - performance.now()
    if (left > 0) await sleep(left)
    this.check()
  }

  /** Runs a statement in a new shell that is as `from` is, until it is ready. */
  async startBeside(statement: Statement, terminal: string, from: AnyShell, onOutput?: OnOutput): Promise<Result> {
    const shell = await this.terminals.spare(terminal)
    await imitate(from, shell)
    const result = await this.terminals.run(shell, statement, onOutput)
    const { execution, output } = result
    if (result.kind === 'serving') this.add({ statement, terminal, shell, execution, recorded: output.length })
    else if (await shell.regain()) await shell.exit()
    return result
  }

  /** Stops those beside the terminals that a reader stops before this statement: by a Ctrl-C shown, or to start it again. */
  async makeWayFor({ command, stopsServer, timeout, at }: Statement): Promise<void> {
    const words = (text: string): string =>
      text
        .replace(/\s+#.*$/, '')
        .trim()
        .replace(/\s+/g, ' ')
    const beside = [...this.running].filter(({ statement }) => statement.runsBeside)
    for (const server of beside) server.mayBeStopped ||= !server.execution.ending
    for (const server of beside)
      if (words(server.statement.command) === words(command) || (stopsServer && server === beside.at(-1)))
        await this.stop(server, at, timeout)
  }

  /** Presses Ctrl-C. @returns what the server has printed since its own step. */
  async stop(server: Server, at: Position, timeout: number, onOutput?: OnOutput): Promise<string> {
    const { statement, shell, execution, recorded } = server
    this.running.delete(server)
    if (onOutput) execution.onOutput = onOutput
    const result = await interrupt(shell, execution, timeout)
    if (statement.runsBeside) await shell.exit()
    if (result.kind === 'done') return withFinalNewline(result.output.slice(recorded))
    const stillRunning = `timed out: the statement was still running ${timeout / 1000} s after Ctrl-C. Make it stop on SIGINT, or raise Timeout.`
    const { code, message }: Problem =
      result.kind === 'timeout'
        ? { code: 'timeout', message: stillRunning }
        : problemOf(result, statement, this.wording)!
    throw fault(code, at, message, this.terminals.detailOf(statement.command, result.output))
  }

  /** Throws the fault of one that has ended. */
  check(): void {
    const { statement, execution, terminal } = [...this.running].find(hasBroken) ?? {}
    if (!execution?.ending) return
    const result = { ...execution.ending, execution, output: execution.output() }
    throw new GuideError([this.terminals.faultOf(result, statement!, terminal!)!])
  }

  forgetEnded(): void {
    for (const server of this.running) if (server.execution.ending) this.running.delete(server)
  }
}

function hasBroken({ mayBeStopped, execution: { ending } }: Server): boolean {
  const wasStopped = mayBeStopped && ending?.kind === 'done' && [0, ...KILLED].includes(ending.exitCode)
  return ending !== undefined && !wasStopped
}
