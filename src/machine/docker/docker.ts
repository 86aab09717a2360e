import type { Socket } from 'node:net'
import { type Duplex, PassThrough } from 'node:stream'
import type Docker from 'dockerode'
import { LIMITS } from '../../files/limits.js'
import {
  absoluteTarget,
  COLUMNS,
  type ExecResult,
  type FileWrite,
  type Folders,
  type Machine,
  MachineError,
  type PipedTty,
  type Place,
  ROWS,
  TERMINAL_ENV,
  TOO_LARGE_FOR_DIFF,
  type Tty,
} from '../machine.js'
import type { Engine } from './connection/connect.js'
import { attach, request } from './engine.js'
import { type EntryPoint, type Inheritance, SCRIPT_PATH } from './entry-point.js'
import { restoringPath } from './image-path.js'
import type { Image } from './image/image.js'
import { claim, type EngineClaim } from './removal.js'
import type { RunArguments } from './run-arguments.js'

export interface ContainerOptions {
  readonly image: Image
  readonly hostname: string
  readonly env: Readonly<Record<string, string>>
  /** Networks to join, each with the names by which the container is reached there. */
  readonly networks: ReadonlyMap<string, readonly string[]>
  readonly runArguments: RunArguments
  readonly entryPoint?: EntryPoint
}

interface Spawned {
  readonly exec: Docker.Exec
  readonly stream: Duplex
}

/**
 * Copies its input into a pipe, whose path it prints. The pipe is in /proc, so no folder need be writable. As the
 * container's first process it also ends the container when the connection goes, whatever became of us.
 */
const RELAY = 'exec 3< <(:) 4>/proc/self/fd/3; echo /proc/$$/fd/3; cat >&4; exit'
/** With -p, bash does not read BASH_ENV, whose output would be taken for that of our script. */
const QUIET_BASH = ['bash', '-p', '-c']
const WRITE = `umask "$2"; [[ ! $4 || ! -f $1 ]] || head -c ${LIMITS.uploadBytes + 1} -- "$1"
mkdir -p -- "\${1%/*}/" && head -c "$5" >"$1" && { [[ ! $3 ]] || chmod "$3" -- "$1"; }`

/** Shells in one container. */
export class DockerMachine implements Machine {
  readonly bashOptions = '--login'
  readonly shownPaths = new Map<string, string>()
  readonly ready: Promise<void>
  setup: string
  private readonly claim: EngineClaim
  private readonly container: Docker.Container
  private readonly streams = new Set<Duplex>()
  private readonly started: Promise<Duplex>
  private inherited?: Inheritance
  /** The container's first process, until a shell takes it as its pipe. */
  private spareRelay?: Duplex
  private stopping?: Promise<void>

  constructor(
    private readonly docker: Engine,
    options: ContainerOptions,
  ) {
    this.setup = restoringPath(options.env.PATH ?? options.image.env.PATH ?? '')
    this.claim = claim(docker, 'container')
    this.container = docker.getContainer(this.claim.name)
    this.started = this.start(options)
    this.ready = this.started.then((first) => this.enter(first, options))
    this.ready.catch(() => {})
  }

  async openTty(script: string, ...args: string[]): Promise<Tty> {
    // The engine cannot size a terminal before its program starts.
    const sized = `stty cols ${COLUMNS} rows ${ROWS} iutf8\n${script}`
    const { exec, stream } = await this.spawn(sized, args, true)
    return {
      closed: endOf(stream),
      type: (text) => stream.write(text),
      resize(w, h) {
        exec.resize({ w, h }).catch(() => {})
      },
      listen: (listener) => stream.on('data', listener),
    }
  }

  async openPipedTty(script: string): Promise<PipedTty> {
    await this.ready
    let relay = this.spareRelay
    this.spareRelay = undefined
    relay ??= (await this.spawn(RELAY, [], false)).stream
    const { stdout, stderr } = this.split(relay)
    const path = await Promise.race([new Promise<Buffer>((resolve) => stdout.once('data', resolve)), endOf(relay)])
    if (!path)
      throw new MachineError(
        `the container ended at once: ${String(stderr.read() ?? '').trim()}. An image needs bash and coreutils.`,
      )
    const tty = await this.openTty(script, path.toString().trim())
    return { ...tty, closed: Promise.race([tty.closed, endOf(relay)]), send: (text) => relay.write(text) }
  }

  async exec(script: string, args: readonly string[], input?: Buffer): Promise<ExecResult> {
    // Asking the engine for the exit code would cost another request.
    const { stream } = await this.spawn(`(\n${script}\n); printf '\\n%s' $? >&2`, args, false)
    const [out, err]: [Buffer[], Buffer[]] = [[], []]
    const { stdout, stderr } = this.split(stream)
    stdout.on('data', (data: Buffer) => out.push(data))
    stderr.on('data', (data: Buffer) => err.push(data))
    if (input) stream.write(input)
    await endOf(stream)
    const [, message = '', exitCode] = /^([^]*)\n(\d+)$/.exec(Buffer.concat(err).toString()) ?? []
    if (exitCode === undefined) throw new MachineError('the container was stopped, or the Docker engine went away.')
    return { exitCode: Number(exitCode), stdout: Buffer.concat(out), stderr: message }
  }

