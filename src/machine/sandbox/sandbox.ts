import { isDeepStrictEqual } from 'node:util'
import type { Problem } from '../../diagnostics/diagnostic.js'
import { HostFolders } from '../host/folders.js'
import { hasOnlyShells } from '../host/marked.js'
import { BASH_OPTIONS, findBash } from '../host/processes.js'
import { makeRunFolder } from '../host/run-folder.js'
import { type HostOptions, prepareSurroundings, type Surroundings } from '../host/surroundings.js'
import { SHOWN_HOME } from '../host/upload.js'
import {
  type ExecResult,
  type FileWrite,
  type Folders,
  type Machine,
  MachineError,
  type PipedTty,
  type Place,
  type Tty,
  within,
} from '../machine.js'
import { Connection } from './agent/connection.js'
import { AGENT, agentMounts, PIPES } from './agent/files.js'
import { decoded, encoded } from './agent/messages.js'
import { findBubblewrap, isTransient, launch, MOST_ATTEMPTS, whyNoSandbox } from './bubblewrap.js'
import { explain } from './explain.js'
import { bubblewrapOptions } from './view/mounts.js'
import { planView, STABLE_SCRATCH } from './view/plan.js'
import type { SandboxView } from './view/view.js'

export interface SandboxOptions extends HostOptions {
  /** Whether to share the host's network. */
  readonly network: boolean
  /** The store of `caches`, which also has what other machines have kept. */
  readonly cachesFolder: string
}

const START_MILLISECONDS = 60_000
const STOP_MILLISECONDS = 5000

/** Shells with the host's tools, in one bubblewrap sandbox. An agent inside it does all that is asked of the machine. */
export class SandboxMachine implements Machine {
  readonly bashOptions = BASH_OPTIONS
  setup = ''
  private readonly bwrap = findBubblewrap()
  private readonly bash = findBash()
  private readonly run = makeRunFolder()
  private readonly surroundings: Surroundings
  private view?: SandboxView
  private agent?: Connection
  private stopping?: Promise<void>

  private constructor(private readonly options: SandboxOptions) {
    this.surroundings = prepareSurroundings(options, { scratch: this.run.scratch, home: SHOWN_HOME, temporary: '/tmp' })
  }

  static async start(options: SandboxOptions): Promise<SandboxMachine> {
    const machine = new SandboxMachine(options)
    try {
      await machine.connect()
      return machine
    } catch (error) {
      await machine.stop()
      throw error
    }
  }

  get shownPaths(): ReadonlyMap<string, string> {
    return this.surroundings.shownPaths
  }

  openTty(script: string): Promise<Tty> {
    return this.agent!.open(script, false)
  }

  openPipedTty(script: string): Promise<PipedTty> {
    return this.agent!.open(script, true)
  }

  async exec(script: string, args: readonly string[], input?: Buffer): Promise<ExecResult> {
    const answer = await this.agent!.ask({ kind: 'exec', script, args, input: encoded(input) })
    return { exitCode: answer.exitCode ?? 1, stdout: decoded(answer.bytes ?? '')!, stderr: answer.text ?? '' }
  }

  async writeFile({ content, ...write }: FileWrite, place: Place): Promise<Buffer | undefined> {
    return decoded((await this.agent!.ask({ kind: 'write', write, content: encoded(content)!, place })).bytes)
  }

  openFolders(): Promise<Folders> {
    const { home, scratch } = this.run
    return Promise.resolve(new HostFolders({ seen: SHOWN_HOME, real: home }, { seen: STABLE_SCRATCH, real: scratch }))
  }

  hasOnlyShells(): boolean {
    return hasOnlyShells(this.run.mark)
  }

  homeOnHost(folder: string): string | undefined {
    return folder === SHOWN_HOME ? this.run.home : undefined
  }

  explain(output: string): Problem | undefined {
    const inside = { pid: this.agent!.pid, path: this.surroundings.env.PATH ?? '', withheld: this.view!.withheld }
    return explain(output, inside, this.options.network)
  }

  stop(): Promise<void> {
    this.stopping ??= this.remove()
    return this.stopping
  }

  /** Bubblewrap fails if a socket that it was to mask has gone meanwhile, so a plan that has changed is tried anew. */
  private async connect(): Promise<void> {
    let tried: string[] = []
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const { toolFolders } = this.surroundings
      const { view, mounts } = await planView({ ...this.options, toolFolders, bash: this.bash }, this.run)
      const options = bubblewrapOptions([...mounts, ...agentMounts(this.run.folder)])
      if (isDeepStrictEqual(options, tried) && !isTransient(this.agent!.complaint)) break
      tried = options
      this.view = view
      if (await this.startAgent(options)) return
      this.agent!.kill()
    }
    const said = this.agent!.complaint.trim() || 'nothing'
    throw new MachineError(
      (await whyNoSandbox()) ??
        `the sandbox did not start. Check that you can read the project and the folders on PATH. It said: ${said}`,
    )
  }

  /** @returns whether it answers. */
  private async startAgent(options: readonly string[]): Promise<boolean> {
    const { bash, surroundings } = this
    const { network } = this.options
    const { mark } = this.run
    this.agent = new Connection(launch(this.bwrap, { options, command: [process.execPath, AGENT], network, mark }))
    const starting = this.agent.ask({
      kind: 'start',
      options: { bash, home: SHOWN_HOME, env: surroundings.env, execPath: process.env.PATH, pipes: PIPES, mark },
    })
    return (await within(START_MILLISECONDS, starting).catch(() => undefined)) !== undefined
  }

  private async remove(): Promise<void> {
    if (this.agent) {
      this.agent.kill()
      await within(STOP_MILLISECONDS, this.agent.closed)
    }
    await this.run.remove()
  }
}
