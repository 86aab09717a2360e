// The edits that go by a pattern: after a line, before it, or at the end of the declaration that starts there.
import { describePattern, isMatch, type TextPattern } from '../../model/pattern.js'
import { endingInComma, opensList, withComma } from './code/commas.js'
import { bodyOf, declarationAt, leadOf, levelOfSection, NEXT_BRANCH, nextHead } from './code/declarations.js'
import {
  closesBody,
  indentationOf,
  moved,
  opensBody,
  parentsOf,
  sharedIndentation,
  stepOf,
  widthOf,
} from './code/indentation.js'
import { isBlank, type Line } from './code/scan.js'
import { goesByIndentation } from './code/syntax.js'
import { linesToAdd } from './dots.js'
import { EditFailure, excerpt, listOfLines, mostAlike } from './failure.js'
import { type Change, changed, type EditedFile } from './file.js'

export function insertAfter(block: readonly string[], file: EditedFile, pattern: TextPattern): string {
  const lines = linesToAdd(block, file)
  const at = onlyMatch(file, pattern)
  const [line, next] = [file.lines[at]!, file.lines.slice(at + 1).find(({ code }) => code)]
  const own = indentationOf(line.text)
  const isDeeper = next !== undefined && widthOf(next.text) > widthOf(own)
  const isListAtSameDepth =
    file.syntax.family === 'yaml' && next?.code[0] === '-' && widthOf(next.text) === widthOf(own)
  const inner = opensBody(line.code) && file.syntax.family !== 'markdown' && !isListAtSameDepth ? own + step(file) : own
  const place = isDeeper ? indentationOf(next.text) : inner
  return inserted(file, at + 1, lines, outerPlace(file, at, lines, next) ?? place)
}

export function insertBefore(block: readonly string[], file: EditedFile, pattern: TextPattern): string {
  const lines = linesToAdd(block, file)
  const at = onlyMatch(file, pattern)
  const { text, code } = file.lines[at]!
  if (closesBody(code) || NEXT_BRANCH.test(code)) {
    const opener = file.lines.findLastIndex(
      (line, index) => index < at && line.code && widthOf(line.text) <= widthOf(text),
    )
    return inserted(file, at, lines, innerIndentation(file, opener + 1, at) ?? indentationOf(text) + step(file))
  }
  // A declaration is not parted from its comments and decorators, unless the block is more of those.
  const isLead = nextHead({ lines, syntax: file.syntax }, 0) === undefined
  const own = sharedIndentation(lines)
  const mayEndBodyAbove = goesByIndentation(file.syntax) && widthOf(own) > widthOf(text)
  return inserted(
    file,
    isLead || !code ? at : leadOf(file, at).from,
    lines,
    mayEndBodyAbove ? own : indentationOf(text),
  )
}

export function insertAtEndOf(block: readonly string[], file: EditedFile, pattern: TextPattern): string {
  const lines = linesToAdd(block, file)
  const at = onlyMatch(file, pattern)
  const head = nextHead(file, at) ?? at
  const declaration = declarationAt(file, head)
  const { text, masked, code } = file.lines[head]!
  const outer = indentationOf(text)
  const body = declaration && bodyOf(file, declaration)
  const isIndented = goesByIndentation(file.syntax) || levelOfSection(file, head) > 0
  if (body && (isIndented || body.to < declaration.to)) {
    const isBranch = (line: Line, index: number): boolean =>
      index > head && index < body.to && widthOf(line.text) === widthOf(outer) && NEXT_BRANCH.test(line.code)
    const branch = file.syntax.family === 'yaml' ? -1 : file.lines.findIndex(isBranch)
    const [from, to] = branch < 0 ? [body.from, body.to] : [head + 1, branch]
    const emptyBody = levelOfSection(file, head) ? outer : outer + step(file)
    return inserted(file, to, lines, innerIndentation(file, from, to) ?? emptyBody)
  }
  if (declaration && isIndented && code.endsWith(':')) return inserted(file, head + 1, lines, outer + step(file))
  const empty = declaration?.to === head + 1 ? /(?:\{ ?\}|\[ ?\])[),;]*$/.exec(masked.trimEnd()) : null
  if (empty && file.syntax.family !== 'yaml') {
    const inner = moved(lines, sharedIndentation(lines), outer + step(file))
    const members = file.syntax.family === 'json' ? endingInComma(inner, file.syntax, false) : inner
    const opened = [text.slice(0, empty.index + 1), ...members, outer + text.slice(empty.index + 1).trimStart()]
    return changed(file, [{ from: head, to: head + 1, lines: opened }])
  }
  throw new EditFailure(
    `line ${head + 1} of ${file.name} starts no body that ends on a line of its own. Match the first line of one that does, or use \`after\` or the edit 'replace'.`,
    { detail: excerpt(file, [head]) },
  )
}

