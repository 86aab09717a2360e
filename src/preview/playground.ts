import { MachineError } from '../machine/machine.js'
import type { Guide, Step } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { fillIn, merged, type Variables } from '../run/environment.js'
import { blaming, Machines } from '../run/machines.js'
import { Presteps } from '../run/presteps.js'
import { fileWriteOf } from '../run/session.js'
import { ReaderShell } from './reader-shell.js'

/** Over all tabs. */
const MOST_SHELLS = 16

let shellsInUse = 0

/** The live terminals of one tab, on the guide's own machines. They start when it is made. */
export class Playground {
  readonly ready: Promise<void>
  variables: Variables = {}
  private readonly shells = new Map<string, ReaderShell>()
  /** For each terminal, the end of the steps that were clicked, and whether the last of them keeps running. */
  private readonly queues = new Map<string, { done: Promise<void>; isServing: boolean }>()
  private machines?: Machines
  private claimed = 0
  private isStopped = false

  constructor(
    private readonly guide: Guide,
    project: Project,
    onData: (terminal: string, data: Buffer) => void,
  ) {
    this.ready = this.start(project, onData)
  }

  shell(terminal: string): ReaderShell | undefined {
    return this.shells.get(terminal)
  }

  /** Carries out a step, after those that were clicked before it. */
  async play(step: Step): Promise<void> {
    await this.ready
    const shell = this.shells.get(step.terminal)
    if (!shell) throw new MachineError(`the terminal "${step.terminal}" is new. Reset to get it.`)
    const { done: before = Promise.resolve(), isServing = false } = this.queues.get(step.terminal) ?? {}
    const done = before.then(() => this.carryOut(step, shell, isServing))
    const serves =
      step.kind === 'command' ? step.statements.at(-1)!.until !== undefined : step.kind === 'upload' && isServing
    this.queues.set(step.terminal, { done: done.catch(() => {}), isServing: serves })
    await done
  }

  async stop(): Promise<void> {
    this.isStopped = true
    shellsInUse -= this.claimed
    this.claimed = 0
    await this.machines?.stop()
  }

  private async start(project: Project, onData: (terminal: string, data: Buffer) => void): Promise<void> {
    const { guide } = this
    if (shellsInUse + guide.terminals.length > MOST_SHELLS)
      throw new MachineError(`the limit of ${MOST_SHELLS} shells is reached. Close another tab of the preview.`)
    shellsInUse += this.claimed = guide.terminals.length
    this.variables = merged(await new Presteps(project).run(guide))
    if (this.isStopped) return
    const machines = (this.machines = new Machines(guide, project, this.variables))
    const open = async (name: string): Promise<unknown> =>
      this.shells.set(name, await ReaderShell.open(await machines.of(name), (data) => onData(name, data)))
    await Promise.all(guide.terminals.map(({ name, at }) => blaming(at, () => open(name))))
  }

  private async carryOut(step: Step, shell: ReaderShell, isServing: boolean): Promise<void> {
    if (step.kind === 'interrupt') return shell.type('\x03')
    if (step.kind === 'command') {
      for (const { command } of step.statements) await shell.enter(fillIn(command, this.guide.delims, this.variables))
      return
    }
    if (!isServing) await shell.prompt()
    const { place } = shell
    if (!place) throw new MachineError('the shell has ended. Reset to get a new one.')
    const machine = await this.machines!.of(step.terminal)
    const write = { ...fileWriteOf(step, this.guide, this.variables), readsBefore: false }
    await blaming(step.at, () => machine.writeFile(write, place), `cannot upload to ${step.target}: `)
  }
}
