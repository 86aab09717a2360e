// Carries the wildcards of a line over to the line of output that it has become.
import { matchesPieces } from '../../transcript/wildcards.js'
import { markFinder } from '../session/lines.js'
import { bestPath } from './best-path.js'

interface Token {
  readonly text: string
  readonly isWildcard: boolean
}

/** A token of the page with the output that it now stands for, or output that is new. */
interface Link {
  readonly token?: Token
  readonly printed: string
}

const TOKEN = /\p{L}+|\p{N}+|\s+|[^]/gu
const MOST_PAIRS = 250_000
const SCORES = { sameWord: 100, sameSign: 20, exchanged: 1, added: -2 }

/** `shown` with the text around its wildcards brought up to date, unless it is in doubt what they now stand for. */
export function rewriteAroundWildcards(shown: string, printed: string, marks: readonly string[]): string | undefined {
  const finder = markFinder(marks)
  const parts = shown.split(finder)
  if (hasSameMarks(parts, printed.split(finder))) return printed
  const tokens = parts.flatMap((part, index): Token[] =>
    index % 2 ? [{ text: part, isWildcard: true }] : tokensOf(part).map((text) => ({ text, isWildcard: false })),
  )
  const words = cutAtWildcards(tokensOf(printed), tokens)
  if (tokens.length * words.length > MOST_PAIRS) return undefined
  const links = link(tokens, words)
  if (!links.some((each) => isUnchanged(each) && isWord(each.printed))) return undefined
  if (!links.every(({ token }, index) => !token?.isWildcard || isBounded(links, index))) return undefined

  const rewritten = links.map(({ token, printed }) => (token?.isWildcard ? token.text : printed)).join('')
  const pieces = rewritten.split(finder).filter((_, index) => index % 2 === 0)
  const oldOutput = links.map(({ token, printed }) => (token?.isWildcard ? printed : (token?.text ?? ''))).join('')
  return matchesPieces(pieces, printed) && !matchesPieces(pieces, oldOutput) ? rewritten : undefined
}

/** Whether the output itself has the marks, at the same ends: `Loading...` has become `Reading...`. */
function hasSameMarks(shown: readonly string[], printed: readonly string[]): boolean {
  return shown.length === printed.length && shown.every((part, index) => !part === !printed[index])
}

function tokensOf(text: string): string[] {
  return text.match(TOKEN) ?? []
}

function isWord(text: string): boolean {
  return /^[\p{L}\p{N}]/u.test(text)
}

function kindOf(text: string): number {
  return [/^\p{L}/u, /^\p{N}/u, /^\s/].findIndex((kind) => kind.test(text))
}

function isUnchanged({ token, printed }: Link): boolean {
  return token?.isWildcard === false && token.text === printed
}

/** A wildcard may stand for part of a word, as in `re...`. Such a word of the output is cut in two at that place. */
function cutAtWildcards(words: readonly string[], tokens: readonly Token[]): string[] {
  const whole = new Set(tokens.map(({ text }) => text))
  const besideWildcard = (offset: number): string[] =>
    tokens.filter((_, index) => tokens[index + offset]?.isWildcard).map(({ text }) => text)
  const [starts, ends] = [besideWildcard(1), besideWildcard(-1)]
  return words.flatMap((word) => {
    if (whole.has(word)) return word
    const start = starts.find((text) => word.startsWith(text))
    const end = ends.find((text) => word.endsWith(text))
    const at = start?.length ?? (end && word.length - end.length)
    return at ? [word.slice(0, at), word.slice(at)] : word
  })
}

/** Keeps the most words, then the most other tokens, and exchanges like for like. Wildcards take up all that they can. */
function link(tokens: readonly Token[], words: readonly string[]): Link[] {
  const [tokenKinds, wordKinds] = [tokens.map(({ text }) => kindOf(text)), words.map(kindOf)]
  const moves = bestPath(tokens.length, words.length, {
    pair(token, word) {
      const { text, isWildcard } = tokens[token]!
      if (isWildcard || tokenKinds[token] !== wordKinds[word]) return -Infinity
      if (text !== words[word]) return SCORES.exchanged
      return isWord(text) ? SCORES.sameWord : SCORES.sameSign
    },
    extra: (token) => (tokens[token]?.isWildcard ? 0 : SCORES.added),
  })
  const links: Link[] = []
  let next = 0
  let covered = ''
  for (const { shown, printed } of moves) {
    const word = printed === undefined ? '' : words[printed]!
    if (shown !== undefined) {
      links.push({ token: tokens[next++], printed: covered + word })
      covered = ''
    } else if (tokens[next]?.isWildcard) covered += word
    else links.push({ printed: word })
  }
  return links
}

/**
 * Whether it is plain where the text of a wildcard starts and ends. What touches it must be as it was. Where that is
 * only a space or a sign, and the next token has changed, the text must hold no such separator of its own.
 */
function isBounded(links: readonly Link[], index: number): boolean {
  const covered = links[index]!.printed
  return [-1, 1].every((side) => {
    const [near, far] = [links[index + side], links[index + 2 * side]]
    if (!near || near.token?.isWildcard) return true
    if (!isUnchanged(near)) return false
    if (isWord(near.printed) || !far || isUnchanged(far) || far.token?.isWildcard) return true
    return covered !== '' && !covered.includes(near.printed)
  })
}
