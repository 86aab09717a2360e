import { fault, type GuideError, type Position } from '../files/diagnostic.js'
import { replaceValues } from '../files/replace-values.js'
import { textIn, withFinalNewline, withoutFinalNewline } from '../files/text.js'
import type { FileWrite, Place } from '../machine/machine.js'
import type { Check, CommandStep, Guide, InterruptStep, Statement, Step, UploadStep } from '../model/guide.js'
import type { Project } from '../model/project.js'
import type { Execution } from '../shell/execution.js'
import { Shell } from '../shell/shell.js'
import { excerpt } from '../transcript/excerpt.js'
import type { Exchange, Transcript } from '../transcript/transcript.js'
import { fillIn, templatesFor, type Variables } from './environment.js'
import { failureOf } from './failure.js'
import { blaming, Machines } from './machines.js'
import { interrupt, runStatement } from './statement.js'

interface Server {
  readonly statement: Statement
  readonly execution: Execution
  /** How much of its output its own step recorded. */
  readonly recorded: number
  /** Where its shell stood, which cannot be asked while it runs. */
  readonly place: Place
}

export function fileWriteOf(step: UploadStep, guide: Guide, variables: Variables): FileWrite {
  const fill = (text: string): string => fillIn(text, guide.delims, variables)
  const bytes = step.bytes === undefined ? Buffer.from(`${step.source}\n`) : Buffer.from(step.bytes, 'base64')
  // Latin-1 gives each byte a character of its own, so all that is not a template comes through unchanged.
  const latin1 = (text: string): string => Buffer.from(text).toString('latin1')
  const values = Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, latin1(value)]))
  const content = Buffer.from(
    fillIn(bytes.toString('latin1'), [latin1(guide.delims[0]), latin1(guide.delims[1])], values),
    'latin1',
  )
  return { target: fill(step.target), content, mode: step.mode, readsBefore: step.recordsBefore }
}

/** Whether the line of a statement has turned out to be output of the last one that ran. */
function wasPrinted({ unlessPrinted }: Statement, before: readonly Exchange[]): boolean {
  if (!unlessPrinted) return false
  const lines = `\n${before.findLast(({ wasPrinted }) => !wasPrinted)?.output}\n`
  return [' ', '\n'].some((after) => lines.includes(`\n${unlessPrinted.prompt}${after}`))
}

/** The live terminals of one run. Its transcripts are raw: they hold real values, and are not yet sanitised. */
export class Session {
  /** The values that `RandomReplace` statements have printed, each with its replacement. */
  readonly randomValues = new Map<string, string>()
  onOutput?: (text: string) => void
  private readonly machines: Machines
  private readonly shells = new Map<string, Shell>()
  private readonly servers = new Map<string, Server>()

  constructor(
    private readonly guide: Guide,
    project: Project,
    readonly variables: Variables,
  ) {
    this.machines = new Machines(guide, project, variables)
  }

  get shownPaths(): Map<string, string> {
    return this.machines.shownPaths
  }

  /** The text without the presteps' values, which are secret, and without the host's paths. */
  redact(text: string): string {
    return replaceValues(text, new Map([...this.shownPaths, ...templatesFor(this.variables, this.guide.delims)]))
  }

  async open(): Promise<void> {
    const open = async (name: string): Promise<void> => {
      this.shells.set(name, await Shell.open(await this.machines.of(name)))
    }
    await Promise.all(this.guide.terminals.map(({ name, at }) => blaming(at, () => open(name))))
  }

  async runStep(step: Step): Promise<Transcript> {
    this.checkServers()
    // A client's failure is explained by its server's.
    return blaming(step.at, () => this.carryOut(step)).finally(() => this.checkServers())
  }

  async runCheck({ name, statement }: Check): Promise<void> {
    const terminal = this.guide.terminals[0]!.name
    const idle = this.servers.has(terminal) ? undefined : this.shells.get(terminal)
    const shell =
      idle && !idle.isBusy
        ? idle
        : await blaming(statement.at, async () => Shell.open(await this.machines.of(terminal)))
    const command = fillIn(statement.command, this.guide.delims, this.variables)
    const result = await runStatement(shell, { ...statement, command, exitCodes: 'any' }, this.onOutput)
    const failure =
      result.kind === 'done' && result.exitCode
        ? `exit code ${result.exitCode}. Mend the steps so that it holds.`
        : failureOf(result, statement, this.guide.wording)
    if (failure)
      throw fault(statement.at, `the check "${name}" failed: ${failure}`, excerpt(this.redact(result.output)))
  }

