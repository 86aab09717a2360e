// A failure must stay readable, and quick to diff, however much a statement printed.

const MOST_LINES = 200
const CONTEXT = 5
const WIDEST = 400

function cut(line: string, from = 0): string {
  if (line.length <= WIDEST) return line
  return `${from ? '…' : ''}${line.slice(from, from + WIDEST)}${from + WIDEST < line.length ? '…' : ''}`
}

function leftOut(count: number): string[] {
  return count > 0 ? [`… ${count} more lines`] : []
}

/** The start and the end of some output. */
export function excerpt(output: string): string {
  const half = MOST_LINES / 4
  const text = output.trimEnd()
  let count = 1
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++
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
  const [a, b] = [expected.split('\n'), actual.split('\n')]
  const first = a.findIndex((line, index) => line !== b[index])
  const firstDifferent = first < 0 ? a.length : first
  const from = Math.max(a.length, b.length) > MOST_LINES ? Math.max(0, firstDifferent - CONTEXT) : 0
  const window = (lines: string[]): string =>
    [
      ...leftOut(from),
      ...lines
        .slice(from, from + MOST_LINES)
        .map((line, index) => cut(line, from + index === firstDifferent ? Math.max(0, column - WIDEST / 2) : 0)),
      ...leftOut(lines.length - from - MOST_LINES),
    ].join('\n')
  return { expected: window(a), actual: window(b) }
}
