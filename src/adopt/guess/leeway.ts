// Where the checks must be looser than they are by default. Only blocks that will run count.
import type { BlockRule } from '../../model/options/block-rules.js'
import type { MarkdownEntry } from '../../model/options/page-style.js'
import { hasPrompt, showsOutput } from '../../page/session/statements.js'
import { mayPrint } from './output.js'
import { byCommand, type CommandBlock, rulesFor } from './reading.js'

const SHOWS_A_FAILURE =
  /^\W*(?:err(?:or?)?|fatal|usage|traceback|panic|aborted)\b(?![./-]\w)|: (?:error|No such file|Permission denied|command not found)|^[\w.-]+: (?:invalid|cannot|unknown|unrecognized|failed) /i
const ASKS_FOR_HELP = / (?:-h|--?help|help)\b/
const MARKS = ['[...]', '(...)', '…', '--snip--', '<snip>', '[snip]']

export function guessLeeway(
  blocks: readonly CommandBlock[],
): Pick<MarkdownEntry, 'unshown' | 'wildcards'> & { blocks: BlockRule[] } {
  const shown = blocks.flatMap(({ role }) => [
    ...role.statements.flatMap((each) => each.shown?.lines ?? []),
    ...(role.output?.lines ?? []),
  ])
  const marks = MARKS.filter((mark) => shown.some((line) => line.trim() === mark))
  const failing = blocks.filter((each) => failureIn(each))
  const others = blocks.filter((each) => !failing.includes(each))
  return {
    ...(blocks.some(leavesOutOutput) && { unshown: 'any' }),
    ...(marks.length > 0 && { wildcards: [...marks, '...'] }),
    blocks: rulesFor(
      failing,
      others,
      (each) => [...byCommand(failureIn(each)!.command), { content: failureIn(each)!.line }],
      { exit: 'shown' },
    ),
  }
}

export function showsAFailure(line: string): boolean {
  return SHOWS_A_FAILURE.test(line)
}

/** The first command whose output looks like an error, with the line that does. */
function failureIn({ role: { statements, output } }: CommandBlock): { command: string; line: string } | undefined {
  for (const { command, shown } of statements) {
    const lines = [...(shown?.lines ?? []), ...(command === statements.at(-1)!.command ? (output?.lines ?? []) : [])]
    const line = ASKS_FOR_HELP.test(command) ? undefined : lines.find(showsAFailure)
    if (line) return { command, line }
  }
}

/** Whether a session shows no output for a command that is likely to print. */
function leavesOutOutput({ role: { statements, output } }: CommandBlock): boolean {
  const own = output ? statements.slice(0, statements.findLastIndex(showsOutput) + 1) : statements
  return own.some((each) => hasPrompt(each) && !showsOutput(each) && mayPrint(each))
}
