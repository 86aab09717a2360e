import { type Diagnostic, fault, GuideError, startOf } from '../diagnostics/diagnostic.js'
import { MachineError } from '../machine/machine.js'
import type { CommandStep, Guide, Statement, Step, UploadStep } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { Carried } from '../page/carried.js'
import { Caches } from '../run/caches/caches.js'
import { fillIn, merged, type Variables } from '../run/environment.js'
import { blaming } from '../run/machines.js'
import { runBefore } from '../run/preparation/before.js'
import { buildOf } from '../run/preparation/build.js'
import { saveDefinitions } from '../run/preparation/definitions.js'
import { unmetRequirement } from '../run/preparation/requires.js'
import { Presteps } from '../run/presteps/presteps.js'
import { checkSecrets } from '../run/secrets.js'
import { makeFileFor, type Folder, upload } from '../run/files.js'
import { Servers } from '../run/servers.js'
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
  /** The hidden steps that have run, by file and name, since the guide may be loaded anew. */
  private readonly hiddenRun = new Set<string>()
  /** The end of the hidden steps that clicks have asked for. */
  private hiddenDone: Promise<unknown> = Promise.resolve()
  private readonly release: () => void
  private readonly carried = new Carried()
  private terminals?: Terminals
  private servers?: Servers
  private saving?: Promise<Diagnostic[]>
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

  /** @returns the faults of the teardown and of saving the caches. */
  async stop(): Promise<Diagnostic[]> {
    this.isStopped = true
    shellsInUse -= this.claimed
    this.claimed = 0
    const { terminals } = this
    const idleShell = async (): Promise<AnyShell | undefined> => {
      const shell = this.shells.get(terminals!.first)
      return shell?.isAtPrompt ? shell : terminals!.regained(terminals!.first)
    }
    const notices = this.shells.size ? await (this.saving ??= this.saveCaches()) : []
    const faults = (await terminals?.close({ gently: true, idleShell })) ?? []
    this.release()
    return [...faults, ...notices]
  }

  /** A reader's time says nothing of what the commands took, so it counts as long, and there is no advice. */
  private async saveCaches(): Promise<Diagnostic[]> {
    const isBusy = [...this.shells.values()].some((shell) => !shell.isAtPrompt)
    return this.guide.settings.caches ? this.terminals!.caches.save(Infinity, isBusy) : []
  }

  private async start(): Promise<void> {
    const { guide, project } = this
    if (this.isStopped) return
    if (shellsInUse + guide.terminals.length > MOST_SHELLS)
      throw new MachineError(`the limit of ${MOST_SHELLS} shells is reached. Close another tab of the preview.`)
    shellsInUse += this.claimed = guide.terminals.length
    const build = buildOf(project)
    build?.renew(build.hasFailed ? 'in any case' : 'if inputs have changed')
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
    const terminals = (this.terminals = new Terminals(guide, project, this.variables, new Caches(guide, project, true)))
    this.servers = new Servers(terminals, guide.wording)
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
      const key = `${step.at.file} ${step.name}`
      if (step.shownAt || this.hiddenRun.has(key)) continue
      this.hiddenRun.add(key)
      await this.queue(step)
    }
  }

  private queue(step: Step): Promise<void> {
    if (this.isStopped) return Promise.resolve()
    const shell = this.shells.get(step.terminal)
    if (!shell) throw new MachineError(`the terminal "${step.terminal}" is new. Reset to get it.`)
    const { done: before = Promise.resolve(), isServing = false } = this.queues.get(step.terminal) ?? {}
    const done = before.then(() => this.carryOut(step, shell, isServing))
    const serves = step.kind === 'command' ? step.statements.some(keepsTerminal) : step.kind === 'upload' && isServing
    this.queues.set(step.terminal, { done: done.catch(() => {}), isServing: serves })
    return done
  }

  private async carryOut(step: Step, shell: ReaderShell, isServing: boolean): Promise<void> {
    if (this.isStopped) return
    if (step.kind === 'interrupt') return shell.type('\x03')
    if (step.kind === 'upload' && !step.before) return this.upload(step, shell, isServing)
    // As in a test, a command for a server's terminal stops the server.
    if (isServing && !shell.isAtPrompt) shell.type('\x03')
    await shell.prompt()
    await runBefore(step, shell, this.terminals!, this.carried, this.guide)
    if (step.kind === 'upload') return this.upload(step, shell, false)
    const outputs: string[] = []
    for (const written of step.statements.filter(({ skipped }) => step.shownAt ?? skipped === undefined)) {
      await shell.prompt()
      if (this.isStopped) return
      if (wasPrinted(written, outputs.at(-1) ?? shell.lastOutput)) continue
      const statement = this.carried.into(written)
      outputs.push(await this.enter(statement, step, shell))
      const { carriesFrom: shown } = statement
      if (shown)
        this.carried.learn(shown, outputs.slice(-shown.count).join(''), statement, this.terminals!.contextOf(statement))
    }
  }

  /** @returns what it has printed. One that the reader sees is waited for only if its output is of use. */
  private async enter(statement: Statement, step: CommandStep, shell: ReaderShell): Promise<string> {
    const { terminal, statements, shownAt, name } = step
    const [terminals, servers] = [this.terminals!, this.servers!]
    await servers.makeWayFor(statement)
    if (statement.makesFile) await makeFileFor(statement, this.folderOf(terminal, shell))
    if (shownAt && !statement.runsBeside) {
      shell.enter(fillIn(statement.command, this.guide.delims, this.variables))
      const isLast = statement.at === statements.at(-1)!.at
      if (isLast && (!statement.carriesFrom || statement.until !== undefined)) return ''
      await shell.prompt()
      return shell.lastOutput
    }
    // A server has no terminal of the reader's, so what it prints is shown in the one that it was started from.
    const show = (text: string): void => this.onData(terminal, Buffer.from(text.replace(/\r?\n/g, '\r\n')))
    if (shownAt) show(`${statement.command} &\n`)
    const result = await (statement.runsBeside
      ? servers.startBeside(statement, terminal, shell, shownAt && show)
      : terminals.run(shell, statement))
    if (shownAt) shell.enter('')
    else shell.reveal()
    const failure = terminals.faultOf(result, statement, terminal)
    if (!failure) return result.output
    throw new GuideError([
      shownAt ? failure : { ...failure, message: `in the hidden step "${name}", ${failure.message}` },
    ])
  }

  private async upload(step: UploadStep, shell: ReaderShell, isServing: boolean): Promise<void> {
    if (!isServing) await shell.prompt()
    const { misfit, whyUnwritten } = await upload(
      { ...step, recordsBefore: false },
      this.guide,
      this.folderOf(step.terminal, shell),
    )
    if (misfit) throw new GuideError([misfit])
    if (whyUnwritten) throw fault('unread-block', step.at, `this block was not used: ${whyUnwritten}.`)
  }

  private folderOf(terminal: string, { place }: ReaderShell): Folder {
    if (!place) throw new MachineError('the shell has ended. Reset to get a new one.')
    return { terminals: this.terminals!, terminal, place }
  }
}

function keepsTerminal({ until, runsBeside, controlC }: Statement): boolean {
  return controlC !== undefined || (until !== undefined && !runsBeside)
}
