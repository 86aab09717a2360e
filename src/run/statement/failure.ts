import { LIMITS, mebibytes } from '../../files/limits.js'
import type { Statement } from '../../model/guide.js'
import { phrase, type Wording } from '../../model/wording.js'
import type { Result } from './attempt.js'
import { isAllowed } from './statement.js'

const NOT_FOUND = 127
const NOT_EXECUTABLE = 126

function seconds(milliseconds: number): string {
  return `${milliseconds / 1000} s`
}

/**
 * What went wrong with a statement and what to do about it, or nothing if it passed.
 * @param isOfMachine whether the machine has stopped it. To allow its exit code is then no remedy.
 */
export function failureOf(
  result: Result,
  statement: Statement,
  wording: Wording,
  isOfMachine = false,
): string | undefined {
  switch (result.kind) {
    case 'serving':
      return undefined
    case 'done':
      return exitFailure(result.exitCode, result.output, statement, isOfMachine ? undefined : wording)
    case 'waiting':
      return `the statement is waiting for input. ${wording.giveInput}`
    case 'unanswered':
      return `the statement ended without printing the prompt /${result.awaited}/. Mend the Prompt, or remove that Input.`
    case 'exited':
      return `the shell exited with code ${result.exitCode}. Later steps need it: put "exit" or "exec" in a subshell, and mind "set -e".`
    case 'lost':
      return 'the terminal was lost in mid-statement: its shell or container was killed, or the Docker engine went away.'
    case 'flood':
      return `the output went over the limit of ${mebibytes(LIMITS.outputBytes)}. Send it to a file, or through head.`
    case 'timeout': {
      const timedOut = `the statement timed out after ${seconds(statement.timeout)}`
      if (result.awaited !== undefined)
        return `${timedOut} without printing /${result.awaited}/. Mend the pattern, or raise the timeout.`
      if (result.wantsInput) return `${timedOut}, and seems to be waiting for input. ${wording.giveInput}`
      return `${timedOut}. ${wording.raiseTimeout}`
    }
  }
}

function exitFailure(exitCode: number, output: string, statement: Statement, wording?: Wording): string | undefined {
  const { exitCodes, until, retry } = statement
  const tried = retry === undefined ? '' : `, the last of its attempts in ${seconds(retry)}`
  if (until === undefined && isAllowed(exitCode, statement)) return undefined
  const cannotRun = statement.mayFailAloud === 'even if not found' ? undefined : whyItCannotRun(exitCode, output)
  if (cannotRun) return `the statement failed with exit code ${exitCode}${tried}: ${cannotRun}`
  if (until !== undefined)
    return `the server ended with exit code ${exitCode}${tried}. It must print /${until}/ and keep running.`
  if (statement.mayFailAloud && output.trim()) return undefined
  if (exitCodes === 'non-zero')
    return `the statement had exit code 0${tried}, but "!" says that it fails. Mend it, or remove the "!".`
  const wanted = String(exitCodes) === '0' ? '' : `, not ${[exitCodes].flat().join(' or ')}`
  const failed = `the statement failed with exit code ${exitCode}${wanted}${tried}.`
  if (!wording) return failed
  const remedy = phrase(wanted ? wording.changeExitCode : wording.allowExitCode, exitCode)
  return `${failed} Mend it, or if that is right, ${remedy}.`
}

/** Allowing one of these codes would hide that nothing was run. */
function whyItCannotRun(exitCode: number, output: string): string | undefined {
  const end = output.slice(-2000)
  if (exitCode === NOT_EXECUTABLE && /Permission denied|cannot execute|Is a directory/.test(end))
    return 'the file cannot be run. Check its path, and make it executable with chmod +x.'
  if (exitCode !== NOT_FOUND) return undefined
  const name = /([^\s:]+): (?:command not found|not found|No such file or directory)\s*$/.exec(end)?.[1]
  if (name?.includes('/')) return `there is no file ${name}. Check its path, and that an earlier step makes it.`
  return `${name ? `the command "${name}"` : 'a command'} was not found. Check its spelling, or install it so that it is on PATH.`
}
