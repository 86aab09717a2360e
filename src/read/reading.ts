import type { Diagnostic } from '../files/diagnostic.js'
import type { ListedBlock } from './markdown/listing.js'

/** What a load has looked at, so far as it got. A change to any of it can change the result. */
export interface Dependencies {
  readonly files: Set<string>
  /** Folders in which any CUE file counts. */
  readonly searched: Set<string>
}

/** What a reader is given beside the files, and what it adds to as it goes. */
export interface Reading {
  /** Read only this prose file. */
  readonly only?: string
  readonly dependencies: Dependencies
  /** The faults after which it could go on. */
  readonly faults: Diagnostic[]
  /** Is told how the blocks of a plain page are read, even if the page has faults. */
  readonly onBlocks?: (blocks: ListedBlock[]) => void
}

export function noDependencies(): Dependencies {
  return { files: new Set(), searched: new Set() }
}
