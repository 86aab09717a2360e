// Finds a run's processes with `ps`, where there is no /proc in which to read their mark.
import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import type { HostLeftover } from '../leftovers.js'
import { marking } from './processes.js'

interface Row {
  readonly pid: number
  readonly parent: number
  readonly terminal?: string
  readonly command: string
}

const run = promisify(execFile)

/**
 * The scripts that hold a run's terminals, all else on those terminals, and their descendants. A terminal loses its
 * name when its script ends, so ask before that. A daemon is found only if `ps` shows its environment.
 */
export async function processesInTable({ mark, folder }: HostLeftover): Promise<number[]> {
  const rows = await readTable()
  // For a moment, a new script is still on the terminal of the person who runs the tests.
  const ours = rows.find(({ pid }) => pid === process.pid)?.terminal
  const scripts = rows.filter(({ command }) => command.includes(` -c ${marking(mark)}`))
  const terminals = new Set(scripts.map(({ terminal }) => terminal).filter((name) => name && name !== ours))
  const belongs = (row: Row): boolean =>
    scripts.includes(row) || terminals.has(row.terminal) || row.command.includes(` HOME=${folder}/`)
  const found = new Set(rows.filter(belongs).map(({ pid }) => pid))
  // A set's loop also visits what is added on the way.
  for (const pid of found) for (const row of rows) if (row.parent === pid) found.add(row.pid)
  return [...found]
}

async function readTable(): Promise<Row[]> {
  const withEnvironment = process.platform === 'darwin' ? ['-E'] : []
  const columns = ['pid=', 'ppid=', 'tty=', 'command='].flatMap((column) => ['-o', column])
  const { stdout } = await run('ps', ['-A', '-ww', ...withEnvironment, ...columns], { maxBuffer: 2 ** 28 })
  return [...stdout.matchAll(/^ *(\d+) +(\d+) +(\S+) +(.*)$/gm)].map(([, pid, parent, terminal, command]) => ({
    pid: Number(pid),
    parent: Number(parent),
    terminal: /^[?-]+$/.test(terminal!) ? undefined : terminal,
    command: command!,
  }))
}
