// The shell parser takes some hundred bytes for each character, so a large text is given to it in pieces.
import { scriptLines } from './script-lines.js'

export interface ScriptPiece {
  readonly text: string
  /** Where it starts, counted from 0. */
  readonly line: number
  /** Whether it is a single statement that would cost the parser too much. */
  readonly isTooLarge: boolean
}

const PIECE_CHARACTERS = 32_000
const MOST_SYNTAX = 200_000

/** Cuts a text between lines that bash reads separately. Joined, the pieces are the text again. */
export function piecesOf(text: string): ScriptPiece[] {
  if (text.length <= PIECE_CHARACTERS) return [{ text, line: 0, isTooLarge: false }]
  const lines = text.split('\n')
  const starts = [{ line: 0, isTooLarge: false }]
  let size = 0
  for (const { command, unquoted, line } of scriptLines(lines)) {
    const isTooLarge = syntaxIn(command, unquoted) > MOST_SYNTAX
    const isDue = size > PIECE_CHARACTERS || isTooLarge || starts.at(-1)!.isTooLarge
    // The parser joins lines at a backslash and a return, though bash does not.
    if (isDue && !lines[line - 1]?.endsWith('\\\r')) {
      starts.push({ line, isTooLarge })
      size = 0
    }
    size += command.length
  }
  return starts.map((start, index) => {
    const end = starts[index + 1]?.line
    const own = lines.slice(start.line, end)
    return { ...start, text: (end === undefined ? own : [...own, '']).join('\n') }
  })
}

/** Whether a statement would cost the parser too much. */
export function isTooLarge(command: string): boolean {
  return command.length > MOST_SYNTAX && piecesOf(command).some((piece) => piece.isTooLarge)
}

/** Quoted text and here-documents cost little, apart from their expansions. */
function syntaxIn(command: string, unquoted: string): number {
  return unquoted.length + command.length - command.replace(/[$`]/g, '').length
}
