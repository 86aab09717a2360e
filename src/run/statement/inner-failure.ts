// A command may fail inside a statement whose own exit code does not tell of it: in a pipe, a list, a loop, a
// substitution or a job.
import { briefOf, type Position, type Problem } from '../../diagnostics/diagnostic.js'
import type { Guide, Statement } from '../../model/guide.js'
import { isAllowed, startsAJob } from '../../model/steps.js'
import { phrase, type Wording } from '../../model/wording.js'
import type { InnerExit } from '../../shell/inside/lookout.js'
import { quoted } from '../../transcript/excerpt.js'
import { codeOfFailure } from '../../transcript/symptoms.js'
import type { Result } from './attempt.js'
import { NOT_FOUND, whyItCannotRun } from './failure.js'

/** The exit codes after SIGHUP, SIGINT, SIGQUIT, SIGKILL, SIGPIPE and SIGTERM. */
export const KILLED = [129, 130, 131, 137, 141, 143]
/** Many programs catch SIGPIPE, and then fail in words of their own. */
const BROKEN_PIPE = /broken ?pipe|\bEPIPE\b/i
const CURL_COULD_NOT_WRITE = 23

const WAITS_FOR_LAST_JOB = /(?:^|[\s;&|(])wait\s+"?\$\{?!/
const WAITS_FOR_SOME_JOB = /(?:^|[\s;&|(])(?:wait\s+(?:-n\b|%|"?\$\{?\w)|fg(?:\s+%|\s*$))/m
const SHOWS_A_FAILED_JOB = /^\[\d+\][-+ ]?\s+(?:\S+\s+)?Exit /

/** How far to look into a statement. A page that goes on to ask how a job has ended, or to show it, is its own judge. */
export function lookingInto(statement: Statement, { pages, steps }: Guide): Statement['looksInside'] {
  if (!pages.length) return undefined
  if (!startsAJob(statement.command)) return 'commands'
  const all = steps.flatMap((step) => (step.kind === 'command' ? step.statements : []))
  const later = [statement, ...all.slice(all.indexOf(statement) + 1)]
  const nextJob = later.findIndex(({ command }, index) => index > 0 && startsAJob(command))
  const isJudged = later.some(
    ({ command, expected }, index) =>
      ((nextJob < 0 || index < nextJob) && WAITS_FOR_LAST_JOB.test(command)) ||
      WAITS_FOR_SOME_JOB.test(command) ||
      expected?.lines.some((line) => SHOWS_A_FAILED_JOB.test(line)),
  )
  return isJudged ? 'commands' : 'commands and jobs'
}

export function innerExitsOf(result: Result): readonly InnerExit[] {
  return (result.kind === 'done' && result.innerExits) || []
}

/** The first command that has failed inside a statement, or in the background while it ran. */
export function failureInside(result: Result): InnerExit | undefined {
  // A loop ends with the code of its last command, which is judged as the statement's own.
  const isOwn = ({ exitCode, isPiped, job }: InnerExit): boolean =>
    result.kind === 'done' && exitCode === result.exitCode && !isPiped && !job
  return innerExitsOf(result).find((exit) => !isOwn(exit) && isFailure(exit, result.output))
}

export function isFailure({ command, exitCode, statement, isPiped, job }: InnerExit, output: string): boolean {
  if (job && statement.looksInside !== 'commands and jobs') return false
  if (command.isSilenced || command.answers.includes(exitCode) || KILLED.includes(exitCode)) return false
  const isCutShort = BROKEN_PIPE.test(output) || (command.name === 'curl' && exitCode === CURL_COULD_NOT_WRITE)
  return !(isPiped && isCutShort) && !isAllowed(exitCode, statement)
}

/** @param wording is missing where it is no remedy to allow the exit code. */
export function innerProblem(exit: InnerExit, output: string, wording?: Wording): Problem {
  const { command, exitCode, statement, job } = exit
  const [line = '', ...more] = command.text.split('\n')
  const what = `${quoted(line, more.length > 0)} failed with exit code ${exitCode} ${job ? 'in the background' : 'inside the statement'}`
  // Bash's own words may have gone down a pipe, or have other output after them.
  const said = output.split('\n').findLast((each) => /not found$|^bash: /.test(each))
  const unsaid = exitCode === NOT_FOUND && command.name ? `${command.name}: not found` : ''
  const cannotRun = whyItCannotRun(exitCode, said ?? unsaid)
  if (cannotRun) {
    const brief = briefOf(cannotRun)
    return { code: cannotRun.code, message: `${what}: ${wording ? cannotRun.message : `${brief}.`}`, brief }
  }
  const codes = [statement.exitCodes, exitCode].flat().filter(Boolean).join()
  const remedy = wording ? ` Mend it, or if that is right, ${phrase(wording.allowExitCode, codes)}.` : ''
  return { code: codeOfFailure(output), message: `${what}.${remedy}`, brief: what }
}

/** Where the page has the command. A prompt or a placeholder may stand before it, so it is sought in its line. */
export function positionOf({ command, statement }: InnerExit, { pages }: Guide): Position {
  const { at } = statement
  const line = at.line + statement.command.slice(0, command.offset).split('\n').length - 1
  const page = pages.find(({ file, included }) => file === at.file || Object.hasOwn(included, at.file))
  const text = (page?.included[at.file] ?? page?.text)?.split('\n')[line - 1] ?? ''
  const [firstLine = ''] = command.text.split('\n')
  const inStatement = command.offset - statement.command.slice(0, command.offset).lastIndexOf('\n') - 1
  const column = text.indexOf(firstLine, inStatement) + 1
  return { ...at, line, column: column || at.column }
}
