// A shell session: commands after prompts, each with its output under it.
import type { Statement, Turn } from '../../model/guide.js'
import { readStatement, type ScriptLine } from '../../bash/script-lines.js'
import { dialogueIn, isCommentOrBlank, type Prompt, promptOf } from './prompts.js'

/** A statement as a block has it. Lines count from the block's first. */
export interface Written extends ScriptLine, Pick<Statement, 'unlessPrinted'> {
  /** Missing in a block with no prompts. */
  readonly shown?: Shown
  readonly dialogue?: readonly Turn[]
}

export interface Shown {
  readonly line: number
  readonly lines: readonly string[]
  /** How many of the last lines are comments, or blank lines among them. */
  readonly comments: number
}

interface Found {
  readonly statement: ScriptLine
  readonly prompt: Prompt
  /** Whether its line could also be output. */
  readonly isDoubtful: boolean
  /** The line after its last. */
  readonly end: number
}

const SECOND_PROMPT = /^>( |$)/
/** A doubtful line that opens a quotation is sought no further than this, or every such line would read the block. */
const LONGEST_DOUBTFUL = 100

/** The statements of a block whose first prompt is at `start`. */
export function readSession(lines: readonly string[], start: number, own: readonly string[]): Written[] {
  const found = findStatements(lines, start, own)
  const written: Written[] = []
  let endOfOutput = 0
  for (const [index, { statement, prompt, isDoubtful, end }] of found.entries()) {
    const shown = shownIn(lines, end, found[index + 1]?.statement.line ?? lines.length)
    const unlessPrinted = isDoubtful
      ? { prompt: prompt.text.trimEnd(), lines: lines.slice(endOfOutput, end) }
      : undefined
    // One of the project's own prompts may be a program's, so the lines that have it are offered to the program first.
    let next = index + 1
    while (!isOwnAndDoubtful(found[index]) && isOwnAndDoubtful(found[next])) next++
    const dialogue = dialogueIn(lines.slice(end, found[next]?.statement.line), own)
    written.push({ ...statement, shown, unlessPrinted, dialogue: dialogue.length ? dialogue : undefined })
    endOfOutput = end + shown.lines.length
  }
  return written
}

function isOwnAndDoubtful(found: Found | undefined): boolean {
  return found !== undefined && found.isDoubtful && found.prompt.kind === 'own'
}

function findStatements(lines: readonly string[], start: number, own: readonly string[]): Found[] {
  const first = promptOf(lines[start]!, own)!
  const isSure = (prompt?: Prompt): boolean =>
    prompt?.kind === 'dollar' || (prompt?.kind === first.kind && (first.kind !== 'own' || prompt.text === first.text))
  const found: Found[] = []
  for (let line = start; line < lines.length; line++) {
    const prompt = promptOf(lines[line]!, own)
    if (!prompt || (prompt.kind === 'percent' && !isSure(prompt))) continue
    const isDoubtful = !isSure(prompt)
    const last = isDoubtful ? Math.min(lines.length, line + LONGEST_DOUBTFUL) : lines.length
    const hasSecondPrompts = SECOND_PROMPT.test(lines[line + 1] ?? '')
    let end = line + 1
    const statement = readStatement(lines[line]!.slice(prompt.text.length), line, (isInHeredoc) => {
      const next = end < last ? lines[end]! : undefined
      if (next === undefined) return undefined
      const isPrompted = hasSecondPrompts && SECOND_PROMPT.test(next)
      const isText = isInHeredoc && !hasSecondPrompts
      if (!isPrompted && !isText && isSure(promptOf(next, own))) return undefined
      end++
      return isPrompted ? next.slice(2) : next
    })
    if (isDoubtful && statement.lack) continue
    found.push({ statement, prompt, isDoubtful, end })
    line = end - 1
  }
  return found
}

/** Blank lines before the next prompt are layout, not output. */
export function shownIn(lines: readonly string[], from: number, to: number): Shown {
  let end = to
  while (end > from && !lines[end - 1]!.trim()) end--
  let output = end
  while (output > from && isCommentOrBlank(lines[output - 1]!)) output--
  return { line: from, lines: lines.slice(from, end), comments: end - output }
}
