// Turns a hunk that has found its place into changes to the file's lines.
import { endingInComma, withComma, withoutComma } from '../code/commas.js'
import { closesBody } from '../code/indentation.js'
import { isBlank, scan } from '../code/scan.js'
import type { Change, EditedFile } from '../file.js'
import { addedLines } from './added-lines.js'
import { type Hunk, isFilled, type Row } from './hunks.js'
import type { Place } from './places.js'

/** Blank lines play no part in finding the place. Those of the diff are paired with the file's where it has any. */
export function changesOf(hunk: Hunk, place: Place, file: EditedFile, least: number): Change[] {
  const added = addedLines(hunk, place, file)
  const isBlankAt = (at: number): boolean => at >= least && at < file.lines.length && isBlank(file.lines[at]!)
  let at = place[0] ?? hunk.start!
  const leading = place.length ? hunk.rows.filter(({ sign }) => sign !== '+').findIndex(isFilled) : 0
  for (let count = 0; count < leading && isBlankAt(at - 1); count++) at--
  const changes: (Change & { lines: string[] })[] = []
  const found = new Map<number, Row>()
  const lastFilled = hunk.rows.findLastIndex(isFilled)
  for (const [index, row] of hunk.rows.entries()) {
    const isInFile = row.sign !== '+' && (isFilled(row) || isBlankAt(at))
    if (isInFile && isFilled(row)) {
      at = place[found.size]!
      found.set(at, row)
    }
    const to = isInFile ? at + 1 : at
    // Pages often leave the sign off a blank line that follows an added one.
    const isAdded =
      row.sign === '+' || (row.sign === ' ' && !isInFile && hunk.rows[index - 1]?.sign === '+' && index < lastFilled)
    if (isAdded || row.sign === '-') {
      const last = changes.at(-1)
      const { from, lines } = last?.to === at ? changes.pop()! : { from: at, lines: [] as string[] }
      if (isAdded) lines.push(added.get(row) ?? '')
      changes.push({ from, to, lines })
    }
    at = to
  }
  return changes.flatMap((change) => withCommas(change, found, file))
}

/** Commas are forgiven in finding the place. Where page and file differ in one next to a change, it has to be put right. */
function withCommas(change: Change, found: ReadonlyMap<number, Row>, file: EditedFile): Change[] {
  const { lines, syntax } = file
  const endOf = (text: string): string => /[,;]$/.exec(scan([text], syntax)[0]!.code)?.[0] ?? ''
  let [above, below] = [change.from - 1, change.to]
  while (above >= 0 && !lines[above]!.code) above--
  while (below < lines.length && !lines[below]!.code) below++
  const isLast = closesBody(lines[below]?.code ?? '')
  const adds = change.lines.some((text) => text.trim())
  const isJson = syntax.family === 'json'
  const [context, removed] = [found.get(above), change.to > change.from ? found.get(change.to - 1) : undefined]
  const differs = (row: Row | undefined, at: number): row is Row =>
    row !== undefined && endOf(row.text) !== endOf(lines[at]!.text)
  const isContextOff = differs(context, above) && context.sign === ' '
  const isRemovedOff = differs(removed, change.to - 1)
  const lostComma = isRemovedOff && endOf(lines[change.to - 1]!.text) === ',' && !isLast
  const isUnsure = isJson && (isContextOff || isRemovedOff)
  const mended = lostComma || isUnsure ? { ...change, lines: endingInComma(change.lines, syntax, !isLast) } : change
  if (context?.sign !== ' ') return [mended]
  const mark = endOf(context.text)
  const gainsMark = isContextOff && adds && (mark === ',' || (mark === ';' && syntax.family === 'css'))
  const losesComma = isJson && !adds && isLast && (isContextOff || isRemovedOff)
  if (!gainsMark && !losesComma) return [mended]
  return [
    { from: above, to: above + 1, lines: [gainsMark ? withComma(lines[above]!, mark) : withoutComma(lines[above]!)] },
    mended,
  ]
}
