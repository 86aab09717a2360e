// Sites have more ways to show code than the parser knows. This searches the lines in which it found none, so that such
// code is reported and not passed over. Lines count from 0.
import type { Block } from '../markup.js'
import { codeInDirective, mayStartRestructuredCode, restructuredCodeAt, showsCode } from './directives.js'
import { componentAt, type Foreign } from './foreign.js'
import { DIRECTIVE, readInfo } from './info.js'

/** A block, with the line after its last. */
export type Found = Omit<Block, 'kind' | 'tabs' | 'within' | 'textBefore'> & { readonly end: number }

export interface Search {
  readonly file: string
  readonly lines: readonly string[]
  /** Whether a line is known to be part of a block, or hidden from readers. */
  readonly isTaken: (line: number) => boolean
  readonly unescape: (html: string) => string
}

type Finder = (search: Search, line: number, to: number) => Found | undefined

/** The marks of quotes, lists, definitions and footnotes. */
const MARGIN = /^(?:[ \t>]|(?:[-+*:~]|\(?(?:\d{1,9}|[a-z#])[.)]|\[\^[^\]]+\]:)(?=[ \t]))*/
const FENCE = /^(`{3,}(?=[^`]*$)|~{3,}(?=[^~]*$)|:{3,}(?=\{))(.*)/
/** The end of an element is sought no further than this, or each start that has no end would read the whole page. */
const LONGEST_LINES = 500
const MOST_TAGS_IN_A_LINE = 20

/** The code that starts in the lines from `from` up to `to`, and in none that is taken. */
export function overlookedIn(search: Search, from: number, to: number): Found[] {
  const all: Found[] = []
  for (let line = from; line < to; line++) {
    if (search.isTaken(line)) continue
    for (const find of [fence, component, restructured, unfenced]) {
      const found = find(search, line, to)
      if (!found) continue
      all.push(found)
      line = found.end - 1
      break
    }
  }
  return all
}

/**
 * The blocks that became the text of a fence, because its closing mark is missing. Such a fence runs to the end, or to
 * the closing mark of a later one. A fence that is meant to show others has a longer mark than they have.
 */
export function swallowedBy({ at, span, end }: Found, search: Search): Found[] {
  const closingLine = span.fence[1]
  const inner = overlookedIn({ ...search, isTaken: () => false }, span.line - 1, end)
  const last = inner.at(-1)
  const markAt = ({ line, column }: Found['at']): string =>
    FENCE.exec(search.lines[line - 1]!.slice(column - 1))?.[1] ?? ''
  const sharesEnd = last !== undefined && last.span.fence[1] === closingLine && markAt(last.at).startsWith(markAt(at))
  const lostItsEnd = closingLine === undefined || sharesEnd
  return lostItsEnd ? inner.map((each) => ({ ...each, holder: `the fence of line ${at.line}`, mayRun: false })) : []
}

export function isFenceMark(line: string): boolean {
  return FENCE.test(line.replace(MARGIN, ''))
}

const fence: Finder = (search, line, to) => {
  const { file, lines, isTaken } = search
  const margin = MARGIN.exec(lines[line]!)![0]
  const [, mark, info = ''] = FENCE.exec(lines[line]!.slice(margin.length)) ?? []
  if (!mark) return undefined
  const [, directive, argument = ''] = DIRECTIVE.exec(info) ?? []
  if (directive && !showsCode(directive)) return undefined
  const closer = new RegExp(`^[ \\t>]*${mark}+\\s*$`)
  let last = line + 1
  while (last < to && !closer.test(lines[last]!) && !isTaken(last)) last++
  const isClosed = last < to && closer.test(lines[last]!)
  const end = last + Number(isClosed)
  const ownMargin = new RegExp(margin.includes('>') ? `^[ \\t>]{0,${margin.length}}` : `^[ \\t]{0,${margin.length}}`)
  const body = lines.slice(line + 1, last).map((each) => each.replace(ownMargin, ''))
  const fence = [line + 1, isClosed ? end : undefined] as const
  const span = { file, line: line + 2, fence, prefix: margin.replace(/[^\s>]/g, ' '), isIndented: false }
  const place = { at: { file, line: line + 1, column: margin.length + 1 }, span, end }

  // The parser has found a block inside it, which is read in its own right.
  if (directive && !isClosed && last < to) return undefined
  if (directive) return { ...codeInDirective(directive, argument, body), ...place }
  // A mark by itself may as well be the end of something.
  if (!isClosed && !info.trim()) return undefined
  return { ...readInfo(info), ...place, lines: body, holder: 'a fence that Markdown takes for text', mayRun: isClosed }
}

/** An element that starts its line, or follows another tag. One within a sentence is no block. */
const component: Finder = (search, line, to) => {
  const { lines, unescape } = search
  const text = lines[line]!
  const margin = MARGIN.exec(text)![0].length
  if (!/^(?:<[A-Za-z]|\{[{%])/.test(text.slice(margin))) return undefined
  const source = lines.slice(line, Math.min(to, line + LONGEST_LINES)).join('\n')
  const inner = [...text.matchAll(/<(?<=>\s*<)[A-Za-z]/g)].slice(0, MOST_TAGS_IN_A_LINE).map(({ index }) => index)
  for (const start of [margin, ...inner]) {
    const found = componentAt(source.slice(start), unescape)
    if (!found) continue
    const { length, ...code } = found
    return placed(search, code, line, source.slice(0, start + length).split('\n').length, start)
  }
  return undefined
}

const restructured: Finder = (search, line, to) => {
  const text = search.lines[line]!
  if (!mayStartRestructuredCode(text)) return undefined
  const found = restructuredCodeAt(search.lines.slice(line, Math.min(to, line + LONGEST_LINES)))
  if (!found) return undefined
  const { count, ...code } = found
  return placed(search, code, line, count, text.search(/\S/))
}

/** When a closing mark is missing, the next opening mark with no language takes its place, and leaves its text bare. */
const unfenced: Finder = (search, line) => {
  const [before = '', text = ''] = [search.lines[line - 1], search.lines[line]]
  if (!/^\s*\$ [a-z./]/.test(text) || !/^\s*(```+|~~~+)\s*$/.test(before) || !search.isTaken(line - 1)) return undefined
  const code = {
    language: '',
    words: '',
    lines: [text.trim()],
    holder: `the text below the closing mark of line ${line}`,
  }
  return placed(search, code, line, 1, text.search(/\S/))
}

/** There is no result where the parser has found a block inside, since that is read in its own right. */
function placed(
  { file, isTaken }: Search,
  code: Foreign,
  line: number,
  count: number,
  margin: number,
): Found | undefined {
  const end = line + count
  for (let each = line; each < end; each++) if (isTaken(each)) return undefined
  const span = { file, line: line + 2, fence: [line + 1, undefined] as const, prefix: '' }
  return { ...code, at: { file, line: line + 1, column: margin + 1 }, span, end }
}
