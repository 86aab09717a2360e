import type { ExpectedOutput } from '../../../model/guide.js'

export interface FenceEdit {
  readonly expected: ExpectedOutput
  readonly lines: readonly string[]
}

const MARKS = /`{3,}|~{3,}|:{3,}/

/** Puts new expected output into a Markdown text. Every other character stays as it is, line ends included. */
export function editFences(text: string, edits: readonly FenceEdit[]): string {
  // Each entry is one line of the file with its line end. An edit changes entries, but never their number.
  const rows = text.split(/(?<=\n|\r(?!\n))/)
  const longest = new Map<ExpectedOutput['fence'][0], { fence: ExpectedOutput['fence']; length: number }>()

  for (const { expected, lines } of edits) {
    const { line, fence, prefix } = expected
    const opening = rows[fence[0] - 1]!
    const end = /\r?\n$|\r$/.exec(opening)?.[0] ?? '\n'
    const ended = (row: string): string => (/[\r\n]$/.test(row) ? row : row + end)
    const kept = keptRows(expected.lines, rows.slice(line - 1, line - 1 + expected.lines.length), lines)
    rows.fill('', line - 1, line - 1 + expected.lines.length)
    const written = lines.map((each, index) => ended(kept[index] ?? rowOf(each, prefix)))
    if (expected.lines.length) rows[line - 1] = written.join('')
    else rows[line - 2] = ended(rows[line - 2]!) + written.join('')

    if (expected.isIndented) continue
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
