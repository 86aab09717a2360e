import fs from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import type { Duplex } from 'node:stream'
import type Docker from 'dockerode'
import { messageOf } from '../../files/diagnostic.js'
import { MachineError, within } from '../machine.js'

export interface Image {
  readonly id: string
  readonly env: Readonly<Record<string, string>>
  readonly entryPoint: readonly string[]
}

/** How long the engine may take over a request that does no real work. */
const PATIENCE_MILLISECONDS = 60_000
const PING_MILLISECONDS = 10_000

const REMEDIES: [reason: RegExp, remedy: string][] = [
  [/network .*not found|no such network/i, 'Make it with "docker network create", or mend the name.'],
  [/executable file not found/, 'An image needs bash and coreutils.'],
  [/ECONN|ENOENT|EPIPE|socket hang up/, 'Check that the engine is running.'],
]

const pulls = new Map<string, Promise<void>>()

function usualSocket(): string {
  const places = [
    '/var/run/docker.sock',
    ...['.docker/run', '.docker/desktop', '.colima/default', '.orbstack/run', '.rd'].map((folder) =>
      join(homedir(), folder, 'docker.sock'),
    ),
    ...(process.env.XDG_RUNTIME_DIR ? [join(process.env.XDG_RUNTIME_DIR, 'docker.sock')] : []),
  ]
  return places.find((path) => fs.existsSync(path)) ?? places[0]!
}

/** The engine that `DOCKER_HOST` names, else the one at a usual socket. */
export async function connect(): Promise<Docker> {
  const { default: Client } = await import('dockerode')
  const address = process.env.DOCKER_HOST || usualSocket()
  try {
    const docker = process.env.DOCKER_HOST ? new Client() : new Client({ socketPath: address })
    if (!(await within(PING_MILLISECONDS, docker.ping()))) throw new Error('it does not answer')
    return docker
  } catch (error) {
    throw new MachineError(
      `cannot reach a Docker engine at ${address} (${messageOf(error)}). Start Docker, or set DOCKER_HOST. A guide with an image never runs on the host.`,
    )
  }
}

/** Waits for a request to the engine, and words its failure. `doing` completes "Docker could not …". */
export async function request<T>(doing: string, work: Promise<T>): Promise<T> {
  let answer: { value: T } | undefined
  try {
    answer = await within(
      PATIENCE_MILLISECONDS,
      work.then((value) => ({ value })),
    )
  } catch (error) {
    const reason = reasonOf(error).replace(/\.$/, '')
    const remedy = REMEDIES.find(([pattern]) => pattern.test(reason))?.[1] ?? 'Check the image and the run arguments.'
    throw new MachineError(`Docker could not ${doing}: ${reason}. ${remedy}`, { cause: error })
  }
  if (!answer)
    throw new MachineError(`Docker could not ${doing}: the engine does not answer. Check that it is running.`)
  return answer.value
}

/** A container's input and output. The client's own `attach` sends its options as a body, which lands in the input. */
export function attach(docker: Docker, container: string, streams: readonly string[]): Promise<Duplex> {
  const path = `/containers/${container}/attach?stream=1&${streams.map((name) => `${name}=1`).join('&')}`
  const call = { path, method: 'POST', hijack: true, isStream: true, file: Buffer.alloc(0), statusCodes: { 200: true } }
  return new Promise((resolve, reject) =>
    docker.modem.dial(call, (error, stream) => (error ? reject(error) : resolve(stream as Duplex))),
  )
}

export function statusOf(error: unknown): number | undefined {
  return ((error as Error).cause as { statusCode?: number } | undefined)?.statusCode
}

export async function findImage(docker: Docker, name: string, pull: boolean, platform?: string): Promise<Image> {
  try {
    const { Id, Config } = await request(`look up the image ${name}`, docker.getImage(name).inspect())
    const env = Object.fromEntries((Config.Env ?? []).map((entry) => entry.split(/=(.*)/s, 2) as [string, string]))
    return { id: Id, env, entryPoint: [Config.Entrypoint ?? []].flat().filter(Boolean) }
  } catch (error) {
    if (statusOf(error) !== 404) throw error
  }
  if (!pull)
    throw new MachineError(
      `Docker has no image "${name}". Run "docker pull ${name}", or set docker: { pull: 'missing' } (for gen, -pull missing).`,
    )
  if (!pulls.has(name))
    pulls.set(
      name,
      pullImage(docker, name, platform).finally(() => pulls.delete(name)),
    )
  await pulls.get(name)
  return findImage(docker, name, false)
}

async function pullImage(docker: Docker, name: string, platform?: string): Promise<void> {
  try {
    const progress = await docker.pull(name, platform ? { platform } : {})
    const events = await new Promise<{ error?: string }[]>((resolve, reject) =>
      docker.modem.followProgress(progress, (error, all: { error?: string }[]) =>
        error ? reject(error) : resolve(all),
      ),
    )
    const failure = events.find(({ error }) => error)
    if (failure) throw new Error(failure.error)
  } catch (error) {
    throw new MachineError(`Docker could not pull "${name}": ${reasonOf(error)}. Check the name, or pull it yourself.`)
  }
}

function reasonOf(error: unknown): string {
  return messageOf(error)
    .replace(/^\(HTTP code \d+\) .*? - /, '')
    .trim()
}
