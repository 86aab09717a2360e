// Each declaration of a block takes the place of the one in the file that starts as it does.
import { endingInComma } from './code/commas.js'
import { type Declaration, declarationAt, declarationsIn, levelOfSection, type Range } from './code/declarations.js'
import { closesBody, indentationOf, moved, parentsOf, widthOf } from './code/indentation.js'
import { nameAt } from './code/names.js'
import { isBlank, scan } from './code/scan.js'
import { dotsIn } from './dots.js'
import { EditFailure, excerpt, listOfLines, mostAlike, quoted } from './failure.js'
import { type Change, changed, type EditedFile } from './file.js'
import { counterparts, type Head, headAt, type Replacing } from './replace/counterparts.js'
import { rewritten, wholeLines, withDotsUnder } from './replace/rewrite.js'

export function replace(texts: readonly string[], file: EditedFile): string {
  const { syntax } = file
  const dots = new Map([...dotsIn(scan(texts, syntax), syntax)].map((at) => [at, widthOf(texts[at]!)]))
  // With blank lines for the dots, none is taken for a comment or a statement.
  const lines = scan(
    texts.map((text, at) => (dots.has(at) ? '' : text)),
    syntax,
  )
  const replacing: Replacing = { file, block: { lines, syntax }, dots }
  const fresh = declarationsOfBlock(replacing, texts)
  const heads = [...file.lines.keys()].filter((at) => file.lines[at]!.code && !file.lines[at]!.isCarriedOn)
  const everywhere = heads.map((at) => headAt(file, at))
  const first = findOld(replacing, fresh[0]!, everywhere, true)
  if (!first) {
    const { text } = lines[fresh[0]!.head]!
    throw new EditFailure(
      `${file.name} has no declaration that starts as ${quoted(text)} does. Start the block with one that it has, or add it with the edit 'append', \`after\` or \`endOf\`.`,
      { line: fresh[0]!.head, detail: excerpt(file, [mostAlike(file, text)]) },
    )
  }
  const scope = scopeAround(file, first)
  const width = widthOf(file.lines[first.head]!.text)
  const siblings = everywhere.filter(
    ({ at }) => at >= scope.from && at < scope.to && widthOf(file.lines[at]!.text) === width,
  )
  const olds = pairUp(replacing, fresh, first, siblings)
  return changed(file, changesFor(replacing, fresh, olds, scope))
}

function declarationsOfBlock(replacing: Replacing, texts: readonly string[]): Declaration[] {
  const { block, file } = replacing
  const found = declarationsIn(block, { from: 0, to: texts.length })
  if (typeof found === 'number')
    throw new EditFailure(
      `the brackets of ${quoted(texts[found]!)} do not pair up, so it cannot replace a declaration of ${file.name}. Show the whole declaration, with dots for what stays, or use a diff.`,
      { line: found },
    )
  if (!found.length) throw new EditFailure(`the block has no declaration to put in ${file.name}. Show one, or skip it.`)
  return found.map((declaration, index) =>
    withDotsUnder(replacing, declaration, found[index + 1]?.from ?? texts.length),
  )
}

function findOld(replacing: Replacing, fresh: Declaration, among: Head[], isFirst = false): Declaration | undefined {
  const { file, block } = replacing
  const places = counterparts(replacing, fresh, among, isFirst)
  const start = quoted(block.lines[fresh.head]!.text)
  const facts = (): { line: number; detail?: string } => ({ line: fresh.head, detail: excerpt(file, places) })
  if (places.length > 1)
    throw new EditFailure(
      `${listOfLines(places)} of ${file.name} all start as ${start} does. Show the declaration around it too, with dots for what stays, or use a diff.`,
      facts(),
    )
  if (!places.length) return undefined
  const old = declarationAt(file, places[0]!)
  if (old) return old
  throw new EditFailure(
    `it is not clear where ${start} ends in ${file.name}: its brackets do not pair up. Use a diff.`,
    facts(),
  )
}

