// Where the lines of a block stand in their files.
import type { Span } from '../../model/output.js'
import type { Block } from './markup.js'

/** Where `count` lines of a block stand, from the one at `index`. With none, it is where they would be put. */
export function spanOf({ span }: Block, index: number, count: number): Span {
  return count < 0 ? span : { ...span, line: span.line + index }
}

/** The block, for when `margin` is taken off the start of each of its lines. */
export function withMargin(block: Block, margin: string): Block {
  return { ...block, span: { ...block.span, prefix: block.span.prefix + margin } }
}
