// Rules for markdown-it that find fences wherever a site shows them, which is in more places than CommonMark does.
import type { MarkdownIt, StateBlock } from 'markdown-it'
import type { Containers } from './containers.js'
import { END_OF_HIGHLIGHT, HIGHLIGHT } from './foreign.js'
import { DIRECTIVE } from './info.js'
import { INTERRUPTING, parsingOf, pushMarkup, type Rule, textOf } from './parsing.js'

/** What a `fence` token holds. Lines count from 0. */
export interface FenceMeta {
  /** The offset of its opening mark in the source. */
  readonly offset: number
  readonly firstLine: number
  readonly closingLine?: number
  readonly caption?: string
}

const FENCE = /^(`{3,}(?=[^`]*$)|~{3,}|:{3,}(?=\{(?:code|code-block|sourcecode)\}))(.*)/
const CODE_DIRECTIVES = ['code', 'code-block', 'sourcecode', 'code-cell']
const MKDOCS = /^(?:(?:!!!|\?\?\?\+?) *\S|===([+!]*) +"(.*)"\s*$)/
const DEFINED_BY_A_FENCE = /^(?:[:~]|\[\^[^\]]+\]:)[ \t]+(`{3,}(?=[^`]*$)|~{3,})/
/** HTML in which nothing is Markdown. */
const VERBATIM = /^<(pre|script|style|textarea)\b/i
const DEEPEST = 200
const LONGEST_TAG_LINES = 50
const LONGEST_HIGHLIGHT_LINES = 500

export function addSiteRules({ block }: MarkdownIt): void {
  block.ruler.disable(['fence', 'reference'])
  block.ruler.before('code', 'too deep', tooDeep)
  block.ruler.before('code', 'site fence', fence, INTERRUPTING)
  block.ruler.before('code', 'loose indent', looseIndent)
  block.ruler.before('code', 'indented html', indentedHtml)
  block.ruler.after('code', 'indented container', indentedContainer, INTERRUPTING)
  block.ruler.after('code', 'container line', containerLine, INTERRUPTING)
  block.ruler.after('code', 'fence as definition', fenceAsDefinition, INTERRUPTING)
  block.ruler.after('code', 'highlight', highlight, INTERRUPTING)
}

function isIndented(state: StateBlock, line: number): boolean {
  return state.sCount[line]! - state.blkIndent >= 4
}

function isLoose(state: StateBlock): boolean {
  const { isMdx, containers } = parsingOf(state)
  return isMdx || containers.isLoose
}

function enter(state: StateBlock, containers: Containers): void {
  parsingOf(state).containers = containers
  state.push('containers', '', 0).meta = { containers }
}

/** The containers at a line. Tabs that follow each other are one set only while nothing else comes between them. */
function containersAt(state: StateBlock): Containers {
  const { containers } = parsingOf(state)
  return state.tokens.at(-1)?.type === 'containers' ? containers : containers.afterContent()
}

const fence: Rule = (state, line, end, isSilent) => {
  const [, mark, info = ''] = FENCE.exec(textOf(state, line)) ?? []
  if (!mark || (isIndented(state, line) && !isLoose(state))) return false
  if (isSilent) return true
  const deepest = (isLoose(state) ? Math.max(state.blkIndent, state.sCount[line]!) : state.blkIndent) + 3
  const closer = new RegExp(`^${mark}+\\s*$`)
  let last = line + 1
  let isClosed = false
  for (; last < end && (state.isEmpty(last) || state.sCount[last]! >= state.blkIndent); last++) {
    isClosed = state.sCount[last]! <= deepest && closer.test(textOf(state, last))
    if (isClosed) break
  }

  const [, directive, argument = ''] = DIRECTIVE.exec(info) ?? []
  if (directive && !CODE_DIRECTIVES.includes(directive) && !holdsSession(state, line + 1, last)) {
    const { lineMax } = state
    const name = `directive at ${line}`
    enter(state, containersAt(state).opening(name, directive, line + 1, argument))
    state.lineMax = last
    nested(state, () => state.md.block.tokenize(state, line + 1, last))
    state.lineMax = lineMax
    if (isClosed) parsingOf(state).hidden.add(last)
    enter(state, parsingOf(state).containers.closing(name))
  } else {
    const { firstLine, caption } = directive ? afterOptions(state, line + 1, last) : { firstLine: line + 1 }
    const token = state.push('fence', '', 0)
    token.info = directive ? (CODE_DIRECTIVES.includes(directive) ? argument : '') : info
    token.content = state.getLines(firstLine, last, state.sCount[line]!, true)
    token.map = [line, last + Number(isClosed)]
    const offset = state.bMarks[line]! + state.tShift[line]!
    token.meta = { offset, firstLine, closingLine: isClosed ? last : undefined, caption } satisfies FenceMeta
  }
  state.line = last + Number(isClosed)
  return true
}

/** A fence on the first line of a definition or a footnote is left as text, lest its closing mark open another. */
const fenceAsDefinition: Rule = (state, line, end, isSilent) => {
  const mark = DEFINED_BY_A_FENCE.exec(textOf(state, line))?.[1]
  if (!mark || isSilent) return Boolean(mark)
  let next = line + 1
  const isInside = (): boolean => next < end && (state.isEmpty(next) || state.sCount[next]! > state.sCount[line]!)
  while (isInside() && !textOf(state, next).startsWith(mark)) next++
  pushMarkup(state, line, next + Number(isInside()), 'text')
  return true
}

