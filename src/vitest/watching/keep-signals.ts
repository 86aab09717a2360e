const SIGNALS = ['SIGINT', 'SIGTERM'] as const

let isKeeping = false

/**
 * Vitest removes its listeners for signals when it restarts, and Node drops a signal that it has caught but not yet
 * handed to the last listener. With one more listener, which stays, such a signal still ends the process.
 */
export function keepSignals(): void {
  if (isKeeping) return
  isKeeping = true
  // It is gone by the time that the other listeners are called, since some act only when they are alone.
  for (const signal of SIGNALS)
    process.prependOnceListener(signal, () => {
      if (!process.listenerCount(signal)) process.kill(process.pid, signal)
    })
}
