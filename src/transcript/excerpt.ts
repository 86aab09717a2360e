// A failure must stay readable, and quick to diff, however much a statement printed.

const MOST_LINES = 200
const CONTEXT = 5
const WIDEST = 400
const LONGEST_QUOTE = 60

function cut(line: string, from = 0): string {
  if (line.length <= WIDEST) return line
  return `${from ? '…' : ''}${line.slice(from, from + WIDEST)}${from + WIDEST < line.length ? '…' : ''}`
}

function leftOut(count: number): string[] {
  return count > 0 ? [`… ${count} more lines`] : []
}

function countLines(text: string): number {
  let count = 1
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) === 10) count++
  return count
}

/** The start and the end of some output. */
export function excerpt(output: string): string {
  const half = MOST_LINES / 4
  const text = output.trimEnd()
  const count = countLines(text)
  if (count <= 2 * half)
    return text
      .split('\n')
      .map((line) => cut(line))
      .join('\n')
  const tail = text
    .slice(-half * WIDEST)
    .split('\n')
    .slice(-half)
  return [...text.split('\n', half), ...leftOut(count - half - tail.length), ...tail]
    .map((line) => cut(line))
    .join('\n')
}

/** The part of two texts where they first differ. Short texts are given whole. */
export function excerptsOf(expected: string, actual: string): { expected: string; actual: string } {
  let same = 0
  while (same < expected.length && expected[same] === actual[same]) same++
  const column = same - (same && expected.lastIndexOf('\n', same - 1) + 1)
  const firstDifferent = countLines(expected.slice(0, same)) - 1
  const [expectedLines, actualLines] = [countLines(expected), countLines(actual)]
  const from = Math.max(expectedLines, actualLines) > MOST_LINES ? Math.max(0, firstDifferent - CONTEXT) : 0
  let start = 0
  for (let line = 0; line < from; line++) start = expected.indexOf('\n', start) + 1
  const window = (text: string, lines: number): string =>
    [
      ...leftOut(from),
      ...text
        .slice(start)
        .split('\n', MOST_LINES)
        .map((line, index) => cut(line, from + index === firstDifferent ? Math.max(0, column - WIDEST / 2) : 0)),
      ...leftOut(lines - from - MOST_LINES),
    ].join('\n')
  return { expected: window(expected, expectedLines), actual: window(actual, actualLines) }
}

/** A line in quotes, cut so that it fits in a sentence. @param goesOn whether more lines follow it. */
export function quoted(line: string, goesOn = false): string {
  return `"${line.slice(0, LONGEST_QUOTE)}${goesOn || line.length > LONGEST_QUOTE ? '…' : ''}"`
}
