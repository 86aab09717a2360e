import type { Prompts } from '../../model/output.js'
import { hasWildcard, type Line, type LinePattern } from '../session/lines.js'
import { leadOf } from '../session/prompts.js'

/** From here up, a line of output may be what a line of the page has become. */
export const SIMILAR = 0.4
/** From here up, it plainly is. */
const CLEARLY_SIMILAR = 0.6
/** Past this many pairs of lines, not every pair is compared. */
export const MOST_COMPARISONS = 1_000_000

const WORD = /\p{Ideographic}|[\p{L}\p{N}]+/gu
const LONGEST = 1000
/** The most lines that are searched for one that has both moved and changed. */
const MOST_SEARCHED = 1000

interface Words {
  readonly weights: ReadonlyMap<string, number>
  readonly total: number
}

const known = new WeakMap<Line, Words>()

/** How much of their words two lines share, from 0 to 1. */
export function similarity(pattern: LinePattern, line: Line): number {
  const [shown, printed] = [wordsOfLine(pattern), wordsOfLine(line)]
  const overall = share(shown, printed)
  if (!overall || !hasWildcard(pattern)) return overall
  // What a wildcard stands for should hardly count against the line.
  return (3 * (common(shown, printed) / shown.total) + overall) / 4
}

export function isLikeAny(pattern: LinePattern, lines: readonly Line[]): boolean {
  return lines.slice(0, MOST_SEARCHED).some((line) => similarity(pattern, line) >= SIMILAR)
}

function share(a: Words, b: Words): number {
  return a.total && (2 * common(a, b)) / (a.total + b.total)
}

function common(a: Words, b: Words): number {
  let sum = 0
  for (const word of a.weights.keys()) sum += b.weights.get(word) ?? 0
  return sum
}

function wordsOfLine(line: Line): Words {
  if (!known.has(line)) known.set(line, wordsOf(line.trimmed))
  return known.get(line)!
}

/** A long word says more than a short one. A number says least, since numbers are what changes. */
function wordsOf(text: string): Words {
  const words = text.slice(0, LONGEST).toLowerCase().match(WORD) ?? []
  const weights = new Map(words.map((word) => [word, /\d/.test(word) ? 1 : Math.min(word.length, 6)]))
  return { weights, total: [...weights.values()].reduce((sum, weight) => sum + weight, 0) }
}

/** Whether a line of output is so like a comment or a command that this must have been output too. */
export function isLaterFormOf(printed: string, shown: string, prompts?: Prompts): boolean {
  const [before, after] = [leadOf(shown, prompts) ?? '', leadOf(printed, prompts) ?? '']
  if (before.trim() !== after.trim()) return false
  return share(wordsOf(shown.slice(before.length)), wordsOf(printed.slice(after.length))) >= CLEARLY_SIMILAR
}
