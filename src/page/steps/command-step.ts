// The step of a block of commands.
import { milliseconds } from '../../model/duration.js'
import type { CommandStep, Statement, StepBase } from '../../model/guide.js'
import type { PageStyle } from '../../model/options/page-style.js'
import type { ExpectedOutput } from '../../model/output.js'
import { mayCarry } from '../carried.js'
import type { Block } from '../markups/markup.js'
import { spanOf } from '../markups/spans.js'
import { filledIn, positionIn } from '../meaning/commands.js'
import { filePrintedBy, staysInside } from '../meaning/files.js'
import { formOf } from '../meaning/form.js'
import type { Commands } from '../meaning/items.js'
import { gapsIn, marksOf, withoutLastBlanks } from '../session/lines.js'
import { CONTROL_C, isCommentOrBlank, showsControlC } from '../session/prompts.js'
import { type LinesBelow, showsOutput } from '../session/statements.js'

const MAY_BE_THE_AUTHORS =
  'the last comment under this note may be about the next command. Put a blank line where the output ends.'

export function commandsOf(
  item: Commands,
  style: PageStyle,
): Omit<CommandStep, Exclude<keyof StepBase, 'stored'> | 'kind'> {
  const { block, statements: written, options, output } = item
  const { exit = [], compare, unordered, timeout = style.timeout, retry } = options!
  const codes = typeof exit === 'string' ? [] : exit
  const mayFailAloud = exit === 'shown' || style.exit === 'shown'
  const from = output ? written.findLastIndex(showsOutput) + 1 : written.length
  const shared = output && sharedOutputOf(output, style)
  const last = written.findLastIndex(({ unlessPrinted }) => !unlessPrinted)

  const statements = written.map((each, index): Statement => {
    const { command, line, shown, dialogue, unlessPrinted } = each
    const own = shown && index < from ? expectedOf(shown, block, style) : undefined
    const isShown = index < from ? showsOutput(each) : shared!.lines.length > 0
    // A block of output is that of several statements, and is whole once the last has run.
    const whole = isShown ? (own ?? (index === written.length - 1 ? shared : undefined)) : undefined
    const count = own ? 1 : written.length - from
    const isTypedIn = dialogue?.some(({ text }) => text.trim() === CONTROL_C)
    const ending = endingOf(index === last ? options : undefined, isTypedIn ? undefined : whole, count)
    const isOptional = !isShown && (style.unshown !== 'empty' || ending.runsBeside || item.hasUnreadOutput)
    return {
      command: filledIn(command, style),
      negated: false,
      exitCodes: exit === 'any' ? exit : [0, ...codes.filter(Boolean)],
      mayFailAloud: mayFailAloud && isShown ? failureShownIn(own ?? shared!) : undefined,
      timeout: milliseconds(timeout),
      retry: retry === undefined ? undefined : milliseconds(retry),
      ...ending,
      stopsServer: (index === 0 && startsWithControlC(block, line)) || undefined,
      makesFile: whole && fileMadeBy(item, index, whole, style),
      carriesFrom:
        style.carries && whole && mayCarry(whole.lines)
          ? { lines: whole.lines, wildcards: whole.wildcards, count }
          : undefined,
      dialogue: dialogue?.map((turn) => ({ ...turn, text: filledIn(turn.text, style) })),
      unlessPrinted,
      sanitisers: [],
      comparators: [...new Set([...style.compare, ...compare])].map((name) => ({ name })),
      unstableLineOrder: unordered,
      expected: own && { ...own, ...(isOptional && { isOptional }) },
      at: positionIn(block, line),
    }
  })
  const [requiredExitCode, ...others] = codes
  const isUnshown = (index: number): boolean =>
    index < from && !showsOutput(written[index]!) && !statements[index]!.runsBeside
  return {
    statements,
    stored: style.unshown === 'snapshot' ? [...written.keys()].filter(isUnshown) : [],
    requiredExitCode,
    otherExitCodes: others.length ? others : undefined,
    sharedOutput: shared && { from, expected: shared, mayStartLater: style.unshown === 'any' },
  }
}

