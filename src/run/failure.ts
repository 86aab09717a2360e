import { LIMITS, mebibytes } from '../files/limits.js'
import type { Statement } from '../model/guide.js'
import { phrase, type Wording } from '../model/wording.js'
import { isAllowed, type Result } from './statement.js'

function seconds(milliseconds: number): string {
  return `${milliseconds / 1000} s`
}

/** What went wrong with a statement and what to do about it, or nothing if it passed. */
export function failureOf(result: Result, statement: Statement, wording: Wording): string | undefined {
  switch (result.kind) {
    case 'serving':
      return undefined
    case 'done':
      return exitFailure(result.exitCode, statement, wording)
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
        return `${timedOut} without printing /${result.awaited}/. Mend the pattern, or raise Timeout.`
      if (result.wantsInput) return `${timedOut}, and seems to be waiting for input. ${wording.giveInput}`
      return `${timedOut}. ${wording.raiseTimeout}`
    }
  }
}

function exitFailure(exitCode: number, statement: Statement, wording: Wording): string | undefined {
  const { exitCodes, until, retry } = statement
  const tried = retry === undefined ? '' : `, the last of its attempts in ${seconds(retry)}`
  if (until !== undefined)
    return `the server ended with exit code ${exitCode}${tried}. A statement with Until must print /${until}/ and keep running.`
  if (isAllowed(exitCode, statement)) return undefined
  if (exitCodes === 'non-zero')
    return `the statement had exit code 0${tried}, but "!" says that it fails. Mend it, or remove the "!".`
  const wanted = String(exitCodes) === '0' ? '' : `, not ${[exitCodes].flat().join(' or ')}`
  const remedy = phrase(wanted ? wording.changeExitCode : wording.allowExitCode, exitCode)
  return `the statement failed with exit code ${exitCode}${wanted}${tried}. Mend it, or if that is right, ${remedy}.`
}
