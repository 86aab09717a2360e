// What is found in a page, before anything is decided about it. Another markup would need only to give these.
import type { Position } from '../../diagnostics/diagnostic.js'

/** A block of code, as a reader of the site sees one. */
export interface Block {
  readonly kind: 'block'
  /** Its opening fence, or the first line of an indented block. */
  readonly at: Position
  /** As written. It is empty when there is none. */
  readonly language: string
  /** What follows the language. */
  readonly words: string
  /** What the site shows above it. */
  readonly title?: string
  readonly lines: readonly string[]
  /** The line of the file that holds the first of `lines`. */
  readonly firstLine: number
  readonly isIndented: boolean
  /** What holds it, if that is neither a fence nor indentation, such as `<pre>`. Such a block is never run. */
  readonly markup?: string
  /** Missing when it is indented, or is left open. */
  readonly closingLine?: number
  /** What stands before each of its lines, in a list or a quote. */
  readonly prefix: string
  /** The source between the block before and this one. */
  readonly textBefore: string
  /** The tabs that it is in, the outermost first. */
  readonly tabs: readonly Tab[]
}

export interface Tab {
  /** The line at which its set of tabs starts. */
  readonly group: number
  readonly label: string
}

/** A comment that readers do not see. */
export interface Comment {
  readonly kind: 'comment'
  readonly at: Position
  readonly text: string
  readonly tabs: readonly Tab[]
}
