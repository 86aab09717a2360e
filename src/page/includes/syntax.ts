// The seam behind which each tool's way to include a file lies.
import type { Part } from './parts.js'

/** How the pages of one markup include other files. */
export interface Includes {
  readonly syntaxes: readonly IncludeSyntax[]
  /**
   * The stretches of a text in which no directive counts, as offsets: comments, front matter and inline code.
   * @param comments the offset at which each comment starts.
   */
  hiddenIn(text: string, comments: readonly number[]): (readonly [from: number, to: number])[]
  /** The marks that make a block of these lines. */
  marksAround(info: string, lines: readonly string[]): [opening: string, closing: string]
}

export interface IncludeSyntax {
  /** Every text that has a directive matches it. It has no flags. */
  readonly sign: RegExp
  /** All that looks like a directive, wherever it stands. */
  directivesIn(lines: readonly string[]): Directive[]
}

export type Directive = Include | Escape

/** Where a directive stands among the lines. All count from 0. */
export interface Extent {
  readonly first: number
  readonly last: number
  /** Its first column in the first line. */
  readonly start: number
  /** The column after it in the last line. */
  readonly end: number
}

/** Text that the tool takes out: the mark that escapes a directive, or a whole line that only speaks to the tool. */
export interface Escape extends Extent {
  readonly kind: 'escape'
  readonly isWholeLine?: boolean
}

export interface Include extends Extent {
  readonly kind: 'include'
  /** From one of the folders. */
  readonly path: string
  /** Where the path may start, in the order in which they are tried. */
  readonly folders: (site: Site) => string[]
  /** What it takes of the file. It throws if that is not there. */
  readonly select: (file: Part) => Part
  /** Set if it makes a block by itself. What it takes is then shown as it is, with no includes of its own. */
  readonly block?: {
    /** The language and the words, as the markup writes them. */
    readonly info: string
    /** Whether the site shows the title in `info` only as the label of a tab. */
    readonly isTitleOfTab?: boolean
  }
  /** Whether it is only text when it stands in a block. That is so of every directive that makes one. */
  readonly isOnlyInProse?: boolean
  /** What later lines get of the text before the directive: all of it, or what keeps them in its list or quote. */
  readonly repeats?: 'all' | 'margin'
  /** Whether the directives in what it takes stay as they are. */
  readonly isVerbatim?: boolean
  /** Set if it gives a file that works as it is, though a comment in it may say that lines are left out. */
  readonly isWholeFile?: boolean
  /** Set if the text has another meaning on a page that does not ask for includes. */
  readonly isOnlyIfAsked?: boolean
  /** A further remedy, for when the file is missing. */
  readonly ifMissing?: string
}

/** The folders from which a path may start. */
export interface Site {
  readonly root: string
  readonly pageFolder: string
  /** That of the file which has the directive. */
  readonly ownFolder: string
  /** The nearest folder that holds one of these names, from the page's up to the root. Else it is the root. */
  nearest(...markers: string[]): string
}

/** Each match of a global pattern, with where it stands. */
export function matchesIn(lines: readonly string[], pattern: RegExp): [RegExpExecArray, Extent][] {
  return lines.flatMap((line, index) =>
    [...line.matchAll(pattern)].map((match): [RegExpExecArray, Extent] => [
      match,
      { first: index, last: index, start: match.index, end: match.index + match[0].length },
    ]),
  )
}

/** Takes out the one character with which `extent` starts. */
export function escapeAt(extent: Extent): Escape {
  return { ...extent, kind: 'escape', end: extent.start + 1 }
}
