import { removeFile } from '../../files/write.js'
import { removeEntries } from '../../judge/goldens/snapshots.js'
import type { Orphan } from './find.js'

/** The snapshot goes last, since it is all that tells which pages are ours. */
export function removeOrphan({ snapshot, pages }: Orphan): void {
  for (const [page, out] of pages) removeFile(page, out)
  removeEntries(snapshot.file, snapshot.entries, snapshot.owners[0]!.snapshots)
}
