import type { Vitest } from 'vitest/node'

/**
 * Tells a run that the user asked for, by a key or a button, from the first one and from those that a save starts.
 * @returns a function to call once at the start of each run.
 */
export function followRequests(vitest: Vitest): () => boolean {
  let next: 'first' | 'after a save' | 'asked for' = 'first'
  // Vitest asks this only when a file has changed, just before the run.
  vitest.onFilterWatchedSpecification(() => {
    next = 'after a save'
    return true
  })
  return () => {
    const isAskedFor = next === 'asked for'
    next = 'asked for'
    return isAskedFor
  }
}
