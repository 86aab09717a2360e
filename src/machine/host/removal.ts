import { execFile } from 'node:child_process'
import fs from 'node:fs'
import { promisify } from 'node:util'
import type { HostLeftover } from '../leftovers.js'
import { processesInTable } from './process-table.js'

const run = promisify(execFile)

/** Ends every process that a host machine started, and removes its folder. */
export async function removeHost(leftover: HostLeftover): Promise<void> {
  await endProcesses(leftover)
  await removeFolder(leftover.folder)
  if (leftover.temporary) await removeFolder(leftover.temporary)
}

export async function endProcesses(leftover: HostLeftover): Promise<void> {
  const ended = new Set<number>()
  // A process can start another before the signal reaches it, so the search goes on until it finds no new one.
  for (let before = -1; ended.size > before;) {
    before = ended.size
    for (const pid of await processesOf(leftover)) {
      if (ended.has(pid) || pid === process.pid) continue
      ended.add(pid)
      try {
        process.kill(pid, 'SIGKILL')
      } catch {
        // It has ended by itself.
      }
    }
  }
}

async function removeFolder(folder: string): Promise<void> {
  const remove = (): Promise<void> => fs.promises.rm(folder, { recursive: true, force: true, maxRetries: 3 })
  // Some tools, Go among them, leave folders that their owner cannot write to.
  await remove().catch(() => run('chmod', ['-R', 'u+rwx', folder]).then(remove))
}

async function processesOf(leftover: HostLeftover): Promise<number[]> {
  if (process.platform !== 'linux') return processesInTable(leftover)
  const limit = new RegExp(`^Max file locks +${leftover.mark} `, 'm')
  const buffer = Buffer.allocUnsafe(4096)
  const isMarked = (pid: string): boolean => {
    let fd: number | undefined
    try {
      fd = fs.openSync(`/proc/${pid}/limits`, 'r')
      return limit.test(buffer.toString('latin1', 0, fs.readSync(fd, buffer)))
    } catch {
      return false
    } finally {
      if (fd !== undefined) fs.closeSync(fd)
    }
  }
  return fs
    .readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name) && isMarked(name))
    .map(Number)
}
