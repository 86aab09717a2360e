// Like the Docker command, we run "docker system dial-stdio" through the system's ssh, which so decides on host keys,
// key files and ~/.ssh/config. Each of our connections is a session of a master connection.
import { type ChildProcess, spawn } from 'node:child_process'
import fs from 'node:fs'
import { Agent } from 'node:http'
import type { Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { shellQuote } from '../../../bash/quote.js'
import type { Endpoint } from './endpoint.js'

type SshEndpoint = Extract<Endpoint, { kind: 'ssh' }>

interface Master {
  /** Those with which a session finds it. */
  readonly options: Promise<string[]>
  sessions: number
}

export const SSH_CONNECT_SECONDS = 30
/** A socket's path may have about 100 bytes, of which ssh needs some. */
const LONGEST_TEMPORARY_FOLDER = 50
/** A server usually allows ten, of which the master has one. Past its limit, ssh makes a connection for each. */
const SESSIONS_OF_A_MASTER = 9
const IDLE_SESSIONS = 2

/** Each ssh reads and writes one socket of ours. It ends when that closes, and so when we end, however that happens. */
const SESSION = 'exec ssh "$@" <&3 >&3 3>&-'
const MASTER = 'ssh "$@" <&3 >&3 3>&-; rm -rf -- "$0"'

export class SshAgent extends Agent {
  private readonly masters = new Set<Master>()

  constructor(private readonly endpoint: SshEndpoint) {
    super({ keepAlive: true, maxFreeSockets: IDLE_SESSIONS })
  }

  override createConnection(_: unknown, done?: (error: Error | null, socket: Socket) => void): undefined {
    const master = [...this.masters].find(({ sessions }) => sessions < SESSIONS_OF_A_MASTER) ?? this.addMaster()
    master.sessions++
    master.options.then(
      (options) => {
        const socket = this.openSession(options).on('close', () => master.sessions--)
        done?.(null, socket)
      },
      (error: Error) => {
        this.masters.delete(master)
        done?.(error, undefined as never)
      },
    )
  }

  private addMaster(): Master {
    const master: Master = { sessions: 0, options: this.findMaster(() => this.masters.delete(master)) }
    this.masters.add(master)
    return master
  }

  private openSession(options: readonly string[]): Socket {
    const child = start(SESSION, 'ssh', this.dialling(['-o', 'ControlMaster=no', ...options]), 'ignore')
    return (child.stdio[3] as Socket).on('close', () => child.kill())
  }

  /** A master of the user's own may be the only way in, as after a login with a second factor. */
  private async findMaster(onEnd: () => void): Promise<string[]> {
    const check = spawn('ssh', this.argumentsWith(['-O', 'check']), { stdio: 'ignore' })
    const status = await new Promise((resolve) => check.on('exit', resolve).on('error', resolve))
    return status === 0 ? [] : this.startMaster(onEnd)
  }

  private startMaster(onEnd: () => void): Promise<string[]> {
    const parent = tmpdir().length > LONGEST_TEMPORARY_FOLDER ? '/tmp' : tmpdir()
    const folder = fs.mkdtempSync(join(parent, 'guides-ssh-'))
    const path = ['-S', join(folder, 'master').replaceAll('%', '%%')]
    const options = ['-o', 'ControlMaster=yes', '-o', 'ControlPersist=no', ...path]
    const child = start(MASTER, folder, this.dialling(options), 'pipe')
    const [socket, stderr] = [child.stdio[3] as Socket, child.stderr as Socket]
    let said = ''
    stderr.on('data', (data: Buffer) => {
      said = (said + data.toString()).slice(-2000)
    })

    // The master's own session asks the engine once, which tells us that it is ready, and then stays open.
    socket.write('GET /_ping HTTP/1.1\r\nHost: docker\r\n\r\n')
    return new Promise((resolve, reject) => {
      socket.on('data', () => {
        socket.unref()
        stderr.unref()
        resolve(path)
      })
      child.on('close', () => {
        onEnd()
        const complaint = said.replace(/^@.*\n/gm, '').replace(/\s+/g, ' ')
        reject(new Error(complaint.trim() || 'ssh ended'))
      })
    })
  }

  private dialling(options: readonly string[]): string[] {
    const { path } = this.endpoint
    const command = `docker ${path && `${shellQuote(`--host=unix://${path}`)} `}system dial-stdio`
    return [...this.argumentsWith(['-T', '-o', `ConnectTimeout=${SSH_CONNECT_SECONDS}`, ...options]), command]
  }

  private argumentsWith(options: readonly string[]): string[] {
    const { user, port, host } = this.endpoint
    return [...(user ? ['-l', user] : []), ...(port ? ['-p', port] : []), ...options, '--', host]
  }
}

/** Away from our terminal, ssh cannot ask a question that nobody sees, and Ctrl-C leaves it to help with the clean-up. */
function start(script: string, name: string, args: readonly string[], stderr: 'pipe' | 'ignore'): ChildProcess {
  const child = spawn('/bin/sh', ['-c', script, name, ...args], {
    detached: true,
    stdio: ['ignore', 'ignore', stderr, 'pipe'],
  })
  child.stdio[3]!.on('error', () => {})
  child.on('error', () => {}).unref()
  return child
}
