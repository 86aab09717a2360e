// A pipe has the exit code of its last command, so a missing program before that would pass.
import type { Diagnostic } from '../diagnostics/diagnostic.js'
import type { CommandStep } from '../model/guide.js'
import type { Exchange } from '../transcript/transcript.js'
import type { Pair } from './pairs.js'

const NOT_FOUND = /^bash: (?:line \d+: )?(\S+): command not found$/m
/** A statement that tests whether a command works. */
const EXPECTS_FAILURE = /\|\||(?:^|[\s;(])(?:if|until|while|!)\s|\$\?/

/** The commands that bash did not find, in statements that went on to exit with 0, unless the page fits that. */
export function missingCommands(
  { statements }: CommandStep,
  exchanges: readonly Exchange[],
  pairs: readonly Pair[],
): Diagnostic[] {
  return exchanges.flatMap(({ command, output, exitCode }, index) => {
    const statement = statements[index]
    const [said, name] = NOT_FOUND.exec(output) ?? []
    if (!said || !statement || exitCode || statement.exitCodes === 'any' || EXPECTS_FAILURE.test(command)) return []
    // The words may only be quoted, by `echo` or from a log.
    if (command.includes('command not found') || !command.includes(name!)) return []
    if (pairs.some((pair) => pair.output.includes(said) && pair.fits(pair.expected))) return []
    const message = `the command "${name}" was not found. Check its spelling, or install it so that it is on PATH.`
    return { code: 'missing-program', at: statement.at, message }
  })
}
