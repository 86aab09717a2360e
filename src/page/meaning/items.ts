// What a block or a comment of a page can be.
import type { Diagnostic, Position } from '../../diagnostics/diagnostic.js'
import type { Block, Comment, Tab } from '../markups/markup.js'
import type { BlockStatement } from '../session/statements.js'
import type { StepOptions } from './fence-options.js'

export interface Skipped {
  readonly reason: string
  readonly isOnPurpose: boolean
  /** Set if the page is broken there, so that to skip the block is no remedy. */
  readonly isMistake?: boolean
  /** Under what to list it with others, where their reasons differ only in a name. */
  readonly group?: string
  /** That of `skip`, if one has matched. */
  readonly pattern?: RegExp
}

interface Placed {
  readonly at: Position
  /** Where the page has it, or the include that brings it in. */
  readonly shownAt: Position
  readonly tabs: readonly Tab[]
  /** Why it cannot be read. */
  readonly faults: Diagnostic[]
  skipped?: Skipped
}

export interface Commands extends Placed {
  readonly role: 'commands'
  readonly block: Block
  statements: readonly BlockStatement[]
  options?: StepOptions
  output?: Block
  /** Set if its output is in a block that cannot be read, and is reported there. */
  hasUnreadOutput?: boolean
  /** Those of its statements that print a file as an editor has just left it. */
  readonly edited?: readonly BlockStatement[]
}

export interface SavedFile extends Placed {
  readonly role: 'file'
  readonly block: Block
  readonly target: string
  /** How many of the block's first lines only name the file. */
  readonly heading: number
  options?: StepOptions
}

/** A command in a comment. */
export interface Hidden extends Placed {
  readonly role: 'hidden'
  readonly command: string
}

/** It looks like commands, and the style does not have it run. Or it is output, and is compared with nothing. */
export interface Unread extends Placed {
  readonly role: 'unread'
  readonly block: Block
  readonly isOutput?: boolean
}

export type Item = Commands | SavedFile | Hidden | Unread

export function placeOf({ at, includedAt, tabs }: Block | Comment): Placed {
  return { at, shownAt: includedAt ?? at, tabs, faults: [] }
}
