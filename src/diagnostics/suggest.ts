/** The known name that `name` is most likely a slip for. */
export function closest(name: string, known: Iterable<string>): string | undefined {
  let best: string | undefined
  let limit = Math.min(3, Math.max(1, Math.floor(name.length / 3)))
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) > limit) continue
    const found = distance(name.toLowerCase(), candidate.toLowerCase())
    if (found <= limit) [best, limit] = [candidate, found - 1]
  }
  return best
}

/** A sentence that helps with an unknown name: the likely one, else the choices. */
export function suggest(name: string, known: Iterable<string>, otherwise = 'None is declared.'): string {
  const names = [...known]
  const likely = closest(name, names)
  if (likely !== undefined) return `Did you mean "${likely}"?`
  if (!names.length) return otherwise
  return `Choose from: ${names.slice(0, 20).join(', ')}${names.length > 20 ? ' and more' : ''}.`
}

/** Edit distance, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  let older: number[] = []
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? older[j - 2]! + 1 : Infinity
      row[j] = Math.min(previous[j]! + 1, row[j - 1]! + 1, previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1), swapped)
    }
    ;[older, previous] = [previous, row]
  }
  return previous[b.length]!
}
