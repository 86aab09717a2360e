// Works out which line of the output each line of the page has become.
import { diffArrays } from 'diff/lib/diff/array.js'
import { type Line, type LinePattern, matches } from '../session/lines.js'
import { bestPath } from './best-path.js'
import { exchanged, type Row } from './rows.js'
import { MOST_COMPARISONS, SIMILAR, similarity } from './similarity.js'

type Pair = readonly [pattern: number, line: number]
type Stage = (patterns: readonly LinePattern[], lines: readonly Line[]) => Row[]

/** Past this many changed lines, looking for the ones to keep is not worth the time. */
const MOST_EDITS = 2000

// What an alignment scores. A similar line scores its similarity, which is at most 1.
const MATCH = 4
const BLANK_MATCH = 1e-6
const ADDED_LINE = -1e-7

export const alignInOrder: Stage = (patterns, lines) => around(sameEnds(patterns, lines), patterns, lines, alignMiddle)

const alignMiddle: Stage = (patterns, lines) =>
  isSmall(patterns, lines)
    ? alignChanged(patterns, lines)
    : around(matchingPairs(patterns, lines), patterns, lines, alignChanged)

const alignChanged: Stage = (patterns, lines) =>
  around(isSmall(patterns, lines) ? bestPairs(patterns, lines) : [], patterns, lines, alignByPlace)

/** For lines that are like none of the output. One with a gap on both sides has no place to go by. */
const alignByPlace: Stage = (patterns, lines) => {
  const first = patterns.findIndex(({ isGap }) => isGap)
  if (first < 0) return exchanged(patterns, lines)
  const last = patterns.findLastIndex(({ isGap }) => isGap)
  const hasRoom = first + (patterns.length - 1 - last) <= lines.length
  return patterns.map((pattern, index): Row => {
    if (pattern.isGap) return { kind: 'kept', pattern }
    const line = index < first ? lines[index] : index > last ? lines.at(index - patterns.length) : undefined
    return hasRoom && line?.trimmed ? { kind: 'changed', pattern, line } : { kind: 'lost', pattern }
  })
}

function isSmall(patterns: readonly LinePattern[], lines: readonly Line[]): boolean {
  const checks = patterns.filter(({ isGap }) => !isGap).length
  return checks > 0 && checks * lines.length <= MOST_COMPARISONS
}

/** A row for each pair, and those that `between` gives for the stretches around them. */
function around(
  pairs: readonly Pair[],
  patterns: readonly LinePattern[],
  lines: readonly Line[],
  between: Stage,
): Row[] {
  const ends: Pair[] = [...pairs, [patterns.length, lines.length]]
  return ends.flatMap(([patternAt, lineAt], index): Row[] => {
    const [patternBefore, lineBefore] = ends[index - 1] ?? [-1, -1]
    const [stale, fresh] = [patterns.slice(patternBefore + 1, patternAt), lines.slice(lineBefore + 1, lineAt)]
    const rows = stale.length || fresh.length ? between(stale, fresh) : []
    const [pattern, line] = [patterns[patternAt], lines[lineAt]]
    return pattern && line ? [...rows, { kind: matches(pattern, line) ? 'kept' : 'changed', pattern, line }] : rows
  })
}

function sameEnds(patterns: readonly LinePattern[], lines: readonly Line[]): Pair[] {
  const isSame = ([pattern, line]: Pair): boolean =>
    !patterns[pattern]!.isGap && matches(patterns[pattern]!, lines[line]!)
  const most = Math.min(patterns.length, lines.length)
  const [head, tail]: [Pair[], Pair[]] = [[], []]
  while (head.length < most && isSame([head.length, head.length])) head.push([head.length, head.length])
  while (head.length + tail.length < most) {
    const pair: Pair = [patterns.length - 1 - tail.length, lines.length - 1 - tail.length]
    if (!isSame(pair)) break
    tail.push(pair)
  }
  return head.concat(tail.reverse())
}

/** Lines that still match, found quickly among very many. */
function matchingPairs(patterns: readonly LinePattern[], lines: readonly Line[]): Pair[] {
  const comparator = (pattern: number, line: number): boolean =>
    !patterns[pattern]!.isGap && matches(patterns[pattern]!, lines[line]!)
  // A gap may stand for a great many lines. Those that match no pattern are left out, which keeps the diff short.
  const isWanted = (line: number): boolean =>
    patterns.length > MOST_EDITS || patterns.some((_, pattern) => comparator(pattern, line))
  const fitting = [...lines.keys()].filter(isWanted)
  const changes = diffArrays([...patterns.keys()], fitting, { comparator, maxEditLength: 2 * MOST_EDITS }) ?? []
  const pairs: Pair[] = []
  let [pattern, line] = [0, 0]
  for (const { added, removed, count } of changes)
    for (let step = 0; step < count; step++) {
      if (!added && !removed) pairs.push([pattern, fitting[line]!])
      if (!added) pattern++
      if (!removed) line++
    }
  return pairs
}

/** The pairs that keep the most lines, then those most alike, then those that add the fewest lines to the page. */
function bestPairs(patterns: readonly LinePattern[], lines: readonly Line[]): Pair[] {
  const pairScore = (pattern: LinePattern, line: Line): number => {
    if (pattern.isGap) return -Infinity
    if (matches(pattern, line)) return pattern.trimmed ? MATCH : BLANK_MATCH
    const score = similarity(pattern, line)
    return score >= SIMILAR ? score : -Infinity
  }
  const moves = bestPath(patterns.length, lines.length, {
    pair: (pattern, line) => pairScore(patterns[pattern]!, lines[line]!),
    extra: (pattern) => (patterns[pattern]?.isGap ? 0 : ADDED_LINE),
  })
  return moves.flatMap(({ shown, printed }): Pair[] =>
    shown === undefined || printed === undefined ? [] : [[shown, printed]],
  )
}
