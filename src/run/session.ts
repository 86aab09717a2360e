import { type Diagnostic, fault, GuideError, type Problem } from '../diagnostics/diagnostic.js'
import type { Replacement } from '../files/replace-values.js'
import { withoutFinalNewline } from '../files/text.js'
import type { Observation } from '../machine/host/own-command/observation.js'
import type { Check, CommandStep, Guide, Statement, Step, UploadStep } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { hasShownOutput, startsAJob, whySkipped } from '../model/steps.js'
import { Carried } from '../page/carried.js'
import type { Shell } from '../shell/shell.js'
import { excerpt } from '../transcript/excerpt.js'
import type { Exchange, Transcript } from '../transcript/transcript.js'
import { Caches } from './caches/caches.js'
import type { Variables } from './environment.js'
import { makeFileFor, upload } from './files.js'
import { blaming } from './machines.js'
import { runBefore } from './preparation/before.js'
import { Servers } from './servers.js'
import type { Result } from './statement/attempt.js'
import { problemOf } from './statement/failure.js'
import { failureInside, innerExitsOf, isFailure, lookingInto } from './statement/inner-failure.js'
import { Terminals } from './terminals.js'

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
  readonly caches: Caches
  private readonly terminals: Terminals
  private readonly servers: Servers
  private readonly carried = new Carried()

  constructor(
    private readonly guide: Guide,
    project: Project,
    readonly variables: Variables,
    observation?: Observation,
  ) {
    this.caches = new Caches(guide, project, false)
    this.terminals = new Terminals(guide, project, variables, this.caches, observation)
    this.servers = new Servers(this.terminals, guide.wording)
  }

  get shownPaths(): Map<string, Replacement> {
    return this.terminals.shownPaths
  }

  /** Whether every shell and server is still there. */
  get isIntact(): boolean {
    return this.terminals.areOpen && this.servers.areRunning
  }

  get hasOnlyShells(): boolean {
    return this.terminals.machines.hasOnlyShells
  }

  redact(text: string): string {
    return this.terminals.redact(text)
  }

  async open(): Promise<void> {
    await Promise.all(this.guide.terminals.map(({ name }) => this.terminals.shell(name)))
    await this.terminals.prepare()
  }

  async runStep(step: Step, isLast = false): Promise<Transcript> {
    this.servers.check()
    // A client's failure is explained by its server's.
    const transcript = await blaming(step.at, () => this.carryOut(step)).finally(() => this.servers.check())
    if (isLast) await Promise.all([this.checkJobs(), this.servers.checkYoung()])
    return transcript
  }

  async runCheck({ name, statement }: Check): Promise<void> {
    const { terminals } = this
    const own = await terminals.shell(terminals.first)
    const shell = this.servers.in(terminals.first) || own.isBusy ? await terminals.spare(terminals.first) : own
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
    this.servers.forgetEnded()
    for (const { name } of this.guide.terminals)
      if (!this.servers.in(name) && !(await this.terminals.regained(name))) await this.terminals.renew(name)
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
    this.servers.forgetEnded()
    const shells = this.guide.terminals.map(async ({ name }) =>
      this.servers.in(name) ? undefined : this.terminals.regained(name),
    )
    return (await Promise.all(shells))[0]
  }

  private async carryOut(step: Step): Promise<Transcript> {
    const { terminals, servers } = this
    const shell = await terminals.shell(step.terminal)
    const server = servers.in(step.terminal)
    if (step.kind === 'interrupt') {
      const output = await servers.stop(server!, step.at, step.timeout, this.onOutput)
      return { kind: 'interrupt', exchanges: [{ command: '', output, exitCode: 0 }] }
    }
    const needsShell = step.kind === 'command' ? whySkipped(step) === undefined : step.before !== undefined
    if (server && needsShell) await servers.stop(server, step.at, server.statement.timeout, this.onOutput)
    await runBefore(step, shell, terminals, this.carried, this.guide)
    return step.kind === 'upload' ? this.upload(step, shell) : this.command(step, shell)
  }

  private async command(step: CommandStep, shell: Shell): Promise<Transcript> {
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
        this.noteCarried(statement, exchanges)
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
    return {
      kind: 'command',
      exchanges: exchanges.map((each) => ({ ...each, output: this.carried.back(each.output) })),
    }
  }

  private async statement(
    statement: Statement,
    step: CommandStep,
    shell: Shell,
  ): Promise<{ exchange: Exchange; result: Result }> {
    const { terminals, servers } = this
    const { terminal } = step
    const real = { ...this.carried.into(statement), looksInside: lookingInto(statement, this.guide) }
    await servers.makeWayFor(real)
    const madeFile = real.makesFile && (await makeFileFor(real, { terminals, terminal, place: await shell.place() }))
    const place = real.until === undefined || real.runsBeside ? undefined : await shell.place()
    const result = await (real.runsBeside
      ? servers.startBeside(real, terminal, shell, this.onOutput)
      : terminals.run(shell, real, this.onOutput))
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
    if (place && result.kind === 'serving')
      servers.add({ statement, terminal, shell, execution, recorded: output.length, place })
    this.noteRandomValue(statement, output)
    const exitCode = result.kind === 'done' ? result.exitCode : 0
    const exchange = { command: statement.command, output, exitCode, ...(innerFailure && { innerFailure }) }
    return { result, exchange: madeFile ? { ...exchange, madeFile } : exchange }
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
    const { terminal } = step
    const place = this.servers.in(terminal)?.place ?? (await shell.place())
    shell.expect(step.source)
    return upload(step, this.guide, { terminals: this.terminals, terminal, place })
  }

  private noteCarried(statement: Statement, exchanges: readonly Exchange[]): void {
    const { carriesFrom: shown } = statement
    if (!shown) return
    const output = exchanges.slice(-shown.count).map((each) => this.terminals.asCompared(each.output, statement))
    this.carried.learn(shown, output.join(''), statement, this.terminals.contextOf(statement))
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
