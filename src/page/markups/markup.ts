// The seam behind which all that is particular to a markup lies. The rest of page/ knows only blocks and comments.
import type { Diagnostic, Position } from '../../diagnostics/diagnostic.js'
import type { Span } from '../../model/output.js'
import type { Line } from '../includes/lines.js'
import type { Includes } from '../includes/syntax.js'

export interface Markup {
  /** The blocks of code and the comments of a page, in their order. Nothing is yet decided about them. */
  find(file: string, text: string, customBlocks?: readonly RegExp[]): Promise<(Block | Comment)[]>
  /** The text of a file with new lines in some of its blocks. Every other character stays, line ends included. */
  edit(text: string, edits: readonly BlockEdit[]): string
  /** The ways in which its pages include other files. */
  readonly includes?: Includes
}

export interface BlockEdit {
  /** The lines that go. */
  readonly old: Span & { readonly lines: readonly string[] }
  readonly lines: readonly string[]
}

/** A block of code, as a reader of the site sees one. */
export interface Block {
  readonly kind: 'block'
  /** Its opening fence, or the first line of an indented block. */
  readonly at: Position
  /** Where the page has the include that brings it in, if `at` lies in another file. */
  readonly includedAt?: Position
  /** Set if it is, or holds, an include that was not expanded. Its lines are then not what a reader sees. */
  readonly unexpanded?: Unexpanded
  /** As written. It is empty when there is none. */
  readonly language: string
  /** What follows the language. */
  readonly words: string
  /** What the site shows above it. */
  readonly title?: string
  readonly lines: readonly string[]
  /** Where `lines` stand. */
  readonly span: Span
  /** What holds it, if that is not a fence or indentation in a usual place, such as `<pre>`. No style runs such a block. */
  readonly holder?: string
  /** Set if it has a holder, but is a whole fence. The word `run` then runs it. */
  readonly mayRun?: boolean
  /** The later blocks that became its text, because it lacks its closing mark. */
  readonly swallowed?: readonly Block[]
  /** The headings that it stands under, and the names of the containers around it. */
  readonly within: readonly string[]
  /** The source between the block before and this one. */
  readonly textBefore: string
  /** The tabs that it is in, the outermost first. */
  readonly tabs: readonly Tab[]
  /** Set if includes have brought its lines together. `span` then tells only of its marks, and `spanOf` of its lines. */
  readonly origins?: Origins
}

export interface Origins {
  /** One for each of the block's. */
  readonly lines: readonly Line[]
  /** What stands before each of them in the expanded page. */
  readonly margin: string
  /** The line of its opening mark, if one file has both marks. */
  readonly opening?: Line
}

export interface Unexpanded {
  /** As the page has it. */
  readonly directive: string
  /** Whether it stands in the prose, and brings in blocks of any kind. If not, it gives the lines of this block. */
  readonly isProse: boolean
  /** Set if it was to be expanded, and could not be. */
  readonly fault?: Diagnostic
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
  /** As a block's. */
  readonly includedAt?: Position
  readonly text: string
  readonly tabs: readonly Tab[]
}
