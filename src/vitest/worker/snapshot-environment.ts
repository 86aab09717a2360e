// Vitest's `snapshotEnvironment` for guides. Files go through the main process, which checks them when reading and
// writes them atomically.
import type { SnapshotEnvironment } from 'vitest/runtime'
import { SNAPSHOT_HEADER } from '../../transcript/snapshot-file.js'
import { testFile } from './channel.js'

/** The test file of each snapshot file. */
const testFiles = new Map<string, string>()

const environment: SnapshotEnvironment = {
  getVersion: () => '1',
  getHeader: () => SNAPSHOT_HEADER,
  async resolvePath(file) {
    const path = (await testFile(file).snapshotPath()) ?? file
    testFiles.set(path, file)
    return path
  },
  resolveRawPath: (_, path) => Promise.resolve(path),
  readSnapshotFile: async (path) => (await testFile(testFiles.get(path)!).readSnapshot()) ?? null,
  saveSnapshotFile: (path, content) => testFile(testFiles.get(path)!).saveSnapshot(content),
  removeSnapshotFile: (path) => testFile(testFiles.get(path)!).saveSnapshot(),
}

export default environment
