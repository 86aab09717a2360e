// The comments after a statement's output may be the author's, or may be output.
import { type Line, type LinePattern, matches } from '../session/lines.js'
import { countLastComments, isComment } from '../session/prompts.js'
import type { Row } from './rows.js'
import { isLaterFormOf } from './similarity.js'

/**
 * How many of the comments were printed, as they stand or in a later form.
 * @param rows the lines above the comments, aligned with the output.
 */
export function countPrinted(comments: readonly LinePattern[], rows: readonly Row[], lines: readonly Line[]): number {
  const claimed = new Set(rows.flatMap((row) => (isClaim(row) ? row.line : [])))
  // With a gap above, only the end of the output can be these comments.
  const hasGap = rows.some(({ pattern }) => pattern?.isGap)
  const from = hasGap ? lines.length - countLastComments(lines.map(({ text }) => text)) : 0
  const spare = lines.slice(from).filter((line) => !claimed.has(line) && (isComment(line.text) || !line.trimmed))
  const take = (isIt: (line: Line) => boolean): boolean => {
    const index = spare.findIndex(isIt)
    if (index >= 0) spare.splice(index, 1)
    return index >= 0
  }

  let count = 0
  comments.forEach((comment, index) => {
    if (comment.trimmed && take((line) => matches(comment, line))) count = index + 1
  })
  for (let index = count; index < comments.length; index++) {
    const { trimmed } = comments[index]!
    if (!take((line) => (trimmed ? isLaterFormOf(line.trimmed, trimmed) : !line.trimmed))) break
    if (trimmed) count = index + 1
  }
  return count
}

function isClaim(row: Row): row is Row & { line: Line } {
  if (row.kind === 'changed') return isLaterFormOf(row.line.trimmed, row.pattern.trimmed)
  return row.kind === 'kept' && row.line !== undefined
}

/** Whether a gap among `lines` would take up any output that comments after them stand for. */
export function endsOpen(lines: readonly string[], marks: readonly string[], isUnordered: boolean): boolean {
  const checks = lines.filter((line) => line.trim())
  return (isUnordered ? checks : checks.slice(-1)).some((line) => marks.includes(line.trim()))
}
