// Whether new output, once it is in its file, comes back through the page's includes as it was meant.
import type { Block, BlockEdit } from '../../markups/markup.js'
import { spanOf } from '../../markups/spans.js'
import { isOneStretch } from '../lines.js'
import type { Counted } from '../parts.js'

/** The place among a block's lines at which an edit starts, if the block shows that place. */
export function indexIn(block: Block, { old }: BlockEdit): number | undefined {
  const count = Math.min(1, old.lines.length)
  const last = block.lines.length - count
  if (!block.origins) {
    const index = old.line - block.span.line
    return block.span.file === old.file && index >= 0 && index <= last ? index : undefined
  }
  const { lines } = block.origins
  const isNear = (index: number): boolean => lines[index]?.line === old.line || lines[index - 1]?.line === old.line - 1
  for (let index = 0; index <= last; index++) {
    const span = isNear(index) ? spanOf(block, index, count) : undefined
    if (span?.file === old.file && span.line === old.line) return index
  }
  return undefined
}

/** Whether `after` is `before` with these edits, and differs in nothing else. */
export function readsBack(before: Block, after: Block, edits: readonly BlockEdit[]): boolean {
  let wanted = before.lines.map((text) => ({ text, isNew: false }))
  const own = edits.flatMap((edit) => {
    const index = indexIn(before, edit)
    return index === undefined ? [] : { ...edit, index }
  })
  for (const { old, lines, index } of own.sort((a, b) => b.index - a.index)) {
    const end = index + old.lines.length
    if (!isOneStretch(before.origins?.lines.slice(index, end) ?? [])) return false
    wanted = [...wanted.slice(0, index), ...lines.map((text) => ({ text, isNew: true })), ...wanted.slice(end)]
  }
  // An include that has no lines is read as a blank one, so blank lines may come and go.
  const [meant, read] = [wanted.filter(({ text }) => text.trim()), after.lines.filter((text) => text.trim())]
  // New lines are given without an indentation that the whole block shares.
  const isSame = ({ text, isNew }: (typeof meant)[number], line: string): boolean =>
    isNew ? line.endsWith(text) && line.trim() === text.trim() : line === text
  return meant.length === read.length && meant.every((each, index) => isSame(each, read[index]!))
}

/**
 * A range that would take other lines after an edit.
 * @param reach how far below a range the edit may start.
 */
export function rangeMovedBy({ old, lines }: BlockEdit, counted: readonly Counted[], reach = 0): Counted | undefined {
  if (lines.length === old.lines.length) return undefined
  return counted.find(({ file, from, to }) => file === old.file && old.line >= from && old.line <= to + reach)
}
