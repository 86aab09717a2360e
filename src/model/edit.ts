import type { TextPattern } from './pattern.js'

export const PLAIN_EDITS = ['write', 'append', 'patch', 'replace', 'merge', 'check'] as const
export const PLACED_EDITS = ['after', 'before', 'endOf'] as const

/** How a block changes its file. */
export type FileEdit =
  | { readonly kind: (typeof PLAIN_EDITS)[number] }
  /** It goes by the one line that the pattern matches. */
  | { readonly kind: (typeof PLACED_EDITS)[number]; readonly pattern: TextPattern }
