// A shell session: commands after prompts, each with its output under it.
import { readStatement, type ScriptLine } from '../../bash/script-lines.js'
import type { Statement } from '../../model/guide.js'
import type { Prompts, Turn } from '../../model/output.js'
import { withoutLastBlanks } from './lines.js'
import {
  countLastComments,
  dialogueIn,
  mayBeInput,
  type Opening,
  openingOf,
  promptOf,
  SECOND_PROMPT,
} from './prompts.js'

/** A statement as a block has it. Lines count from the block's first. */
export interface BlockStatement extends ScriptLine, Pick<Statement, 'unlessPrinted'> {
  /** Missing in a block with no prompts, unless a note states the output. */
  readonly shown?: LinesBelow
  readonly dialogue?: readonly Turn[]
}

/** What a session has between one statement and the next. */
export interface LinesBelow {
  readonly line: number
  readonly lines: readonly string[]
  /** How many of the last lines are comments, or blank lines among them. */
  readonly comments: number
  readonly prompts: Prompts
  /** Set if they stand in comments that state the output. It says what each line has before its text. */
  readonly note?: { readonly lead: string; readonly firstLead?: string; readonly isOpenEnded: boolean }
}

interface Found {
  readonly statement: ScriptLine
  readonly opening: Opening
  /** The line after its last. */
  readonly end: number
}

/** A doubtful line that opens a quotation is sought no further than this, or every such line would read the block. */
const LONGEST_DOUBTFUL = 100

/** The statements of a block whose first prompt is at `start`. */
export function readSession(lines: readonly string[], start: number, own: readonly string[]): BlockStatement[] {
  const prompts = { own, first: promptOf(lines[start]!, own) }
  const found = findStatements(lines, start, prompts)
  const statements: BlockStatement[] = []
  let endOfOutput = 0
  for (const [index, { statement, opening, end }] of found.entries()) {
    // Blank lines before the next prompt are layout, not output.
    const below = withoutLastBlanks(lines.slice(end, found[index + 1]?.statement.line))
    const shown = { line: end, lines: below, comments: countLastComments(below), prompts }
    const unlessPrinted = opening.isDoubtful
      ? { prompt: opening.text.trimEnd(), lines: lines.slice(endOfOutput, end) }
      : undefined
    let next = index + 1
    while (!mayBeInput(opening) && mayBeInput(found[next]?.opening)) next++
    const dialogue = dialogueIn(lines.slice(end, found[next]?.statement.line), own)
    statements.push({ ...statement, shown, unlessPrinted, dialogue: dialogue.length ? dialogue : undefined })
    endOfOutput = end + below.length
  }
  return statements
}

export function hasPrompt(statement: BlockStatement | undefined): boolean {
  return statement?.shown?.prompts.first !== undefined
}

export function showsOutput({ shown }: BlockStatement): boolean {
  return shown !== undefined && shown.lines.length > shown.comments
}

function findStatements(lines: readonly string[], start: number, prompts: Prompts): Found[] {
  const found: Found[] = []
  for (let line = start; line < lines.length; line++) {
    const opening = openingOf(lines[line]!, prompts)
    if (!opening) continue
    const last = opening.isDoubtful ? Math.min(lines.length, line + LONGEST_DOUBTFUL) : lines.length
    const hasSecondPrompts = SECOND_PROMPT.test(lines[line + 1] ?? '')
    let end = line + 1
    const statement = readStatement(lines[line]!.slice(opening.text.length), line, (isInHeredoc) => {
      const next = end < last ? lines[end]! : undefined
      if (next === undefined) return undefined
      const isPrompted = hasSecondPrompts && SECOND_PROMPT.test(next)
      const isText = isInHeredoc && !hasSecondPrompts
      if (!isPrompted && !isText && openingOf(next, prompts)?.isDoubtful === false) return undefined
      end++
      return isPrompted ? next.slice(2) : next
    })
    if (opening.isDoubtful && statement.lack) continue
    found.push({ statement, opening, end })
    line = end - 1
  }
  return found
}