/** A site may have directives of its own for commands. Mathematics starts with `$` too, but also has a second. */
function holdsSession(state: StateBlock, from: number, to: number): boolean {
  const { firstLine } = afterOptions(state, from, to)
  return firstLine < to && /^\$ [a-z./](?!.*\$(?:\s|[.,]|$))/.test(textOf(state, firstLine))
}

/** A directive's content starts after its options: lines of `:name: value`, or YAML between two `---`. */
function afterOptions(state: StateBlock, from: number, to: number): { firstLine: number; caption?: string } {
  const isYaml = from < to && textOf(state, from) === '---'
  let caption: string | undefined
  let line = from + Number(isYaml)
  for (; line < to && (isYaml ? textOf(state, line) !== '---' : /^:[\w-]+:/.test(textOf(state, line))); line++)
    caption ??= /^:?(?:caption|filename):\s*(.+)/.exec(textOf(state, line))?.[1]?.trim()
  if (isYaml && line < to) line++
  return { firstLine: line > from && line < to && state.isEmpty(line) ? line + 1 : line, caption }
}

/** Inside a component, indentation is layout. It makes no block of code, unless that starts with a prompt. */
const looseIndent: Rule = (state, line, end) => {
  if (!isIndented(state, line) || !isLoose(state)) return false
  if (!parsingOf(state).isMdx && textOf(state, line).startsWith('$ ')) return false
  const { blkIndent } = state
  state.blkIndent = state.sCount[line]!
  state.md.block.ruler.getRules('').some((rule) => rule(state, line, end, false))
  state.blkIndent = blkIndent
  return true
}

/** What is indented straight below a tag is more of that HTML, and no block of code. */
const indentedHtml: Rule = (state, line, end) => {
  const [markup, last] = state.tokens.slice(-2)
  const followsTag = last?.type === 'containers' && markup?.map?.[1] === line && /^\s*</.test(markup.content)
  if (!followsTag || !isIndented(state, line) || textOf(state, line).startsWith('$ ')) return false
  let next = line + 1
  while (next < end && !state.isEmpty(next) && isIndented(state, next)) next++
  pushMarkup(state, line, next, 'html_block')
  return true
}

/** The admonitions and tabs of MkDocs hold what is indented below them. */
const indentedContainer: Rule = (state, line, end, isSilent) => {
  const match = MKDOCS.exec(textOf(state, line))
  if (!match || isIndented(state, line)) return false
  if (isSilent) return true
  const [, marks = '', label] = match
  const before = marks.includes('!') ? containersAt(state).afterContent() : containersAt(state)
  const { blkIndent } = state
  const [, type = '', title] = /^[!?]{3}\+? *([^"]*)(?:"(.*)")?/.exec(textOf(state, line)) ?? []
  const name = label === undefined ? 'admonition' : 'tab'
  enter(state, before.opening('indent', name, line + 1, label ?? title, type.split(' ')))
  state.blkIndent = state.sCount[line]! + 4
  state.line = line + 1
  nested(state, () => state.md.block.tokenize(state, line + 1, end))
  state.blkIndent = blkIndent
  enter(state, parsingOf(state).containers.closing('indent'))
  return true
}

/** CommonMark takes all up to the next blank line for HTML. Sites go on reading Markdown. */
const containerLine: Rule = (state, line, end, isSilent) => {
  let text = textOf(state, line)
  if (!/^[<:/{=@]/.test(text) || VERBATIM.test(text) || (isIndented(state, line) && !isLoose(state))) return false
  let next = line + 1
  const last = Math.min(end, line + LONGEST_TAG_LINES)
  const goesOn = (): boolean =>
    /^<[A-Za-z][^>]*$/.test(text) && !state.isEmpty(next) && !FENCE.test(textOf(state, next))
  for (; next < last && goesOn(); next++) text += ` ${textOf(state, next)}`
  // A comment that starts after a tag hides all up to its end.
  while (next < end && text.startsWith('<') && text.lastIndexOf('<!--') > text.lastIndexOf('-->')) {
    const rest = textOf(state, next++)
    if (rest.includes('-->')) text += rest
  }
  const containers = containersAt(state).after(text, line + 1)
  if (!containers || isSilent) return Boolean(containers)
  pushMarkup(state, line, next)
  enter(state, containers)
  return true
}

const highlight: Rule = (state, line, end, isSilent) => {
  if (!HIGHLIGHT.test(textOf(state, line))) return false
  for (let last = line + 1; last < Math.min(end, line + LONGEST_HIGHLIGHT_LINES); last++) {
    if (!END_OF_HIGHLIGHT.test(textOf(state, last))) continue
    if (!isSilent) pushMarkup(state, line, last + 1, 'html_block')
    return true
  }
  return false
}

/** Rules call each other for what is nested, so the depth needs a limit. What lies deeper is left as text. */
const tooDeep: Rule = (state, line, end) => {
  if (state.level < DEEPEST) return false
  let next = line + 1
  while (next < end && (state.isEmpty(next) || state.sCount[next]! >= state.blkIndent)) next++
  pushMarkup(state, line, next, 'text')
  return true
}

/** Counts the depth, so that its limit holds. */
function nested(state: StateBlock, work: () => void): void {
  state.level++
  work()
  state.level--
}
