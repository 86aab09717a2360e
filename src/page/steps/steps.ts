// Makes a step of an item that runs.
import { scriptLines } from '../../bash/script-lines.js'
import type { Position } from '../../diagnostics/diagnostic.js'
import { milliseconds } from '../../model/duration.js'
import { type AsWritten, DEFAULT_TERMINAL, type Statement, type Step } from '../../model/guide.js'
import type { PageStyle } from '../../model/options/page-style.js'
import { filledIn } from '../meaning/commands.js'
import type { Commands, Hidden, Item, SavedFile } from '../meaning/items.js'
import { isCommentOrBlank } from '../session/prompts.js'
import { commandsOf } from './command-step.js'
import { editOf, fileOf } from './file-step.js'

/** The name of an item's test, before it is told apart from others. */
export function nameOf(item: Item): string {
  if (item.role === 'hidden') return title(item.command)
  if (item.role === 'file') return item.options?.name ?? `${verbFor(item)} ${item.target}`
  if (item.role === 'commands' && item.statements.length)
    return item.options?.name ?? title(item.statements[0]!.command)
  const { lines, unexpanded } = item.block
  const first = unexpanded?.directive ?? lines.find((line) => !isCommentOrBlank(line))
  return title((first ?? 'an empty block').replace(/^\$ /, ''))
}

export function asWritten(item: Item): AsWritten {
  const output = item.role === 'commands' ? (item.output?.lines ?? []) : []
  const lines = item.role === 'hidden' ? [item.command] : [...item.block.lines, ...output]
  return { page: item.shownAt.file, title: nameOf(item), text: lines.map((line) => line.trimEnd()).join('\n') }
}

function verbFor(item: SavedFile): string {
  const kind = editOf(item)?.kind ?? 'write'
  return kind === 'write' || kind === 'check' ? kind : 'edit'
}

function title(command: string): string {
  const line = command.trim().split('\n')[0]!
  return line.length > 60 ? `${line.slice(0, 59)}…` : line
}

export function stepOf(item: Commands | SavedFile | Hidden, style: PageStyle): Step {
  const { at, shownAt } = item
  const common = { name: nameOf(item), terminal: DEFAULT_TERMINAL, at, stored: [], asWritten: asWritten(item) }
  if (item.role === 'hidden')
    return { ...common, kind: 'command', informationOnly: true, statements: [unseen(item.command, at, style)] }
  const { terminal = DEFAULT_TERMINAL, before } = item.options ?? {}
  const base = {
    ...common,
    terminal,
    informationOnly: false,
    shownAt,
    before: before ? scriptLines(before.split('\n')).map(({ command }) => unseen(command, at, style)) : undefined,
  }
  if (item.role === 'commands') return { ...base, kind: 'command', ...commandsOf(item, style) }
  return { ...base, kind: 'upload', ...fileOf(item, style) }
}

function unseen(command: string, at: Position, style: PageStyle): Statement {
  const rules = { sanitisers: [], comparators: [], unstableLineOrder: false, timeout: milliseconds(style.timeout) }
  return { ...rules, command: filledIn(command, style), negated: false, exitCodes: [0], at }
}
