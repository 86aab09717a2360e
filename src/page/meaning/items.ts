// What a block or a comment of a page can be.
import type { Diagnostic, Position } from '../../diagnostics/diagnostic.js'
import type { Block, Tab } from '../markups/markup.js'
import type { BlockStatement } from '../session/statements.js'
import type { FenceOptions } from './fence-options.js'
import type { Skipped } from './left-out.js'

interface Placed {
  readonly at: Position
  readonly tabs: readonly Tab[]
  /** Why it cannot be read. */
  readonly faults: Diagnostic[]
  skipped?: Skipped
}

export interface Commands extends Placed {
  readonly role: 'commands'
  readonly block: Block
  statements: readonly BlockStatement[]
  options?: FenceOptions
  output?: Block
}

export interface SavedFile extends Placed {
  readonly role: 'file'
  readonly block: Block
  readonly target: string
  readonly lines: readonly string[]
  options?: FenceOptions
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
