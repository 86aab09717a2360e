// Where the checks must be looser than they are by default. Only blocks that will run count.
import type { BlockRule } from '../../model/options/block-rules.js'
import type { MarkdownEntry } from '../../model/options/page-style.js'
import { hasPrompt, showsOutput } from '../../page/session/statements.js'
import { mayPrint } from './output.js'
import { byCommand, type CommandBlock, rulesFor } from './reading.js'

const SHOWS_A_FAILURE =
  /^\W*(?:err(?:or?)?|fatal|usage|traceback|panic|aborted)\b|: (?:error|No such file|Permission denied|command not found)|^[\w.-]+: (?:invalid|cannot|unknown|unrecognized|failed) /i
const MARKS = ['[...]', '(...)', '…', '--snip--', '<snip>', '[snip]']

export function guessLeeway(
  blocks: readonly CommandBlock[],
): Pick<MarkdownEntry, 'unshown' | 'wildcards'> & { blocks: BlockRule[] } {
  const shown = blocks.flatMap(({ role }) => [
    ...role.statements.flatMap((each) => each.shown?.lines ?? []),
    ...(role.output?.lines ?? []),
  ])
  const marks = MARKS.filter((mark) => shown.some((line) => line.trim() === mark))
  const failing = blocks.filter((each) => failingCommandOf(each) !== undefined)
  const others = blocks.filter((each) => !failing.includes(each))
  return {
    ...(blocks.some(leavesOutOutput) && { unshown: 'any' }),
    ...(marks.length > 0 && { wildcards: [...marks, '...'] }),
    blocks: rulesFor(failing, others, (each) => byCommand(failingCommandOf(each)!), { exit: 'shown' }),
  }
}

function failingCommandOf({ role: { statements, output } }: CommandBlock): string | undefined {
  const showsFailure = (lines: readonly string[] = []): boolean => lines.some((line) => SHOWS_A_FAILURE.test(line))
  const own = statements.find(({ shown }) => showsFailure(shown?.lines))
  return (own ?? (showsFailure(output?.lines) ? statements.at(-1) : undefined))?.command
}

/** Whether a session shows no output for a command that is likely to print. */
function leavesOutOutput({ role: { statements, output } }: CommandBlock): boolean {
  const own = output ? statements.slice(0, statements.findLastIndex(showsOutput) + 1) : statements
  return own.some((each) => hasPrompt(each) && !showsOutput(each) && mayPrint(each))
}
