import type { ExpectedOutput } from '../model/guide.js'

export interface FenceEdit {
  readonly expected: ExpectedOutput
  readonly lines: readonly string[]
}

/** Puts new expected output into a Markdown text. Every other character stays as it is, line ends included. */
export function editFences(text: string, edits: readonly FenceEdit[]): string {
  // Each entry is one line of the file with its line end. An edit changes entries, but never their number.
  const rows = text.split(/(?<=\n|\r(?!\n))/)
  const longest = new Map<ExpectedOutput['fence'][0], { fence: ExpectedOutput['fence']; length: number }>()

  for (const { expected, lines } of edits) {
    const { line, fence, prefix } = expected
    const opening = rows[fence[0] - 1]!
    const end = /\r?\n$|\r$/.exec(opening)?.[0] ?? '\n'
    const old = new Map(expected.lines.map((each, index) => [each, rows[line - 1 + index]!]))
    rows.fill('', line - 1, line - 1 + expected.lines.length)
    const ended = (row: string): string => (/[\r\n]$/.test(row) ? row : row + end)
    const written = lines.map((each) => ended(old.get(each) ?? (each ? prefix + each : prefix.trimEnd())))
    rows[line - 2] = ended(rows[line - 2]!) + written.join('')

    const character = /[`~]/.exec(opening)![0]
    const closer = new RegExp(`^\\s*(${character}{3,})\\s*$`)
    const length = lines.reduce(
      (most, each) => Math.max(most, closer.exec(each)?.[1]!.length ?? 0),
      longest.get(fence[0])?.length ?? 0,
    )
    longest.set(fence[0], { fence, length })
  }

  for (const { fence, length } of longest.values())
    for (const line of fence)
      if (line) rows[line - 1] = rows[line - 1]!.replace(/`{3,}|~{3,}/, (marks) => marks.padEnd(length + 1, marks[0]))
  return rows.join('')
}
