import type { FileWrite, Folders, Machine, Place } from '../machine.js'
import { HostFolders } from './folders.js'
import { hasOnlyShells } from './marked.js'
import { BASH_OPTIONS, findBash, Processes } from './processes.js'
import { endProcesses } from './removal.js'
import { makeRunFolder, type RunFolder } from './run-folder.js'
import { type StableLink, stableLinkTo } from './stable-link.js'
import { type HostOptions, prepareSurroundings } from './surroundings.js'
import { writeInHome } from './upload.js'

/** Shells on this computer, in a temporary home folder. It is not a sandbox. */
export class HostMachine extends Processes implements Machine {
  readonly bashOptions = BASH_OPTIONS
  setup = ''
  readonly shownPaths: ReadonlyMap<string, string>
  private readonly run: RunFolder
  private link?: StableLink
  private stopping?: Promise<void>

  constructor(options: HostOptions) {
    const bash = findBash()
    const run = makeRunFolder()
    const { env, shownPaths } = prepareSurroundings(options, run)
    super({ bash, home: run.home, env, execPath: process.env.PATH, pipes: run.folder, mark: run.mark })
    this.run = run
    this.shownPaths = shownPaths
  }

  writeFile(write: FileWrite, place: Place): Promise<Buffer | undefined> {
    return writeInHome(this.run.home, write, place)
  }

  openFolders(guide: string): Promise<Folders> {
    const { home, scratch } = this.run
    if (!this.stopping) this.link ??= stableLinkTo(scratch, guide)
    return Promise.resolve(
      new HostFolders({ seen: home, real: home }, { seen: this.link?.path ?? scratch, real: scratch }),
    )
  }

  hasOnlyShells(): boolean {
    return hasOnlyShells(this.run.mark)
  }

  homeOnHost(folder: string): string | undefined {
    return folder === this.run.home ? folder : undefined
  }

  stop(): Promise<void> {
    this.stopping ??= this.remove()
    return this.stopping
  }

  private async remove(): Promise<void> {
    // Outside Linux, processes are known by their terminals, which must still be open.
    if (process.platform !== 'linux') await endProcesses({ ...this.run, kind: 'host' }).catch(() => {})
    this.close()
    this.link?.remove()
    return this.run.remove()
  }
}
