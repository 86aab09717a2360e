import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import { hostname } from 'node:os'
import type Docker from 'dockerode'
import { digest } from '../../files/store.js'
import { type DockerLeftover, track } from '../leftovers.js'
import { connect, type Engine } from './connection/connect.js'
import { request, statusOf } from './engine.js'

const PLACE_LABEL = 'vitest-guides.place'
const PROCESS_LABEL = 'vitest-guides.process'

/** A name and labels for something about to be made in the engine, and the way to remove it. */
export interface EngineClaim {
  readonly name: string
  readonly labels: Record<string, string>
  /** It never fails: what cannot be removed now is tried again when the process exits. */
  readonly remove: () => Promise<void>
}

type Listed = Pick<Docker.NetworkInspectInfo, 'Id' | 'Labels'>

/** By the engine's address. */
const sweeps = new Map<string, Promise<void>>()

/** Process ids mean something only on one computer, and there within one namespace. An engine may serve many. */
function place(): string {
  const read = (get: () => string): string => (process.platform === 'linux' ? get() : '')
  const boot = read(() => fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'))
  return digest([hostname(), boot, read(() => fs.readlinkSync('/proc/self/ns/pid'))].join()).slice(0, 16)
}

export function claim(docker: Engine, kind: DockerLeftover['kind']): EngineClaim {
  const { endpoint } = docker
  const leftover = { kind, endpoint, name: `vitest-guides-${randomBytes(8).toString('hex')}` }
  const release = track(leftover)
  const swept = sweeps.get(endpoint.address) ?? sweep(docker).catch(() => {})
  sweeps.set(endpoint.address, swept)
  return {
    name: leftover.name,
    labels: { [PLACE_LABEL]: place(), [PROCESS_LABEL]: String(process.pid) },
    async remove() {
      await Promise.all([swept, removeFromDocker(leftover, docker).then(release, () => {})])
    },
  }
}

/** @returns whether it was there. */
export async function removeFromDocker({ kind, name, endpoint }: DockerLeftover, known?: Engine): Promise<boolean> {
  const docker = known ?? (await connect(endpoint))
  const container = docker.getContainer(name)
  try {
    const removal = kind === 'network' ? docker.getNetwork(name).remove() : container.remove({ force: true, v: true })
    await request(`remove ${name}`, removal)
    return true
  } catch (error) {
    if (statusOf(error) === 404) return false
    if (statusOf(error) !== 409 || kind === 'network') throw error
    // It has ended, and the engine is removing it already.
    await request(`remove ${name}`, container.wait({ condition: 'removed' })).catch(() => {})
    return true
  }
}

/** Removes what dead processes of this computer left in the engine. */
async function sweep(docker: Engine): Promise<void> {
  const { endpoint } = docker
  const filters = { label: [`${PLACE_LABEL}=${place()}`] }
  async function removeOrphans(kind: DockerLeftover['kind'], listing: Promise<Listed[]>): Promise<void> {
    const all = await request(`list ${kind}s`, listing)
    const orphans = all.filter(({ Labels }) => !isAlive(Number(Labels?.[PROCESS_LABEL])))
    await Promise.allSettled(orphans.map(({ Id }) => removeFromDocker({ kind, name: Id, endpoint }, docker)))
  }
  await removeOrphans('container', docker.listContainers({ all: true, filters }))
  await removeOrphans('network', docker.listNetworks({ filters }))
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH'
  }
}
