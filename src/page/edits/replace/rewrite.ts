// Gives the new lines of one declaration. Where it has dots, they are filled from the old declaration.
import { endingInComma, opensList } from '../code/commas.js'
import {
  bodyOf,
  type Declaration,
  declarationsIn,
  levelOfSection,
  NEXT_BRANCH,
  type Range,
} from '../code/declarations.js'
import { indentationOf, moved, sharedIndentation, widthOf } from '../code/indentation.js'
import { nameAt } from '../code/names.js'
import { isBlank } from '../code/scan.js'
import { isFolded } from '../dots.js'
import { EditFailure, excerpt, quoted } from '../failure.js'
import type { Change } from '../file.js'
import { counterparts, headAt, type Replacing } from './counterparts.js'

/** Part of a body, with the declarations that stand in it. */
interface Stretch extends Range {
  readonly declarations: readonly Declaration[]
}

/** The old comments above it stay unless the block shows some, and so do the old decorators. */
export function rewritten(replacing: Replacing, fresh: Declaration, old: Declaration): Change {
  const { file, block } = replacing
  const [from, to] = [block.lines[fresh.head]!, file.lines[old.head]!].map(({ text }) => indentationOf(text))
  const shown = (start: number, end: number): string[] => moved(block.lines.slice(start, end), from!, to!)
  const lead = [
    ...(fresh.from < fresh.decorators
      ? shown(fresh.from, fresh.decorators)
      : held(replacing, old.from, old.decorators)),
    ...(fresh.decorators < fresh.head
      ? shown(fresh.decorators, fresh.head)
      : held(replacing, old.decorators, old.head)),
  ]
  const change = (lines: string[]): Change => ({ from: old.from, to: old.to, lines: lead.concat(lines) })
  const dots = firstDots(replacing, { from: fresh.head, to: fresh.to })
  if (dots === undefined) {
    if (lacksBody(replacing, fresh, old))
      throw new EditFailure(
        `the block shows only the start of ${quoted(block.lines[fresh.head]!.text)}, and its body in ${file.name} would be lost. Show the body, or a comment of dots in its place.`,
        { line: fresh.head },
      )
    return change(shown(fresh.head, fresh.to))
  }
  if (fresh.to === fresh.head + 1) {
    const start = headAt(block, fresh.head).form.split(/\.{3}|…|\/\*/)[0]!
    if (!headAt(file, old.head).form.startsWith(start)) throw unclear(replacing, dots, old)
    return change(held(replacing, old.head, old.to))
  }
  const body = bodyOf(block, fresh) ?? { from: fresh.head + 1, to: fresh.to }
  const oldBody = bodyOf(file, old)
  if (
    !oldBody ||
    dots < body.from ||
    file.lines.slice(old.head + 1, oldBody.from).some(({ code }) => NEXT_BRANCH.test(code))
  )
    throw unclear(replacing, dots, old)
  const closing = body.to < fresh.to ? shown(body.to, fresh.to) : held(replacing, oldBody.to, old.to)
  return change([...shown(fresh.head, body.from), ...filledBody(replacing, body, oldBody, old), ...closing])
}

/** The lines of a declaration that the file lacks. */
export function wholeLines(replacing: Replacing, fresh: Declaration, indentation: string): string[] {
  const { block, file } = replacing
  const { text } = block.lines[fresh.head]!
  const line = firstDots(replacing, fresh)
  if (line === undefined) return moved(block.lines.slice(fresh.from, fresh.to), indentationOf(text), indentation)
  throw new EditFailure(`${file.name} has no ${quoted(text)} for these dots to stand for. Show all of it.`, { line })
}

function held({ file }: Replacing, from: number, to: number): string[] {
  return file.lines.slice(from, to).map(({ text }) => text)
}

function firstDots({ block, dots }: Replacing, { from, to }: Range): number | undefined {
  for (let at = from; at < to; at++) if (dots.has(at) || isFolded(block.lines[at]!, block.syntax)) return at
  return undefined
}

function lacksBody({ block, file }: Replacing, fresh: Declaration, old: Declaration): boolean {
  if (old.to === old.head + 1) return false
  const last = block.lines[fresh.to - 1]!.code
  const endsByWord = /^(?:end|fi|done)\b/.test(file.lines[old.to - 1]!.code) && !/\b(?:end|fi|done)\b/.test(last)
  const isSignature =
    fresh.to === fresh.head + 1 &&
    last.endsWith(')') &&
    nameAt(block, fresh.head)?.kind === 'member' &&
    !/[:=]/.test(last.split('(')[0]!)
  return last.endsWith(':') || isSignature || (endsByWord && !last.includes('='))
}

function unclear({ file }: Replacing, line: number, old: Declaration): EditFailure {
  return new EditFailure(
    `it is not clear which lines of ${file.name} these dots stand for. Show a line that stays between them and each new line, or use a diff.`,
    { line, detail: excerpt(file, [old.head]) },
  )
}

