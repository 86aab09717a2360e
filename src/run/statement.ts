import { setTimeout as sleep } from 'node:timers/promises'
import type { Statement } from '../model/guide.js'
import { endOfMatch } from '../model/pattern.js'
import type { Ending, Execution } from '../shell/execution.js'
import { within } from '../machine/machine.js'
import type { Shell } from '../shell/shell.js'

/** How an attempt at a statement came out. `serving` means that `Until` matched and the statement is still running. */
export type Result = { readonly execution: Execution; readonly output: string } & (
  | Ending
  | { readonly kind: 'serving' }
  | { readonly kind: 'timeout'; readonly wantsInput: boolean; readonly awaited?: string }
  | { readonly kind: 'unanswered'; readonly awaited: string }
)

const QUIET_MILLISECONDS = 40
const REST_OF_LINE_MILLISECONDS = 200
const LONGEST_PAUSE_MILLISECONDS = 1000
const BEFORE_END_OF_INPUT_MILLISECONDS = 500

export function isAllowed(exitCode: number, { exitCodes }: Statement): boolean {
  return exitCodes === 'any' || (exitCodes === 'non-zero' ? exitCode !== 0 : exitCodes.includes(exitCode))
}

/** Runs a statement, again and again if it has `Retry`, and gives the last attempt. */
export async function runStatement(
  shell: Shell,
  statement: Statement,
  onOutput?: (text: string) => void,
): Promise<Result> {
  const lastStart = performance.now() + (statement.retry ?? 0)
  const mayFail = statement.retry !== undefined || statement.until !== undefined || String(statement.exitCodes) !== '0'
  for (let pause = 25; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLISECONDS)) {
    const execution = shell.start(statement.command, { mayFail, isTypedInto: statement.input !== undefined })
    execution.onOutput = onOutput
    const result = await new Attempt(shell, execution, statement.timeout).carryOut(statement)
    const failed = result.kind === 'done' && (statement.until !== undefined || !isAllowed(result.exitCode, statement))
    const left = lastStart - performance.now()
    if (!failed || left <= 0) return result
    await sleep(Math.min(pause, left))
  }
}

/** Sends Ctrl-C to a statement that is serving, and waits for it to end. */
export async function interrupt(shell: Shell, execution: Execution, timeout: number): Promise<Result> {
  const attempt = new Attempt(shell, execution, timeout)
  // What the server printed for the step before may still be on its way, and Ctrl-C would discard it.
  await attempt.quiet()
  shell.type('\x03')
  // Bash's own `read` outlasts Ctrl-C while there is a trap. The end of its input ends it.
  if (
    !(await attempt.until(() => false, BEFORE_END_OF_INPUT_MILLISECONDS)) &&
    !execution.ending &&
    (await shell.activity()) === 'reading'
  )
    shell.type('\x04')
  return attempt.end()
}

class Attempt {
  private readonly deadline: number

  constructor(
    private readonly shell: Shell,
    private readonly execution: Execution,
    timeout: number,
  ) {
    this.deadline = performance.now() + timeout
  }

  async carryOut({ input = [], until }: Statement): Promise<Result> {
    const { execution } = this
    if (typeof input === 'string') await this.typeLines(input)
    let from = 0
    for (const { prompt, send } of typeof input === 'string' ? [] : input) {
      const end = await this.match(prompt, from)
      if (end === undefined) {
        const result = await this.end(prompt)
        return result.kind === 'done' ? { ...result, kind: 'unanswered', awaited: prompt } : result
      }
      from = end
      // A program may print its prompt before it has turned the echo off.
      await this.quiet()
      this.shell.type(send)
    }
    const end = until === undefined ? undefined : await this.match(until, 0)
    if (end === undefined || execution.ending) return this.end(until)
    // The record stops at the end of the matching line, so that it does not depend on how the output was read.
    const endOfLine = (): number => execution.output().indexOf('\n', Math.max(0, end - 1)) + 1
    await this.until(() => endOfLine() > 0, REST_OF_LINE_MILLISECONDS)
    return { kind: 'serving', execution, output: execution.output().slice(0, endOfLine() || undefined) }
  }

  /** @param awaited the pattern that the output was to match. */
  async end(awaited?: string): Promise<Result> {
    const { execution } = this
    await this.until(() => false)
    const { ending } = execution
    if (ending) return { ...ending, execution, output: execution.output() }
    const activity = await this.shell.activity()
    const output = execution.output()
    const wantsInput = activity === 'reading' || (activity === 'unknown' && /[?:>\]] ?$/.test(output.slice(-10)))
    return { kind: 'timeout', execution, output, wantsInput, awaited }
  }

  /** Waits for `holds`, the statement's end or the deadline. @returns whether it held. */
  async until(holds: () => boolean, patience = Infinity): Promise<boolean> {
    const stop = Math.min(this.deadline, performance.now() + patience)
    for (;;) {
      const [started, changed, hadEnded] = [performance.now(), this.execution.changed(), this.execution.ending]
      if (holds()) return true
      const now = performance.now()
      if (hadEnded || now >= stop) return false
      // Each look reads all the output. Resting for as long as it took keeps the total linear.
      if (now - started > 2) await sleep(2 * (now - started))
      await within(stop - now, changed)
    }
  }

  /** Waits for a pause in the output. A statement that never pauses is given a second. */
  async quiet(): Promise<void> {
    const stop = Math.min(this.deadline, performance.now() + LONGEST_PAUSE_MILLISECONDS)
    for (let size = -1; size !== this.execution.size && !this.execution.ending && performance.now() < stop;) {
      size = this.execution.size
      await sleep(QUIET_MILLISECONDS)
    }
  }

  private async match(pattern: string, from: number): Promise<number | undefined> {
    let end: number | undefined
    await this.until(
      () => this.execution.began && (end = endOfMatch(pattern, this.execution.output(), from)) !== undefined,
    )
    return end
  }

  /** Types as a reader does: each line once the program has had its say, so that echo and output keep their order. */
  private async typeLines(input: string): Promise<void> {
    const { execution, shell } = this
    await this.until(() => execution.began)
    for (const line of input.split(/(?<=[\n\x03\x04])/)) {
      for (let ready = false; !ready;) {
        if (execution.ending || performance.now() >= this.deadline) return
        await this.quiet()
        const size = execution.size
        ready = (await shell.activity()) !== 'busy' && size === execution.size && !execution.ending
      }
      shell.type(line)
    }
  }
}
