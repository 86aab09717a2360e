import type { Position } from '../../diagnostics/diagnostic.js'
import { KEYWORDS, type Mistake } from './mistake.js'

interface Span {
  readonly start: number
  readonly end: number
}

/** A string as it is written, with its interpolations. */
export interface Literal extends Span {
  readonly text: string
  readonly inner: readonly Span[]
}

const RUNS_ON = /^[\p{L}\p{Nd}$_"'#\\(~%^`;]/u
const WORD_FOLLOWS = new RegExp(`^ +(?!(?:${KEYWORDS.join('|')})\\b|\\w+\\??:)[\\p{L}$]`, 'u')

function delimitersOf(text: string): { hashes: string; quote: string } {
  const [, hashes = '', quote = '"'] = /^(#*)("""|'''|"|')/.exec(text) ?? []
  return { hashes, quote }
}

/** How to write the string that `text` starts so that its backslashes and quotes are only text. */
function rawForm(text: string): string {
  const { hashes, quote } = delimitersOf(text)
  const quotes = '"'.repeat(quote.length)
  return `#${hashes}${quotes}…${quotes}${hashes}#`
}

/** For a `\(` that CUE cannot evaluate, in the string that `text` starts. */
export function keepAsText(text: string): string {
  const { hashes } = delimitersOf(text)
  return `In this string, \\${hashes}(…) inserts a CUE value. To keep it as text, write a raw string: ${rawForm(text)}.`
}

export function unreadableInterpolation(text: string, bracket: number): Mistake {
  return { offset: bracket - delimitersOf(text).hashes.length - 1, message: `this is not CUE. ${keepAsText(text)}` }
}

export function unknownEscape(text: string, escape: string): string {
  const what = escape.endsWith('\n') ? 'CUE 0.4.3 takes no backslash at the end of a line' : `unknown escape ${escape}`
  return `${what} in a string. Double the backslash, or write a raw string: ${rawForm(text)}.`
}

export function textAfterOpening(source: string, start: number): Mistake | undefined {
  const { hashes, quote } = delimitersOf(lineFrom(source, start))
  const offset = start + hashes.length + quote.length
  const rest = lineFrom(source, offset)
  if (quote.length === 1 || rest === '') return undefined
  const message = rest.trim()
    ? `nothing may follow the opening ${quote} on its line. Start the text on the next line.`
    : `there is a space after the opening ${quote}. Remove it: the line must end there.`
  return { offset, message }
}

/** What is wrong with a string, in a file that CUE has refused. */
export function stringMistake(
  source: string,
  literal: Literal,
  position: (offset: number) => Position,
): Mistake | undefined {
  if (delimitersOf(literal.text).quote.length === 1) return nestedQuote(source, literal) ?? badEscape(literal)
  return (
    textAfterOpening(source, literal.start) ??
    badClosing(source, literal, position(literal.start).line) ??
    badIndentation(literal, position(literal.end).line) ??
    badEscape(literal)
  )
}

function lineFrom(source: string, offset: number): string {
  const end = source.indexOf('\n', offset)
  return source.slice(offset, end < 0 ? undefined : end)
}

function isInterpolated({ inner }: Literal, offset: number): boolean {
  return inner.some(({ start, end }) => start < offset && offset < end)
}

function nestedQuote(source: string, { text, end }: Literal): Mistake | undefined {
  const { hashes, quote } = delimitersOf(text)
  const rest = lineFrom(source, end)
  const opensArgument = /[ =]["']$/.test(text) && /^[^\s,:)\]}+]/.test(rest)
  if (!rest.includes(quote) || !(RUNS_ON.test(rest) || WORD_FOLLOWS.test(rest) || opensArgument)) return undefined
  return {
    offset: end - hashes.length - 1,
    message: `this quote ends the string early. Write each quote inside it as \\${hashes}${quote}, or write a raw string: ${rawForm(text)}.`,
  }
}

function badClosing(source: string, { text, end }: Literal, openingLine: number): Mistake | undefined {
  const { hashes, quote } = delimitersOf(text)
  const closer = quote + hashes
  const offset = end - closer.length
  const before = source.slice(source.lastIndexOf('\n', offset) + 1, offset)
  const after = lineFrom(source, end)
  const next = lineFrom(source, end + after.length + 1)
  // These quotes were meant to open something: the next field's string, or a docstring in the text.
  const opensValue = /[:=] +#*$/.test(before)
  const opensText = /^\s+$/.test(before) && next.startsWith(before) && /^\s*\p{L}[^:=]*$/u.test(next)
  if (!RUNS_ON.test(after) && !(after === '' && (opensValue || opensText))) return undefined
  return {
    offset,
    message: `this ${closer} ends the string of line ${openingLine}. Close that string on a line of its own, or if these quotes are part of its text, write a raw string: ${rawForm(text)}.`,
  }
}

function badIndentation(literal: Literal, closingLine: number): Mistake | undefined {
  const [opening = '', ...lines] = literal.text.split('\n')
  const closing = lines.pop() ?? ''
  const indent = /^\s*/.exec(closing)![0]
  const closer = `the closing ${delimitersOf(literal.text).quote} of line ${closingLine}`
  let offset = literal.start + opening.length + 1
  for (const line of lines) {
    if (line && !line.startsWith(indent) && !isInterpolated(literal, offset)) {
      if (!line.trim())
        return { offset, message: `this blank line is not indented as ${closer} is. Remove its spaces.` }
      const own = /^\s*/.exec(line)![0]
      const message = indent.startsWith(own)
        ? `this line is indented less than ${closer}. Indent it at least as far, or move those quotes left.`
        : `this line and ${closer} mix tabs and spaces differently. Start every line of the string with the same indentation as those quotes.`
      return { offset: offset + own.length, message }
    }
    offset += line.length + 1
  }
}

/** Escapes that only the other kind of quotes allows, or that lack their digits. */
function badEscape(literal: Literal): Mistake | undefined {
  const { hashes, quote } = delimitersOf(literal.text)
  const refused = quote.startsWith('"') ? /^[x0-7'\n]/ : /^(["\n]|x(?![\da-f]{2})|(?![0-7]{3})[0-7])/i
  for (const { 0: escape, index } of literal.text.matchAll(new RegExp(`\\\\${hashes}.`, 'gs'))) {
    const rest = literal.text.slice(index + escape.length - 1, index + escape.length + 8)
    const isBad = refused.test(rest) || /^(u(?![\da-fA-F]{4})|U(?![\da-fA-F]{8}))/.test(rest)
    const offset = literal.start + index
    if (isBad && !isInterpolated(literal, offset)) return { offset, message: unknownEscape(literal.text, escape) }
  }
}
