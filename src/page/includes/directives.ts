// Which of the directives in a text count, and whether each stands in a block or in the prose.
import type { Block, Comment } from '../markups/markup.js'
import { lastLineOf } from '../markups/spans.js'
import type { Directive, Includes } from './syntax.js'

export type Find = (text: string) => Promise<(Block | Comment)[]>

export type Standing = 'block' | 'prose' | 'hidden'

export interface Placed {
  readonly directive: Directive
  readonly standing: Standing
  /** Set if it is all that its block has. */
  readonly isAlone?: boolean
}

/** In the order of the text. */
export function directivesIn(lines: readonly string[], { syntaxes }: Includes): Directive[] {
  const text = lines.join('\n')
  return syntaxes
    .flatMap((syntax) => (syntax.sign.test(text) ? syntax.directivesIn(lines) : []))
    .sort((a, b) => a.first - b.first || a.start - b.start)
}

/** Where each directive stands in a text of the page's markup. */
export async function standingsOf(
  directives: readonly Directive[],
  lines: readonly string[],
  includes: Includes,
  find: Find,
): Promise<Placed[]> {
  // A directive may be written as a comment. The tool reads it first, so it neither opens nor closes one.
  const plain = [...lines]
  for (const each of directives) plain[each.first] = masked(plain[each.first]!, each)
  const text = plain.join('\n')
  const found = await find(text)

  const starts = [0]
  for (const line of plain) starts.push(starts.at(-1)! + line.length + 1)
  const comments = found.flatMap(({ kind, at }) => (kind === 'comment' ? starts[at.line - 1]! + at.column - 1 : []))
  const isHidden = new Uint8Array(text.length)
  for (const [from, to] of includes.hiddenIn(text, comments)) isHidden.fill(1, from, to)

  const blocks = found.filter((each) => each.kind === 'block')
  let next = 0
  return directives.map((directive) => {
    const { first, start, end } = directive
    while (next < blocks.length && blocks[next]!.at.line <= first + 1) next++
    const block = blocks[next - 1]
    const source = plain[first]!.slice(start, end)
    if (block && holds(block, first + 1, source))
      return { directive, standing: 'block', isAlone: block.lines.join('').trim() === source.trim() }
    return { directive, standing: isHidden[starts[first]! + start] ? 'hidden' : 'prose' }
  })
}

/** The line, with letters in place of the directive if that has the form of a comment. */
export function masked(line: string, { start, end }: Directive): string {
  return line.startsWith('<!--', start) ? line.slice(0, start) + 'x'.repeat(end - start) + line.slice(end) : line
}

function holds(block: Block, line: number, source: string): boolean {
  // The text in an element need not stand line for line as the page has it.
  if (block.holder && block.span.fence[1] === undefined)
    return line <= lastLineOf(block) + 1 && block.lines.some((each) => each.includes(source))
  return line >= block.span.line && line < block.span.line + block.lines.length
}

/** Without those that are only text where they stand, or that are part of another. */
export function thoseThatCount(all: readonly Placed[]): Placed[] {
  const counting: Placed[] = []
  for (const placed of all) {
    const { directive, standing } = placed
    const needsProse = directive.kind === 'include' && Boolean(directive.block ?? directive.isOnlyInProse)
    const { last = -1, end = 0 } = counting.at(-1)?.directive ?? {}
    const isApart = directive.first > last || (directive.first === last && directive.start >= end)
    if (isApart && (standing === 'prose' || !needsProse)) counting.push(placed)
  }
  return counting
}
