import type { Span } from '../../../model/output.js'
import type { BlockEdit } from '../markup.js'

const MARKS = /`{3,}|~{3,}|:{3,}/

export function editFences(text: string, edits: readonly BlockEdit[]): string {
  // Each entry is one line of the file with its line end. An edit changes entries, but never their number.
  const rows = text.split(/(?<=\n|\r(?!\n))/)
  const longest = new Map<number, { fence: Span['fence']; length: number }>()

  for (const { old, lines } of edits) {
    const { line, fence, prefix, firstPrefix } = old
    const opening = rows[fence[0] - 1]!
    const end = /\r?\n$|\r$/.exec(opening)?.[0] ?? '\n'
    const ended = (row: string): string => (/[\r\n]$/.test(row) ? row : row + end)
    const oldRows = rows.slice(line - 1, line - 1 + old.lines.length)
    // A row that also holds a command cannot move, and cannot go.
    const kept = firstPrefix === undefined ? keptRows(old.lines, oldRows, lines) : [rowOf(lines[0] ?? '', firstPrefix)]
    rows.fill('', line - 1, line - 1 + old.lines.length)
    const written = (lines.length ? lines : kept).map((each, index) => ended(kept[index] ?? rowOf(each!, prefix)))
    if (old.lines.length) rows[line - 1] = written.join('')
    else rows[line - 2] = ended(rows[line - 2]!) + written.join('')

    if (old.isIndented) continue
    // Sites differ in how far a closing mark may be indented, so any new line that could be one counts.
    const character = MARKS.exec(opening)![0][0]!
    const closer = new RegExp(`^\\s*(${character}{3,})\\s*$`)
    const length = lines
      .filter((_, index) => kept[index] === undefined)
      .reduce((most, each) => Math.max(most, closer.exec(each)?.[1]!.length ?? 0), longest.get(fence[0])?.length ?? 0)
    longest.set(fence[0], { fence, length })
  }

  for (const { fence, length } of longest.values())
    for (const line of fence)
      if (line) rows[line - 1] = rows[line - 1]!.replace(MARKS, (marks) => marks.padEnd(length + 1, marks[0]))
  return rows.join('')
}

/** For each new line, the row of the file that shows it already. They are given out from the end, where comments are. */
function keptRows(old: readonly string[], rows: readonly string[], lines: readonly string[]): (string | undefined)[] {
  const rowsByText = new Map<string, string[]>(old.map((text) => [text, []]))
  old.forEach((text, index) => rowsByText.get(text)!.push(rows[index]!))
  return lines
    .toReversed()
    .map((text) => rowsByText.get(text)?.pop())
    .reverse()
}

function rowOf(line: string, prefix: string): string {
  if (!line) return prefix.trimEnd()
  // The first space after the `>` of a quote belongs to the quote.
  return prefix.endsWith('>') && /^[ \t]/.test(line) ? `${prefix} ${line}` : prefix + line
}
