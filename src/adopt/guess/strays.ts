// Where most blocks in no language are not commands, a few may still be.
import { parsed } from '../../bash/calls.js'
import type { BlockRule } from '../../model/options/block-rules.js'
import { byCommand, hasCommands, type ReadBlock, rulesFor } from './reading.js'
import { isPlain, type Seen } from './survey.js'

/** A sentence or a version may start with the tool's name too. */
const FLAG_PIPE_OR_FILE = / --?[a-z]| \| | [\w/-]+\.[a-z]/i

export function callsTheTool(each: Seen, isSubject: (name: string) => boolean): boolean {
  const { statements, hasPrompt } = each
  return (
    isPlain(each) &&
    !hasPrompt &&
    statements.every(({ command }) => FLAG_PIPE_OR_FILE.test(command)) &&
    statements.some(({ command }) => parsed(command).calls.some(({ program }) => isSubject(program)))
  )
}

export function rulesForStrays(all: readonly ReadBlock[], strays: readonly Seen[]): BlockRule[] {
  const firsts = new Map(strays.map(({ block, statements }) => [block.at, statements[0]!.command]))
  const isUnread = ({ role }: ReadBlock): boolean => role !== 'output' && (role?.role ?? 'unread') === 'unread'
  return rulesFor(
    all.filter((each) => firsts.has(each.block.at) && isUnread(each)),
    all.filter((each) => !firsts.has(each.block.at) && !hasCommands(each)),
    ({ block }) => byCommand(firsts.get(block.at)!),
    { run: true },
  )
}
