// Starting bubblewrap, and saying what to do when it will not start.
import { type ChildProcessWithoutNullStreams, execFile, spawn } from 'node:child_process'
import fs from 'node:fs'
import type { Writable } from 'node:stream'
import { promisify } from 'node:util'
import { attempt } from '../../files/attempt.js'
import { findPrograms } from '../../files/programs.js'
import { findBash, marking } from '../host/processes.js'
import { MachineError } from '../machine.js'

/** The user namespace is named apart, since `--unshare-all` would go on without it. */
const ISOLATION = ['--unshare-all', '--unshare-user', '--die-with-parent', '--new-session', '--cap-drop', 'ALL']
const OTHERWISE = 'Or give the guide an Image, or, if you trust it, turn "sandbox" off.'
const NOT_LINUX = `the sandbox needs Linux, and this is ${process.platform}. Run the tests on Linux. ${OTHERWISE}`
const NOT_INSTALLED = `the sandbox needs bubblewrap, and there is no bwrap on PATH. Install it, as with "apt-get install bubblewrap" or "dnf install bubblewrap". ${OTHERWISE}`
const REFUSED = /namespace|uid map|Operation not permitted|Permission denied|make \/ slave|pivot_root/i

/** Bubblewrap lists the mounts and then remounts each. One may go in between, as when Docker starts a container. */
const MOUNT_WENT = /Unable to apply mount flags/
export const MOST_ATTEMPTS = 6

/** The settings of the kernel that forbid user namespaces. */
const SWITCHES = [
  { name: 'user.max_user_namespaces', forbids: '0', allows: '15000', bindsRoot: true },
  { name: 'kernel.unprivileged_userns_clone', forbids: '0', allows: '1', bindsRoot: false },
  { name: 'kernel.apparmor_restrict_unprivileged_userns', forbids: '1', allows: '0', bindsRoot: false },
]

export interface Launch {
  readonly options: readonly string[]
  readonly command: readonly string[]
  readonly network: boolean
  readonly mark: number
}

/** Why the sandbox cannot be set up on this computer, with the remedy. It is nothing if it can. */
export async function whyNoSandbox(): Promise<string | undefined> {
  if (process.platform !== 'linux') return NOT_LINUX
  const [bwrap] = findPrograms('bwrap')
  if (!bwrap) return NOT_INSTALLED
  const trial = [...ISOLATION, '--ro-bind', '/', '/', '--proc', '/proc', '--dev', '/dev', '/bin/sh', '-c', ':']
  for (let tries = 1; ; tries++) {
    try {
      await promisify(execFile)(bwrap, trial, { env: {}, cwd: '/' })
      return undefined
    } catch (error) {
      const { stderr, message } = error as Error & { stderr?: string }
      const said = stderr?.trim() || message
      if (tries === MOST_ATTEMPTS || !isTransient(said))
        return `the sandbox cannot be set up: ${causeOf(said)} ${OTHERWISE} Bubblewrap said: ${said}`
    }
  }
}

/** Whether what bubblewrap has said may not hold at the next attempt. */
export function isTransient(said: string): boolean {
  return MOUNT_WENT.test(said)
}

export function findBubblewrap(): string {
  if (process.platform !== 'linux') throw new MachineError(NOT_LINUX)
  const [bwrap] = findPrograms('bwrap')
  if (!bwrap) throw new MachineError(NOT_INSTALLED)
  return bwrap
}

/** Bubblewrap is the sandbox's first process, so it is given no variable, and its options do not show in `ps`. */
export function launch(bwrap: string, { options, command, network, mark }: Launch): ChildProcessWithoutNullStreams {
  const script = `${marking(mark)}; exec -c "$@"`
  const child = spawn(findBash(), ['--norc', '-c', script, 'bash', bwrap, '--args', '3', ...command], {
    env: {},
    cwd: '/',
    // Ctrl-C at the user's terminal is for us to act on.
    detached: true,
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  })
  const all = [...ISOLATION, ...(network ? ['--share-net'] : []), ...options]
  const channel = child.stdio[3] as Writable
  channel.on('error', () => {}).end(all.map((option) => `${option}\0`).join(''))
  return child
}

function causeOf(said: string): string {
  if (!REFUSED.test(said)) return 'bubblewrap does not work here. Check that it is version 0.4 or later.'
  const isRoot = process.getuid?.() === 0
  const closed = SWITCHES.find(({ name, forbids, bindsRoot }) => (bindsRoot || !isRoot) && sysctl(name) === forbids)
  if (closed)
    return `user namespaces are forbidden, since ${closed.name} is ${closed.forbids}. Allow them with "sudo sysctl -w ${closed.name}=${closed.allows}".`
  if (['/.dockerenv', '/run/.containerenv'].some((path) => fs.existsSync(path)))
    return 'this container forbids the namespaces that it needs. Start the container with "--security-opt seccomp=unconfined --security-opt apparmor=unconfined --security-opt systempaths=unconfined", or run the tests outside it.'
  return 'this system forbids the namespaces that it needs. Ask its administrator to allow user namespaces for bwrap.'
}

function sysctl(name: string): string | undefined {
  return attempt(() => fs.readFileSync(`/proc/sys/${name.replace('.', '/')}`, 'utf8').trim())
}
