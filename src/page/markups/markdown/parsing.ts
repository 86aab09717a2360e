// What our rules for markdown-it share. Lines count from 0.
import type { StateBlock } from 'markdown-it'
import type { Containers } from './containers.js'

export interface Parsing {
  readonly isMdx: boolean
  containers: Containers
  /** The lines that no reader sees, such as front matter. Nothing is to be found in them. */
  readonly hidden: Set<number>
}

export type Rule = (state: StateBlock, line: number, end: number, isSilent: boolean) => boolean

/** The options of a rule that ends a paragraph with no blank line before it. */
export const INTERRUPTING = { alt: ['paragraph', 'reference', 'blockquote', 'list'] }

export function parsingOf(state: StateBlock): Parsing {
  return state.env as unknown as Parsing
}

export function textOf({ src, bMarks, tShift, eMarks }: StateBlock, line: number): string {
  return src.slice(bMarks[line]! + tShift[line]!, eMarks[line])
}

export function pushMarkup(state: StateBlock, from: number, to: number, type = 'inline'): void {
  const token = state.push(type, '', 0)
  token.content = state.getLines(from, to, state.blkIndent, false)
  token.map = [from, to]
  state.line = to
}
