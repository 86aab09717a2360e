// Makes a step of an item that runs.
import { milliseconds } from '../model/duration.js'
import { type CommandStep, DEFAULT_TERMINAL, type Statement, type Step } from '../model/guide.js'
import type { PageStyle } from '../model/options/page-style.js'
import type { ExpectedOutput } from '../model/output.js'
import type { Block } from './markups/markup.js'
import { spanOf } from './markups/spans.js'
import { filledIn, positionIn } from './meaning/commands.js'
import type { Commands, Hidden, Item, SavedFile } from './meaning/items.js'
import { withoutLastBlanks } from './session/lines.js'
import { isCommentOrBlank } from './session/prompts.js'
import { type LinesBelow, showsOutput } from './session/statements.js'

/** The name of an item's test, before it is told apart from others. */
export function nameOf(item: Item): string {
  if (item.role === 'hidden') return title(item.command)
  if (item.role === 'file') return item.options?.name ?? `write ${item.target}`
  if (item.role === 'commands' && item.statements.length)
    return item.options?.name ?? title(item.statements[0]!.command)
  return title((item.block.lines.find((line) => !isCommentOrBlank(line)) ?? 'an empty block').replace(/^\$ /, ''))
}

function title(command: string): string {
  const line = command.trim().split('\n')[0]!
  return line.length > 60 ? `${line.slice(0, 59)}…` : line
}

export function stepOf(item: Commands | SavedFile | Hidden, style: PageStyle): Step {
  const { at } = item
  const name = nameOf(item)
  if (item.role === 'hidden') {
    const rules = { sanitisers: [], comparators: [], unstableLineOrder: false, timeout: milliseconds(style.timeout) }
    const statement = { ...rules, command: filledIn(item.command, style), negated: false, exitCodes: [0], at }
    return {
      kind: 'command',
      name,
      terminal: DEFAULT_TERMINAL,
      informationOnly: true,
      at,
      stored: [],
      statements: [statement],
    }
  }
  const base = {
    name,
    terminal: item.options?.terminal ?? DEFAULT_TERMINAL,
    informationOnly: false,
    at,
    shownAt: at,
    stored: [],
  }
  if (item.role === 'commands') return { ...base, kind: 'command', ...commandsOf(item, style) }
  const [target, source] = [filledIn(item.target, style), filledIn(item.lines.join('\n'), style)]
  const { language } = item.block
  return { ...base, kind: 'upload', target, source, language, recordsBefore: false, renderer: { kind: 'full' } }
}

function commandsOf(
  { block, statements: written, options, output }: Commands,
  style: PageStyle,
): Pick<CommandStep, 'statements' | 'stored' | 'requiredExitCode' | 'otherExitCodes' | 'sharedOutput'> {
  const { exit = [], compare, unordered, timeout = style.timeout, retry, until } = options!
  const from = output ? written.findLastIndex(showsOutput) + 1 : written.length
  const shared: ExpectedOutput | undefined = output && {
    ...spanOf(output, 0, withoutLastBlanks(output.lines).length),
    lines: withoutLastBlanks(output.lines),
    comments: 0,
    wildcards: style.wildcards,
    prompts: { own: style.prompts },
    hasOwnBlock: true,
  }
  const last = written.findLastIndex(({ unlessPrinted }) => !unlessPrinted)

  const statements = written.map((each, index): Statement => {
    const { command, line, shown, dialogue, unlessPrinted } = each
    const isShown = index < from ? showsOutput(each) : shared!.lines.length > 0
    const isOptional = style.unshown !== 'empty' && !isShown
    return {
      command: filledIn(command, style),
      negated: false,
      exitCodes: exit === 'any' ? exit : [0, ...exit.filter(Boolean)],
      mayFailAloud: style.exit === 'shown' && isShown ? failureShownIn(index < from ? shown! : shared!) : undefined,
      timeout: milliseconds(timeout),
      retry: retry === undefined ? undefined : milliseconds(retry),
      until: index === last ? until : undefined,
      dialogue: dialogue?.map((turn) => ({ ...turn, text: filledIn(turn.text, style) })),
      unlessPrinted,
      sanitisers: [],
      comparators: [...new Set([...style.compare, ...compare])].map((name) => ({ name })),
      unstableLineOrder: unordered,
      expected:
        shown && index < from ? { ...expectedOf(shown, block, style), ...(isOptional && { isOptional }) } : undefined,
      at: positionIn(block, line),
    }
  })
  const [requiredExitCode, ...others] = exit === 'any' ? [] : exit
  const unshown = written.flatMap((each, index) => (index < from && !showsOutput(each) ? index : []))
  return {
    statements,
    stored: style.unshown === 'snapshot' ? unshown : [],
    requiredExitCode,
    otherExitCodes: others.length ? others : undefined,
    sharedOutput: shared && { from, expected: shared },
  }
}

function failureShownIn({ lines }: Pick<ExpectedOutput, 'lines'>): Statement['mayFailAloud'] {
  const showsNotFound = lines.some((line) => /command not found|^bash: .*(No such file|Permission denied)/.test(line))
  return showsNotFound ? 'even if not found' : 'if it runs'
}

function expectedOf(shown: LinesBelow, block: Block, { wildcards }: PageStyle): ExpectedOutput {
  return { ...shown, ...spanOf(block, shown.line, shown.lines.length), wildcards }
}
