import {
  briefOf,
  type Diagnostic,
  GuideError,
  messageOf,
  type Position,
  type Problem,
  startOf,
} from '../diagnostics/diagnostic.js'
import { type Replacement, replaceValues } from '../files/replace-values.js'
import type { Observation } from '../machine/host/own-command/observation.js'
import { type Machine, MachineError } from '../machine/machine.js'
import type { Guide, Statement } from '../model/guide.js'
import type { Project } from '../model/project.js'
import type { InnerExit } from '../shell/inside/lookout.js'
import { Shell } from '../shell/shell.js'
import { fitsExpected } from '../page/session/fit.js'
import { excerpt } from '../transcript/excerpt.js'
import { type RuleContext, sanitise } from '../transcript/rules.js'
import type { Caches } from './caches/caches.js'
import { templatesFor, type Variables, withValues } from './environment.js'
import { blaming, Machines } from './machines.js'
import { changesBetween, define, definitionsIn } from './preparation/definitions.js'
import { equip } from './preparation/equip.js'
import { runOwn, type Stage, stageWording, statementsOf } from './preparation/setup.js'
import { secretsOf } from './secrets.js'
import { installAdvice, portAdvice, proxyAdvice } from './statement/advice.js'
import type { AnyShell, Result } from './statement/attempt.js'
import { asJudged, problemOf } from './statement/failure.js'
import { innerProblem, positionOf } from './statement/inner-failure.js'
import type { Fits } from './statement/shown-output.js'
import { runStatement } from './statement/statement.js'

export interface Closing {
  /** Whether shells may first exit by themselves. */
  readonly gently: boolean
  /** Gives the first terminal's shell for the teardown, unless it cannot take a statement. */
  readonly idleShell: () => Promise<AnyShell | undefined>
}

/** The machines and shells of one run or one preview, from its fixture and setup to its teardown. */
export class Terminals {
  readonly machines: Machines
  /** The name of the first terminal. */
  readonly first: string
  /** Shell text that gives a new shell what setup defined. */
  definitions = ''
  private readonly shells = new Map<string, Shell>()
  private readonly halting = new AbortController()
  private readonly at: Position
  /** The innermost first. None is owed until the setup begins. */
  private teardowns: Statement[][] = []
  private closing?: Promise<Diagnostic[]>

  constructor(
    private readonly guide: Guide,
    private readonly project: Project,
    readonly variables: Variables,
    readonly caches: Caches,
    observation?: Observation,
  ) {
    this.machines = new Machines(guide, project, variables, observation)
    this.first = guide.terminals[0]!.name
    this.at = startOf(guide.prose.file)
  }

  get areOpen(): boolean {
    return !this.closing && [...this.shells.values()].every((shell) => shell.isAlive)
  }

  get shownPaths(): Map<string, Replacement> {
    return new Map([...this.machines.shownPaths, ...this.caches.shownPaths])
  }

  /** The text without secrets, the presteps' values and the host's paths. */
  redact(text: string): string {
    const { guide, shownPaths, variables } = this
    return replaceValues(text, new Map([...shownPaths, ...templatesFor(variables, guide.delims), ...secretsOf(guide)]))
  }

  /** A terminal's shell, which is opened if it has none. */
  async shell(name: string): Promise<Shell> {
    return this.shells.get(name) ?? this.renew(name)
  }

  /** Equips the machines, and runs the setup. */
  async prepare(): Promise<void> {
    const { guide, project, halting } = this
    const setup = (await statementsOf('setup', guide, project)).flat()
    const teardowns = await statementsOf('teardown', guide, project)
    await blaming(this.at, () => equip(this, guide, project))
    halting.signal.throwIfAborted()
    this.teardowns = teardowns.toReversed()
    if (!setup.length) return
    await this.setUp(setup).catch((error) => {
      throw new GuideError(this.faultsDuring('setup', error))
    })
  }

  /** Runs a statement with the presteps' values in it. Once the closing has begun, none starts. */
  run(shell: AnyShell, statement: Statement, onOutput?: (text: string) => void): Promise<Result> {
    const { delims, replacements = {} } = this.guide
    const fits: Fits = (shown, output) => {
      const lines = shown.lines.map((line) => replaceValues(line, new Map(Object.entries(replacements))))
      return fitsExpected({ ...shown, lines }, this.asCompared(output, statement), statement, this.contextOf(statement))
    }
    return runStatement(shell, withValues(statement, delims, this.variables), onOutput, this.halting.signal, fits)
  }

  /** Output as its page would be held to it. */
  asCompared(output: string, statement: Statement): string {
    return sanitise(this.redact(output), statement, this.contextOf(statement))
  }

  contextOf({ command }: Statement): RuleContext {
    return { functions: this.project, command, step: '', variables: this.variables }
  }

  /** What went wrong with a statement, fit to be shown, or nothing if it passed. */
  faultOf(
    result: Result,
    statement: Statement,
    terminal: string,
    wording = this.guide.wording,
  ): Diagnostic | undefined {
    this.caches.note(result)
    statement = asJudged(statement, result, () => this.machines.explanationOf(result.output, terminal))
    if (!problemOf(result, statement, wording)) return undefined
    return this.explained(statement, result.output, terminal, (output, isOfMachine) =>
      problemOf({ ...result, output }, statement, wording, isOfMachine)!,
    )
  }

