// Where a declaration starts and ends. A declaration is any statement, key, rule or element, with all that it holds.
import { escapeRegExp } from '../../../files/text.js'
import { closesBody, isVoidTag, widthOf } from './indentation.js'
import { isBlank, isComment, type Line } from './scan.js'
import type { Syntax } from './syntax.js'

export interface Code {
  readonly lines: readonly Line[]
  readonly syntax: Syntax
}

/** Indexes of lines. `to` is the first that is not in it. */
export interface Range {
  readonly from: number
  readonly to: number
}

/** Its range takes in the comments and decorators above it. */
export interface Declaration extends Range {
  /** Its first decorator or attribute, or else its head. */
  readonly decorators: number
  /** The line that names it. */
  readonly head: number
}

export const NEXT_BRANCH = /^(?:\} ?)?(?:else|elif|elsif|elseif|except|catch|finally|rescue|ensure|when)\b(?! ?=|: \S)/

/** Nothing, if its brackets do not pair up. */
export function declarationAt(code: Code, head: number): Declaration | undefined {
  const to = endOfSection(code, head) ?? endOfElement(code, head) ?? endOfStatement(code, head)
  return to === undefined ? undefined : { ...leadOf(code, head), head, to }
}

/** Where the comments and the decorators directly above a line start. */
export function leadOf(code: Code, head: number): Pick<Declaration, 'from' | 'decorators'> {
  const { lines } = code
  const { depth } = lines[head]!
  let [from, decorators] = [head, head]
  while (from > 0 && !isBlank(lines[from - 1]!)) {
    let start = from - 1
    while (start > 0 && (lines[start]!.isCarriedOn || lines[start]!.depth > depth)) start--
    if (widthOf(lines[start]!.text) !== widthOf(lines[head]!.text)) break
    if (isDecorator(code, start)) decorators = start
    else if (!isComment(lines[start]!)) break
    from = start
  }
  return { from, decorators }
}

/** The first line from `from` on that is neither blank, a comment nor part of a decorator. */
export function nextHead(code: Code, from: number, to = code.lines.length): number | undefined {
  for (let at = from; at < to; at++) {
    if (!code.lines[at]!.code) continue
    if (!isDecorator(code, at)) return at
    const { depth } = code.lines[at]!
    while (at < to && code.lines[at]!.depthAfter > depth) at++
  }
  return undefined
}

/** Those that follow one another in a range. Where one has no clear end, the index of its head is given instead. */
export function declarationsIn(code: Code, range: Range): Declaration[] | number {
  const found: Declaration[] = []
  let from = range.from
  for (let head = nextHead(code, from, range.to); head !== undefined; head = nextHead(code, from, range.to)) {
    const declaration = declarationAt(code, head)
    if (!declaration || declaration.to > range.to) return head
    found.push({ ...declaration, from: Math.max(from, declaration.from) })
    from = declaration.to
  }
  return found
}

/** The lines between its signature and its closing line. Nothing, if it has no lines of that kind. */
export function bodyOf(code: Code, { head, to: end }: Declaration): Range | undefined {
  const { lines } = code
  if (levelOfSection(code, head)) return { from: head + 1, to: end }
  if (end === head + 1) return undefined
  const width = widthOf(lines[head]!.text)
  const last = lines[end - 1]!
  const isClosed = closesBody(last.code) && widthOf(last.text) <= width
  const to = isClosed ? end - 1 : end
  const { depth, bracket } = isClosed ? last : lines[head]!
  const isOfSignature = (line: Line): boolean =>
    !line.isCarriedOn && widthOf(line.text) <= width && /^(?:[)\]{}>]|where\b)/.test(line.code) && line.depth <= depth
  let from = head + 1
  const isIndented = lines
    .slice(from, to)
    .some((line) => line.code && widthOf(line.text) > width && !isOfSignature(line))
  const first = lines.slice(from, to).find((line) => line.code)
  if (isIndented && first && (widthOf(first.text) > width || isOfSignature(first)) && lines[head]!.code[0] !== '<')
    for (let at = from; at < to; at++) if (isOfSignature(lines[at]!)) from = at + 1
  while (from < to && (lines[from]!.depth !== depth || lines[from]!.bracket !== bracket)) from++
  return from < to || isClosed ? { from, to } : undefined
}

/** Of a `[section]` or a Markdown heading, from 1. Other lines have 0. */
export function levelOfSection({ lines, syntax }: Code, at: number): number {
  const { code, depth, isCarriedOn } = lines[at]!
  if (isCarriedOn) return 0
  if (syntax.family === 'markdown') return /^#{1,6}(?= )/.exec(code)?.[0].length ?? 0
  const hasSections = syntax.family === 'sections' || syntax.family === 'plain'
  return hasSections && depth === 0 && /^\[.+\]$/.test(code) ? 1 : 0
}

