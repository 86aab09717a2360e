// A run removes what it made. This covers the times when it cannot: the process is told to exit, or is killed.
import { spawn, spawnSync } from 'node:child_process'
import type { Socket } from 'node:net'
import { fileURLToPath } from 'node:url'
import type { Endpoint } from './docker/connection/endpoint.js'

export interface HostLeftover {
  readonly kind: 'host'
  readonly folder: string
  /** Its TMPDIR, which may lie outside `folder`. */
  readonly temporary?: string
  /** The value of the resource limit by which its processes are known. */
  readonly mark: number
}

/** If the path leads anywhere else, it is another run's. */
export interface LinkLeftover {
  readonly kind: 'link'
  readonly path: string
  readonly target: string
}

export interface DockerLeftover {
  readonly kind: 'container' | 'network'
  readonly name: string
  /** The janitor must not find it anew: the current context may have changed since. */
  readonly endpoint: Endpoint
}

export type Leftover = HostLeftover | LinkLeftover | DockerLeftover

const JANITOR = fileURLToPath(new URL('./janitor.js', import.meta.url))
/** Keeps the last list that it is sent. Its input ends when this process does, however that happens. */
const WATCH = 'while IFS= read -r line; do list=$line; done; [ "${list:-[]}" = "[]" ] || exec "$0" "$1" "$list"'

const outstanding = new Set<Leftover>()
let watchdog: Socket | undefined

/**
 * Call this before making the thing, so that there is no moment at which it is unknown.
 * @returns the function to call once it is gone.
 */
export function track(leftover: Leftover): () => void {
  watchdog ??= startWatchdog()
  outstanding.add(leftover)
  tell()
  return () => {
    outstanding.delete(leftover)
    tell()
  }
}

function tell(): void {
  watchdog?.write(`${JSON.stringify([...outstanding])}\n`)
}

function startWatchdog(): Socket {
  const child = spawn('/bin/sh', ['-c', WATCH, process.execPath, JANITOR], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    cwd: '/',
  })
  child.on('error', () => {}).unref()
  process.on('exit', () => {
    if (!outstanding.size) return
    const { status } = spawnSync(process.execPath, [JANITOR, JSON.stringify([...outstanding])], { stdio: 'ignore' })
    if (status === 0) outstanding.clear()
    tell()
  })
  return (child.stdin as Socket).on('error', () => {}).unref()
}
