// An entry point runs once, as the container's first process, since many cannot run twice. Its argument is a script
// that reports what it was left with, and every later process of the container is started in the same way.
import { randomBytes } from 'node:crypto'
import type { Readable } from 'node:stream'
import { shellQuote } from '../../bash/quote.js'
import { MachineError, TERMINAL_ENV, within } from '../machine.js'

/** How to start a process as the entry point would have. */
export interface Inheritance {
  readonly user: string
  readonly folder: string
  readonly env: Readonly<Record<string, string>>
  /** Shell text for what the engine cannot set. */
  readonly prelude: string
}

/** It is one word with no arguments, so that `bash -c "$*"` and `su -c` can run it too. */
export const SCRIPT_PATH = '/.vitest-guides-start'

/** Each bash sets these for itself. */
const OF_ONE_SHELL = ['_', 'PWD', 'OLDPWD', 'SHLVL']
const SHOWN_CHARACTERS = 2000

export class EntryPoint {
  private readonly mark = randomBytes(8).toString('hex')

  /** @param milliseconds how long it may take. */
  constructor(
    readonly command: readonly string[],
    private readonly milliseconds: number,
  ) {}

  /** The script, as an archive to unpack at the container's root. */
  async archive(): Promise<Buffer> {
    const script = `#!/usr/bin/env bash
[ -n "\${BASH_VERSION-}" ] || exec bash "$0"
limits=$(for flag in c d f n s t u v; do echo "ulimit -S -$flag $(ulimit -S -$flag)"; done)
printf '%s\\0' ${this.mark}-begin "$(id -u)" "$(id -g)" "$(id -g "$(id -un)" 2>&1)" "$(pwd)" "$(umask)" "$limits"
env -0
printf '%s\\0' ${this.mark}-end
# The container ends with the connection, unless the entry point has kept our input from us.
if [[ -p /dev/stdin || -S /dev/stdin ]]; then exec cat >/dev/null; fi
while sleep 3600; do :; done
`
    const { packTar } = await import('modern-tar')
    const header = { name: SCRIPT_PATH.slice(1), size: Buffer.byteLength(script), mode: 0o755, uid: 0, gid: 0 }
    return Buffer.from(await packTar([{ header, body: script }]))
  }

  /**
   * Waits until the entry point has run the script.
   * @param given the names of the variables that the container starts with.
   */
  async inheritance(
    { stdout, stderr }: { stdout: Readable; stderr: Readable },
    ended: Promise<void>,
    given: readonly string[],
  ): Promise<Inheritance> {
    const [begin, end] = [`${this.mark}-begin\0`, `${this.mark}-end\0`]
    let printed = ''
    let complaints = ''
    stderr.setEncoding('utf8').on('data', (text: string) => {
      complaints = (complaints + text).slice(-SHOWN_CHARACTERS)
    })
    const reported = new Promise<string>((resolve) => {
      const listen = (text: string): void => {
        printed += text
        if (!printed.includes(begin)) printed = printed.slice(-SHOWN_CHARACTERS)
        if (!printed.includes(end)) return
        stdout.off('data', listen).resume()
        resolve(printed.slice(printed.indexOf(begin) + begin.length, printed.indexOf(end) - 1))
      }
      stdout.setEncoding('utf8').on('data', listen)
    })
    const report = await within(this.milliseconds, Promise.race([reported, ended.then(() => null)]))
    if (report) return readReport(report, given)

    const what =
      report === null ? 'ended without starting the shell' : `did not start the shell in ${this.milliseconds / 1000} s`
    // A report that was cut short holds the values of variables.
    const said = [printed.split(begin)[0]!.trim(), complaints.trim()].filter(Boolean).join('\n')
    throw new MachineError(
      `the image's entry point (${this.command.join(' ')}) ${what}. It must succeed, and end with exec "$@". ` +
        `Mend it, or turn off docker.entrypoint (gen always runs it).${said && ` It said:\n${said}`}`,
    )
  }
}

function readReport(report: string, given: readonly string[]): Inheritance {
  const [uid = '', gid = '', usualGid, folder = '', umask = '', limits = '', ...entries] = report.split('\0')
  const left = entries.map((entry) => entry.split(/=(.*)/s, 2) as [string, string])
  const env = { ...TERMINAL_ENV, ...Object.fromEntries(left.filter(([name]) => !OF_ONE_SHELL.includes(name))) }
  const removed = given.filter((name) => !Object.hasOwn(env, name) && !OF_ONE_SHELL.includes(name))
  return {
    // The engine gives a user their other groups only when no group is named.
    user: gid === usualGid ? uid : `${uid}:${gid}`,
    folder,
    env,
    prelude: `{ umask ${umask}\n${limits}\nunset -v ${removed.map(shellQuote).join(' ')}; } 2>/dev/null\n`,
  }
}
