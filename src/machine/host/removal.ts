import { execFile } from 'node:child_process'
import fs from 'node:fs'
import { promisify } from 'node:util'
import { attempt } from '../../files/attempt.js'
import type { HostLeftover } from '../leftovers.js'
import { allProcesses, markedAmong } from './marked.js'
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
  if (await removeSmallFolder(folder)) return
  const remove = (): Promise<void> => fs.promises.rm(folder, { recursive: true, force: true, maxRetries: 3 })
  // Some tools, Go among them, leave folders that their owner cannot write to.
  await remove().catch(() => run('chmod', ['-R', 'u+rwx', folder]).then(remove))
}

/**
 * Waiting for the removal of a file would cost more than the call. That of a folder can wait for the disk, so it must
 * not block the other guides. @returns whether all of the folder is gone.
 */
async function removeSmallFolder(top: string): Promise<boolean> {
  let count = 0
  const remove = async (folder: string): Promise<void> => {
    const entries = fs.readdirSync(folder, { withFileTypes: true })
    count += entries.length
    if (count > MOST_REMOVED_AT_ONCE) return
    for (const entry of entries) if (!entry.isDirectory()) fs.unlinkSync(`${folder}/${entry.name}`)
    const inner = entries.filter((entry) => entry.isDirectory())
    await Promise.allSettled(inner.map(({ name }) => remove(`${folder}/${name}`)))
    await fs.promises.rmdir(folder)
  }
  try {
    if (fs.lstatSync(top).isDirectory()) await remove(top)
  } catch {
    // What is left is removed the slow way.
  }
  return !attempt(() => fs.lstatSync(top))
}

/** Looks only at the processes that are not in `seen`, and adds them to it. */
async function processesOf(leftover: HostLeftover, seen: Set<number>): Promise<number[]> {
  const takeNew = (pids: number[]): number[] => {
    const fresh = pids.filter((pid) => !seen.has(pid))
    for (const pid of fresh) seen.add(pid)
    return fresh
  }
  if (process.platform !== 'linux') return takeNew(await processesInTable(leftover))
  return markedAmong(takeNew(allProcesses()), leftover.mark)
}
