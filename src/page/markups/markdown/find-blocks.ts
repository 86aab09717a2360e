import type { MarkdownIt, Token } from 'markdown-it'
import { type Position, positionsIn } from '../../../diagnostics/diagnostic.js'
import { linesOf } from '../../../files/text.js'
import type { Span } from '../../../model/output.js'
import type { Block, Comment } from '../markup.js'
import { Containers } from './containers.js'
import { foreignIn } from './foreign.js'
import { readInfo } from './info.js'
import { addSiteRules, type FenceMeta, type Parsing } from './site-rules.js'
import { continuationOf } from './tree.js'

const CODE_SPAN = /(?<!`)(`+)(?!`)[^]{0,2000}?(?<!`)\1(?!`)/
const HTML_COMMENT = /(?<!\\)<!--(?<html>[^]*?)(?:-->|$)/
const MDX_COMMENT = /\{\s*\/\*(?<mdx>[^]*?)(?:\*\/\s*\}|$)/

let parser: Promise<MarkdownIt> | undefined

/** The blocks of code and the comments of a Markdown or MDX page, in their order. */
export async function findBlocks(file: string, text: string): Promise<(Block | Comment)[]> {
  parser ??= import('markdown-it').then(({ default: create }) =>
    create('commonmark', { maxNesting: 200 }).use(addSiteRules),
  )
  const markdown = await parser
  const parsing: Parsing = { isMdx: /\.mdx$/i.test(file), containers: new Containers() }
  const tokens: Token[] = []
  markdown.block.parse(text, markdown, parsing as never, tokens)

  const page: Page = { file, lines: text.split('\n'), position: positionsIn(file, text), isMdx: parsing.isMdx }
  const found: (Block | Comment)[] = []
  let containers = new Containers()
  let endOfBlock = 0
  for (const token of tokens) {
    if (token.type === 'containers') containers = (token.meta as { containers: Containers }).containers
    if (token.type === 'inline' || token.type === 'html_block')
      for (const comment of commentsIn(token, page)) found.push({ ...comment, kind: 'comment', tabs: containers.tabs })
    const block = blockIn(token, page, markdown)
    if (!block) continue
    const { codeGroup: group, tabs } = containers
    if (group !== undefined) tabs.push({ group, label: block.title ?? (block.language || 'txt') })
    found.push({ ...block, kind: 'block', tabs, textBefore: page.lines.slice(endOfBlock, token.map![0]).join('\n') })
    endOfBlock = token.map![1]
  }
  return found
}

interface Page {
  readonly file: string
  readonly lines: readonly string[]
  readonly position: (offset: number) => Position
  readonly isMdx: boolean
}

type Found = Omit<Block, 'kind' | 'tabs' | 'textBefore'>

function blockIn(token: Token, page: Page, { utils }: MarkdownIt): Found | undefined {
  if (token.type === 'fence') return fenced(token, page)
  if (token.type === 'code_block') return indented(token, page)
  const foreign = token.type === 'html_block' ? foreignIn(token.content, utils.unescapeAll) : undefined
  if (!foreign) return undefined
  const line = token.map![0] + 1
  const { file } = page
  return {
    ...foreign,
    at: { file, line, column: 1 },
    span: { file, line: line + 1, fence: [line, undefined], prefix: '' },
  }
}

function fenced(token: Token, { file, lines, position }: Page): Found {
  const { offset, firstLine, closingLine, caption } = token.meta as unknown as FenceMeta
  const at = position(offset)
  const info = readInfo(token.info)
  const fence = [at.line, closingLine === undefined ? undefined : closingLine + 1] as const
  const prefix = continuationOf(lines[at.line - 1]!.slice(0, at.column - 1))
  const span = { file, line: firstLine + 1, fence, prefix, isIndented: false }
  return { ...info, title: caption ?? info.title, at, lines: linesOf(token.content), span }
}

function indented({ content, map }: Token, { file, lines }: Page): Found {
  const own = linesOf(content)
  const line = map![0] + 1
  const start = lines[line - 1]!.slice(0, -own[0]!.length)
  const span: Span = { file, line, fence: [line, undefined], prefix: continuationOf(start), isIndented: true }
  return { at: { file, line, column: start.length + 1 }, language: '', words: '', lines: own, span }
}

function commentsIn({ type, content, map }: Token, { file, lines, isMdx }: Page): Pick<Comment, 'at' | 'text'>[] {
  if (!content.includes('<!--') && !content.includes('/*')) return []
  const kinds = [HTML_COMMENT, ...(isMdx ? [MDX_COMMENT] : [])]
  // What stands in a span of code is shown, and so is no comment. The span comes first, for the sake of its group.
  const pattern = new RegExp([CODE_SPAN, ...kinds].map(({ source }) => source).join('|'), 'g')
  const position = positionsIn(file, content)
  return [...content.matchAll(type === 'inline' ? pattern : new RegExp(HTML_COMMENT, 'g'))].flatMap((match) => {
    const text = match.groups?.html ?? match.groups?.mdx
    if (text === undefined || !/(-->|\})$/.test(match[0])) return []
    const line = map![0] + position(match.index).line
    const column = lines[line - 1]!.indexOf(match[0].split('\n')[0]!.trimEnd()) + 1
    return { at: { file, line, column: Math.max(1, column) }, text: text.trim() }
  })
}
