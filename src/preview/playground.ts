import { type Diagnostic, fault, GuideError, startOf } from '../diagnostics/diagnostic.js'
import { MachineError } from '../machine/machine.js'
import type { CommandStep, Guide, Step, UploadStep } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { fillIn, merged, type Variables } from '../run/environment.js'
import { blaming } from '../run/machines.js'
import { saveDefinitions } from '../run/preparation/definitions.js'
import { unmetRequirement } from '../run/preparation/requires.js'
import { Presteps } from '../run/presteps/presteps.js'
import { checkSecrets } from '../run/secrets.js'
import { fileWriteOf } from '../run/file-write.js'
import { wasPrinted } from '../run/session.js'
import { stopOnSignal } from '../run/signals.js'
import type { AnyShell } from '../run/statement/attempt.js'
import { Terminals } from '../run/terminals.js'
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
  /** The hidden steps that have run, by name, since the guide may be loaded anew. */
  private readonly hiddenRun = new Set<string>()
  /** The end of the hidden steps that clicks have asked for. */
  private hiddenDone: Promise<unknown> = Promise.resolve()
  private readonly release: () => void
  private terminals?: Terminals
  private claimed = 0
  private isStopped = false

  /** @param after what must end first: the teardown of the playground that this one replaces. */
  constructor(
    private readonly guide: Guide,
    private readonly project: Project,
    private readonly onData: (terminal: string, data: Buffer) => void,
    after: Promise<unknown>,
  ) {
    this.release = stopOnSignal(guide, project.root, () => this.stop())
    this.ready = after.then(() => this.start())
  }

  shell(terminal: string): ReaderShell | undefined {
    return this.shells.get(terminal)
  }

  /** Carries out a step, after those that were clicked before it, and after the hidden ones among `earlier`. */
  async play(step: Step, earlier: readonly Step[]): Promise<void> {
    await this.ready
    const turn = this.hiddenDone.then(() => this.catchUp(earlier))
    this.hiddenDone = turn.catch(() => {})
    await turn
    await this.queue(step)
  }

  /** @returns the faults of the teardown. */
  async stop(): Promise<Diagnostic[]> {
    this.isStopped = true
    shellsInUse -= this.claimed
    this.claimed = 0
    const { terminals } = this
    const idleShell = async (): Promise<AnyShell | undefined> => {
      const shell = this.shells.get(terminals!.first)
      return shell?.isAtPrompt ? shell : terminals!.regained(terminals!.first)
    }
    const faults = (await terminals?.close({ gently: true, idleShell })) ?? []
    this.release()
    return faults
  }

  private async start(): Promise<void> {
    const { guide, project } = this
    if (this.isStopped) return
    if (shellsInUse + guide.terminals.length > MOST_SHELLS)
      throw new MachineError(`the limit of ${MOST_SHELLS} shells is reached. Close another tab of the preview.`)
    shellsInUse += this.claimed = guide.terminals.length
    const unmet = await unmetRequirement(guide, project)
    if (unmet)
      throw fault(
        'missing-program',
        startOf(guide.prose.file),
        `this guide cannot run here: ${unmet}. Install what it needs.`,
      )
    checkSecrets(guide, project)
    this.variables = merged(await new Presteps(project).run(guide))
    if (this.isStopped) return
    const terminals = (this.terminals = new Terminals(guide, project, this.variables))
    await terminals.prepare()
    await Promise.all(guide.terminals.map(({ name, at }) => blaming(at, () => this.open(name, terminals))))
  }

  private async open(name: string, terminals: Terminals): Promise<void> {
    const definitions = name === terminals.first ? terminals.definitions : ''
    const startFile = definitions ? await saveDefinitions(await terminals.shell(name), definitions) : undefined
    const machine = await terminals.machines.of(name)
    this.shells.set(name, await ReaderShell.open(machine, (data) => this.onData(name, data), startFile))
  }

  /** One that fails is reported once, and does not hold up the next click. */
  private async catchUp(earlier: readonly Step[]): Promise<void> {
    for (const step of earlier) {
      if (step.shownAt || this.hiddenRun.has(step.name)) continue
      this.hiddenRun.add(step.name)
      await this.queue(step)
    }
  }

  private queue(step: Step): Promise<void> {
    if (this.isStopped) return Promise.resolve()
    const shell = this.shells.get(step.terminal)
    if (!shell) throw new MachineError(`the terminal "${step.terminal}" is new. Reset to get it.`)
    const { done: before = Promise.resolve(), isServing = false } = this.queues.get(step.terminal) ?? {}
    const done = before.then(() => this.carryOut(step, shell, isServing))
    const serves =
      step.kind === 'command' ? step.statements.some(({ until }) => until) : step.kind === 'upload' && isServing
    this.queues.set(step.terminal, { done: done.catch(() => {}), isServing: serves })
    return done
  }

  private async carryOut(step: Step, shell: ReaderShell, isServing: boolean): Promise<void> {
    if (this.isStopped) return
    if (step.kind === 'interrupt') return shell.type('\x03')
    if (step.kind === 'upload') return this.upload(step, shell, isServing)
    // As in a test, a command for a server's terminal stops the server.
    if (isServing && !shell.isAtPrompt) shell.type('\x03')
    if (!step.shownAt) return this.runHidden(step, shell)
    for (const statement of step.statements) {
      await shell.prompt()
      if (this.isStopped) return
      if (!wasPrinted(statement, shell.lastOutput))
        shell.enter(fillIn(statement.command, this.guide.delims, this.variables))
    }
  }

  private async runHidden({ name, terminal, statements }: CommandStep, shell: ReaderShell): Promise<void> {
    const terminals = this.terminals!
    for (const statement of statements.filter(({ skipped }) => skipped === undefined)) {
      await shell.prompt()
      const result = await terminals.run(shell, statement)
      shell.reveal()
      const failure = terminals.faultOf(result, statement, terminal)
      if (failure) throw new GuideError([{ ...failure, message: `in the hidden step "${name}", ${failure.message}` }])
    }
  }

  private async upload(step: UploadStep, shell: ReaderShell, isServing: boolean): Promise<void> {
    if (!isServing) await shell.prompt()
    const { place } = shell
    if (!place) throw new MachineError('the shell has ended. Reset to get a new one.')
    const machine = await this.terminals!.machines.of(step.terminal)
    const write = { ...fileWriteOf(step, this.guide, this.variables), readsBefore: false }
    await blaming(step.at, () => machine.writeFile(write, place), `cannot upload to ${step.target}: `)
  }
}
