// Gives patterns a line of their own, in any order.
import { hasWildcard, type Line, matches, type LinePattern } from './lines.js'

type Pairs = Map<Line, LinePattern>

/** Fewer wildcard lines than this are quicker to try on every line than to look up. */
const FEW = 100
/** How many characters make a stretch of text by which lines are looked up. */
const STRETCH = 3

/** Pairs as many patterns as can be. */
export function pairUnordered(
  patterns: readonly LinePattern[],
  lines: readonly Line[],
): ReadonlyMap<Line, LinePattern> {
  const pairs: Pairs = new Map()
  Array.from(unpaired(patterns, lines, pairs))
  return pairs
}

export function pairsAll(patterns: readonly LinePattern[], lines: readonly Line[]): boolean {
  return unpaired(patterns, lines, new Map()).next().done === true
}

/** Fills in `pairs`, and yields each pattern for which there is no line. */
function* unpaired(patterns: readonly LinePattern[], lines: readonly Line[], pairs: Pairs): Generator<LinePattern> {
  const literals = patterns.filter((pattern) => !hasWildcard(pattern))
  const byText = new Map<string, Line[]>(literals.map(({ masked }) => [masked, []]))
  for (const line of lines.toReversed()) byText.get(line.masked)?.push(line)
  for (const pattern of literals) {
    const line = byText.get(pattern.masked)!.pop()
    if (line) pairs.set(line, pattern)
    else yield pattern
  }

  const wild = patterns.filter((pattern) => hasWildcard(pattern) && !pattern.isGap)
  const free = lines.filter((line) => !pairs.has(line))
  const candidatesFor = candidateFinder(wild, free)
  const choices = new Map<string, Choice>()
  for (const pattern of wild)
    if (!choices.has(pattern.text)) choices.set(pattern.text, { lines: candidatesFor(pattern), next: 0 })
  const deadEnds = new Set<Line>()
  for (const pattern of wild) if (!seat(pattern, choices, pairs, deadEnds)) yield pattern
}

/** The lines that patterns of one text may fit. None before `next` is both free and fitting. */
interface Choice {
  readonly lines: readonly Line[]
  next: number
}

/** A pattern that needs a line: the one it has is wanted by the seeker before it. */
interface Seeker {
  readonly pattern: LinePattern
  readonly displaced?: { readonly from: Line; readonly by: Seeker }
}

/** A pattern may take a line from another, if that one can move on in turn. This looks for the shortest such chain. */
function seat(pattern: LinePattern, choices: ReadonlyMap<string, Choice>, pairs: Pairs, deadEnds: Set<Line>): boolean {
  const seekers: Seeker[] = [{ pattern }]
  const searched = new Set<Choice>()
  const tried = new Set<Line>()
  for (const seeker of seekers) {
    const choice = choices.get(seeker.pattern.text)!
    if (searched.has(choice)) continue
    searched.add(choice)
    const free = nextFree(seeker.pattern, choice, pairs)
    if (free) {
      pairs.set(free, seeker.pattern)
      for (let move = seeker.displaced; move; move = move.by.displaced) pairs.set(move.from, move.by.pattern)
      return true
    }
    for (const line of choice.lines) {
      if (tried.has(line) || deadEnds.has(line) || !matches(seeker.pattern, line)) continue
      tried.add(line)
      seekers.push({ pattern: pairs.get(line)!, displaced: { from: line, by: seeker } })
    }
  }
  // No later chain through these lines can end at a free one either.
  for (const line of tried) deadEnds.add(line)
  return false
}

function nextFree(pattern: LinePattern, choice: Choice, pairs: Pairs): Line | undefined {
  for (; choice.next < choice.lines.length; choice.next++) {
    const line = choice.lines[choice.next]!
    if (!pairs.has(line) && matches(pattern, line)) return line
  }
}

/** Gives for a pattern the lines that hold the rarest stretch of its text. No other line can fit it. */
function candidateFinder(
  patterns: readonly LinePattern[],
  lines: readonly Line[],
): (pattern: LinePattern) => readonly Line[] {
  if (patterns.length < FEW) return () => lines
  const holders = new Map<string, Line[]>()
  for (const { pieces, maskedPieces } of patterns)
    for (const stretch of stretchesOf([...pieces, ...maskedPieces])) if (!holders.has(stretch)) holders.set(stretch, [])
  for (const line of lines)
    for (const stretch of stretchesOf([`${line.trimmed} `, `${line.masked} `])) holders.get(stretch)?.push(line)

  const rarest = (pieces: readonly string[]): readonly Line[] =>
    [...stretchesOf(pieces)]
      .map((stretch): readonly Line[] => holders.get(stretch)!)
      .reduce((fewest, each) => (each.length < fewest.length ? each : fewest), lines)
  return ({ pieces, maskedPieces }) =>
    pieces === maskedPieces ? rarest(pieces) : [...new Set([...rarest(pieces), ...rarest(maskedPieces)])]
}

function stretchesOf(texts: readonly string[]): Set<string> {
  const stretches = new Set<string>()
  for (const text of new Set(texts))
    for (let at = 0; at + STRETCH <= text.length; at++) stretches.add(text.slice(at, at + STRETCH))
  return stretches
}
