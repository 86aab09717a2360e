import type { Embed } from './program/embeds.js'

/** What a load has looked at, so far as it got. A change to any of it can change the result. */
export interface Dependencies {
  readonly files: Set<string>
  /** Folders in which any CUE file counts. */
  readonly searched: Set<string>
  readonly embeds: Embed[]
}

export function noDependencies(): Dependencies {
  return { files: new Set(), searched: new Set(), embeds: [] }
}
