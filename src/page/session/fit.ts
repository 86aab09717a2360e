import { isDeepStrictEqual } from 'node:util'
import type { OutputRules } from '../../model/output.js'
import { mask, type RuleContext } from '../../transcript/rules.js'
import {
  hasWildcard,
  type Line,
  type LinePattern,
  marksOf,
  matches,
  type Shown,
  toLines,
  toPatterns,
  visibleLines,
  withoutLastBlanks,
} from './lines.js'
import { pairsAll } from './pairing.js'
import { readingOf } from './readings.js'

/** With more last comments than this, the other ways to leave some off are compared only line by line. */
const MOST_TEXTS = 20

/** Whether output fits the lines that a page shows, with any number of their last comments left off. */
export function fitsExpected(shown: Shown, output: string, rules: OutputRules, context: RuleContext): boolean {
  if (fitsAsItStands(shown, output, rules, context)) return true
  const maskLine = rules.comparators.length ? (line: string) => mask(line, rules, context) : undefined
  const lines = visibleLines(output)
  const { shown: read, printed } = readingOf(shown, lines, context.command, maskLine)
  if (isDeepStrictEqual([read, printed], [shown.lines, lines])) return false
  return fitsAsItStands({ ...shown, lines: read }, `${printed.join('\n')}\n`, rules, context)
}

/** Whether a change to the output could fail to fit. Wildcards alone fit any, and comments need not be printed. */
export function checksOutput(shown: Shown): boolean {
  const { lines, comments = 0 } = shown
  const patterns = toPatterns(lines.slice(0, lines.length - comments), marksOf(shown))
  return patterns.some(({ pieces }) => pieces.join('').trim())
}

function fitsAsItStands(shown: Shown, output: string, rules: OutputRules, context: RuleContext): boolean {
  const marks = marksOf(shown)
  const fits = rules.unstableLineOrder ? fitsInAnyOrder : fitsInOrder
  const lengths = lengthsOf(shown)
  const texts = visibleLines(output)
  const [patterns, lines] = [toPatterns(shown.lines, marks), toLines(texts)]
  if (lengths.some((length) => fits(patterns.slice(0, length), lines))) return true
  if (!rules.comparators.length) return false

  // A comparator may join or drop lines, so it is given whole texts.
  const masked = (text: string): string[] => visibleLines(mask(text, rules, context))
  const maskedLines = toLines(masked(output))
  const maskedPatterns = (length: number): LinePattern[] =>
    toPatterns(masked(`${shown.lines.slice(0, length).join('\n')}\n`), marks)
  const likely = lengths.filter((_, index) => index < MOST_TEXTS / 2 || index >= lengths.length - MOST_TEXTS / 2)
  if (likely.some((length) => fits(maskedPatterns(length), maskedLines))) return true
  const hasInlineWildcard = patterns.some((pattern) => hasWildcard(pattern) && !pattern.isGap)
  if (!hasInlineWildcard && likely.length === lengths.length) return false

  // Each line may fit with or without the comparators: `durations` would take the unit that `in ... ms` needs.
  const maskLine = (line: string): string => mask(line, rules, context)
  const [eitherPatterns, eitherLines] = [toPatterns(shown.lines, marks, maskLine), toLines(texts, maskLine)]
  return lengths.some((length) => fits(eitherPatterns.slice(0, length), eitherLines))
}

/** Each number of the lines that may be the output. */
function lengthsOf({ lines, comments = 0 }: Shown): number[] {
  const lengths = [withoutLastBlanks(lines.slice(0, lines.length - comments)).length]
  for (let index = lines.length - comments; index < lines.length; index++)
    if (lines[index]!.trim()) lengths.push(index + 1)
  return lengths
}

/** Only the latest gap is ever widened, so the time is at most the product of the two lengths. */
function fitsInOrder(patterns: readonly LinePattern[], lines: readonly Line[]): boolean {
  let [pattern, line] = [0, 0]
  let retry: { pattern: number; line: number } | undefined
  while (line < lines.length) {
    const next = patterns[pattern]
    if (next?.isGap) retry = { pattern: ++pattern, line }
    else if (next && matches(next, lines[line]!)) {
      pattern++
      line++
    } else if (retry) {
      pattern = retry.pattern
      line = ++retry.line
    } else return false
  }
  return patterns.slice(pattern).every(({ isGap }) => isGap)
}

function fitsInAnyOrder(patterns: readonly LinePattern[], lines: readonly Line[]): boolean {
  const wanted = patterns.filter(({ isGap }) => !isGap).length
  if (wanted === patterns.length ? lines.length !== wanted : lines.length < wanted) return false
  return pairsAll(patterns, lines)
}
