import { fault, type GuideError, type Position } from '../diagnostics/diagnostic.js'
import { attempt } from '../files/attempt.js'
import { LIMITS } from '../files/limits.js'
import { foreignComment } from './mistakes/comments.js'
import { stringMistake, textAfterOpening, unknownEscape, unreadableInterpolation } from './mistakes/strings.js'

export interface Token {
  /** A `group` is a pair of brackets with what is between them. */
  readonly kind: 'name' | 'string' | 'attribute' | 'newline' | 'group' | 'other'
  /** The source text; for a group, its opening bracket. */
  readonly text: string
  readonly start: number
  readonly end: number
  /** The tokens of a group, or a group for each interpolation of a string. */
  readonly inner: readonly Token[]
}

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' }
const SPACE = /(?:[ \t]+|\/\/[^\n]*)*/y
const QUOTE = /(#*)("""|'''|"|')/y
const NAME = /(?:_#|#)?[\p{L}_$][\p{L}\p{Nd}_$]*/uy
const ATTRIBUTE = /@\w+\((?:"(?:[^"\\\n]|\\.)*"|\([^()\n]*\)|[^()"\n])*\)/y
const OTHER = /\d[\w.]*|\.\.\.|[=!<>]=|[=!]~|&&|\|\||[^]/uy

/** Splits CUE source into a tree of tokens. Comments are dropped. */
export function tokenize(source: string, position: (offset: number) => Position): Token[] {
  let at = 0
  const strings: Token[] = []
  /** The outermost interpolation that is being read. */
  let interpolation: { opener: string; bracket: number } | undefined

  /** A mistake in an earlier string is reported instead, since it can make code of text and text of code. */
  function refusal(offset: number, message: string): GuideError {
    const whole = strings.filter(({ start }) => !interpolation || start < interpolation.bracket)
    const [earlier] = whole.flatMap((string) => stringMistake(source, string, position) ?? [])
    const around = interpolation && unreadableInterpolation(interpolation.opener, interpolation.bracket)
    const mistake = earlier ?? around ?? { offset, message }
    return fault('cue', position(mistake.offset), mistake.message)
  }

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at
    const match = pattern.exec(source)
    if (match) at = pattern.lastIndex
    return match
  }

  function group(depth: number): Token {
    const start = at++
    const text = source[start]!
    if (depth > LIMITS.cueNesting) {
      const message = `nesting is over the limit of ${LIMITS.cueNesting} levels. Flatten this value.`
      throw fault('cue', position(start), message)
    }
    const inner = sequence(depth + 1)
    if (source[at] !== CLOSERS[text]) {
      if (at >= source.length) throw refusal(start, `this "${text}" is not closed. Add "${CLOSERS[text]}".`)
      const line = position(start).line
      throw refusal(at, `expected "${CLOSERS[text]}" for the "${text}" of line ${line}. Check the brackets.`)
    }
    at++
    return { kind: 'group', text, start, end: at, inner }
  }

  function string(start: number, hashes: string, quote: string, depth: number): Token {
    const [escape, closer] = [`\\${hashes}`, quote + hashes]
    const inner: Token[] = []
    const opener = hashes + quote
    const crowded = quote.length > 1 ? textAfterOpening(source, start) : undefined
    if (crowded) throw refusal(crowded.offset, crowded.message)
    while (!source.startsWith(closer, at)) {
      if (at >= source.length || (source[at] === '\n' && quote.length === 1)) {
        const how = quote.length === 1 ? ', or use """ for several lines' : ' on a line of its own'
        throw refusal(start, `this string is not closed. End it with ${closer}${how}.`)
      }
      if (!source.startsWith(escape, at)) {
        at++
        continue
      }
      at += escape.length
      if (source[at] === '(') {
        const outer = interpolation
        interpolation ??= { opener, bracket: at }
        inner.push(group(depth))
        interpolation = outer
      } else if (/[abfnrtv/\\'"uUx0-7\n]/.test(source[at] ?? '')) at++
      else throw refusal(at - escape.length, unknownEscape(opener, escape + (source[at] ?? '')))
    }
    at += closer.length
    const token: Token = { kind: 'string', text: source.slice(start, at), start, end: at, inner }
    strings.push(token)
    return token
  }

  function takePlainToken(): Token['kind'] {
    if (take(NAME)) return 'name'
    if (take(ATTRIBUTE)) return 'attribute'
    return take(OTHER)?.[0] === '\n' ? 'newline' : 'other'
  }

  function sequence(depth: number): Token[] {
    const tokens: Token[] = []
    for (take(SPACE); at < source.length && !')]}'.includes(source[at]!); take(SPACE)) {
      const start = at
      const first = source[at]!
      if (/[“”‘’]/.test(first)) throw refusal(at, `${first} is a typographic quote. Use a straight one, as in "text".`)
      if (/[^\S\n]|[\x00-\x09\x0b-\x1f\u200b]/.test(first)) {
        const code = first.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')
        throw refusal(at, `U+${code} is an invisible character, as text from a web page has. Type a space here.`)
      }
      const quote = take(QUOTE)
      const comment = quote ? undefined : foreignComment(source, at)
      if (comment) throw refusal(at, comment)
      if (quote) tokens.push(string(start, quote[1]!, quote[2]!, depth))
      else if (first in CLOSERS) tokens.push(group(depth))
      else {
        const kind = takePlainToken()
        tokens.push({ kind, text: source.slice(start, at), start, end: at, inner: [] })
      }
    }
    return tokens
  }

  const tokens = sequence(0)
  if (at < source.length) throw refusal(at, `this "${source[at]}" closes nothing. Remove it.`)
  return tokens
}

/** The tokens with all that they hold, in source order. */
export function flatten(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token) => [token, ...flatten(token.inner)])
}

/** Whether a token is in single quotes, which make bytes. */
export function isBytes({ kind, text }: Token): boolean {
  return kind === 'string' && /^#*'/.test(text)
}

/** The value of a one-line string token that has no interpolation. */
export function literalOf(token: Token | undefined): string | undefined {
  if (token?.kind !== 'string' || token.inner.length || token.text.includes('\n')) return undefined
  if (token.text.startsWith('#')) return token.text.replace(/^#+"|"#+$/g, '')
  return attempt(() => JSON.parse(token.text) as string)
}
