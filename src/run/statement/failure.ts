import type { Code } from '../../diagnostics/codes.js'
import { briefOf, type Problem } from '../../diagnostics/diagnostic.js'
import { LIMITS, mebibytes } from '../../files/limits.js'
import type { Statement } from '../../model/guide.js'
import { isAllowed } from '../../model/steps.js'
import { phrase, type Wording } from '../../model/wording.js'
import { codeOfFailure, tellsOfFailure } from '../../transcript/symptoms.js'
import type { Result } from './attempt.js'

export const NOT_FOUND = 127
const NOT_EXECUTABLE = 126

function seconds(milliseconds: number): string {
  return `${milliseconds / 1000} s`
}

/**
 * What went wrong with a statement and what to do about it, or nothing if it passed.
 * @param isOfMachine whether the machine has stopped it. To allow its exit code is then no remedy.
 */
export function problemOf(
  result: Result,
  statement: Statement,
  wording: Wording,
  isOfMachine = false,
): Problem | undefined {
  switch (result.kind) {
    case 'serving':
    case 'interrupted':
      return undefined
    case 'done':
      return exitProblem(result.exitCode, result.output, statement, isOfMachine ? undefined : wording)
    case 'waiting':
      return ofStatement('needs-input', 'is waiting for input', wording.giveInput)
    case 'unanswered':
      return ofStatement(
        'needs-input',
        `ended without printing the prompt /${result.awaited}/`,
        'Mend the Prompt, or remove that Input.',
      )
    case 'exited': {
      const remedy = 'Later steps need it: put "exit" or "exec" in a subshell, and mind "set -e".'
      return { code: 'shell-ended', message: `the shell exited with code ${result.exitCode}. ${remedy}` }
    }
    case 'lost': {
      const why = 'its shell or container was killed, or the Docker engine went away'
      return { code: 'shell-ended', message: `the terminal was lost in mid-statement: ${why}.` }
    }
    case 'flood': {
      const remedy = 'Send it to a file, or through head.'
      return { code: 'flood', message: `the output went over the limit of ${mebibytes(LIMITS.outputBytes)}. ${remedy}` }
    }
    case 'timeout': {
      const timedOut = `timed out after ${seconds(statement.timeout)}`
      if (result.awaited !== undefined)
        return ofStatement(
          'timeout',
          `${timedOut} without printing /${result.awaited}/`,
          'Mend the pattern, or raise the timeout.',
        )
      if (result.wantsInput)
        return ofStatement('needs-input', `${timedOut}, and seems to be waiting for input`, wording.giveInput)
      return ofStatement('timeout', timedOut, wording.raiseTimeout)
    }
  }
}

/**
 * A statement that may fail aloud is judged by its output. Where the sandbox has stopped it, and the page shows no
 * error, a difference in output would blame the page.
 */
export function asJudged(statement: Statement, result: Result, explain: () => Problem | undefined): Statement {
  const hasFailed = statement.mayFailAloud && result.kind === 'done' && !isAllowed(result.exitCode, statement)
  const isStopped = hasFailed && !statement.expected?.lines.some(tellsOfFailure) && explain()?.code === 'confined'
  return isStopped ? { ...statement, mayFailAloud: undefined } : statement
}

function ofStatement(code: Code, what: string, remedy: string): Problem {
  return { code, brief: what, message: `the statement ${what}. ${remedy}`.trimEnd() }
}

function exitProblem(exitCode: number, output: string, statement: Statement, wording?: Wording): Problem | undefined {
  const { exitCodes, retry } = statement
  const until = statement.controlC ? undefined : statement.until
  const tried = retry === undefined ? '' : `, the last of its attempts in ${seconds(retry)}`
  if (until === undefined && isAllowed(exitCode, statement)) return undefined
  const cannotRun = statement.mayFailAloud === 'even if not found' ? undefined : whyItCannotRun(exitCode, output)
  if (cannotRun) {
    const message = `the statement failed with exit code ${exitCode}${tried}: ${wording ? cannotRun.message : `${briefOf(cannotRun)}.`}`
    return { code: cannotRun.code, message, brief: briefOf(cannotRun) }
  }
  const code = codeOfFailure(output)
  if (until !== undefined)
    return {
      code,
      message: `the server ended with exit code ${exitCode}${tried}. It must print /${until}/ and keep running.`,
    }
  if (statement.mayFailAloud && output.trim()) return undefined
  if (exitCodes === 'non-zero')
    return ofStatement(
      'exit-code',
      `had exit code 0${tried}, but "!" says that it fails`,
      'Mend it, or remove the "!".',
    )
  const wanted = String(exitCodes) === '0' ? '' : `, not ${[exitCodes].flat().join(' or ')}`
  const allow = wording && phrase(wanted ? wording.changeExitCode : wording.allowExitCode, exitCode)
  const remedy = allow ? `Mend it, or if that is right, ${allow}.` : ''
  return ofStatement(code, `failed with exit code ${exitCode}${wanted}${tried}`, remedy)
}

/** Allowing one of these codes would hide that nothing was run. */
export function whyItCannotRun(exitCode: number, output: string): Problem | undefined {
  const end = output.slice(-2000)
  if (exitCode === NOT_EXECUTABLE && /Permission denied|cannot execute|Is a directory/.test(end))
    return {
      code: 'exit-code',
      message: 'the file cannot be run. Check its path, and make it executable with chmod +x.',
    }
  if (exitCode !== NOT_FOUND) return undefined
  const name = /([^\s:]+): (?:command not found|not found|No such file or directory)\s*$/.exec(end)?.[1]
  if (name?.includes('/'))
    return {
      code: 'missing-file',
      message: `there is no file ${name}. Check its path, and that an earlier step makes it.`,
    }
  const what = name ? `the command "${name}"` : 'a command'
  return {
    code: 'missing-program',
    message: `${what} was not found. Check its spelling, or install it so that it is on PATH.`,
  }
}
