/** The result of `work`, or nothing if it throws. For what may well be missing, forbidden or broken, and is then no fault. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}
