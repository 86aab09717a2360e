// Where the lines of a block stand in their files.
import type { Span } from '../../model/output.js'
import { chainOf, isOneStretch, type Line } from '../includes/lines.js'
import type { Block } from './markup.js'

const SCATTERED =
  'these lines are not one stretch of one file, so there is no place to write them. Edit them by hand, or keep all of this output together in one file.'
const INDENTED =
  'the include puts text before each of these lines, which the file does not hold. Edit them by hand, or start the directive at the margin of its block.'
const NEVER_CLOSED = 'the fence is never closed, so the rest of the page counts as output. Close it.'

/** Where `count` lines of a block stand, from the one at `index`. With none, it is where they would be put. */
export function spanOf({ span, origins }: Block, index: number, count: number): Span {
  if (!origins?.lines.length) return { ...span, line: span.line + index }
  const { lines, margin, opening } = origins
  const own = lines.slice(Math.max(0, index), index + count)
  const [beside, offset] = own.length ? [own[0]!, 0] : placeFor(lines, index)
  const { file, via, added } = beside
  const place = { file, line: beside.line + offset, prefix: prefixIn(beside, margin) }
  const isOpen = span.fence[1] === undefined && !span.isIndented
  const whyUnwritable =
    span.whyUnwritable ??
    (isOpen ? NEVER_CLOSED : undefined) ??
    (!isOneStretch(own) || beside.kind === 'made' ? SCATTERED : undefined) ??
    (added > margin.length ? INDENTED : undefined)
  if (opening && opening.via === via) return { ...span, ...place, whyUnwritable }
  const start = lines.find((each) => each.via === via)!
  return { ...place, fence: [start.line, undefined], isIndented: true, whyUnwritable }
}

/** New lines go below the line before them, unless an include with nothing in it is waiting there. */
function placeFor(lines: readonly Line[], index: number): [beside: Line, offset: number] {
  const [before, next] = [lines[Math.min(index, lines.length) - 1], lines[index]]
  if (!before) return [lines[0]!, 0]
  const isWaiting = next?.via && !next.text.slice(next.added).trim() && !chainOf(before.via).includes(next.via)
  return isWaiting ? [next, 0] : [before, 1]
}

/** What a line's file has before it, where the expanded page has `margin`. */
export function prefixIn({ added, removed }: Line, margin: string): string {
  return removed + margin.slice(added)
}

/** The block, for when `margin` is taken off the start of each of its lines. */
export function withMargin(block: Block, margin: string): Block {
  const { span, origins } = block
  return {
    ...block,
    span: { ...span, prefix: span.prefix + margin },
    origins: origins && { ...origins, margin: origins.margin + margin },
  }
}

/** Some of the lines of a block, as a block. The arguments are as those of an array's `slice`. */
export function partOfBlock(block: Block, from: number, to?: number): Block {
  const { span, origins, lines } = block
  return {
    ...block,
    lines: lines.slice(from, to),
    span: { ...span, line: span.line + from },
    origins: origins && { ...origins, lines: origins.lines.slice(from, to) },
  }
}

/** The last line of a block, in the text in which the markup has found it. */
export function lastLineOf({ span, lines }: Block): number {
  return span.fence[1] ?? span.line + lines.length - 1
}
