// Vitest marks domain snapshots as experimental, so this is the only file that uses them.
import { type MatcherState, Snapshots } from 'vitest'
import { asEntry } from '../../transcript/snapshot-file.js'

export interface SnapshotResult {
  readonly pass: boolean
  readonly message: () => string
}

/**
 * Checks `text` against the current test's next snapshot.
 * @param judge says whether the stored text is equal, and what to store in its place when new output is accepted.
 */
export function matchSnapshot(
  state: MatcherState,
  text: string,
  judge: (stored: string) => { equal: boolean; merged: string },
): SnapshotResult {
  const adapter = {
    name: 'transcript',
    capture: () => text,
    render: asEntry,
    parseExpected: (stored: string) => stored,
    match(_: string, stored: string) {
      const { equal, merged } = judge(stored)
      return { pass: equal, resolved: asEntry(merged) }
    },
  }
  return Snapshots.toMatchDomainSnapshot.call(state, adapter as never, text) as SnapshotResult
}
