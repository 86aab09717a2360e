// Finds a run's processes on Linux, by the mark that each has inherited.
import fs from 'node:fs'
import { attempt } from '../../files/attempt.js'
import { BASH_OPTIONS } from './processes.js'

export function allProcesses(): number[] {
  return fs.readdirSync('/proc').map(Number).filter(Number.isInteger)
}

export function markedAmong(pids: readonly number[], mark: number): number[] {
  const limit = new RegExp(`^Max file locks +${mark} `, 'm')
  const buffer = Buffer.allocUnsafe(4096)
  return pids.filter((pid) => {
    let fd: number | undefined
    try {
      fd = fs.openSync(`/proc/${pid}/limits`, 'r')
      return limit.test(buffer.toString('latin1', 0, fs.readSync(fd, buffer)))
    } catch {
      return false
    } finally {
      if (fd !== undefined) fs.closeSync(fd)
    }
  })
}

/** Whether a run has no process but its shells. Only Linux can tell. */
export function hasOnlyShells(mark: number): boolean {
  if (process.platform !== 'linux') return false
  const pids = markedAmong(allProcesses(), mark)
  const ours = new Set(pids.filter((pid) => commandOf(pid).includes(BASH_OPTIONS)))
  // What holds the shells, such as a sandbox, is ours too. A set's loop also visits what is added on the way.
  for (const pid of ours) ours.add(Number(/^PPid:\s+(\d+)/m.exec(about(pid, 'status'))?.[1] ?? pid))
  // One that has ended has no command.
  return ours.size > 0 && pids.every((pid) => ours.has(pid) || !commandOf(pid))
}

function commandOf(pid: number): string {
  return about(pid, 'cmdline').replaceAll('\0', ' ')
}

function about(pid: number, file: string): string {
  return attempt(() => fs.readFileSync(`/proc/${pid}/${file}`, 'utf8')) ?? ''
}
