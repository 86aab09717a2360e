// Finds where the hunks of a diff fit a file.
import { closesBody, opensBody, parentsOf, widthOf } from '../code/indentation.js'
import { looseForm } from '../code/names.js'
import { isBlank, isComment } from '../code/scan.js'
import type { EditedFile } from '../file.js'
import { hasChanges, type Hunk, isFilled, oldRows, type Row } from './hunks.js'

/** For each of a hunk's old rows that is not blank, the index of its line in the file. */
export type Place = readonly number[]

export type Placing =
  | { readonly kind: 'found'; readonly hunks: readonly Hunk[]; readonly places: readonly Place[] }
  | { readonly kind: 'none'; readonly hunk: Hunk; readonly isOutOfOrder: boolean }
  | { readonly kind: 'several'; readonly hunk: Hunk; readonly starts: readonly number[] }

interface Search {
  readonly file: EditedFile
  readonly forms: readonly string[]
  readonly parents: readonly number[]
  /** The indexes of the lines that a hunk must show. */
  readonly counted: readonly number[]
}

/** Each way of looking forgives more than the one before, and is tried only if that found no place at all. */
export function placeHunks(hunks: readonly Hunk[], file: EditedFile): Placing {
  const forms = file.lines.map(({ text }) => looseForm(text))
  const filled = [...forms.keys()].filter((at) => !isBlank(file.lines[at]!))
  const search = { file, forms, parents: parentsOf(file.lines), counted: filled }
  const strict = placeInOrder(hunks, search)
  if (strict.kind !== 'none') return strict
  const shown = new Set(hunks.flatMap(({ rows }) => rows.map(({ text }) => looseForm(text))))
  const counted = filled.filter((at) => !isComment(file.lines[at]!) || shown.has(forms[at]!))
  const pastComments = placeInOrder(hunks, { ...search, counted })
  if (pastComments.kind !== 'none') return pastComments
  if (file.syntax.family !== 'json') return strict
  const near = placeInOrder(hunks.flatMap(aroundChanges), { ...search, counted }, hunks)
  return near.kind === 'found' ? near : strict
}

/** Tools write much of a JSON file, such as versions. So only the line on each side of a change has to agree. */
function aroundChanges({ rows }: Hunk): Hunk[] {
  const filled = rows.filter((row) => row.sign !== ' ' || isFilled(row))
  const isNear = (at: number): boolean => filled.slice(Math.max(0, at - 1), at + 2).some(({ sign }) => sign !== ' ')
  const parts: Row[][] = []
  for (const [at, row] of filled.entries()) {
    if (!isNear(at)) continue
    if (at === 0 || !isNear(at - 1) || (row.sign === ' ' && filled[at - 1]!.sign === ' ')) parts.push([])
    parts.at(-1)!.push(row)
  }
  return parts.map((part) => ({ rows: part, followsDots: true }))
}

/** A hunk's place is certain if it is the same with every hunk as early as can be, and with every hunk as late. */
function placeInOrder(hunks: readonly Hunk[], search: Search, whole = hunks): Placing {
  const { counted } = search
  const rows = whole.flatMap((hunk) => hunk.rows).filter((row) => row.sign !== '+' && isFilled(row))
  const sizes = hunks.map((hunk) => oldRows(hunk).length)
  const fits = hunks.map((hunk) => fitsOf(hunk, search, hunk.followsDots ? rows : []))
  const earliest: number[] = []
  for (const [index, hunk] of hunks.entries()) {
    const start = fits[index]!.find((fit) => index === 0 || fit >= earliest[index - 1]! + sizes[index - 1]!)
    if (start === undefined) return { kind: 'none', hunk, isOutOfOrder: fits[index]!.length > 0 }
    earliest.push(start)
  }
  let limit = counted.length
  for (let index = hunks.length - 1; index >= 0; index--) {
    const possible = fits[index]!.filter((fit) => fit >= earliest[index]! && fit + sizes[index]! <= limit)
    if (possible.length > 1 && hasChanges(hunks[index]!))
      return { kind: 'several', hunk: hunks[index]!, starts: possible.map((fit) => counted[fit]!) }
    limit = possible.at(-1)!
  }
  return { kind: 'found', hunks, places: earliest.map((fit, index) => counted.slice(fit, fit + sizes[index]!)) }
}

/** As indexes into `counted`. */
function fitsOf(hunk: Hunk, search: Search, earlierRows: readonly Row[]): number[] {
  const { file, forms, counted } = search
  const all = hunk.rows.filter(({ sign }) => sign !== '+')
  const isExactAt = (start: number): boolean =>
    all.every(({ text }, offset) => file.lines[start + offset]?.text.trimEnd() === text.slice(1).trimEnd())
  const rows = oldRows(hunk)
  if (!rows.length) {
    const { start = Infinity } = hunk
    return start <= file.lines.length && isExactAt(start) ? [counted.filter((at) => at < start).length] : []
  }
  const wanted = rows.map(({ text }) => looseForm(text))
  const isInside = insideOf(enclosingRow(rows[0]!, earlierRows), rows[0]!, search)
  const fits = startsOf(
    wanted,
    counted.map((at) => forms[at]!),
  ).filter((fit) => isInside(counted[fit]!))
  if (fits.length < 2) return fits
  const startOf = (fit: number): number => counted[fit]! - all.indexOf(rows[0]!)
  const numbered = fits.filter((fit) => startOf(fit) === hunk.start)
  if (numbered.length) return numbered
  const exact = hasChanges(hunk) ? fits.filter((fit) => isExactAt(startOf(fit))) : []
  return exact.length ? exact : fits
}

/** Where a run of lines stands among others. The search is Knuth, Morris and Pratt's, which takes linear time. */
function startsOf(wanted: readonly string[], lines: readonly string[]): number[] {
  const fallback = [0]
  const extend = (matched: number, line: string): number => {
    let length = matched
    while (length > 0 && wanted[length] !== line) length = fallback[length - 1]!
    return wanted[length] === line ? length + 1 : 0
  }
  for (const line of wanted.slice(1)) fallback.push(extend(fallback.at(-1)!, line))
  const starts: number[] = []
  let matched = 0
  for (const [at, line] of lines.entries()) {
    matched = extend(matched, line)
    if (matched === wanted.length) starts.push(at + 1 - matched)
  }
  return starts
}

/** The row above that opens the body in which a row stands, or which it closes. A sign may shift a row by one column. */
function enclosingRow(row: Row, rows: readonly Row[]): Row | undefined {
  const most = widthOf(row.text) + (closesBody(row.text.trim()) ? 1 : -2)
  const outer = rows.findLast(({ index, text }) => index < row.index && widthOf(text) <= most)
  return outer && opensBody(outer.text.trim()) ? outer : undefined
}

/** Dots stand for lines of the body that they are in, and do not reach into the next function. */
function insideOf(outer: Row | undefined, row: Row, { forms, parents }: Search): (at: number) => boolean {
  if (!outer) return () => true
  const form = looseForm(outer.text)
  if (closesBody(row.text.trim())) return (at) => forms[parents[at]!] === form
  return (at) => {
    let parent = parents[at]!
    while (parent >= 0 && forms[parent] !== form) parent = parents[parent]!
    return parent >= 0
  }
}
