import { setTimeout as sleep } from 'node:timers/promises'
import { within } from '../../machine/machine.js'
import { DEFAULT_TIMEOUT, milliseconds } from '../../model/duration.js'
import type { Ending, Execution } from '../../shell/execution.js'
import type { Shell } from '../../shell/shell.js'

/** What it takes to run a statement. The preview's shells have it too. */
export type AnyShell = Pick<Shell, 'start' | 'type' | 'foreground'> & Partial<Pick<Shell, 'forgetHistory'>>

/** How an attempt at a statement came out. `serving` means that `Until` matched and the statement is still running. */
export type Result = { readonly execution: Execution; readonly output: string } & (
  | Ending
  | { readonly kind: 'serving' }
  /** It has ended on the Ctrl-C that its page shows. */
  | { readonly kind: 'interrupted' }
  /** It waits for input that the guide does not give. */
  | { readonly kind: 'waiting' }
  | { readonly kind: 'timeout'; readonly wantsInput: boolean; readonly awaited?: string }
  | { readonly kind: 'unanswered'; readonly awaited: string }
)

const QUIET_MILLISECONDS = 40
const LONGEST_QUIET_MILLISECONDS = 1000
/** A statement that has been silent for this long is looked at, to see whether it waits for input. */
const SILENT_MILLISECONDS = 3000
/** The end of a question or a menu. Progress, such as `Working...`, does not end so. */
const ASKS = /(?:[?:>\])$#›❯»] ?|^\s*[❯›>◯○●?] .*)$/

/** One run of a statement, with the ways to wait for it. */
export class Attempt {
  private readonly deadline: number
  private isWaiting = false

  constructor(
    readonly shell: AnyShell,
    readonly execution: Execution,
    private readonly timeout: number,
  ) {
    this.deadline = performance.now() + timeout
  }

  get isOver(): boolean {
    return this.isWaiting || this.execution.ending !== undefined || performance.now() >= this.deadline
  }

  /** @param awaited the pattern that the output was to match. */
  async end(awaited?: string): Promise<Result> {
    const { execution } = this
    await this.untilOrWaiting(() => false)
    const { ending } = execution
    if (ending) return { ...ending, execution, output: execution.output() }
    if (this.isWaiting) return { kind: 'waiting', execution, output: execution.output() }
    const { activity } = await this.shell.foreground()
    const output = execution.output()
    const wantsInput = activity === 'reading' || (activity === 'unknown' && /[?:>\]] ?$/.test(output.slice(-10)))
    return { kind: 'timeout', execution, output, wantsInput, awaited }
  }

  /** Waits for `holds`, the statement's end or the deadline. @returns whether it held. */
  async until(holds: () => boolean, patience = Infinity): Promise<boolean> {
    const stop = Math.min(this.deadline, performance.now() + patience)
    for (;;) {
      const started = performance.now()
      const changed = this.execution.changed()
      const hadEnded = this.execution.ending !== undefined
      if (holds()) return true
      const now = performance.now()
      if (hadEnded || now >= stop) return false
      // Each look reads all the output. Resting for as long as it took keeps the total linear.
      if (now - started > 2) await sleep(2 * (now - started))
      await within(stop - now, changed)
    }
  }

  /** As `until`, but gives up on a statement that waits for input. One with a raised time limit is never given up on. */
  async untilOrWaiting(holds: () => boolean): Promise<boolean> {
    if (this.timeout > milliseconds(DEFAULT_TIMEOUT)) return this.until(holds)
    while (!this.isOver) {
      const { size } = this.execution
      if (await this.until(holds, SILENT_MILLISECONDS)) return true
      if (this.isOver || size !== this.execution.size) continue
      this.isWaiting = (await this.seemsToWait()) && size === this.execution.size && !this.execution.ending
    }
    return false
  }

  /** Waits for a pause in the output. A statement that never pauses is given a second. */
  async quiet(): Promise<void> {
    const stop = Math.min(this.deadline, performance.now() + LONGEST_QUIET_MILLISECONDS)
    for (let size = -1; size !== this.execution.size && !this.execution.ending && performance.now() < stop;) {
      size = this.execution.size
      await sleep(QUIET_MILLISECONDS)
    }
  }

  private async seemsToWait(): Promise<boolean> {
    const { activity, isBlocked, takesKeys } = await this.shell.foreground()
    if (isBlocked) return true
    if (activity === 'busy' || (activity === 'unknown' && !takesKeys)) return false
    return ASKS.test(lastLineOf(this.execution.output()).slice(-200))
  }
}

/** What follows the last newline. */
export function lastLineOf(output: string): string {
  return output.slice(output.lastIndexOf('\n') + 1)
}
