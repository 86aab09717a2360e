// A line that is a wildcard alone, a gap, stands for any lines. A wildcard within a line stands for any text.
import { escapeRegExp, linesOf } from '../../files/text.js'
import type { ExpectedOutput } from '../../model/output.js'
import { ELLIPSIS, matchesPieces } from '../../transcript/wildcards.js'

/** What a page shows of one statement's output, wherever on the page that stands. */
export type Shown = Pick<ExpectedOutput, 'lines' | 'comments' | 'wildcards' | 'prompts' | 'hasOwnBlock'>

/** A line of real output. Editors strip spaces from the ends of lines, so those never count. */
export interface Line {
  readonly text: string
  readonly trimmed: string
  /** With each comparator's matches marked. */
  readonly masked: string
}

/** A line that the page shows. */
export interface LinePattern extends Line {
  readonly index: number
  readonly isGap: boolean
  /** The text around its wildcards. */
  readonly pieces: readonly string[]
  readonly maskedPieces: readonly string[]
}

export type Mask = (line: string) => string

export function marksOf({ wildcards = [ELLIPSIS] }: Shown): readonly string[] {
  return wildcards
}

/** How many of the lines are a wildcard and nothing else, and so stand for any lines. */
export function gapsIn(shown: Shown): number {
  return shown.lines.filter((line) => marksOf(shown).includes(line.trim())).length
}

/** Finds any of the marks, as its one group. */
export function markFinder(marks: readonly string[]): RegExp {
  const longestFirst = marks.filter(Boolean).toSorted((a, b) => b.length - a.length)
  return new RegExp(`(${longestFirst.map(escapeRegExp).join('|') || '(?!)'})`)
}

export function toLines(texts: readonly string[], mask?: Mask): Line[] {
  return texts.map((text) => {
    const trimmed = text.trimEnd()
    return { text, trimmed, masked: mask ? mask(text).trimEnd() : trimmed }
  })
}

export function toPatterns(texts: readonly string[], marks: readonly string[], mask?: Mask): LinePattern[] {
  const finder = markFinder(marks)
  const piecesOf = (text: string): string[] => text.split(finder).filter((_, index) => index % 2 === 0)
  return toLines(texts, mask).map(({ text, trimmed, masked }, index) => {
    const pieces = piecesOf(trimmed)
    const maskedPieces = masked === trimmed ? pieces : piecesOf(masked)
    return { text, trimmed, masked, index, isGap: marks.includes(text.trim()), pieces, maskedPieces }
  })
}

export function hasWildcard({ pieces }: LinePattern): boolean {
  return pieces.length > 1
}

export function matches({ pieces, maskedPieces }: LinePattern, { trimmed, masked }: Line): boolean {
  if (matchesText(pieces, trimmed)) return true
  return (maskedPieces !== pieces || masked !== trimmed) && matchesText(maskedPieces, masked)
}

function matchesText(pieces: readonly string[], text: string): boolean {
  if (matchesPieces(pieces, text)) return true
  // `a ...` fits `a`: the space before the wildcard is then one at the end of the line.
  const endsOpen = pieces.length > 1 && pieces[pieces.length - 1] === ''
  return (
    endsOpen && (text.length < pieces[0]!.length || text.startsWith(pieces[0]!)) && matchesPieces(pieces, `${text} `)
  )
}

/** A fence cannot show blank lines at the end of output, or that a last newline is missing. */
export function visibleLines(output: string): string[] {
  return withoutLastBlanks(linesOf(output))
}

export function withoutLastBlanks(lines: readonly string[]): string[] {
  return lines.slice(0, lines.findLastIndex((line) => line.trim()) + 1)
}
