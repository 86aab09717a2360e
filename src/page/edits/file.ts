// The file that an edit changes, as lines, and the way back to its text.
import type { Code, Range } from './code/declarations.js'
import { scan } from './code/scan.js'
import { syntaxOf } from './code/syntax.js'

export interface EditedFile extends Code {
  readonly name: string
  readonly text: string
}

/** Lines that take the place of a range, which may be empty. */
export interface Change extends Range {
  readonly lines: readonly string[]
}

const BYTE_ORDER_MARK = '\ufeff'

export function readFile(name: string, text: string): EditedFile {
  const syntax = syntaxOf(name)
  const lines = linesWithEnds(text).map((line) => line.replace(/\r?\n$/, ''))
  return { name, text, syntax, lines: scan(lines, syntax) }
}

export function lineEndOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? '\n'
}

/**
 * The file's text after changes that do not overlap. Every other line keeps its bytes. A file with no newline at its end
 * gets one only if lines are added there, unless `endsInNewline` says otherwise.
 */
export function changed({ text }: EditedFile, changes: readonly Change[], endsInNewline?: boolean): string {
  const old = linesWithEnds(text)
  const lineEnd = lineEndOf(text)
  const lacksNewline = old.length > 0 && !text.endsWith('\n')
  if (lacksNewline) old.push(old.pop()! + lineEnd)
  const parts = text.startsWith(BYTE_ORDER_MARK) ? [BYTE_ORDER_MARK] : []
  let at = 0
  for (const { from, to, lines } of changes.toSorted((a, b) => a.from - b.from || a.to - b.to)) {
    parts.push(old.slice(at, from).join(''), lines.map((line) => line + lineEnd).join(''))
    at = to
  }
  const whole = parts.join('') + old.slice(at).join('')
  const isAddedTo = changes.some(({ from, lines }) => from === old.length && lines.length > 0)
  return (endsInNewline ?? (!lacksNewline || isAddedTo)) ? whole : whole.replace(/\r?\n$/, '')
}

function linesWithEnds(text: string): string[] {
  const rest = text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text
  return rest === '' ? [] : rest.split(/(?<=\n)/)
}
