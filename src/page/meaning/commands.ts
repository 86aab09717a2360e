// The statements of a block that is to run.
import { type Diagnostic, fault, type Position, throwAny } from '../../diagnostics/diagnostic.js'
import type { PageStyle } from '../../model/options/page-style.js'
import { replaceValues } from '../../files/replace-values.js'
import { readStatement, scriptLines } from '../../bash/script-lines.js'
import type { Block } from '../markups/markup.js'
import { partOfBlock, spanOf } from '../markups/spans.js'
import { type Form, languageOf } from './form.js'
import { withNotes } from '../session/notes.js'
import { hasPrompt, readSession, type BlockStatement } from '../session/statements.js'

/** Such as `<name>` and `<your name>`, but not `<in.txt >out.txt` or `<in.txt 2>err.txt`. */
const PLACEHOLDER = /(?<![<\d])<(?![^>]* \d>)[A-Za-z](?:[\w.:/@=,-]| (?=[\w(])|\|(?=\w)|[()]){0,80}>/

export function commandsIn(block: Block, form: Form, style: PageStyle, isForced: boolean): BlockStatement[] {
  if (form.kind === 'session')
    return withNotes(readSession(block.lines, form.start, style.prompts), block.lines, style.notes)
  if (form.kind === 'script' && (isForced || style.scriptLanguages.includes(languageOf(block))))
    return withNotes(scriptLines(block.lines), block.lines, style.notes)
  const start = form.kind === 'mixed' ? form.start : block.lines.findIndex((line) => line.trim())
  const otherwise = form.kind === 'script' ? " If all its lines are commands, set run: 'shell'." : ''
  throw fault(
    'unreadable-block',
    positionIn(block, start),
    `this fence starts with output. Start it with "$ command", or add the word skip after its language.${otherwise}`,
  )
}

/** A block as its commands and, after the first blank line that is in none of them, their output. */
export function splitAtBlankLine(block: Block): { commands: Block; output?: Block } {
  const { lines } = block
  const ends = scriptLines(lines).map(({ line, command }) => line + command.split('\n').length)
  const end = ends.find((line) => lines[line]?.trim() === '')
  const start = end === undefined ? -1 : lines.findIndex((line, index) => index > end && line.trim())
  return start < 0 ? { commands: block } : { commands: partOfBlock(block, 0, end), output: partOfBlock(block, start) }
}

export function positionIn(block: Block, index: number): Position {
  const { file, line } = spanOf(block, index, 1)
  return { file, line, column: block.at.column }
}

export function filledIn(text: string, { replace }: PageStyle): string {
  return replaceValues(text, new Map(Object.entries(replace)))
}

/** A placeholder that has no value, where bash would take it for a redirection. */
export function openPlaceholder(statements: readonly BlockStatement[], style: PageStyle): string | undefined {
  for (const { command, unlessPrinted } of statements) {
    if (unlessPrinted || !command.includes('<')) continue
    const [first = '', ...rest] = filledIn(command, style).split('\n')
    const lines = rest.values()
    const found = PLACEHOLDER.exec(readStatement(first, 0, () => lines.next().value).unquoted)
    if (found) return found[0]
  }
}

/** With no prompts, the prose and the blocks that a fence has swallowed would all be run as commands. */
export function checkClosed(statements: readonly BlockStatement[], block: Block): void {
  const lines = new Set(block.swallowed?.map(({ at }) => at.line - block.span.line))
  if (!lines.size || hasPrompt(statements[0])) return
  // A here-document may hold a fence.
  const isInHeredoc = (line: number): boolean =>
    statements.some(
      (each) =>
        !each.lack &&
        each.unquoted.includes('<<') &&
        each.line < line &&
        line < each.line + each.command.split('\n').length,
    )
  const first = [...lines].find((line) => !isInHeredoc(line))
  if (first === undefined) return
  const swallowed = positionIn(block, first).line
  throw fault(
    'unreadable-block',
    block.at,
    `this fence is not closed, and takes the block of line ${swallowed} for its text. Close it. Nothing of it was run.`,
  )
}

export function checkWhole(statements: readonly BlockStatement[], block: Block): void {
  const remedy = 'Finish it, or add the word skip after the language. Nothing of this block was run.'
  throwAny(
    statements.flatMap(({ lack, line }): Diagnostic[] =>
      lack
        ? [
            {
              code: 'shell-syntax',
              at: positionIn(block, line),
              message: `bad shell syntax: this command is not whole: ${lack}. ${remedy}`,
            },
          ]
        : [],
    ),
  )
}
