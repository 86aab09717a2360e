// Reads JSON with comments and trailing commas, and remembers where each value stands. A block may also have dots.
import { attempt } from '../../files/attempt.js'
import { syntaxOf } from './code/syntax.js'
import { looksLikeDots } from './dots.js'

interface Span {
  readonly from: number
  readonly to: number
}

export type Value = Span &
  (
    | { readonly kind: 'object'; readonly members: readonly Member[] }
    | { readonly kind: 'array'; readonly items: readonly Value[] }
    | { readonly kind: 'literal' | 'dots' }
  )

export interface Member {
  readonly key: string
  readonly keySpan: Span
  readonly value: Value
}

export class JsonMistake extends Error {
  constructor(
    readonly expected: string,
    readonly offset: number,
  ) {
    super(`expected ${expected}`)
  }
}

interface Token extends Span {
  readonly text: string
}

interface Reader {
  readonly tokens: readonly Token[]
  at: number
}

const TOKEN = /"(?:\\.|[^"\\\n])*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)|\.{3,}|…|[\w.+-]+|\S/g
const DOTS = '...'
const DEEPEST = 200

/** In a block, dots are allowed, and the outer braces may be missing. */
export function parseJson(text: string, source: 'file' | 'block'): Value {
  const tokens = tokensOf(text, source)
  const first = tokens.findIndex((token) => token.text !== DOTS && token.text !== ',')
  const lacksBraces = source === 'block' && tokens[first + 1]?.text === ':'
  const end = { from: text.trimEnd().length, to: text.length }
  if (lacksBraces) {
    tokens.unshift({ text: '{', from: 0, to: 0 })
    tokens.push({ text: '}', ...end })
  }
  tokens.push({ text: '', ...end })
  const reader = { tokens, at: lacksBraces ? 0 : Math.max(0, first) }
  const value = readValue(reader, 0)
  while (take(reader, DOTS));
  if (reader.at < tokens.length - 1) throw mistake(reader, 'nothing more')
  return value
}

/** The keys that some object has more than once. A text that is no JSON has none. */
export function repeatedKeys(text: string): Set<string> {
  const repeated = new Set<string>()
  const look = (value: Value): void => {
    if (value.kind === 'array') value.items.forEach(look)
    const seen = new Set<string>()
    for (const member of value.kind === 'object' ? value.members : []) {
      if (seen.has(member.key)) repeated.add(member.key)
      seen.add(member.key)
      look(member.value)
    }
  }
  attempt(() => look(parseJson(text, 'file')))
  return repeated
}

function tokensOf(text: string, source: 'file' | 'block'): Token[] {
  const syntax = syntaxOf('.json')
  return [...text.matchAll(TOKEN)].flatMap(({ 0: token, index: from }) => {
    const span = { from, to: from + token.length }
    const isDots = looksLikeDots(token, syntax)
    if (isDots && source === 'block') return [{ text: DOTS, ...span }]
    if (/^\/[/*]/.test(token)) return []
    return [{ text: isDots ? '?' : token, ...span }]
  })
}

function readValue(reader: Reader, depth: number): Value {
  const { from, to } = reader.tokens[reader.at]!
  if (depth > DEEPEST) throw mistake(reader, 'less nesting')
  if (take(reader, DOTS)) return { kind: 'dots', from, to }
  if (take(reader, '[')) {
    const items = readList(reader, ']', () => readValue(reader, depth + 1))
    return { kind: 'array', items, from, to: reader.tokens[reader.at - 1]!.to }
  }
  if (take(reader, '{')) {
    const members = readList(reader, '}', () => readMember(reader, depth + 1)).flat()
    return { kind: 'object', members, from, to: reader.tokens[reader.at - 1]!.to }
  }
  readLiteral(reader, 'a value')
  return { kind: 'literal', from, to }
}

/** Dots need no comma on either side. */
function readList<T>(reader: Reader, close: string, readOne: () => T): T[] {
  const list: T[] = []
  while (!take(reader, close)) {
    list.push(readOne())
    const [last, next] = [reader.tokens[reader.at - 1]!.text, reader.tokens[reader.at]!.text]
    if (!take(reader, ',') && next !== close && next !== DOTS && last !== DOTS)
      throw mistake(reader, `a comma or ${close}`)
  }
  return list
}

function readMember(reader: Reader, depth: number): Member[] {
  if (take(reader, DOTS)) return []
  const keySpan = reader.tokens[reader.at]!
  const expected = 'a key in double quotes'
  if (!keySpan.text.startsWith('"')) throw mistake(reader, expected)
  const key = String(readLiteral(reader, expected))
  if (!take(reader, ':')) throw mistake(reader, 'a colon')
  return [{ key, keySpan, value: readValue(reader, depth) }]
}

function readLiteral(reader: Reader, expected: string): unknown {
  try {
    const value: unknown = JSON.parse(reader.tokens[reader.at]!.text)
    reader.at++
    return value
  } catch {
    throw mistake(reader, expected)
  }
}

function take(reader: Reader, text: string): boolean {
  if (reader.tokens[reader.at]!.text !== text) return false
  reader.at++
  return true
}

function mistake({ tokens, at }: Reader, expected: string): JsonMistake {
  return new JsonMistake(expected, tokens[at]!.from)
}
