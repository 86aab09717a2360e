// Takes what was found in the expanded text of a page back to the files that it came from.
import type { Span } from '../../model/output.js'
import type { Block, Comment } from '../markups/markup.js'
import { lastLineOf, prefixIn } from '../markups/spans.js'
import { chainOf, isOneStretch, type Line, positionAt } from './lines.js'

export function placed(found: Block | Comment, lines: readonly Line[]): Block | Comment {
  return found.kind === 'block' ? placedBlock(found, lines) : { ...found, ...startOf(found, lines) }
}

function startOf({ at }: Block | Comment, lines: readonly Line[]): Pick<Block, 'at' | 'includedAt'> {
  const line = lines[at.line - 1]!
  const [outermost] = chainOf(line.via)
  return { at: positionAt(line, at.column), ...(outermost && { includedAt: outermost.at }) }
}

function placedBlock(block: Block, lines: readonly Line[]): Block {
  const { at, span, holder } = block
  const all = lines.slice(at.line - 1, lastLineOf(block))
  const opening = lines[at.line - 1]!
  const closing = span.fence[1] === undefined ? undefined : lines[span.fence[1] - 1]
  const hasOwnEnd = closing !== undefined && closing.via === opening.via
  const own: Span = {
    ...span,
    file: opening.file,
    line: opening.line + span.line - at.line,
    fence: [opening.line, closing && (hasOwnEnd ? closing.line : opening.line)],
    prefix: prefixIn(opening, span.prefix),
  }
  const result: Block = {
    ...(opening.opens?.isTitleOfTab ? withoutUnseenTitle(block) : block),
    ...startOf(block, lines),
    span: own,
    swallowed: block.swallowed?.map((each) => placedBlock(each, lines)),
    unexpanded: (all.find(({ unexpanded }) => unexpanded?.fault) ?? all.find(({ unexpanded }) => unexpanded))
      ?.unexpanded,
  }
  if (opening.opens && opening.unexpanded) return { ...result, lines: [] }
  if (isOneStretch(all) || (holder && !block.mayRun)) return result
  const origins = {
    lines: lines.slice(span.line - 1, span.line - 1 + block.lines.length),
    margin: span.prefix,
    opening: hasOwnEnd && !opening.kind && !closing.kind ? opening : undefined,
  }
  return { ...result, origins }
}

function withoutUnseenTitle(block: Block): Block {
  const { title, tabs, words } = block
  return tabs.at(-1)?.label === title
    ? block
    : { ...block, title: undefined, words: words.replace(`[${title}]`, '').trim() }
}