  async writeFile({ target, content, mode, readsBefore }: FileWrite, place: Place): Promise<Buffer | undefined> {
    const modes = [place.umask.toString(8), mode?.toString(8) ?? '']
    const args = [absoluteTarget(target, place), ...modes, readsBefore ? 'yes' : '', String(content.length)]
    const { exitCode, stdout, stderr } = await this.exec(WRITE, args, content)
    if (exitCode)
      throw new MachineError(
        `${stderr.trim().replace(/^bash: line \d+: /, '')}. Choose a Target that the image's user can write.`,
      )
    if (stdout.length > LIMITS.uploadBytes) throw new MachineError(TOO_LARGE_FOR_DIFF)
    return readsBefore ? stdout : undefined
  }

  async openFolders(): Promise<Folders> {
    const { ContainerFolders } = await import('./folders.js')
    const { stdout } = await this.exec('printf %s "$HOME"', [])
    return new ContainerFolders(this.container, this, stdout.toString())
  }

  stop(): Promise<void> {
    this.stopping ??= this.remove()
    return this.stopping
  }

  private async remove(): Promise<void> {
    await this.started.catch(() => {})
    await this.claim.remove()
    for (const stream of this.streams) stream.destroy()
  }

  private async enter(first: Duplex, { entryPoint, image, env }: ContainerOptions): Promise<void> {
    if (!entryPoint) {
      this.spareRelay = first
      return
    }
    const given = Object.keys({ ...image.env, ...env })
    this.inherited = await entryPoint.inheritance(this.split(first), endOf(first), given)
    this.setup = restoringPath(this.inherited.env.PATH ?? '')
  }

  /** @returns the connection to the container's first process. */
  private async start(options: ContainerOptions): Promise<Duplex> {
    const { image, hostname, env, networks, entryPoint, runArguments: given } = options
    const [first, ...more] = given.networks
    const created = this.docker.createContainer({
      // Without these two, the client would put all the settings, secrets included, in the request's address.
      _query: { name: this.claim.name, ...(given.platform && { platform: given.platform }) },
      _body: {
        Image: image.id,
        Labels: this.claim.labels,
        Hostname: hostname,
        Entrypoint: entryPoint?.command ?? [...QUIET_BASH, RELAY],
        Cmd: entryPoint ? [SCRIPT_PATH] : [],
        Env: Object.entries({ ...TERMINAL_ENV, ...env }).map(([name, value]) => `${name}=${value}`),
        User: given.user,
        WorkingDir: given.workingDir,
        Volumes: Object.fromEntries(given.volumes.map((path) => [path, {}])),
        Healthcheck: { Test: ['NONE'] },
        OpenStdin: true,
        StdinOnce: true,
        AttachStdin: true,
        HostConfig: {
          AutoRemove: true,
          NetworkMode: first,
          Binds: given.binds,
          Mounts: given.mounts,
          ExtraHosts: given.extraHosts,
          CapAdd: given.capabilities,
          Privileged: given.privileged,
          LogConfig: { Type: 'none' },
        },
      },
    } as Docker.ContainerCreateOptions)
    await request('create the container', created)
    for (const [name, Aliases] of new Map([...more.map((name): [string, string[]] => [name, []]), ...networks])) {
      if (name === (first ?? 'bridge')) continue
      const joined = this.docker
        .getNetwork(name)
        .connect({ Container: this.claim.name, EndpointConfig: { Aliases: [...Aliases] } })
      await request(`join the network "${name}"`, joined)
    }
    if (entryPoint)
      await request('prepare the container', this.container.putArchive(await entryPoint.archive(), { path: '/' }))
    const stream = this.keep(await request('attach to the container', attach(this.docker, this.claim.name)))
    await request('start the container', this.container.start())
    return stream
  }

  private async spawn(script: string, args: readonly string[], Tty: boolean): Promise<Spawned> {
    await this.ready
    const { user: User, folder: WorkingDir, env = {}, prelude = '' } = this.inherited ?? {}
    // On a terminal BASH_ENV is read, so that the guide's shell has the variables that it exports.
    const Cmd = [...(Tty ? ['bash', '-c'] : QUIET_BASH), prelude + script, 'bash', ...args]
    const Env = Object.entries(env).map(([name, value]) => `${name}=${value}`)
    const options = { Cmd, Tty, User, WorkingDir, Env, AttachStdin: true, AttachStdout: true, AttachStderr: true }
    const exec = await request('run bash in the container', this.container.exec(options))
    const stream = await request('run bash in the container', exec.start({ hijack: true, stdin: true, Tty }))
    return { exec, stream: this.keep(stream) }
  }

  private keep(stream: Duplex): Duplex {
    const socket = stream as Partial<Socket>
    socket.setNoDelay?.(true)
    this.streams.add(stream)
    stream.on('error', () => stream.destroy()).on('end', () => stream.destroy())
    return stream.on('close', () => this.streams.delete(stream))
  }

  private split(stream: Duplex): { stdout: PassThrough; stderr: PassThrough } {
    const [stdout, stderr] = [new PassThrough(), new PassThrough()]
    this.docker.modem.demuxStream(stream, stdout, stderr)
    return { stdout, stderr }
  }
}

function endOf(stream: Duplex): Promise<void> {
  return stream.closed ? Promise.resolve() : new Promise((resolve) => stream.once('close', () => resolve()))
}
