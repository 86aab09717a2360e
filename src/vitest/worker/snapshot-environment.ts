// Vitest's `snapshotEnvironment` for guides. Files go through the main process, which checks them when reading and
// writes them atomically.
import type { SnapshotEnvironment } from 'vitest/runtime'
import { SNAPSHOT_HEADER } from '../../transcript/snapshot-file.js'
import { ask } from './channel.js'

/** The test file of each snapshot file. */
const testFiles = new Map<string, string>()

const environment: SnapshotEnvironment = {
  getVersion: () => '1',
  getHeader: () => SNAPSHOT_HEADER,
  async resolvePath(file) {
    const path = await ask('snapshotPath', file)
    testFiles.set(path, file)
    return path
  },
  resolveRawPath: (_, path) => Promise.resolve(path),
  readSnapshotFile: (path) => ask('readSnapshot', testFiles.get(path)!),
  saveSnapshotFile: (path, content) => ask('saveSnapshot', testFiles.get(path)!, content),
  removeSnapshotFile: (path) => ask('saveSnapshot', testFiles.get(path)!),
}

export default environment
