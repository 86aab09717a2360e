import { execFile } from 'node:child_process'
import fs from 'node:fs'
import { promisify } from 'node:util'
import { attempt } from '../../files/attempt.js'
import type { HostLeftover } from '../leftovers.js'
import { processesInTable } from './process-table.js'

const run = promisify(execFile)
/** More would hold up the other guides. */
const MOST_REMOVED_AT_ONCE = 1000

/** Ends every process that a host machine started, and removes its folder. */
export async function removeHost(leftover: HostLeftover): Promise<void> {
  await endProcesses(leftover)
  await removeFolder(leftover.folder)
  if (leftover.temporary) await removeFolder(leftover.temporary)
}

export async function endProcesses(leftover: HostLeftover): Promise<void> {
  const seen = new Set([process.pid])
  // A process can start another before the signal reaches it, so the search goes on until it finds no new one.
  for (let found = await processesOf(leftover, seen); found.length; found = await processesOf(leftover, seen))
    // Any may have ended by itself.
    for (const pid of found) attempt(() => process.kill(pid, 'SIGKILL'))
}

async function removeFolder(folder: string): Promise<void> {
  if (removeSmallFolder(folder)) return
  const remove = (): Promise<void> => fs.promises.rm(folder, { recursive: true, force: true, maxRetries: 3 })
  // Some tools, Go among them, leave folders that their owner cannot write to.
  await remove().catch(() => run('chmod', ['-R', 'u+rwx', folder]).then(remove))
}

/** Waiting for each call would cost more than the call. @returns whether all of the folder is gone. */
function removeSmallFolder(top: string): boolean {
  const folders = [top]
  let count = 0
  try {
    if (!fs.lstatSync(top).isDirectory()) return false
    for (const folder of folders)
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        if (++count > MOST_REMOVED_AT_ONCE) return false
        if (entry.isDirectory()) folders.push(`${folder}/${entry.name}`)
        else fs.unlinkSync(`${folder}/${entry.name}`)
      }
    for (const folder of folders.toReversed()) fs.rmdirSync(folder)
    return true
  } catch {
    return false
  }
}

/** Looks only at the processes that are not in `seen`, and adds them to it. */
async function processesOf(leftover: HostLeftover, seen: Set<number>): Promise<number[]> {
  const takeNew = (pids: number[]): number[] => {
    const fresh = pids.filter((pid) => !seen.has(pid))
    for (const pid of fresh) seen.add(pid)
    return fresh
  }
  if (process.platform !== 'linux') return takeNew(await processesInTable(leftover))
  const limit = new RegExp(`^Max file locks +${leftover.mark} `, 'm')
  const buffer = Buffer.allocUnsafe(4096)
  const isMarked = (pid: number): boolean => {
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
  return takeNew(fs.readdirSync('/proc').map(Number).filter(Number.isInteger)).filter(isMarked)
}