function isDecorator({ lines, syntax }: Code, at: number): boolean {
  const { code, depth, depthAfter } = lines[at]!
  const isOpen = depthAfter > depth
  if (code.startsWith('#[') || (syntax.family === 'c' && /^\[[A-Z]/.test(code))) return isOpen || code.endsWith(']')
  if (!['javascript', 'python', 'c', 'groovy'].includes(syntax.family)) return false
  const rest = /^@[\w.:]+(.*)/.exec(code)?.[1]
  // With more after its brackets, the line is the declaration itself.
  return rest === '' || (rest?.[0] === '(' && !/\) +\w+/.test(rest) && (isOpen || rest.endsWith(')')))
}

function endOfSection(code: Code, head: number): number | undefined {
  const level = levelOfSection(code, head)
  if (!level) return undefined
  let end = head + 1
  for (let at = end; at < code.lines.length; at++) {
    const next = levelOfSection(code, at)
    if (next && next <= level) break
    if (code.lines[at]!.code) end = at + 1
  }
  return end
}

/** What an element holds need not be indented, so its tags are counted. */
function endOfElement({ lines, syntax }: Code, head: number): number | undefined {
  const name = /^<([\w.:-]+)/.exec(lines[head]!.code)?.[1]
  if (name === undefined || (isVoidTag(name) && syntax.family === 'markup')) return undefined
  const opening = new RegExp(`<${escapeRegExp(name)}(?![\\w.:-])(?![^<>]*/>)`, 'g')
  const width = widthOf(lines[head]!.text)
  let open = 0
  for (let at = head; at < lines.length; at++) {
    const { code, text } = lines[at]!
    if (code.endsWith('/>') && (at === head || code === '/>') && widthOf(text) === width) return at + 1
    if (code && widthOf(text) < width) return undefined
    open += (code.match(opening)?.length ?? 0) - (code.split(`</${name}>`).length - 1)
    if (open <= 0) return at + 1
  }
  return undefined
}

function endOfStatement(code: Code, head: number): number | undefined {
  const { lines } = code
  const { depth, text } = lines[head]!
  const width = widthOf(text)
  let last = head
  for (let at = head; at < lines.length; at++) {
    const line = lines[at]!
    const isOpen = at === head || line.depth > depth || (line.isCarriedOn && last === at - 1)
    if (!isOpen && !line.code) {
      if (isComment(line) && widthOf(line.text) > width && hasIndentedBody(code)) last = at
      continue
    }
    if (!isOpen && !carriesOn(code, head, last, line)) break
    if (line.depthAfter < depth) return undefined
    // A bracket that closes further out than it opened was paired with the wrong one.
    if (line.depthAfter < line.depth && line.depthAfter === depth && !line.isCarriedOn && widthOf(line.text) < width)
      return undefined
    last = at
  }
  return lines[last]!.depthAfter === depth ? last + 1 : undefined
}

function hasIndentedBody({ syntax }: Code): boolean {
  return ['python', 'yaml', 'plain', 'ruby', 'lua', 'shell'].includes(syntax.family)
}

/** Whether a line that no bracket holds still belongs to the declaration. */
function carriesOn(code: Code, head: number, last: number, next: Line): boolean {
  const { family } = code.syntax
  const [first, previous] = [code.lines[head]!, code.lines[last]!]
  const further = widthOf(next.text) - widthOf(first.text)
  if (previous.code.endsWith('\\')) return true
  if (further > 0) return hasIndentedBody(code) || !previous.code.endsWith(';')
  if (further < 0) return false
  if (family === 'yaml') return /^[\]}]/.test(next.code) || (first.code.endsWith(':') && isItem(next) && !isItem(first))
  if (family === 'css' && previous.code.endsWith(',')) return true
  if (NEXT_BRANCH.test(next.code) && family !== 'json') return !/^\w+:$/.test(next.code) || family === 'python'
  const hasEnded =
    /[;}]$/.test(previous.code) || (previous.code.endsWith(',') && widthOf(previous.text) <= widthOf(first.text))
  if (/^(?:\{|where\b|then\b|do$)/.test(next.code)) return family !== 'json' && !hasEnded
  const isClosed = last > head && closesBody(previous.code) && widthOf(previous.text) === widthOf(first.text)
  return closesBody(next.code) && next.depthAfter >= first.depth && !next.code.startsWith('</') && !isClosed
}

function isItem({ code }: Line): boolean {
  return code === '-' || code.startsWith('- ')
}
