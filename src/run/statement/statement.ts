import { setTimeout as sleep } from 'node:timers/promises'
import type { Statement } from '../../model/guide.js'
import { endOfMatch } from '../../model/pattern.js'
import { isAllowed } from '../../model/steps.js'
import type { Execution } from '../../shell/execution.js'
import { type AnyShell, Attempt, type Result } from './attempt.js'
import { converse } from './dialogue.js'
import { failureInside } from './inner-failure.js'
import { aroundControlC, awaitShown, type Fits } from './shown-output.js'

const REST_OF_LINE_MILLISECONDS = 200
const SETTLE_MILLISECONDS = 50
const LONGEST_PAUSE_MILLISECONDS = 1000
const BEFORE_END_OF_INPUT_MILLISECONDS = 500

/** Runs a statement, again and again if it has `Retry`, and gives the last attempt. */
export async function runStatement(
  shell: AnyShell,
  statement: Statement,
  onOutput?: (text: string) => void,
  signal?: AbortSignal,
  fits: Fits = () => true,
): Promise<Result> {
  const { retry, until, exitCodes, mayFailAloud } = statement
  const lastStart = performance.now() + (retry ?? 0)
  const goesOn = until !== undefined || statement.controlC !== undefined
  const mayFail = retry !== undefined || goesOn || String(exitCodes) !== '0' || Boolean(mayFailAloud)
  const isTypedInto = statement.input !== undefined
  const looksInside = statement.looksInside && !goesOn ? statement : undefined
  for (let pause = 25; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLISECONDS)) {
    signal?.throwIfAborted()
    const execution = shell.start(statement.command, { mayFail, isTypedInto, looksInside })
    execution.onOutput = onOutput
    const result = await carryOut(new Attempt(shell, execution, statement.timeout), statement, fits)
    const failed = result.kind === 'done' && (until !== undefined || !isAllowed(result.exitCode, statement))
    const inside = failureInside(result)
    const left = lastStart - performance.now()
    // No further attempt brings back a job.
    if (!(failed || inside) || inside?.job || left <= 0) return result
    await sleep(Math.min(pause, left))
  }
}

/** Sends Ctrl-C to a statement that is serving, and waits for it to end. */
export async function interrupt(shell: AnyShell, execution: Execution, timeout: number): Promise<Result> {
  const attempt = new Attempt(shell, execution, timeout)
  // What the server printed for the step before may still be on its way, and Ctrl-C would discard it.
  await attempt.quiet()
  shell.type('\x03')
  await attempt.until(() => false, BEFORE_END_OF_INPUT_MILLISECONDS)
  // Bash's own `read` outlasts Ctrl-C while there is a trap. The end of its input ends it.
  if (!execution.ending && (await shell.foreground()).activity === 'reading') shell.type('\x04')
  return attempt.end()
}

async function carryOut(attempt: Attempt, statement: Statement, fits: Fits): Promise<Result> {
  const { input = [], until, untilFlags, dialogue, awaits, controlC } = statement
  const { execution, shell } = attempt
  if (dialogue && until === undefined && !controlC) return converse(attempt, dialogue)
  if (typeof input === 'string') await typeLines(attempt, input)
  let from = 0
  for (const { prompt, send } of typeof input === 'string' ? [] : input) {
    const end = await match(attempt, prompt, from)
    if (end === undefined) {
      const result = await attempt.end(prompt)
      return result.kind === 'done' ? { ...result, kind: 'unanswered', awaited: prompt } : result
    }
    from = end
    // A program may print its prompt before it has turned the echo off.
    await attempt.quiet()
    shell.type(send)
  }
  const end = until === undefined ? undefined : await match(attempt, until, 0, untilFlags)
  if (controlC && (until === undefined || end !== undefined)) return pressControlC(attempt, statement, fits)
  // One that ends as soon as it is ready must not pass for one that a later statement has stopped.
  if (statement.runsBeside) await attempt.until(() => false, SETTLE_MILLISECONDS)
  if (end === undefined || execution.ending) return attempt.end(until)
  if (awaits) return { kind: 'serving', execution, output: await awaitShown(attempt, awaits, fits, true) }
  // The record stops at the end of the matching line, so that it does not depend on how the output was read.
  const endOfLine = (): number => execution.output().indexOf('\n', Math.max(0, end - 1)) + 1
  await attempt.until(() => endOfLine() > 0, REST_OF_LINE_MILLISECONDS)
  return { kind: 'serving', execution, output: execution.output().slice(0, endOfLine() || undefined) }
}

async function pressControlC(
  attempt: Attempt,
  { awaits, controlC, until, timeout }: Statement,
  fits: Fits,
): Promise<Result> {
  const { execution, shell } = attempt
  const above = await awaitShown(attempt, awaits!, fits, until !== undefined)
  await attempt.quiet()
  if (execution.ending) return attempt.end()
  const { length } = execution.output()
  const result = await interrupt(shell, execution, timeout)
  if (result.kind !== 'done') return result
  return { kind: 'interrupted', execution, output: aroundControlC(above, result.output.slice(length), controlC!) }
}

async function match(attempt: Attempt, pattern: string, from: number, flags?: string): Promise<number | undefined> {
  const { execution } = attempt
  let end: number | undefined
  await attempt.until(() => {
    end = execution.began ? endOfMatch(pattern, execution.output(), from, flags) : undefined
    return end !== undefined
  })
  return end
}

/** Types as a reader does: each line once the program has had its say, so that echo and output keep their order. */
async function typeLines(attempt: Attempt, input: string): Promise<void> {
  const { execution, shell } = attempt
  await attempt.until(() => execution.began)
  for (const line of input.split(/(?<=[\n\x03\x04])/)) {
    for (let ready = false; !ready;) {
      if (attempt.isOver) return
      await attempt.quiet()
      const size = execution.size
      ready = (await shell.foreground()).activity !== 'busy' && size === execution.size && !execution.ending
    }
    shell.type(line)
  }
}
