/** One move along two lists. It passes an item of the page, an item of the output, or one of each as a pair. */
export interface Move {
  readonly shown?: number
  readonly printed?: number
}

/** What moves are worth. To pass an item of the page by itself is worth nothing. */
export interface Scores {
  /** It is `-Infinity` for two that cannot be a pair. */
  pair(shown: number, printed: number): number
  /** For an item of the output by itself, while the page stands at `shown`, which may be its end. */
  extra(shown: number): number
}

/** The moves through both lists that score the most. Where moves tie, a pair comes first, and the page's item next. */
export function bestPath(shownCount: number, printedCount: number, scores: Scores): Move[] {
  // best[s][p] is the most that the page's items from s on can score against the output's from p on.
  const best = Array.from({ length: shownCount + 1 }, () => new Float64Array(printedCount + 1))
  const byPair = (s: number, p: number): number =>
    s < shownCount && p < printedCount ? scores.pair(s, p) + best[s + 1]![p + 1]! : -Infinity
  const byShown = (s: number, p: number): number => (s < shownCount ? best[s + 1]![p]! : -Infinity)
  const byPrinted = (s: number, p: number): number =>
    p < printedCount ? scores.extra(s) + best[s]![p + 1]! : -Infinity
  const isEnd = (s: number, p: number): boolean => s === shownCount && p === printedCount

  for (let s = shownCount; s >= 0; s--)
    for (let p = printedCount; p >= 0; p--)
      if (!isEnd(s, p)) best[s]![p] = Math.max(byPair(s, p), byShown(s, p), byPrinted(s, p))

  const moves: Move[] = []
  for (let s = 0, p = 0; !isEnd(s, p);) {
    if (best[s]![p] === byPair(s, p)) moves.push({ shown: s++, printed: p++ })
    else if (best[s]![p] === byShown(s, p)) moves.push({ shown: s++ })
    else moves.push({ printed: p++ })
  }
  return moves
}