  /** As `faultOf`, for a command inside a statement. */
  innerFaultOf(exit: InnerExit, printed: string, terminal: string): Diagnostic {
    const command = { ...exit.command, text: this.redact(exit.command.text) }
    const fault = this.explained(exit.statement, exit.job?.output || printed, terminal, (output, isOfMachine) =>
      innerProblem({ ...exit, command }, output, isOfMachine ? undefined : this.guide.wording),
    )
    return { ...fault, at: positionOf(exit, this.guide) }
  }

  detailOf(command: string, output: string): string {
    return `$ ${excerpt(this.redact(command))}\n${excerpt(this.redact(output))}`.trimEnd()
  }

  /** Presses Ctrl-C if a statement is still running. @returns the shell, if it can then take another. */
  async regained(name: string): Promise<Shell | undefined> {
    const shell = this.shells.get(name)
    return (await shell?.regain()) ? shell : undefined
  }

  /** Gives a terminal a new shell in place of the one it has. */
  async renew(name: string): Promise<Shell> {
    const shell = await this.spare(name)
    this.shells.set(name, shell)
    return shell
  }

  /** One more shell beside a terminal's own, as that one was before the first step. */
  spare(name: string): Promise<Shell> {
    return blaming(this.guide.terminals.find((each) => each.name === name)!.at, async () => {
      const shell = await Shell.open(await this.machines.of(name))
      if (name === this.first) await define(shell, this.definitions)
      return shell
    })
  }

  /** Runs one line of ours in each shell of a machine, both those that are open and those that will be. */
  async addToShells(machine: Machine, line: string): Promise<void> {
    if (!line) return
    machine.setup = [machine.setup, line].filter(Boolean).join('; ')
    for (const [name, shell] of this.shells)
      if ((await this.machines.of(name)) === machine) await runOwn(shell, line, this.halting.signal)
  }

  /** Runs the teardown and removes the machines, once however often it is called. @returns the teardown's faults. */
  close(closing: Closing): Promise<Diagnostic[]> {
    this.halting.abort(new MachineError('the run was stopped.'))
    this.caches.abandon()
    this.closing ??= this.remove(closing)
    return this.closing
  }

  /** A problem, with what the machine and the user's surroundings may have to do with it. */
  private explained(
    { at, command }: Statement,
    output: string,
    terminal: string,
    problemIn: (output: string, isOfMachine: boolean) => Problem,
  ): Diagnostic {
    const ofMachine = this.machines.explanationOf(output, terminal)
    // Secrets go before the text is quoted or cut, since half of one would not be found.
    const own = problemIn(this.redact(output), ofMachine !== undefined)
    const advice = [proxyAdvice(output, this.guide, this.project, this.variables), portAdvice(output, this.guide)]
    const remedy = installAdvice(command, output, this.guide) ?? ofMachine?.message
    const message = [own.message, remedy, ...advice].filter(Boolean).join(' ')
    return { ...(ofMachine ?? own), at, message, detail: this.detailOf(command, output) }
  }

  private async remove({ gently, idleShell }: Closing): Promise<Diagnostic[]> {
    const faults: Diagnostic[] = []
    for (const statements of this.teardowns) {
      try {
        await this.runStage('teardown', statements, (await idleShell()) ?? (await this.spare(this.first)))
      } catch (error) {
        faults.push(...this.faultsDuring('teardown', error))
      }
    }
    if (gently) await Promise.all([...this.shells.values()].map((shell) => shell.exit()))
    await this.machines.stop()
    return faults
  }

  /** Whatever went wrong in a stage, as faults that say so. */
  private faultsDuring(during: Stage, error: unknown): Diagnostic[] {
    const found: readonly Diagnostic[] =
      error instanceof GuideError ? error.diagnostics : [{ code: 'machine', at: this.at, message: messageOf(error) }]
    return found.map((each) => {
      const [message, brief] = [this.redact(each.message), this.redact(briefOf(each))]
      return { ...each, during, brief, message: `${during} failed: ${message}` }
    })
  }

  private async setUp(statements: readonly Statement[]): Promise<void> {
    const { signal } = this.halting
    const shell = await this.shell(this.first)
    const before = await definitionsIn(shell, signal)
    await this.runStage('setup', statements, shell)
    this.definitions = changesBetween(before, await definitionsIn(shell, signal))
  }

  /** The first failure ends it: after a failed `cd`, the next statement could do harm. */
  private async runStage(stage: Stage, statements: readonly Statement[], shell: AnyShell): Promise<void> {
    const { delims, wording } = this.guide
    // A teardown runs once the closing has begun, which stops all else.
    const signal = stage === 'setup' ? this.halting.signal : undefined
    for (const statement of statements) {
      const result = await runStatement(shell, withValues(statement, delims, this.variables), undefined, signal)
      const failure = this.faultOf(result, statement, this.first, stageWording(wording))
      if (failure) throw new GuideError([failure])
    }
  }
}
