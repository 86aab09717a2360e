// Turns an alignment into the lines for the page, and finds what forbids writing them.
import type { Prompts } from '../../model/output.js'
import { hasWildcard, type Line, type LinePattern, marksOf, matches, type Shown } from '../session/lines.js'
import {
  isComment,
  isCommentOrBlank,
  leadOf,
  mayBeInput,
  openingOf,
  promptOf,
  SECOND_PROMPT,
} from '../session/prompts.js'
import { rewriteAroundWildcards } from './carry-wildcards.js'
import { freshLinesIn, type Row } from './rows.js'
import { isLaterFormOf, isLikeAny } from './similarity.js'

/** Why the page cannot be mended. */
export interface Refusal {
  readonly reason:
    | 'removes-comment'
    | 'removes-command'
    | 'removes-check'
    | 'removes-wildcard'
    | 'writes-prompt'
    | 'writes-comment'
    | 'writes-failure'
    | 'writes-lack'
    | 'conflict'
    | 'swallowed'
    | 'never-closed'
    | 'in-a-gap'
    | 'known-failure'
    | 'removes-paragraph'
    | 'removes-note'
    | 'does-not-fit'
    | 'unwritable'
  /** The line of the page, or of the output, that is the cause. For `unwritable`, the span's own reason. */
  readonly text: string
  /** For a line of the page, its place among those shown. */
  readonly index?: number
}

/** A line for the page. */
export interface NewLine {
  readonly text: string
  /** The place of the page's line that it is, or that it takes the place of. */
  readonly replaces?: number
  /** The line of output that it was newly made from. */
  readonly from?: string
  /** Whether that line's own text has brought in a wildcard. */
  readonly hasNewWildcard?: boolean
}

export function write(aligned: readonly Row[], shown: Shown): { written: NewLine[]; refusals: Refusal[] } {
  const marks = marksOf(shown)
  const { prompts = { own: [] }, hasOwnBlock } = shown
  const rows = withMoves(aligned, prompts)
  const fresh = freshLinesIn(rows)
  const written: NewLine[] = []
  const refusals: Refusal[] = []
  const countMarks = (text: string): number => marks.reduce((count, mark) => count + text.split(mark).length - 1, 0)

  /** The prompt by which the next line would be read as a statement, or as more of one. */
  function promptIfNext(text: string): string | undefined {
    // A block by itself is taken for commands only if it starts with a prompt.
    if (hasOwnBlock)
      return written.every((line) => isCommentOrBlank(line.text)) ? promptOf(text, prompts.own)?.text : undefined
    // If the first line has the second prompt already, that was not taken for more of the statement.
    if (!written.length && SECOND_PROMPT.test(text) && !shown.lines[0]?.startsWith('> ')) return '>'
    const opening = openingOf(text, prompts)
    return mayBeInput(opening) ? undefined : opening?.text
  }

  /** A block has no way to quote a prompt, so a wildcard takes the place of its last sign. */
  function quoted(text: string): string {
    const end = promptIfNext(text)?.trimEnd().length
    if (end === undefined) return text
    const result = text.slice(0, end).replace(/.$/u, () => marks[0] ?? '') + text.slice(end)
    if (marks.length && !marks.includes(result.trim()) && !promptIfNext(result)) return result
    refusals.push({ reason: 'writes-prompt', text })
    return text
  }

  function record(line: Line, old?: LinePattern): void {
    let text = quoted(line.text)
    if (old && hasWildcard(old)) {
      const rewritten = rewriteAroundWildcards(old.trimmed, text.trimEnd(), marks)
      if (rewritten === undefined) refuse('removes-wildcard', old)
      text = rewritten ?? text
    } else if (old && marks.includes(text.trim())) refuse('removes-check', old)
    const hasNewWildcard = countMarks(line.text) > 0 && countMarks(text) > countMarks(old?.text ?? '')
    written.push({ text, replaces: old?.index, from: line.text, hasNewWildcard })
  }

  function refuse(reason: Refusal['reason'], { text, index }: LinePattern): void {
    refusals.push({ reason, text, index })
  }

  for (const row of rows) {
    if (row.kind === 'kept') {
      written.push({ text: row.pattern.text, replaces: row.pattern.index })
      continue
    }
    const { pattern, line } = row
    const mayBeAuthors = pattern && !hasOwnBlock && leadOf(pattern.text, prompts) !== undefined
    if (mayBeAuthors && !(line && isLaterFormOf(line.trimmed, pattern.trimmed, prompts)))
      refuse(isComment(pattern.text) ? 'removes-comment' : 'removes-command', pattern)
    if (line) record(line, pattern)
    else if (row.kind === 'lost') refuse(hasWildcard(pattern) ? 'removes-wildcard' : 'removes-check', pattern)
    else if (hasWildcard(pattern) && isLikeAny(pattern, fresh)) refuse('removes-wildcard', pattern)
  }
  return { written, refusals }
}

/** A line that must not be lost, and that fits new output somewhere else, goes there. */
function withMoves(rows: readonly Row[], prompts: Prompts): Row[] {
  const open = freshLinesIn(rows)
  const moved = new Map<Line | undefined, LinePattern>()
  for (const { kind, pattern } of rows) {
    if (kind === 'kept' || !pattern || !(hasWildcard(pattern) || leadOf(pattern.text, prompts))) continue
    const index = open.findIndex((line) => matches(pattern, line))
    if (index >= 0) moved.set(open.splice(index, 1)[0], pattern)
  }
  const movers = new Set<LinePattern | undefined>(moved.values())
  return rows.flatMap((row): Row[] => {
    const arrival = moved.get(row.line)
    const stays = row.pattern && !movers.has(row.pattern) ? row.pattern : undefined
    if (arrival) {
      const kept: Row = { kind: 'kept', pattern: arrival }
      return stays ? [{ kind: 'gone', pattern: stays }, kept] : [kept]
    }
    if (stays) return [row]
    return row.line ? [{ kind: 'added', line: row.line }] : []
  })
}
