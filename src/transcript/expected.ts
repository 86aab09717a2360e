import { diffArrays } from 'diff'
import { linesOf } from '../files/text.js'
import type { OutputRules } from '../model/guide.js'
import { mask, type RuleContext } from './rules.js'
import { ELLIPSIS, isGap, matchesLine, matchesLines, matchesUnordered, pairUnordered } from './wildcards.js'

/** Past this many changed lines, looking for the ones to keep is not worth the time. */
const MOST_EDITS = 2000

/** Whether output fits the lines that a fence shows. */
export function fitsExpected(
  expected: readonly string[],
  output: string,
  rules: OutputRules,
  context: RuleContext,
): boolean {
  const matches = rules.unstableLineOrder ? matchesUnordered : matchesLines
  if (matches(expected, shownLines(output))) return true
  const masked = (text: string): string[] => shownLines(mask(text, rules, context))
  return rules.comparators.length > 0 && matches(masked(`${expected.join('\n')}\n`), masked(output))
}

/** The lines for a fence to show so that `output` fits, keeping each of `expected` that still does. */
export function mendExpected(
  expected: readonly string[],
  output: string,
  rules: OutputRules,
  context: RuleContext,
): string[] {
  const lines = shownLines(output)
  // A fence has no way to quote a prompt, so a wildcard takes its place.
  const written = lines.map((line, index) => line.replace(index ? /^\$(?= )/ : /^[$>](?= )/, ELLIPSIS))
  const masked = (all: readonly string[]): string[] => all.map((line) => mask(line, rules, context))
  const mend = rules.unstableLineOrder ? mendUnordered : mendInOrder
  const mended = shownLines(mend(masked(expected), masked(lines), expected, written).join('\n'))
  return fitsExpected(mended, output, rules, context) ? mended : written
}

/** A fence cannot show blank lines at the end of output, or that a last newline is missing. */
function shownLines(output: string): string[] {
  const lines = linesOf(output)
  while (lines.length && !lines.at(-1)!.trim()) lines.pop()
  return lines
}

type Mend = (patterns: string[], lines: string[], expected: readonly string[], written: readonly string[]) => string[]

const mendUnordered: Mend = (patterns, lines, expected, written) => {
  const paired = pairUnordered(patterns, lines)
  const kept = new Set(paired.values())
  const added = patterns.some(isGap) ? [] : written.filter((_, index) => !paired.has(index))
  // A new line takes the place of one that is gone.
  return [
    ...expected.flatMap((line, index) => (kept.has(index) || isGap(line) ? line : (added.shift() ?? []))),
    ...added,
  ]
}

const mendInOrder: Mend = (patterns, lines, expected, written) => {
  const comparator = (pattern: number, line: number): boolean =>
    !isGap(patterns[pattern]!) && matchesLine(patterns[pattern]!, lines[line]!)
  // A gap may stand for a great many lines. Those that match no pattern are left out, which keeps the diff short.
  const isWanted = (line: number): boolean =>
    patterns.length > MOST_EDITS || patterns.some((_, pattern) => comparator(pattern, line))
  const fitting = [...lines.keys()].filter(isWanted)
  const changes = diffArrays([...patterns.keys()], fitting, { comparator, maxEditLength: 2 * MOST_EDITS }) ?? []
  const pairs: [pattern: number, line: number][] = []
  let [pattern, line] = [0, 0]
  for (const { added, removed, count } of changes)
    for (let step = 0; step < count; step++) {
      if (!added && !removed) pairs.push([pattern, fitting[line]!])
      if (!added) pattern++
      if (!removed) line++
    }

  let previous = [-1, -1]
  return [...pairs, [patterns.length, lines.length] as const].flatMap((pair) => {
    const stale = expected.slice(previous[0]! + 1, pair[0])
    const fresh = written.slice(previous[1]! + 1, pair[1])
    previous = [...pair]
    return [...aroundGaps(stale, fresh), ...expected.slice(pair[0], pair[0] + 1)]
  })
}

/** The replacement for lines that no longer match. Gaps among them stay, with as many new lines beside them as before. */
function aroundGaps(stale: readonly string[], fresh: readonly string[]): readonly string[] {
  const first = stale.findIndex(isGap)
  if (first < 0) return fresh
  const head = fresh.slice(0, first)
  const tailLength = Math.min(stale.length - 1 - stale.findLastIndex(isGap), fresh.length - head.length)
  return [...head, stale[first]!, ...fresh.slice(fresh.length - tailLength)]
}