/** The lines in which a declaration's neighbours stand. */
function scopeAround(file: EditedFile, { head }: Declaration): Range {
  const { lines } = file
  const isSection = (_: unknown, at: number): boolean => levelOfSection(file, at) > 0
  const section = isSection(0, head) ? -1 : lines.findLastIndex((line, at) => at < head && isSection(line, at))
  const parent = Math.max(parentsOf(lines)[head]!, section)
  const width = widthOf(lines[head]!.text)
  const end = lines.findIndex(
    (line, at) =>
      at > head &&
      line.code &&
      !line.isCarriedOn &&
      (widthOf(line.text) < width || (section >= 0 && isSection(line, at))),
  )
  return { from: parent + 1, to: lines.findLastIndex((line, at) => (end < 0 || at < end) && !isBlank(line)) + 1 }
}

function pairUp(
  replacing: Replacing,
  fresh: Declaration[],
  first: Declaration,
  siblings: Head[],
): (Declaration | undefined)[] {
  const olds: (Declaration | undefined)[] = [first]
  let free = siblings
  for (const declaration of fresh.slice(1)) {
    const taken = olds.at(-1)
    if (taken) free = free.filter(({ at }) => at < taken.from || at >= taken.to)
    olds.push(findOld(replacing, declaration, free))
  }
  return olds
}

function changesFor(
  replacing: Replacing,
  fresh: Declaration[],
  olds: (Declaration | undefined)[],
  scope: Range,
): Change[] {
  const { file, block, dots } = replacing
  const [from, to] = [block.lines[fresh[0]!.head]!, file.lines[olds[0]!.head]!].map(({ text }) => indentationOf(text))
  const gapBefore = (index: number): Range => ({
    from: fresh[index - 1]?.to ?? 0,
    to: fresh[index]?.from ?? block.lines.length,
  })
  const hasDots = (gap: Range): boolean => [...dots.keys()].some((at) => at >= gap.from && at < gap.to)
  const gapLines = (gap: Range): string[] =>
    hasDots(gap) ? [''] : moved(block.lines.slice(gap.from, gap.to), from!, to!)
  const changes: Change[] = []
  let place = 0
  for (const [index, declaration] of fresh.entries()) {
    const old = olds[index]
    if (old) {
      changes.push(rewritten(replacing, declaration, old))
      place = old.to
      continue
    }
    const lines = wholeLines(replacing, declaration, to!)
    if (hasDots(gapBefore(index))) {
      const next = olds.findIndex((other, at) => at > index && other)
      const isParted = fresh.some((_, at) => at >= index && (next < 0 || at < next) && hasDots(gapBefore(at + 1)))
      if (isParted && nameAt(block, declaration.head)?.kind !== 'member')
        throw new EditFailure(
          `with dots on both sides, it is not clear where ${quoted(block.lines[declaration.head]!.text)} goes in ${file.name}. Show a line of the file next to it.`,
          { line: declaration.head },
        )
      place = next < 0 ? scope.to : file.lines.findLastIndex((line, at) => at < olds[next]!.from && !isBlank(line)) + 1
    }
    changes.push({ from: place, to: place, lines: [...gapLines(gapBefore(index)), ...lines] })
  }
  return withCommas(file, olds[0]!, changes, scope)
}

/** Where the file parts these declarations by commas, so must the new ones be. */
function withCommas(file: EditedFile, first: Declaration, changes: Change[], scope: Range): Change[] {
  const { lines, syntax } = file
  const isJson = syntax.family === 'json' && lines[first.head]!.depth > 0
  if (!isJson && !lines[first.to - 1]!.code.endsWith(',')) return changes
  return changes.map((change, index) => {
    const isFollowed = lines.slice(change.to, scope.to).some(({ code }) => code && !closesBody(code))
    const needsComma = isFollowed || changes[index + 1]?.from === change.to
    return needsComma || isJson ? { ...change, lines: endingInComma(change.lines, syntax, needsComma) } : change
  })
}
