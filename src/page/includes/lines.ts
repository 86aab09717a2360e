// The lines of a page with its includes expanded. Each knows where it came from.
import type { Position } from '../../diagnostics/diagnostic.js'
import { linesOf } from '../../files/text.js'
import type { Unexpanded } from '../markups/markup.js'

export interface Line {
  readonly text: string
  readonly file: string
  /** Its number in that file. */
  readonly line: number
  /** How many of its first characters the file does not have, such as the indentation of the directive. */
  readonly added: number
  /** The indentation that the file has, and that the include took off. */
  readonly removed: string
  /** The include that brought it in. A line of the page itself has none. */
  readonly via?: Inclusion
  /**
   * Set if it is not simply a line of its file. A `mixed` line has text from elsewhere, or is only a part. A `made` one
   * is ours, such as the fence around what `<<<` names. A `vacant` one holds the place of an include that has no lines.
   */
  readonly kind?: 'mixed' | 'made' | 'vacant'
  /** Set on the line that opens a block which we made of a directive. */
  readonly opens?: { readonly at: Position; readonly isTitleOfTab?: boolean }
  /** Set on a line that holds an include which was not expanded, or that opens the block in its place. */
  readonly unexpanded?: Unexpanded
}

/** One use of a directive. A file that is included twice has two. */
export interface Inclusion {
  readonly at: Position
  /** The one that brought in the directive. */
  readonly outer?: Inclusion
  /** As its `Include` has it. */
  readonly isWholeFile?: boolean
}

/** The marks of the lists and quotes that a line is in, and its indentation. */
export const MARGIN = /^(?:[ \t>]|(?:[-+*]|\d{1,9}[.)])(?=[ \t]))*/

export function linesIn(file: string, text: string): Line[] {
  return linesOf(text).map((each, index) => ({ text: each, file, line: index + 1, added: 0, removed: '' }))
}

export function textOf(lines: readonly Line[]): string {
  return lines.map(({ text }) => `${text}\n`).join('')
}

/** Where a column of the line's text stands in its file. */
export function positionAt({ file, line, added, removed, opens }: Line, column: number): Position {
  return opens?.at ?? { file, line, column: Math.max(1, column - added) + removed.length }
}

/** The includes that have led to a line, the outermost first. */
export function chainOf(via: Inclusion | undefined): Inclusion[] {
  return via ? [...chainOf(via.outer), via] : []
}

/** Whether the lines follow each other in one file, as they stand there. */
export function isOneStretch(lines: readonly Line[]): boolean {
  return lines.every(({ kind, via, line }, index) => !kind && via === lines[0]!.via && line === lines[0]!.line + index)
}

/** What keeps further lines in the list or quote that `text` is in. */
export function marginBelow(text: string): string {
  return MARGIN.exec(text)![0].replace(/[^\s>]/g, ' ')
}

export function withLead(lead: string, line: Line): Line {
  return { ...line, text: lead + line.text, added: line.added + lead.length }
}

/**
 * The lines that `host` becomes when `inner`, which is not empty, takes the place of some of its text.
 * @param around the text that stays before and after.
 * @param lead what goes before each later line.
 */
export function spliced(host: Line, [before, after]: [string, string], inner: readonly Line[], lead: string): Line[] {
  return inner.map((line, index) => {
    const [start, end] = [index ? lead : before, index === inner.length - 1 ? after.trimEnd() : '']
    if (!end && MARGIN.exec(start)![0] === start) return withLead(start, line)
    return { ...host, text: start + line.text + end, kind: 'mixed', unexpanded: line.unexpanded ?? host.unexpanded }
  })
}
