export const ELLIPSIS = '...'

/** Whether `text` is the pieces in order, with anything between them. Taking each at its first place is never wrong. */
export function matchesPieces(pieces: readonly string[], text: string): boolean {
  const [first, last] = [pieces[0]!, pieces[pieces.length - 1]!]
  if (pieces.length === 1) return first === text
  if (!text.startsWith(first) || !text.endsWith(last)) return false
  let at = first.length
  for (let index = 1; index < pieces.length - 1; index++) {
    const found = text.indexOf(pieces[index]!, at)
    if (found < 0) return false
    at = found + pieces[index]!.length
  }
  return at <= text.length - last.length
}
