import type { ExecResult, FileWrite, Machine, PipedTty, Place, Tty } from '../machine.js'
import { BASH_OPTIONS, findBash, Processes } from './processes.js'
import { endProcesses } from './removal.js'
import { makeRunFolder } from './run-folder.js'
import { type HostOptions, prepareSurroundings } from './surroundings.js'
import { writeInHome } from './upload.js'

/** Shells on this computer, in a temporary home folder. It is not a sandbox. */
export class HostMachine implements Machine {
  readonly bashOptions = BASH_OPTIONS
  readonly setup = ''
  readonly shownPaths: ReadonlyMap<string, string>
  private readonly bash = findBash()
  private readonly run = makeRunFolder()
  private readonly processes: Processes
  private stopping?: Promise<void>

  constructor(options: HostOptions) {
    const { home, folder, mark } = this.run
    const { env, shownPaths } = prepareSurroundings(options, this.run)
    this.processes = new Processes({ bash: this.bash, home, env, execPath: process.env.PATH, pipes: folder, mark })
    this.shownPaths = shownPaths
  }

  openTty(script: string): Promise<Tty> {
    return this.processes.openTty(script)
  }

  openPipedTty(script: string): Promise<PipedTty> {
    return this.processes.openPipedTty(script)
  }

  exec(script: string, args: readonly string[], input?: Buffer): Promise<ExecResult> {
    return this.processes.exec(script, args, input)
  }

  writeFile(write: FileWrite, place: Place): Promise<Buffer | undefined> {
    return writeInHome(this.run.home, write, place)
  }

  stop(): Promise<void> {
    this.stopping ??= this.remove()
    return this.stopping
  }

  private async remove(): Promise<void> {
    // Outside Linux, processes are known by their terminals, which must still be open.
    if (process.platform !== 'linux') await endProcesses({ ...this.run, kind: 'host' }).catch(() => {})
    this.processes.close()
    return this.run.remove()
  }
}
