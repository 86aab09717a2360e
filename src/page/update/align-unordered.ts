import type { Line, LinePattern } from '../session/lines.js'
import { pairUnordered } from '../session/pairing.js'
import { exchanged, type Row } from './rows.js'
import { MOST_COMPARISONS, SIMILAR, similarity } from './similarity.js'

/** Works out which line of the output each line of the page has become, where order does not count. */
export function alignUnordered(patterns: readonly LinePattern[], lines: readonly Line[]): Row[] {
  const pairs = pairUnordered(patterns, lines)
  const rows = new Map<LinePattern, Row>()
  for (const [line, pattern] of pairs) rows.set(pattern, { kind: 'kept', pattern, line })
  for (const pattern of patterns) if (pattern.isGap) rows.set(pattern, { kind: 'kept', pattern })
  const stale = (): LinePattern[] => patterns.filter((pattern) => !rows.has(pattern))
  const fresh = new Set(lines.filter((line) => !pairs.has(line)))
  for (const { pattern, line } of likelyPairs(stale(), [...fresh]))
    if (!rows.has(pattern) && fresh.delete(line)) rows.set(pattern, { kind: 'changed', pattern, line })

  const rest = patterns.some(({ isGap }) => isGap)
    ? stale().map((pattern): Row => ({ kind: 'lost', pattern }))
    : exchanged(stale(), [...fresh])
  for (const row of rest) if (row.pattern) rows.set(row.pattern, row)
  return withTextLast([...patterns.map((pattern) => rows.get(pattern)!), ...rest.filter(({ pattern }) => !pattern)])
}

/** Pairs of similar lines, the most alike first. Among very many, each is compared with those at about its own place. */
function likelyPairs(stale: readonly LinePattern[], fresh: readonly Line[]): { pattern: LinePattern; line: Line }[] {
  const width = Math.ceil(MOST_COMPARISONS / stale.length)
  const pairs: { pattern: LinePattern; line: Line; score: number }[] = []
  stale.forEach((pattern, index) => {
    const from = Math.max(0, Math.min(index - (width >> 1), fresh.length - width))
    for (const line of fresh.slice(from, from + width)) {
      const score = similarity(pattern, line)
      if (score >= SIMILAR) pairs.push({ pattern, line, score })
    }
  })
  return pairs.sort((a, b) => b.score - a.score)
}

/** A blank line at the end would not be read back, so the last line with text is moved there. */
function withTextLast(rows: readonly Row[]): Row[] {
  const textOf = (row: Row): string | undefined => (row.kind === 'kept' ? row.pattern : row.line)?.trimmed
  const last = rows.findLastIndex(textOf)
  const isBlankLater = rows.slice(last + 1).some((row) => textOf(row) === '')
  return last >= 0 && isBlankLater ? [...rows.toSpliced(last, 1), rows[last]!] : [...rows]
}
