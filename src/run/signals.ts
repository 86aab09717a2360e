// Vitest and our own command exit at once on a signal, which leaves no time for a teardown. So while one is owed, the
// signal is held back from their listeners. A second signal goes straight to them.
import { constants } from 'node:os'
import type { Diagnostic } from '../diagnostics/diagnostic.js'
import { report } from '../files/report.js'
import type { Guide } from '../model/guide.js'

type Listener = (...args: unknown[]) => void

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
/** npm passes a Ctrl-C on to its child, which has had it from the terminal already. */
const ECHO_MILLISECONDS = 500

const owed = new Set<() => Promise<void>>()
const displaced = new Map<NodeJS.Signals, Listener[]>()
let pending: { readonly signal: NodeJS.Signals; readonly since: number } | undefined

/**
 * Has a run stopped in good order when the process gets a signal.
 * @param stop gives the faults of the teardown.
 * @returns the function to call once the run is over.
 */
export function stopOnSignal(guide: Guide, root: string, stop: () => Promise<readonly Diagnostic[]>): () => void {
  if (!guide.settings.teardowns.length) return () => {}
  const settle = async (): Promise<void> => {
    const faults = await stop()
    if (faults.length) process.stderr.write(`${report(faults, root)}\n`)
    forget(settle)
  }
  if (!owed.size) displace()
  owed.add(settle)
  if (pending) queueMicrotask(() => void settle())
  return () => {
    if (!pending) forget(settle)
  }
}

function forget(settle: () => Promise<void>): void {
  if (owed.delete(settle) && !owed.size) restore()
}

function onSignal(signal: NodeJS.Signals): void {
  if (pending) {
    if (performance.now() - pending.since > ECHO_MILLISECONDS) restore()
    return
  }
  pending = { signal, since: performance.now() }
  // The tests that are cut short are skipped, and that must not look like success.
  process.exitCode = 128 + constants.signals[signal]
  process.stderr.write('\nRunning teardown. Press Ctrl-C again to leave without it.\n')
  for (const settle of owed) void settle()
}

function displace(): void {
  for (const signal of SIGNALS) {
    const listeners = process.rawListeners(signal) as Listener[]
    displaced.set(signal, listeners)
    process.on(signal, onSignal)
    for (const listener of listeners) process.off(signal, listener)
  }
}

function restore(): void {
  for (const [signal, listeners] of displaced) {
    for (const listener of listeners) process.on(signal, listener)
    process.off(signal, onSignal)
  }
  displaced.clear()
  owed.clear()
  const signal = pending?.signal
  pending = undefined
  if (signal) process.kill(process.pid, signal)
}