function onlyMatch(file: EditedFile, pattern: TextPattern): number {
  const places = [...file.lines.keys()].filter((at) => isMatch(pattern, file.lines[at]!.text))
  if (places.length === 1) return places[0]!
  const shown = describePattern(pattern)
  if (places.length)
    throw new EditFailure(`${shown} matches ${listOfLines(places)} of ${file.name}. Make it match only one.`, {
      detail: excerpt(file, places),
    })
  throw new EditFailure(`${shown} matches no line of ${file.name}. Make it match the one that the block goes by.`, {
    detail: excerpt(file, [mostAlike(file, pattern.source.replace(/\\\w/g, ' '))]),
  })
}

function step({ lines, syntax }: EditedFile): string {
  return stepOf(lines, syntax.family === 'go' ? '\t' : ['python', 'rust', 'c'].includes(syntax.family) ? '    ' : '  ')
}

function innerIndentation({ lines }: EditedFile, from: number, to: number): string | undefined {
  const first = lines.slice(from, to).find((line) => line.code && !line.isCarriedOn)
  return first && indentationOf(first.text)
}

/** After the last line of an indented body, a block may be meant to stand outside that body. */
function outerPlace(file: EditedFile, at: number, lines: readonly Line[], next?: Line): string | undefined {
  if (!goesByIndentation(file.syntax) || opensBody(file.lines[at]!.code)) return undefined
  const parents = parentsOf(file.lines)
  const ended: Line[] = []
  for (let index = parents[at]!; index >= 0; index = parents[index]!)
    if (widthOf(file.lines[index]!.text) >= widthOf(next?.text ?? '')) ended.push(file.lines[index]!)
  const own = sharedIndentation(lines)
  const head = lines[nextHead({ lines, syntax: file.syntax }, 0) ?? 0]!.code
  const isMethod = /^(?:async )?def \w+\((?:self|cls)\b/.test(head)
  const isTopLevel = !isMethod && /^(?:(?:async )?def |class |if __name__)/.test(head)
  const neighbour = ended.find(({ text, code }) =>
    own || isTopLevel ? indentationOf(text) === own : isMethod && /^(?:async )?def /.test(code),
  )
  return neighbour && indentationOf(neighbour.text)
}

function inserted(file: EditedFile, at: number, block: readonly Line[], indentation: string): string {
  const own = sharedIndentation(block)
  const mayStay = !goesByIndentation(file.syntax) && widthOf(own) > widthOf(indentation)
  const lines = moved(block, own, mayStay ? own : indentation)
  return changed(file, withCommas(file, { from: at, to: at, lines }))
}

/** In an array or an object, a comma must part the new lines from those above and below. */
function withCommas(file: EditedFile, change: Change): Change[] {
  const { lines, syntax } = file
  const depth = lines[change.from]?.depth ?? 0
  const opener = lines.findLast((line, at) => at < change.from && line.depth < depth && !isBlank(line))
  const isCode = change.lines.some((text) => !/^\s*(?:$|\/[/*]|\*|#)/.test(text))
  if (!opener || !opensList(opener, syntax) || !isCode) return [change]
  const above = lines.findLastIndex((line, at) => at < change.from && line.code)
  const isLast = closesBody(lines.slice(change.from).find(({ code }) => code)?.code ?? '')
  const ending = isLast && syntax.family !== 'json' ? change.lines : endingInComma(change.lines, syntax, !isLast)
  return [
    { from: above, to: above + 1, lines: [withComma(lines[above]!)] },
    { ...change, lines: ending },
  ]
}
