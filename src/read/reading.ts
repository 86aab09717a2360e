import type { Dependencies } from '../cue/dependencies.js'
import type { Diagnostic } from '../diagnostics/diagnostic.js'
import type { ListedBlock } from '../page/listing.js'

export { type Dependencies, noDependencies } from '../cue/dependencies.js'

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