  /** Makes every terminal ready for more steps after a failure, with a new shell if need be. */
  async recover(): Promise<void> {
    for (const { name, at } of this.guide.terminals) {
      if (this.servers.get(name)?.execution.ending) this.servers.delete(name)
      if (this.servers.has(name) || (await this.shells.get(name)!.regain())) continue
      this.shells.set(name, await blaming(at, async () => Shell.open(await this.machines.of(name))))
    }
  }

  /** @param gently whether shells may first exit by themselves. */
  async close(gently: boolean): Promise<void> {
    if (gently) await Promise.all([...this.shells.values()].map((shell) => shell.exit()))
    await this.machines.stop()
  }

  private carryOut(step: Step): Promise<Transcript> {
    const shell = this.shells.get(step.terminal)!
    if (step.kind === 'upload') return this.upload(step, shell)
    return step.kind === 'command' ? this.command(step, shell) : this.interrupt(step, shell)
  }

  private async command(step: CommandStep, shell: Shell): Promise<Transcript> {
    const server = this.servers.get(step.terminal)
    if (server) await this.interrupt({ ...step, timeout: server.statement.timeout }, shell)
    const exchanges: Exchange[] = []
    for (const statement of step.statements) {
      if (wasPrinted(statement, exchanges)) {
        exchanges.push({ command: statement.command, output: '', exitCode: 0, wasPrinted: true })
        continue
      }
      const place = statement.until === undefined ? undefined : await shell.place()
      const result = await runStatement(shell, this.withValues(statement), this.onOutput)
      const { execution, output } = result
      const failure = failureOf(result, statement, this.guide.wording)
      if (failure)
        throw this.failure(
          statement.at,
          this.machines.explained(failure, output, step.terminal),
          statement.command,
          output,
        )
      if (place) this.servers.set(step.terminal, { statement, execution, recorded: output.length, place })
      this.noteRandomValue(statement, output)
      exchanges.push({ command: statement.command, output, exitCode: result.kind === 'done' ? result.exitCode : 0 })
    }
    const required = [step.requiredExitCode ?? [], step.otherExitCodes ?? []].flat()
    if (required.length && !exchanges.some(({ exitCode }) => required.includes(exitCode)))
      throw fault(
        step.at,
        `the fence has exit=${required.join()}, but every statement had exit code 0. Mend it, or remove the option.`,
      )
    return { kind: 'command', exchanges }
  }

  private async upload(step: UploadStep, shell: Shell): Promise<Transcript> {
    const machine = await this.machines.of(step.terminal)
    const place = this.servers.get(step.terminal)?.place ?? (await shell.place())
    const write = fileWriteOf(step, this.guide, this.variables)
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
    const failure =
      result.kind === 'timeout'
        ? `timed out: the statement was still running ${step.timeout / 1000} s after Ctrl-C. Make it stop on SIGINT, or raise Timeout.`
        : failureOf(result, statement, this.guide.wording)!
    throw this.failure(step.at, failure, statement.command, result.output)
  }

  private checkServers(): void {
    for (const { statement, execution } of this.servers.values()) {
      const { ending } = execution
      if (!ending) continue
      const output = execution.output()
      throw this.failure(
        statement.at,
        failureOf({ ...ending, execution, output }, statement, this.guide.wording)!,
        statement.command,
        output,
      )
    }
  }

  private noteRandomValue({ randomReplace, command, at }: Statement, output: string): void {
    if (!randomReplace) return
    const value = randomReplace.trim ? withoutFinalNewline(output) : output
    const other = this.randomValues.get(value)
    if (value && other !== undefined && other !== randomReplace.text)
      throw this.failure(
        at,
        `this output already has the RandomReplace "${other}". Give one value one replacement.`,
        command,
        output,
      )
    this.randomValues.set(value, randomReplace.text)
  }

  private withValues(statement: Statement): Statement {
    const fill = (text: string): string => fillIn(text, this.guide.delims, this.variables)
    const { command, input } = statement
    const typed =
      typeof input === 'string' ? fill(input) : input?.map(({ prompt, send }) => ({ prompt, send: fill(send) }))
    return { ...statement, command: fill(command), input: typed }
  }

  private failure(at: Position, message: string, command: string, output: string): GuideError {
    // Secrets go before the text is cut, since half of one would not be found.
    return fault(at, message, `$ ${excerpt(command)}\n${excerpt(this.redact(output))}`.trimEnd())
  }
}
