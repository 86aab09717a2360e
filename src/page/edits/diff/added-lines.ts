// Indents the lines that a hunk adds, by how its other lines stand to those of the file.
import { closesBody, indentationOf, opensBody, TAB_WIDTH, widthOf } from '../code/indentation.js'
import type { Line } from '../code/scan.js'
import type { EditedFile } from '../file.js'
import { type Hunk, isFilled, oldRows, type Row } from './hunks.js'
import type { Place } from './places.js'

/** A row, with the line of the file that it was found at. */
interface Pair {
  readonly row: Row
  readonly line: Line
  readonly at: number
}

/**
 * By how many columns a line with a sign may stand further right than context of the same depth, the likeliest first.
 * A page may leave out the space before context, and may put a space after a sign.
 */
const SHIFTS = [0, 1, 2, -1]

/** The text of each added row, as the file is to have it. */
export function addedLines(hunk: Hunk, place: Place, file: EditedFile): Map<Row, string> {
  const pairs = oldRows(hunk).map((row, index): Pair => ({ row, at: place[index]!, line: file.lines[place[index]!]! }))
  const added = hunk.rows.filter(({ sign }) => sign === '+')
  const isVerbatim = pairs.every(({ row, line }) => indentationOf(row.text) === ` ${indentationOf(line.text)}`)
  if (isVerbatim && (hunk.start !== undefined || pairs.some(({ row }) => row.sign === '-')))
    return new Map(added.map((row) => [row, row.text.slice(1)]))
  // Context that has its one space leaves only the question of a space after the sign.
  const shifts = isVerbatim ? [0, 1] : shiftsFor(pairs)
  const readings = shifts.map((shift) => widthsFor(hunk, pairs, shift))
  const isEven = (widths: Map<Row, number>): boolean =>
    [...widths.values()].every((width) => width >= 0 && width % 2 === 0)
  const widths =
    readings.find((reading) => suitsNeighbours(hunk, pairs, reading, file)) ??
    (isVerbatim ? undefined : readings.find(isEven)) ??
    readings[0]!
  const strays = isVerbatim ? new Set() : rowsOffByOne(hunk, pairs, widths)
  const indented =
    pairs.find(({ line }) => widthOf(line.text) > 0)?.line ??
    file.lines.find(({ text, code }) => code && widthOf(text) > 0)
  const text = (row: Row): string => {
    const [own, width] = [indentationOf(row.text), Math.max(0, widths.get(row)! - (strays.has(row) ? 1 : 0))]
    const usesTabs = (isVerbatim || !indented ? own : indentationOf(indented.text)).includes('\t')
    const tabs = own.includes('\t') ? Math.floor(width / TAB_WIDTH) : Math.ceil(width / TAB_WIDTH)
    const indentation = usesTabs
      ? '\t'.repeat(tabs) + ' '.repeat(Math.max(0, width - tabs * TAB_WIDTH))
      : ' '.repeat(width)
    return indentation + row.text.trimStart()
  }
  return new Map(added.map((row) => [row, isFilled(row) ? text(row) : '']))
}

/** One diff may put some signs in place of indentation, and others before it. That leaves a whole run at odd depths. */
function rowsOffByOne({ rows }: Hunk, pairs: readonly Pair[], widths: Map<Row, number>): Set<Row> {
  if (pairs.some(({ line }) => widthOf(line.text) % 2 === 1)) return new Set()
  const runs: Row[][] = [[]]
  for (const row of rows.filter(isFilled)) {
    if (row.sign === '+') runs.at(-1)!.push(row)
    else runs.push([])
  }
  return new Set(runs.filter((run) => run.every((row) => widths.get(row)! % 2 === 1)).flat())
}

/** A removed line tells the shift, since the file shows how deep it is. */
function shiftsFor(pairs: readonly Pair[]): number[] {
  const offset = ({ row, line }: Pair): number => widthOf(row.text) - widthOf(line.text)
  const removed = pairs.find(({ row }) => row.sign === '-')
  const context = pairs.filter(({ row }) => row.sign === ' ')
  if (!removed) return SHIFTS
  const model = context.find(({ line }) => widthOf(line.text) === widthOf(removed.line.text)) ?? context.at(-1)
  const shift = model ? offset(removed) - offset(model) : 0
  return SHIFTS.includes(shift) ? [shift] : SHIFTS
}

function widthsFor({ rows }: Hunk, pairs: readonly Pair[], shift: number): Map<Row, number> {
  const column = ({ sign, text }: Row): number => widthOf(text) - (sign === ' ' ? 0 : shift)
  const levels = [...new Map(pairs.map((pair) => [column(pair.row), pair])).values()].sort(
    (a, b) => column(a.row) - column(b.row),
  )
  const [outermost, innermost] = [levels[0]!, levels.at(-1)!]
  const ratio =
    (widthOf(innermost.line.text) - widthOf(outermost.line.text)) / (column(innermost.row) - column(outermost.row))
  // The page may indent by two where the file indents by four.
  const scale = [0.5, 2].includes(ratio) ? ratio : 1
  const widths = new Map<Row, number>()
  let next = 0
  for (const row of rows.filter(isFilled)) {
    if (row.sign !== '+') {
      next++
      continue
    }
    const [above, below] = [pairs[next - 1], pairs[next]]
    const neighbours = above?.row.sign === ' ' && opensBody(above.line.code) ? [below, above] : [above, below]
    const model =
      neighbours.find((pair) => pair && column(pair.row) === column(row)) ??
      levels.findLast((pair) => column(pair.row) <= column(row)) ??
      outermost
    widths.set(row, widthOf(model.line.text) + Math.round((column(row) - column(model.row)) * scale))
  }
  return widths
}

/** Whether each run of added lines starts at a depth that the lines around it allow. */
function suitsNeighbours({ rows }: Hunk, pairs: readonly Pair[], widths: Map<Row, number>, file: EditedFile): boolean {
  if ([...widths.values()].some((width) => width < 0)) return false
  const filled = rows.filter(isFilled)
  let next = 0
  return filled.every((row, index) => {
    if (row.sign !== '+') next++
    if (row.sign !== '+' || filled[index - 1]?.sign === '+') return true
    const width = widths.get(row)!
    const previous = pairs[next - 1]
    if (previous?.row.sign === '-') return width === widthOf(previous.line.text)
    if (previous && !previous.line.code && width === widthOf(previous.line.text)) return true
    return depthsAllowed(file, previous ? previous.at + 1 : pairs[0]!.at).includes(width)
  })
}

function depthsAllowed({ lines }: EditedFile, at: number): number[] {
  let [before, after] = [at - 1, at]
  while (before >= 0 && !lines[before]!.code) before--
  while (after < lines.length && !lines[after]!.code) after++
  const [above, below] = [lines[before], lines[after]]
  const least = widthOf(below?.text ?? '')
  if (!above || least > widthOf(above.text)) return [least]
  const width = widthOf(above.text)
  if (opensBody(above.code)) return [...(below?.code[0] === '-' ? [width] : []), width + 2, width + 4]
  const depths = [width]
  for (; before >= 0 && depths.at(-1)! > least; before--)
    if (lines[before]!.code && widthOf(lines[before]!.text) < depths.at(-1)!) depths.push(widthOf(lines[before]!.text))
  return depths.filter((depth) => depth > least || (depth === least && !closesBody(below?.code ?? '')))
}
