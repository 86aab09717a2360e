import { type Diagnostic, fault, GuideError, type Problem } from '../diagnostics/diagnostic.js'
import type { Replacement } from '../files/replace-values.js'
import { textIn, withFinalNewline, withoutFinalNewline } from '../files/text.js'
import type { Observation } from '../machine/host/own-command/observation.js'
import type { Place } from '../machine/machine.js'
import type { Check, CommandStep, Guide, InterruptStep, Statement, Step, UploadStep } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { hasShownOutput, startsAJob, whySkipped } from '../model/steps.js'
import type { Execution } from '../shell/execution.js'
import type { Shell } from '../shell/shell.js'
import { excerpt } from '../transcript/excerpt.js'
import type { Exchange, Transcript } from '../transcript/transcript.js'
import type { Variables } from './environment.js'
import { fileWriteOf } from './file-write.js'
import { blaming } from './machines.js'
import type { Result } from './statement/attempt.js'
import { problemOf } from './statement/failure.js'
import { failureInside, innerExitsOf, isFailure, lookingInto } from './statement/inner-failure.js'
import { interrupt } from './statement/statement.js'
import { Terminals } from './terminals.js'

interface Server {
  readonly statement: Statement
  readonly execution: Execution
  /** How much of its output its own step recorded. */
  readonly recorded: number
  /** Where its shell stood, which cannot be asked while it runs. */
  readonly place: Place
}

/** Whether the line of a statement has turned out to be output of the last one that ran. */
export function wasPrinted({ unlessPrinted }: Statement, lastOutput = ''): boolean {
  if (!unlessPrinted) return false
  const lines = `\n${lastOutput}\n`
  return [' ', '\n'].some((after) => lines.includes(`\n${unlessPrinted.prompt}${after}`))
}

/** Carries out the steps of one run. Its transcripts are raw: they hold real values, and are not yet sanitised. */
export class Session {
  /** The values that `RandomReplace` statements have printed, each with its replacement. */
  readonly randomValues = new Map<string, string>()
  onOutput?: (text: string) => void
  private readonly terminals: Terminals
  private readonly servers = new Map<string, Server>()

  constructor(
    private readonly guide: Guide,
    project: Project,
    readonly variables: Variables,
    observation?: Observation,
  ) {
    this.terminals = new Terminals(guide, project, variables, observation)
  }

  get shownPaths(): Map<string, Replacement> {
    return this.terminals.machines.shownPaths
  }

  /** Whether every shell and server is still there. */
  get isIntact(): boolean {
    return this.terminals.areOpen && [...this.servers.values()].every(({ execution }) => !execution.ending)
  }

  redact(text: string): string {
    return this.terminals.redact(text)
  }

  async open(): Promise<void> {
    await Promise.all(this.guide.terminals.map(({ name }) => this.terminals.shell(name)))
    await this.terminals.prepare()
  }

  async runStep(step: Step, isLast = false): Promise<Transcript> {
    this.checkServers()
    // A client's failure is explained by its server's.
    const transcript = await blaming(step.at, () => this.carryOut(step)).finally(() => this.checkServers())
    if (isLast) await this.checkJobs()
    return transcript
  }

  async runCheck({ name, statement }: Check): Promise<void> {
    const { terminals } = this
    const own = await terminals.shell(terminals.first)
    const shell = this.servers.has(terminals.first) || own.isBusy ? await terminals.spare(terminals.first) : own
    const result = await terminals.run(shell, { ...statement, exitCodes: 'any' }, this.onOutput)
    const problem: Problem | undefined =
      result.kind === 'done' && result.exitCode
        ? { code: 'exit-code', message: `exit code ${result.exitCode}. Mend the steps so that it holds.` }
        : problemOf(result, statement, this.guide.wording)
    if (!problem) return
    const detail = excerpt(this.redact(result.output))
    throw fault(problem.code, statement.at, `the check "${name}" failed: ${problem.message}`, detail)
  }

  /** Makes every terminal ready for more steps after a failure, with a new shell if need be. */
  async recover(): Promise<void> {
    for (const { name } of this.guide.terminals) {
      if (this.servers.get(name)?.execution.ending) this.servers.delete(name)
      if (!this.servers.has(name) && !(await this.terminals.regained(name))) await this.terminals.renew(name)
    }
  }

  /**
   * @param gently whether shells may first exit by themselves.
   * @returns the faults of the teardown.
   */
  close(gently: boolean): Promise<Diagnostic[]> {
    return this.terminals.close({ gently, idleShell: () => this.interruptSteps() })
  }

  /** Servers go on, since the teardown may talk to them. @returns the first terminal's shell, if it is then idle. */
  private async interruptSteps(): Promise<Shell | undefined> {
    const isServing = (name: string): boolean => this.servers.has(name) && !this.servers.get(name)!.execution.ending
    const shells = this.guide.terminals.map(async ({ name }) =>
      isServing(name) ? undefined : this.terminals.regained(name),
    )
    return (await Promise.all(shells))[0]
  }

  private async carryOut(step: Step): Promise<Transcript> {
    const shell = await this.terminals.shell(step.terminal)
    if (step.kind === 'upload') return this.upload(step, shell)
    return step.kind === 'command' ? this.command(step, shell) : this.interrupt(step, shell)
  }