/** The declarations that both bodies have are anchors. Each stretch between two of them is settled by itself. */
function filledBody(replacing: Replacing, body: Range, oldBody: Range, parent: Declaration): string[] {
  const { file, block } = replacing
  const [fresh, olds] = [declarationsIn(block, body), declarationsIn(file, oldBody)]
  const doubt = (): EditFailure => unclear(replacing, firstDots(replacing, body)!, parent)
  if (typeof fresh === 'number' || typeof olds === 'number') throw doubt()
  const heads = olds.map(({ head }) => headAt(file, head))
  const indentation = olds[0]
    ? indentationOf(file.lines[olds[0].head]!.text)
    : indentationOf(file.lines[parent.head]!.text) + sharedIndentation(block.lines.slice(body.from, body.to))
  const pieces: string[][] = []
  let [next, oldNext] = [0, 0]
  let [from, oldFrom] = [body.from, oldBody.from]
  const settleUpTo = (index: number, oldIndex: number): void => {
    const stretch = { from, to: fresh[index]?.from ?? body.to, declarations: fresh.slice(next, index) }
    const old = { from: oldFrom, to: olds[oldIndex]?.from ?? oldBody.to, declarations: olds.slice(oldNext, oldIndex) }
    for (const piece of settled(replacing, stretch, old, indentation, parent)) pieces.push(piece)
  }
  for (const [index, shown] of fresh.entries()) {
    const places = counterparts(replacing, shown, heads, false)
    if (!places.length) continue
    const later = places.filter((at) => at >= oldFrom)
    if (later.length !== 1) throw doubt()
    const oldIndex = olds.findIndex(({ head }) => head === later[0])
    const declaration = withDotsUnder(replacing, shown, fresh[index + 1]?.from ?? body.to)
    settleUpTo(index, oldIndex)
    pieces.push([...rewritten(replacing, declaration, olds[oldIndex]!).lines])
    ;[next, oldNext] = [index + 1, oldIndex + 1]
    ;[from, oldFrom] = [declaration.to, olds[oldIndex]!.to]
  }
  settleUpTo(fresh.length, olds.length)
  if (!opensList(file.lines[oldBody.from - 1]!, file.syntax)) return pieces.flat()
  const last = pieces.findLastIndex((piece) => piece.some((text) => text.trim()))
  const isJson = file.syntax.family === 'json'
  return pieces.flatMap((piece, at) => (at < last || isJson ? endingInComma(piece, file.syntax, at < last) : piece))
}

/** Where no bracket closes a declaration, dots that are indented under its last line belong to it. */
export function withDotsUnder({ block, dots }: Replacing, declaration: Declaration, limit: number): Declaration {
  const width = widthOf(block.lines[declaration.head]!.text)
  const isSection = levelOfSection(block, declaration.head) > 0
  let { to } = declaration
  for (let at = to; at < limit; at++) if (dots.has(at) && (isSection || dots.get(at)! > width)) to = at + 1
  return { ...declaration, to }
}

/** The old lines and the new lines of a stretch, in the order in which they are to stand. */
function settled(
  replacing: Replacing,
  fresh: Stretch,
  old: Stretch,
  indentation: string,
  parent: Declaration,
): string[][] {
  const { file, block, dots } = replacing
  const dotted = [...dots.keys()].filter((at) => at >= fresh.from && at < fresh.to)
  for (const [index, declaration] of fresh.declarations.entries())
    wholeLines(replacing, withDotsUnder(replacing, declaration, fresh.declarations[index + 1]?.from ?? fresh.to), '')
  const own = sharedIndentation(block.lines.slice(fresh.from, fresh.to))
  const shown = (from: number, to: number): string[] =>
    moved(
      block.lines.slice(from, to).filter((_, at) => !dots.has(from + at)),
      own,
      indentation,
    )
  const kept = held(replacing, old.from, old.to)
  const oldKinds = old.declarations.map(({ head }) => nameAt(file, head)?.kind)
  const holdsMembers = oldKinds.includes('member')
  if (!dotted.length && !holdsMembers) return [shown(fresh.from, fresh.to)]
  if (!fresh.declarations.length) return [kept]
  const [first, last] = [dotted[0] ?? fresh.from - 1, dotted.at(-1) ?? fresh.from - 1]
  const isList =
    opensList(file.lines[parent.head]!, file.syntax) || block.lines[fresh.declarations[0]!.head]!.code.startsWith('- ')
  const isPlain = ({ head }: Declaration): boolean => {
    const kind = nameAt(block, head)?.kind
    if (kind === 'member' || !old.declarations.length) return true
    if (head > first && head < last) return false
    // A new statement next to dots may be meant to replace one of the old, which only a name would rule out.
    return isList || (kind === 'variable' && oldKinds.every((other) => other === 'variable' || other === 'member'))
  }
  const doubtful = fresh.declarations.find((declaration) => !isPlain(declaration))
  if (doubtful) throw unclear(replacing, dotted[0] ?? doubtful.head, parent)
  const before = first > fresh.from ? shown(fresh.from, first) : []
  const after = shown(first + 1, fresh.to)
  if (!after.some((text) => text.trim())) return [before, kept]
  const end = file.lines.slice(old.from, old.to).findLastIndex((line) => !isBlank(line)) + 1
  return [before.some((text) => text.trim()) ? before : [], kept.slice(0, end), after]
}
