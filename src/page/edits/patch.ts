// Applies a diff. Context only finds the place, so the file keeps its own form of those lines.
import type { Block } from '../markups/markup.js'
import { moved, sharedIndentation } from './code/indentation.js'
import { looseForm } from './code/names.js'
import { isBlank, isComment, type Line, scan } from './code/scan.js'
import { changesOf } from './diff/changes.js'
import { type Diff, hasChanges, type Hunk, isFilled, oldRows, readDiff, reversed } from './diff/hunks.js'
import { placeHunks, type Placing } from './diff/places.js'
import { dotsIn, isFolded, looksLikeDots } from './dots.js'
import { EditFailure, excerpt, firstDifference, listOfLines, quoted } from './failure.js'
import { type Change, changed, type EditedFile } from './file.js'

export function isDiff({ language, words }: Pick<Block, 'language' | 'words'>): boolean {
  const isNamed = /^(?:u?diff|patch)(?:$|[-_+])|-diff$/i.test(language)
  return (
    isNamed ||
    /(?:^|\s)(?:diff|useDiffSyntax)(?:=true)?(?:\s|$)/.test(words.replace(/"[^"]*"|'[^']*'|\[[^[\]]*\]/g, ''))
  )
}

/** A diff is the text of such a file, and no change to it. */
export function holdsDiff(fileName: string): boolean {
  return /\.(?:patch|diff)$/i.test(fileName)
}

/** The file that a diff's headers name. Of several it is the first, and applying the diff then fails. */
export function targetOfPatch(lines: readonly string[]): string | undefined {
  return readDiff(lines).files[0]?.name
}

/** Whether a diff needs no file to start from. */
export function makesFile(lines: readonly string[], file: EditedFile): boolean {
  return readDiffOf(lines, file, true).hunks.every((hunk) => !oldRows(hunk).length && !hunk.followsDots && !hunk.start)
}

export function patch(lines: readonly string[], file: EditedFile): string {
  const { hunks, endsInNewline } = readDiffOf(lines, file, true)
  if (file.lines.every(isBlank) && makesFile(lines, file) && !(file.lines.length && hunks[0]!.start !== undefined)) {
    const added = hunks.flatMap(({ rows }) => rows).filter(({ sign }) => sign === '+')
    const texts = scan(
      added.map(({ text }) => text.slice(1)),
      file.syntax,
    )
    const margin = hunks[0]!.start === undefined ? sharedIndentation(texts) : ''
    return changed(file, [{ from: 0, to: file.lines.length, lines: moved(texts, margin, '') }], endsInNewline)
  }
  // The file may have a comment of dots of its own, which the diff shows as context.
  const literal = readDiffOf(lines, file, false).hunks
  const asWritten =
    literal.length === hunks.length && literal.every(({ rows }, at) => rows.length === hunks[at]!.rows.length)
      ? undefined
      : placeHunks(literal, file)
  const placing = asWritten?.kind === 'found' ? asWritten : placeHunks(hunks, file)
  refuseIfApplied(hunks, placing, file)
  if (placing.kind !== 'found') throw misfit(placing, file)
  const changes: Change[] = []
  for (const [index, hunk] of placing.hunks.entries())
    for (const change of changesOf(hunk, placing.places[index]!, file, changes.at(-1)?.to ?? 0)) changes.push(change)
  const text = changed(file, changes, endsInNewline)
  if (text === file.text) throw applied(file, changes[0]?.from ?? 0)
  return text
}

function readDiffOf(lines: readonly string[], file: EditedFile, hasGaps: boolean): Diff {
  const held = new Set(file.lines.map(({ text }) => text.trimEnd()))
  const trimmed = new Set(file.lines.map(({ text }) => text.trim()))
  const lacksMargin = lines.some((line) => /^[^\s+\-@\\]/.test(line)) && !lines.some((line) => line.startsWith('@@ -'))
  const diff = readDiff(lines, {
    isGap: (text) => hasGaps && looksLikeDots(text, file.syntax),
    isContext: (text) =>
      lacksMargin && text[0] === '-' && held.has(text.trimEnd()) && !trimmed.has(text.slice(1).trim()),
  })
  const [first, second] = diff.files
  if (second)
    throw new EditFailure(
      `this diff changes both ${first!.name} and ${second.name}. Give each file a block of its own.`,
      { line: second.index },
    )
  if (first?.isDeleted)
    throw new EditFailure(`this diff deletes ${file.name}, which an edit does not do. Use the command rm.`, {
      line: first.index,
    })
  const hunks = diff.hunks.map((hunk) => withoutAddedDots(hunk, file))
  if (hunks.some(hasChanges)) return { ...diff, hunks }
  throw new EditFailure(
    `this diff has no line that starts with + or -. To compare it with ${file.name}, use the edit 'check'.`,
  )
}

function withoutAddedDots(hunk: Hunk, { name, syntax }: EditedFile): Hunk {
  const after = hunk.rows.filter(({ sign }) => sign !== '-')
  const texts = after.map(({ text }) => text.replace(/^ /, ''))
  const lines = scan(texts, syntax)
  const folded = after.find(({ sign }, at) => sign === '+' && isFolded(lines[at]!, syntax))
  if (folded)
    throw new EditFailure(`these dots leave out part of what is to be added to ${name}. Show all of it.`, {
      line: folded.index,
    })
  const dots = dotsIn(lines, syntax)
  const dropped = new Set(after.filter(({ sign }, at) => sign === '+' && dots.has(at)))
  return { ...hunk, rows: hunk.rows.filter((row) => !dropped.has(row)) }
}

/** A diff that only adds lines, with context on one side, still fits once it is applied. */
function refuseIfApplied(hunks: readonly Hunk[], placing: Placing, file: EditedFile): void {
  // With no context at all, the same lines elsewhere in the file prove nothing.
  if (placing.kind === 'found' && placing.places.some((place) => !place.length)) return
  const undoing = hunks.map(reversed)
  const size = (list: readonly Hunk[]): number => list.flatMap(oldRows).length
  if (placing.kind === 'several' || (placing.kind === 'found' && size(undoing) <= size(hunks))) return
  const undone = placeHunks(undoing, file)
  if (undone.kind !== 'found') return
  const covered = new Set(undone.places.flat())
  if (placing.kind === 'found' && !placing.places.flat().every((at) => covered.has(at))) return
  // What is left of a diff that only removes lines fits also where those lines have merely changed.
  const isTelling = hunks.some(({ rows }) => rows.some((row) => row.sign === '+' && isFilled(row)))
  const isEnclosed = hunks
    .filter(hasChanges)
    .every((hunk) => oldRows(hunk)[0]?.sign === ' ' && oldRows(hunk).at(-1)?.sign === ' ')
  if (isTelling || isEnclosed) throw applied(file, undone.places[0]![0] ?? 0)
}

function applied(file: EditedFile, at: number): EditFailure {
  return new EditFailure(
    `this diff is applied already: ${file.name} has its changes. Skip the block, or mend the earlier step that makes them.`,
    { detail: excerpt(file, [at]) },
  )
}

function misfit(placing: Exclude<Placing, { kind: 'found' }>, file: EditedFile): EditFailure {
  const rows = oldRows(placing.hunk)
  const line = (placing.hunk.rows.find(({ sign }) => sign !== ' ') ?? rows[0]!).index
  if (placing.kind === 'several')
    return new EditFailure(
      `this change fits ${file.name} at ${listOfLines(placing.starts)}. Show more of the lines around it.`,
      { line, detail: excerpt(file, placing.starts) },
    )
  if (!rows.length)
    return new EditFailure(`nothing says where in ${file.name} this change goes. Show a line of the file next to it.`, {
      line,
    })
  const texts = rows.map(({ text }) => text)
  const shown = new Set(texts.map(looseForm))
  const mayBeLeftOut = (each: Line): boolean => isBlank(each) || (isComment(each) && !shown.has(looseForm(each.text)))
  const { index, at } = firstDifference(file, texts, looseForm, mayBeLeftOut)
  const row = rows[Math.max(0, index)]!
  const problem =
    index < 0 || placing.isOutOfOrder
      ? `has ${quoted(row.text)}, but not where the lines above it in the diff put it`
      : `does not have ${quoted(row.text)} where the diff ${row.sign === '-' ? 'removes' : 'shows'} it`
  return new EditFailure(`${file.name} ${problem}. Make the diff show the file as it is at this step.`, {
    line: row.index,
    detail: excerpt(file, [at]),
  })
}
