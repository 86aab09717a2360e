import type { MarkdownIt, Token } from 'markdown-it'
import { type Position, positionsIn } from '../../../diagnostics/diagnostic.js'
import { linesOf } from '../../../files/text.js'
import type { Span } from '../../../model/output.js'
import { type CustomBlock, customBlocksIn, withoutCode } from '../custom-blocks.js'
import type { Block, Comment } from '../markup.js'
import { Containers } from './containers.js'
import { foreignIn } from './foreign.js'
import { addHiddenText } from './hidden-text.js'
import { readInfo } from './info.js'
import { type Found, isFenceMark, overlookedIn, type Search, swallowedBy } from './overlooked.js'
import type { Parsing } from './parsing.js'
import { addSiteRules, type FenceMeta } from './site-rules.js'
import { continuationOf } from './tree.js'
import { namesByLine } from './within.js'

const CODE_SPAN = /(?<!`)(`+)(?!`)[^]{0,2000}?(?<!`)\1(?!`)/
const HTML_COMMENT = /(?<!\\)<!--(?<html>[^]*?)(?:-->|$)/
const MDX_COMMENT = /\{\s*\/\*(?<mdx>[^]*?)(?:\*\/\s*\}|$)/
const CLOSED_VERBATIM = /^\s*<(pre|script|style|textarea)\b[^]*<\/\1>/i
const OPEN_PRE = /^\s*<pre\b(?![^]*<\/pre>)/i
/** Starts a definition, a footnote, a shortcode or an item with a letter. Some sites put what is indented into these. */
const HOLDS_INDENTED = /^[\s>]*(?:[:~]\s|\[\^[^\]]+\]:|\{[{%]|\(?[a-z#][.)]\s)/

let parser: Promise<MarkdownIt> | undefined

interface Page extends Search {
  readonly position: (offset: number) => Position
  readonly isMdx: boolean
}

/** The blocks of code and the comments of a Markdown or MDX page, in their order. */
export async function findBlocks(
  file: string,
  text: string,
  customBlocks: readonly RegExp[] = [],
): Promise<(Block | Comment)[]> {
  parser ??= import('markdown-it').then(({ default: create }) =>
    // At its own limit markdown-it drops the rest of the page. The site rules have a better one.
    create('commonmark', { maxNesting: Infinity }).use(addSiteRules).use(addHiddenText),
  )
  return findWith(await parser, file, text, customBlocksIn(file, text, customBlocks))
}

function findWith(
  markdown: MarkdownIt,
  file: string,
  written: string,
  custom: readonly CustomBlock[],
): (Block | Comment)[] {
  const text = withoutCode(written, custom)
  const parsing: Parsing = { isMdx: /\.mdx$/i.test(file), containers: new Containers(), hidden: new Set() }
  const tokens: Token[] = []
  markdown.block.parse(text, markdown, parsing as never, tokens)

  const taken = new Set(parsing.hidden)
  const take = (from: number, to: number): void => {
    for (let line = from; line < to; line++) taken.add(line)
  }
  const page: Page = {
    file,
    lines: text.split('\n'),
    position: positionsIn(file, text),
    isMdx: parsing.isMdx,
    isTaken: (line) => taken.has(line),
    unescape: markdown.utils.unescapeAll,
  }
  const containersAt = containersByLine(tokens)
  const comments: Comment[] = []
  const blocks: Found[] = []
  const inCustom = new Set(
    custom.flatMap(({ at, end }) => Array.from({ length: end - at.line + 1 }, (_, index) => at.line - 1 + index)),
  )
  for (const token of tokens) {
    for (const { at, text, lastLine } of commentsIn(token, page)) {
      comments.push({ kind: 'comment', at, text, tabs: containersAt[token.map![0]]!.tabs })
      take(at.line, lastLine)
    }
    if (token.map && inCustom.has(token.map[0])) continue
    const block = blockIn(token, page)
    if (block) blocks.push(block)
    if (block ? !mayHoldBlocks(token) : token.type === 'html_block' && CLOSED_VERBATIM.test(token.content))
      take(...token.map!)
    else if (token.type === 'fence') taken.add(token.map![0]).add(token.map![1] - 1)
  }
  // Markup that stands in a fence or a comment is only shown, or is hidden.
  const real = custom.filter(({ at }) => !taken.has(at.line - 1))
  if (real.length < custom.length) return findWith(markdown, file, written, real)
  for (const line of inCustom) taken.add(line)

  const all = [...blocks, ...custom, ...overlookedIn(page, 0, page.lines.length)].sort(byPlace)
  const within = namesByLine(tokens, page.lines, containersAt, page.isTaken)
  return [...comments, ...inContext(all, containersAt, within, page)].sort(byPlace)
}

function byPlace({ at: a }: { at: Position }, { at: b }: { at: Position }): number {
  return a.line - b.line || a.column - b.column
}

/** The containers around each line, up to the last that holds anything. */
function containersByLine(tokens: readonly Token[]): Containers[] {
  const byLine: Containers[] = []
  let containers = new Containers()
  for (const { type, meta, map } of tokens) {
    if (type === 'containers') containers = (meta as { containers: Containers }).containers
    // The lines of a list or a quote are also those of the tokens inside it.
    if (!map || type.endsWith('_open')) continue
    while (byLine.length < map[1]) byLine.push(containers)
  }
  return byLine
}

function inContext(
  blocks: readonly Found[],
  containersAt: readonly Containers[],
  names: readonly Block['within'][],
  page: Page,
): Block[] {
  return blocks.map((found, index): Block => {
    const { at, title, language, holder, span } = found
    const { codeGroup: group, tabs } = containersAt[at.line - 1] ?? new Containers()
    if (group !== undefined) tabs.push({ group, label: title ?? (language || 'txt') })
    const inner = holder || span.isIndented ? [] : swallowedBy(found, page)
    const within = names[at.line - 1] ?? []
    const swallowed = inner.map((each): Block => ({ ...each, kind: 'block', tabs, within, textBefore: '' }))
    const textBefore = page.lines.slice(blocks[index - 1]?.end ?? 0, at.line - 1).join('\n')
    return { ...found, kind: 'block', tabs, within, textBefore, swallowed }
  })
}

function mayHoldBlocks({ type, info, content }: Token): boolean {
  return type === 'fence' ? /^\{?eval_rst/.test(info.trim()) : type === 'html_block' && OPEN_PRE.test(content)
}

function blockIn(token: Token, page: Page): Found | undefined {
  if (token.type === 'fence') return fenced(token, page)
  if (token.type === 'code_block') return holdsFences(token, page) ? undefined : indented(token, page)
  const foreign = token.type === 'html_block' ? foreignIn(token.content, page.unescape) : undefined
  if (!foreign) return undefined
  const line = token.map![0] + 1
  const { file } = page
  return {
    ...foreign,
    at: { file, line, column: 1 },
    span: { file, line: line + 1, fence: [line, undefined], prefix: '' },
    end: token.map![1],
  }
}

function fenced(token: Token, { file, lines, position }: Page): Found {
  const { offset, firstLine, closingLine, caption } = token.meta as unknown as FenceMeta
  const at = position(offset)
  const info = readInfo(token.info)
  const fence = [at.line, closingLine === undefined ? undefined : closingLine + 1] as const
  const prefix = continuationOf(lines[at.line - 1]!.slice(0, at.column - 1))
  const span = { file, line: firstLine + 1, fence, prefix, isIndented: false }
  return { ...info, title: caption ?? info.title, at, lines: linesOf(token.content), span, end: token.map![1] }
}

/** Whether what CommonMark takes for indented code is Markdown to a site. Below plain prose it is an example of Markdown. */
function holdsFences({ content, map, level }: Token, { lines }: Page): boolean {
  const own = linesOf(content)
  if (own[0]!.startsWith('$ ') || !own.some(isFenceMark)) return false
  if (level > 0 && isFenceMark(own[0]!)) return true
  let line = map![0] - 1
  while (line >= 0 && !lines[line]!.trim()) line--
  for (; line >= 0 && lines[line]!.trim(); line--) if (HOLDS_INDENTED.test(lines[line]!)) return true
  return false
}

function indented({ content, map }: Token, { file, lines }: Page): Found {
  const own = linesOf(content)
  const line = map![0] + 1
  const start = lines[line - 1]!.slice(0, -own[0]!.length)
  const span: Span = { file, line, fence: [line, undefined], prefix: continuationOf(start), isIndented: true }
  return { at: { file, line, column: start.length + 1 }, language: '', words: '', lines: own, span, end: map![1] }
}

type FoundComment = Pick<Comment, 'at' | 'text'> & { readonly lastLine: number }

function commentsIn({ type, content, map }: Token, { file, lines, isMdx }: Page): FoundComment[] {
  if (type === 'myst comment') {
    const at = { file, line: map![1], column: lines[map![0]]!.indexOf('%') + 1 }
    return [{ at, text: content.trim().slice(1).trim(), lastLine: at.line }]
  }
  if ((type !== 'inline' && type !== 'html_block') || !/<!--|\/\*/.test(content)) return []
  const kinds = [HTML_COMMENT, ...(isMdx ? [MDX_COMMENT] : [])]
  // What stands in a span of code is shown, and so is no comment. The span comes first, for the sake of its group.
  const pattern = new RegExp([CODE_SPAN, ...kinds].map(({ source }) => source).join('|'), 'g')
  const position = positionsIn(file, content)
  return [...content.matchAll(type === 'inline' ? pattern : new RegExp(HTML_COMMENT, 'g'))].flatMap((match) => {
    const text = match.groups?.html ?? match.groups?.mdx
    if (text === undefined || !/(-->|\})$/.test(match[0])) return []
    const line = map![0] + position(match.index).line
    const own = match[0].split('\n')
    const column = lines[line - 1]!.indexOf(own[0]!.trimEnd()) + 1
    return { at: { file, line, column: Math.max(1, column) }, text: text.trim(), lastLine: line + own.length - 1 }
  })
}