/** Whether a Ctrl-C, and nothing else but comments, stands above the line. */
function startsWithControlC({ lines }: Block, line: number): boolean {
  return (
    lines
      .slice(0, line)
      .filter((above) => !isCommentOrBlank(above))
      .join()
      .trim() === CONTROL_C
  )
}

/**
 * How a statement comes to its end, if not by itself.
 * @param options is given for the last of a block. @param count how many statements have printed `shown`.
 */
function endingOf(options: Commands['options'], shown: ExpectedOutput | undefined, count: number): Partial<Statement> {
  const { server, until = server } = options ?? {}
  const { lines = [], wildcards } = shown ?? {}
  const [gap] = marksOf({ lines, wildcards })
  // It is not known where the output of the statements before ends, so only the last line is waited for.
  const awaiting = (wanted: readonly string[]): Statement['awaits'] => ({
    lines: count > 1 && gap !== undefined && wanted.length ? [gap, wanted.at(-1)!] : wanted,
    wildcards,
  })
  const ready = { until: until?.source, untilFlags: until?.flags }
  const pressed = lines.findIndex(showsControlC)
  if (pressed < 0) return server ? { ...ready, runsBeside: true, awaits: shown && awaiting(lines) } : ready
  const [before = '', ...after] = lines[pressed]!.split(CONTROL_C)
  const showsRest = [...after, ...lines.slice(pressed + 1, lines.length - (shown!.comments ?? 0))].some((line) =>
    line.trim(),
  )
  return {
    ...ready,
    awaits: awaiting(withoutLastBlanks([...lines.slice(0, pressed), before])),
    controlC: { line: lines[pressed]!, showsRest },
  }
}

function fileMadeBy(
  { statements, edited, options }: Commands,
  index: number,
  shown: ExpectedOutput,
  style: PageStyle,
): Statement['makesFile'] {
  const evenIfPresent = edited?.includes(statements[index]!) ?? false
  const target =
    evenIfPresent || (style.makesFilesByCat && !options?.makesNoFile)
      ? filePrintedBy(statements[index]!.command)
      : undefined
  if (target === undefined || !staysInside(target)) return undefined
  const { lines, comments = 0 } = shown
  const isPartial = gapsIn(shown) > 0
  // A page may show that there is no such file.
  if (isPartial || lines.some((line) => line.startsWith(`cat: ${target}: `))) return undefined
  const isFollowed = index < statements.length - 1
  const own = isFollowed ? withoutLastBlanks(lines.slice(0, lines.length - comments)) : lines
  return { target: filledIn(target, style), source: filledIn(own.join('\n'), style), evenIfPresent }
}

function failureShownIn({ lines }: Pick<ExpectedOutput, 'lines'>): Statement['mayFailAloud'] {
  const showsNotFound = lines.some((line) => /command not found|^bash: .*(No such file|Permission denied)/.test(line))
  return showsNotFound ? 'even if not found' : 'if it runs'
}

function sharedOutputOf(output: Block, style: PageStyle): ExpectedOutput {
  const lines = withoutLastBlanks(output.lines)
  // A rule can make output of a block with prompts. Those may be commands all the same, which -u must not remove.
  const hasOwnBlock = formOf(output, style)?.kind !== 'session'
  return {
    ...spanOf(output, 0, lines.length),
    lines,
    comments: 0,
    wildcards: style.wildcards,
    prompts: { own: style.prompts },
    hasOwnBlock,
  }
}

function expectedOf({ note, ...shown }: LinesBelow, block: Block, { wildcards }: PageStyle): ExpectedOutput {
  const span = spanOf(block, shown.line, shown.lines.length)
  if (!note) return { ...shown, ...span, wildcards }
  return {
    ...shown,
    ...span,
    wildcards,
    prefix: span.prefix + note.lead,
    firstPrefix: note.firstLead && span.prefix + note.firstLead,
    hasOwnBlock: true,
    whyUnwritable: span.whyUnwritable ?? (note.isOpenEnded ? MAY_BE_THE_AUTHORS : undefined),
  }
}
