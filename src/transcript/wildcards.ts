// In plain Markdown, a line `...` stands for any lines, and `...` within a line for any text.

export const ELLIPSIS = '...'

export function isGap(line: string): boolean {
  return line.trim() === ELLIPSIS
}

/** Whether `text` is the pieces in order, with anything between them. Taking each at its first place is never wrong. */
export function matchesPieces(pieces: readonly string[], text: string): boolean {
  if (pieces.length === 1) return pieces[0] === text
  const [first, last] = [pieces[0]!, pieces.at(-1)!]
  let at = first.length
  for (const piece of pieces.slice(1, -1)) {
    const found = text.indexOf(piece, at)
    if (found < 0) return false
    at = found + piece.length
  }
  return text.startsWith(first) && text.endsWith(last) && at <= text.length - last.length
}

/** Editors strip spaces from the ends of lines, so those never count. */
export function matchesLine(pattern: string, line: string): boolean {
  const pieces = pattern.trimEnd().split(ELLIPSIS)
  return matchesPieces(pieces, line.trimEnd()) || (pieces.length > 1 && matchesPieces(pieces, `${line.trimEnd()} `))
}

/** Only the latest gap is ever widened, so the time is at most the product of the two lengths. */
export function matchesLines(patterns: readonly string[], lines: readonly string[]): boolean {
  let [pattern, line] = [0, 0]
  let retry: [pattern: number, line: number] | undefined
  while (line < lines.length) {
    if (pattern < patterns.length && isGap(patterns[pattern]!)) retry = [++pattern, line]
    else if (pattern < patterns.length && matchesLine(patterns[pattern]!, lines[line]!))
      [pattern, line] = [pattern + 1, line + 1]
    else if (retry) [pattern, line] = retry = [retry[0], retry[1] + 1]
    else return false
  }
  return patterns.slice(pattern).every(isGap)
}

/** Gives as many patterns as possible a line of their own, in any order. The result maps a line to its pattern. */
export function pairUnordered(patterns: readonly string[], lines: readonly string[]): Map<number, number> {
  const paired = new Map<number, number>()
  const byText = new Map<string, number[]>()
  lines.forEach((line, index) => {
    if (!byText.get(line.trimEnd())?.push(index)) byText.set(line.trimEnd(), [index])
  })
  const wild: number[] = []
  patterns.forEach((pattern, index) => {
    if (isGap(pattern)) return
    if (pattern.includes(ELLIPSIS)) return void wild.push(index)
    const line = byText.get(pattern.trimEnd())?.pop()
    if (line !== undefined) paired.set(line, index)
  })
  const free = [...lines.keys()].filter((index) => !paired.has(index))
  // A pattern may take a line from another, if that one can move to a different line.
  const seat = (pattern: number, tried: Set<number>): boolean => {
    const fitting = free.filter((line) => matchesLine(patterns[pattern]!, lines[line]!))
    const found =
      fitting.find((line) => !paired.has(line)) ??
      fitting.find((line) => !tried.has(line) && seat(paired.get(line)!, tried.add(line)))
    if (found !== undefined) paired.set(found, pattern)
    return found !== undefined
  }
  for (const pattern of wild) seat(pattern, new Set())
  return paired
}

export function matchesUnordered(patterns: readonly string[], lines: readonly string[]): boolean {
  const wanted = patterns.filter((pattern) => !isGap(pattern)).length
  if (wanted === patterns.length ? lines.length !== wanted : lines.length < wanted) return false
  return pairUnordered(patterns, lines).size === wanted
}
