// A line that was not printed is old output, or else the author's. Where that is in doubt, the user decides.
import type { LinePattern, Shown } from '../session/lines.js'
import type { Reading } from '../session/readings.js'
import { freshLinesIn, type Row } from './rows.js'
import { isLikeAny } from './similarity.js'
import type { NewLine, Refusal } from './write.js'

export function doubtAbout(
  rows: readonly Row[],
  written: readonly NewLine[],
  shown: Shown,
  { notes }: Reading,
): Refusal | undefined {
  const kept = new Set(written.flatMap(({ from, replaces }) => (from === undefined ? replaces : [])))
  const replaced = new Set(written.map(({ replaces }) => replaces))
  const fresh = freshLinesIn(rows)
  const patterns = rows.flatMap(({ pattern }) => pattern ?? []).sort((a, b) => a.index - b.index)
  const refusal = (reason: Refusal['reason'], { index }: LinePattern): Refusal => ({
    reason,
    text: shown.lines[index]!,
    index,
  })

  const goes = (pattern: LinePattern): boolean => !kept.has(pattern.index) && !isLikeAny(pattern, fresh)
  const paragraph = paragraphsIn(patterns).find((lines) => lines.every(goes))
  if (paragraph) return refusal('removes-paragraph', paragraph[0]!)
  const noted = patterns.find(({ index }) => notes[index] && !replaced.has(index))
  return noted && refusal('removes-note', noted)
}

/** The runs of lines that follow a blank one. */
function paragraphsIn(patterns: readonly LinePattern[]): LinePattern[][] {
  const paragraphs: LinePattern[][] = []
  for (const pattern of patterns)
    if (pattern.trimmed) paragraphs.at(-1)?.push(pattern)
    else paragraphs.push([])
  return paragraphs.filter((lines) => lines.length)
}
