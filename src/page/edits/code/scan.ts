// Tells the code of each line from its strings and comments, and counts its brackets.
import type { Syntax } from './syntax.js'

export interface Line {
  readonly text: string
  /** As long as the text, with spaces for comments and underscores for what strings hold. */
  readonly masked: string
  /** The same, trimmed. A blank line and a comment have none. */
  readonly code: string
  /** Set if an earlier line began a string that is still open. The indentation is then part of its value. */
  readonly isInString: boolean
  /** Set if an earlier line began any string or comment that is still open. */
  readonly isCarriedOn: boolean
  /** The innermost bracket that is open at its start. */
  readonly bracket?: string
  /** How many brackets are open at its start, and at its end. */
  readonly depth: number
  readonly depthAfter: number
}

/** A string or a comment that has not ended yet. */
interface Open {
  readonly kind: 'string' | 'docstring' | 'comment' | 'heredoc' | 'fence'
  readonly close: string
  readonly hasEscapes?: boolean
}

interface State {
  readonly syntax: Syntax
  /** `$` stands for the `${` of a template. */
  readonly brackets: string[]
  depth: number
  open?: Open
}

const CLOSED_BY: Record<string, string> = { ')': '(', ']': '[', '}': '{' }
const TEMPLATE: Open = { kind: 'string', close: '`', hasEscapes: true }
const HEREDOC = /<<[<~-]?['"]?([A-Z][A-Z_0-9]*)/y
const RUST_CHARACTER = /'(?:\\.[^']{0,8}|[^'\\])'/uy
const RUST_RAW_STRING = /r(#{0,9})"/y
const REGEX = /\/(?![>*])(?:\\.|\[(?:\\.|[^\]\\]){0,200}\]|[^/\\[]){1,500}\//y
const BEFORE_REGEX = /(?:^|[(,=:[!&|?{;]|=>|\breturn)$/
const FENCE = /^\s*(`{3,}|~{3,})/

export function scan(lines: readonly string[], syntax: Syntax): Line[] {
  const state: State = { syntax, brackets: [], depth: 0 }
  return lines.map((text) => {
    const { open, depth } = state
    const bracket = state.brackets.at(-1)
    const isCarriedOn = open !== undefined
    const isInString = isCarriedOn && open.kind !== 'comment' && open.kind !== 'docstring'
    const masked = maskWholeLine(text, state) ?? maskLine(text, state)
    return { text, masked, code: masked.trim(), isInString, isCarriedOn, bracket, depth, depthAfter: state.depth }
  })
}

export function isBlank({ text }: Pick<Line, 'text'>): boolean {
  return text.trim() === ''
}

export function isComment(line: Line): boolean {
  return line.code === '' && !isBlank(line) && !line.text.startsWith('#!')
}

/** For the lines of a heredoc, and of a fence in Markdown. */
function maskWholeLine(text: string, state: State): string | undefined {
  const { open } = state
  if (open?.kind === 'heredoc' || open?.kind === 'fence') {
    const rest = text.trim().startsWith(open.close) ? text.trim().slice(open.close.length) : undefined
    if (rest !== undefined && /^[`~;,)]*$/.test(rest)) state.open = undefined
    return '_'.repeat(text.length)
  }
  const fence = !open && state.syntax.family === 'markdown' ? FENCE.exec(text)?.[1] : undefined
  if (fence === undefined) return undefined
  state.open = { kind: 'fence', close: fence }
  return text
}

function maskLine(text: string, state: State): string {
  let masked = ''
  let heredoc: string | undefined
  while (masked.length < text.length) {
    const at = masked.length
    if (!state.open && state.syntax.hasHeredocs) heredoc ??= matchAt(HEREDOC, text, at)?.[1]
    masked += state.open ? maskOpen(text, at, state, state.open) : maskCode(text, at, state)
  }
  if (heredoc !== undefined) state.open ??= { kind: 'heredoc', close: heredoc }
  return masked
}

/** Reads on to the end of a string or a comment, or of the line. */
function maskOpen(text: string, from: number, state: State, open: Open): string {
  const filler = open.kind === 'comment' ? ' ' : '_'
  for (let at = from; at < text.length; at++) {
    if (open.hasEscapes && text[at] === '\\') at++
    else if (open === TEMPLATE && text.startsWith('${', at)) {
      state.open = undefined
      state.brackets.push('$')
      state.depth++
      return filler.repeat(at + 2 - from)
    } else if (text.startsWith(open.close, at)) {
      state.open = undefined
      return filler.repeat(at - from) + (open.kind === 'comment' ? filler.repeat(open.close.length) : open.close)
    }
  }
  return filler.repeat(text.length - from)
}

/** Reads one character of code, or what starts a string or a comment. */
function maskCode(text: string, at: number, state: State): string {
  const { syntax } = state
  const character = text[at]!
  if (/[\w\s]/.test(character) && character !== 'r') return character
  const comment = syntax.blockComments.find(([open]) => text.startsWith(open, at))
  if (comment) {
    state.open = { kind: 'comment', close: comment[1] }
    return ' '.repeat(comment[0].length)
  }
  if (startsLineComment(text, at, syntax)) return ' '.repeat(text.length - at)
  const opening = openLongString(text, at, state)
  if (opening !== undefined) return opening
  const length = lengthOfLiteral(text, at, syntax)
  if (length) return character + '_'.repeat(length - 2) + character
  return countBracket(character, state)
}

function startsLineComment(text: string, at: number, { lineComments, family }: Syntax): boolean {
  const mark = lineComments.find((start) => text.startsWith(start, at))
  if (mark === '//') return text[at - 1] !== ':' && !(family === 'css' && text[at - 1] === '(')
  if (mark === undefined || mark === '--' || family === 'python') return mark !== undefined
  return !text[at - 1]?.trim() && !(family === 'php' && text[at + 1] === '[')
}

function openLongString(text: string, at: number, state: State): string | undefined {
  const { family, longQuotes } = state.syntax
  const raw = family === 'rust' ? matchAt(RUST_RAW_STRING, text, at) : null
  if (raw) {
    state.open = { kind: 'string', close: `"${raw[1]}` }
    return raw[0]
  }
  const quote = longQuotes.find((start) => text.startsWith(start, at))
  if (quote === undefined) return undefined
  const kind = family === 'python' && !text.slice(0, at).trim() ? 'docstring' : 'string'
  state.open = quote === '`' && family !== 'go' ? TEMPLATE : { kind, close: quote, hasEscapes: family !== 'go' }
  return quote
}

/** Of a string, character or regular expression that ends on its line. A quote that has no partner is only text. */
function lengthOfLiteral(text: string, from: number, { family, quotes }: Syntax): number | undefined {
  const first = text[from]!
  const hasText = family === 'javascript' || family === 'markup'
  if (family === 'rust') return matchAt(RUST_CHARACTER, text, from)?.[0].length
  if (first === '/' && (hasText || family === 'ruby')) {
    const before = text.slice(Math.max(0, from - 40), from).trimEnd()
    return BEFORE_REGEX.test(before) ? matchAt(REGEX, text, from)?.[0].length : undefined
  }
  const previous = text[from - 1] ?? ''
  const isApostrophe = hasText && first === "'" && /\w/.test(previous)
  if (!quotes.includes(first) || isApostrophe || previous === '\\') return undefined
  for (let at = from + 1; at < text.length; at++) {
    if (text[at] === '\\') at++
    else if (text[at] === first) return at + 1 - from
  }
  return undefined
}

function countBracket(character: string, state: State): string {
  const { brackets } = state.syntax
  if (brackets.includes(character)) {
    state.brackets.push(character)
    state.depth++
  } else if (character in CLOSED_BY && brackets.includes(CLOSED_BY[character]!)) {
    state.depth--
    if (state.brackets.pop() === '$') state.open = TEMPLATE
  }
  return state.open ? '_' : character
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at
  return pattern.exec(text)
}