  private async command(step: CommandStep, shell: Shell): Promise<Transcript> {
    const server = this.servers.get(step.terminal)
    if (server && whySkipped(step) === undefined)
      await this.interrupt({ ...step, timeout: server.statement.timeout }, shell)
    const exchanges: Exchange[] = []
    const exitCodes: number[] = []
    for (const statement of step.statements) {
      const unrun = { command: statement.command, output: '', exitCode: 0 }
      if (statement.skipped !== undefined) exchanges.push(unrun)
      else if (wasPrinted(statement, exchanges.findLast((each) => !each.wasPrinted)?.output))
        exchanges.push({ ...unrun, wasPrinted: true })
      else {
        const { exchange, result } = await this.statement(statement, step, shell)
        exchanges.push(exchange)
        exitCodes.push(exchange.exitCode, ...innerExitsOf(result).map(({ exitCode }) => exitCode))
      }
    }
    const required = [step.requiredExitCode ?? [], step.otherExitCodes ?? []].flat()
    // A job may yet end with the code.
    const isOpen = shell.hasJobs && step.statements.some(({ command }) => startsAJob(command))
    if (required.length && !isOpen && !exitCodes.some((exitCode) => required.includes(exitCode)))
      throw fault(
        'exit-code',
        step.at,
        `the fence has exit=${required.join()}, but every statement had exit code 0. Mend it, or remove the option.`,
      )
    return { kind: 'command', exchanges }
  }

  private async statement(
    statement: Statement,
    step: CommandStep,
    shell: Shell,
  ): Promise<{ exchange: Exchange; result: Result }> {
    const { terminals } = this
    const looksInside = lookingInto(statement, this.guide)
    const place = statement.until === undefined ? undefined : await shell.place()
    const result = await terminals.run(shell, { ...statement, looksInside }, this.onOutput)
    const { execution, output } = result
    const failure = terminals.faultOf(result, statement, step.terminal)
    if (failure && step.shows && result.kind === 'done')
      throw fault(
        'missing-file',
        statement.at,
        `cannot show ${step.shows.path}: ${output.trim().split(': ').at(-1)}. Check the path, which is relative to the shell's folder.`,
      )
    const exit = failureInside(result)
    const innerFailure = exit && { fault: terminals.innerFaultOf(exit, output, step.terminal), isOfJob: !!exit.job }
    // What has failed first explains the rest. Whether shown output tells of it is for the page's check to say.
    if (innerFailure && (failure || !output.trim() || !hasShownOutput(statement, step)))
      throw new GuideError([innerFailure.fault])
    if (failure) throw new GuideError([failure])
    if (place) this.servers.set(step.terminal, { statement, execution, recorded: output.length, place })
    this.noteRandomValue(statement, output)
    const exitCode = result.kind === 'done' ? result.exitCode : 0
    return { result, exchange: { command: statement.command, output, exitCode, ...(innerFailure && { innerFailure }) } }
  }

  /** No statement is left to notice that a job has failed. */
  private async checkJobs(): Promise<void> {
    for (const { name } of this.guide.terminals) {
      const exits = await (await this.terminals.shell(name)).exitsOfYoungJobs()
      const exit = exits.find((each) => isFailure(each, ''))
      if (exit) throw new GuideError([this.terminals.innerFaultOf(exit, '', name)])
    }
  }

  private async upload(step: UploadStep, shell: Shell): Promise<Transcript> {
    const machine = await this.terminals.machines.of(step.terminal)
    const place = this.servers.get(step.terminal)?.place ?? (await shell.place())
    const write = fileWriteOf(step, this.guide, this.variables)
    shell.expect(step.source)
    const before = await blaming(step.at, () => machine.writeFile(write, place), `cannot upload to ${step.target}: `)
    return {
      kind: 'upload',
      target: step.target,
      before: step.recordsBefore ? ((before && textIn(before)) ?? '') : undefined,
    }
  }

  private async interrupt(step: Pick<InterruptStep, 'terminal' | 'timeout' | 'at'>, shell: Shell): Promise<Transcript> {
    const { statement, execution, recorded } = this.servers.get(step.terminal)!
    this.servers.delete(step.terminal)
    execution.onOutput = this.onOutput
    const result = await interrupt(shell, execution, step.timeout)
    if (result.kind === 'done')
      return {
        kind: 'interrupt',
        exchanges: [{ command: '', output: withFinalNewline(result.output.slice(recorded)), exitCode: 0 }],
      }
    const stillRunning = `timed out: the statement was still running ${step.timeout / 1000} s after Ctrl-C. Make it stop on SIGINT, or raise Timeout.`
    const { code, message }: Problem =
      result.kind === 'timeout'
        ? { code: 'timeout', message: stillRunning }
        : problemOf(result, statement, this.guide.wording)!
    throw fault(code, step.at, message, this.terminals.detailOf(statement.command, result.output))
  }

  private checkServers(): void {
    for (const [terminal, { statement, execution }] of this.servers) {
      const { ending } = execution
      if (!ending) continue
      const result = { ...ending, execution, output: execution.output() }
      throw new GuideError([this.terminals.faultOf(result, statement, terminal)!])
    }
  }

  private noteRandomValue({ randomReplace, command, at }: Statement, output: string): void {
    if (!randomReplace) return
    const value = randomReplace.trim ? withoutFinalNewline(output) : output
    const other = this.randomValues.get(value)
    if (value && other !== undefined && other !== randomReplace.text)
      throw fault(
        'script',
        at,
        `this output already has the RandomReplace "${other}". Give one value one replacement.`,
        this.terminals.detailOf(command, output),
      )
    this.randomValues.set(value, randomReplace.text)
  }
}
