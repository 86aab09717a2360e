import type Docker from 'dockerode'
import { fault, type Position, type Problem } from '../diagnostics/diagnostic.js'
import { asWholePath, type Replacement } from '../files/replace-values.js'
import { connect } from '../machine/docker/connection/connect.js'
import { DockerMachine } from '../machine/docker/docker.js'
import { request } from '../machine/docker/engine.js'
import { EntryPoint } from '../machine/docker/entry-point.js'
import { findImage, type Image } from '../machine/docker/image/image.js'
import { type EngineClaim, claim } from '../machine/docker/removal.js'
import { readRunArguments, type RunArguments } from '../machine/docker/run-arguments.js'
import { HostMachine } from '../machine/host/host.js'
import type { Observation } from '../machine/host/own-command/observation.js'
import type { HostOptions } from '../machine/host/surroundings.js'
import { type Machine, MachineError } from '../machine/machine.js'
import type { Guide, Terminal } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { envOf, readEnv, type Variables } from './environment.js'
import { buildOf } from './preparation/build.js'

/** Gives a machine's fault the position of what asked for the work. */
export async function blaming<T>(at: Position, work: () => Promise<T>, prefix = ''): Promise<T> {
  try {
    return await work()
  } catch (error) {
    throw error instanceof MachineError ? fault('machine', at, prefix + error.message) : error
  }
}

/** The terminals that have a container of their own. */
export function containersOf({ terminals }: Guide): Terminal[] {
  return terminals.filter(({ image }) => image !== undefined)
}

export function usesHost({ terminals }: Guide): boolean {
  return terminals.some(({ image, host }) => image === undefined && host === undefined)
}

export function runArgumentsOf({ name }: Terminal, { docker, root }: Project): RunArguments {
  const given = docker?.runArgs ?? {}
  return readRunArguments(Object.hasOwn(given, name) ? given[name]! : [], root)
}

export function imageOf(engine: Docker, terminal: Terminal, project: Project): Promise<Image> {
  const { image, pull } = project.docker ?? {}
  return findImage(engine, image || terminal.image!, pull === 'missing', runArgumentsOf(terminal, project).platform)
}

/** A container of the guide's own image, from which to reach a prestep's service. */
export async function startRelay(
  guide: Guide,
  project: Project,
  networks: readonly string[],
  env: Variables,
): Promise<Machine> {
  const [terminal] = containersOf(guide)
  if (!terminal) throw new MachineError('it has Networks, so the guide needs an Image from which to make the request')
  const engine = await connect()
  const image = await imageOf(engine, terminal, project)
  const runArguments = { ...readRunArguments([], project.root), networks: [...networks] }
  return new DockerMachine(engine, { image, env, runArguments, hostname: 'prestep', networks: new Map() })
}

async function machineWithoutImage(
  guide: Guide,
  project: Project,
  given: Pick<HostOptions, 'env' | 'observation' | 'binDir'>,
): Promise<Machine> {
  const options = { projectDir: project.root, guideDir: guide.dir, ...given }
  const { sandbox } = guide.settings
  if (!sandbox) return new HostMachine(options)
  const { SandboxMachine } = await import('../machine/sandbox/sandbox.js')
  return SandboxMachine.start({ ...options, ...sandbox, cachesFolder: project.cachesFolder })
}

/** The machines of one run of a guide. All its terminals with no image share one. */
export class Machines {
  private readonly byTerminal = new Map<string, Machine>()
  private network?: EngineClaim
  private starting?: Promise<void>
  private stopping?: Promise<void>
  private stopWaiting?: (error: MachineError) => void

  constructor(
    private readonly guide: Guide,
    private readonly project: Project,
    private readonly variables: Variables,
    private readonly observation?: Observation,
  ) {}

  get shownPaths(): Map<string, Replacement> {
    const paths = [...this.byTerminal.values()].flatMap(({ shownPaths }) => [...shownPaths])
    return new Map(paths.map(([path, shown]) => [path, shown.startsWith('$') ? asWholePath(shown) : shown]))
  }

  /** Whether nothing but shells runs outside the containers. */
  get hasOnlyShells(): boolean {
    return [...new Set(this.byTerminal.values())].every((machine) => machine.hasOnlyShells?.() ?? true)
  }

  async of(name: string): Promise<Machine> {
    if (!this.stopping) await (this.starting ??= this.start())
    if (!this.stopping) await this.started(name)!.ready
    if (this.stopping) throw new MachineError('the run was stopped.')
    return this.started(name)!
  }

  /** What a machine has to say about the output of a statement that has failed. */
  explanationOf(output: string, terminal: string): Problem | undefined {
    return this.started(terminal)?.explain?.(output)
  }

  /** Each machine once, by the name of its first terminal. */
  async distinct(): Promise<Map<string, Machine>> {
    const found = new Map<string, Machine>()
    for (const { name } of this.guide.terminals) {
      const machine = await this.of(name)
      if (![...found.values()].includes(machine)) found.set(name, machine)
    }
    return found
  }

  stop(): Promise<void> {
    this.stopping ??= this.remove()
    return this.stopping
  }

  private started(name: string): Machine | undefined {
    return this.byTerminal.get(this.guide.terminals.find((terminal) => terminal.name === name)?.host ?? name)
  }

  private async remove(): Promise<void> {
    this.stopWaiting?.(new MachineError('the run was stopped.'))
    await this.starting?.catch(() => {})
    this.observation?.collect()
    await Promise.all([...this.byTerminal.values()].map((machine) => machine.stop()))
    await this.network?.remove()
  }

  private async start(): Promise<void> {
    const { guide, project, observation } = this
    const env = { ...envOf(guide), ...this.variables }
    const binDir = (await buildOf(project)?.result())?.binDir
    let host: Machine | undefined
    for (const { name } of guide.terminals.filter(({ image, host }) => image === undefined && host === undefined))
      this.byTerminal.set(name, (host ??= await machineWithoutImage(guide, project, { env, observation, binDir })))

    const containers = containersOf(guide)
    if (!containers.length) return
    const engine = await connect()
    if (this.stopping) return
    // A pull may take minutes, and other guides may be waiting for it too.
    const images = await new Promise<Image[]>((resolve, reject) => {
      this.stopWaiting = reject
      Promise.all(containers.map((each) => blaming(each.at, () => imageOf(engine, each, project)))).then(
        resolve,
        reject,
      )
    })
    if (containers.length > 1) {
      const { name, labels } = (this.network = claim(engine, 'network'))
      await request('create a network for the terminals', engine.createNetwork({ Name: name, Labels: labels }))
    }
    containers.forEach((terminal, index) => {
      const names = guide.terminals.filter(({ name, host }) => (host ?? name) === terminal.name).map(({ name }) => name)
      const networks = new Map<string, string[]>(guide.networks.map((name) => [name, []]))
      if (this.network) networks.set(this.network.name, names)
      const runArguments = runArgumentsOf(terminal, project)
      const image = images[index]!
      const entryPoint =
        project.docker?.entrypoint && image.entryPoint.length
          ? new EntryPoint(image.entryPoint, guide.timeout)
          : undefined
      const options = { image, hostname: terminal.name, networks, runArguments, entryPoint }
      this.byTerminal.set(
        terminal.name,
        new DockerMachine(engine, { ...options, env: { ...env, ...readEnv(runArguments.env) } }),
      )
    })
  }
}
