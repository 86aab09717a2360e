import type { Statement } from '../../model/guide.js'
import { asSeen } from '../screen.js'
import type { InnerCommand } from './commands.js'
import { listedJobs } from './jobs.js'
import { type Spelling, withProbes } from './probes.js'
import { insideOf, type Site } from './sites.js'

/** A command inside a statement that ended with a code other than 0. Whether that is a failure is decided later. */
export interface InnerExit {
  readonly command: InnerCommand
  readonly exitCode: number
  /** The statement that has the command. For a job, that may be an earlier one. */
  readonly statement: Statement
  /** Whether another command was reading its output. */
  readonly isPiped: boolean
  /** Set for a job: what the terminal has shown since jobs began to run on it. */
  readonly job?: { readonly output: string }
}

interface Job {
  readonly site: Site
  readonly statement: Statement
  readonly started: number
}

const MOST_OVERHEARD_BYTES = 100_000

/** With these a guide would see the probes. */
const SEES_PROBES = /\bBASH_XTRACEFD\b|\btrap\b.*\bDEBUG\b|\bset\s+(-\w*v|-o\s+verbose)/

/** Follows the commands inside the statements of one shell, and the jobs that they leave in the background. */
export class Lookout {
  /** The sites of the statement that is running. A number is never used again, so a late report finds none. */
  private sites = new Map<number, Site>()
  private nextId = 0
  private statement?: Statement
  private kills = false
  private isSeen = false
  /** Those that have not ended, by their processes. */
  private readonly jobs = new Map<string, Job>()
  /** A loop may report one exit many times. */
  private readonly exits = new Map<string, InnerExit>()

  /** A job may print between statements, where nothing else keeps it. Past the limit none is kept. */
  private overheard: Buffer | undefined

  get hasJobs(): boolean {
    return this.jobs.size > 0
  }

  /** Whether there are jobs, or the statement that is running may start one. */
  get mayHaveJobs(): boolean {
    return this.hasJobs || [...this.sites.values()].some(({ kind }) => kind === 'job')
  }

  /** When the youngest job was started, on the clock of `performance`. */
  get lastStart(): number {
    return Math.max(-Infinity, ...[...this.jobs.values()].map(({ started }) => started))
  }

  /** The text to run for a command, which has probes in it if it is that of a `statement` to look into. */
  begin(command: string, statement: Statement | undefined, spelling: Spelling): string {
    this.isSeen ||= SEES_PROBES.test(command)
    const inside = statement && insideOf(command)
    const sites = (inside?.sites ?? []).filter(({ kind }) => kind === 'whole' || !this.isSeen)
    this.sites = new Map(sites.map((site) => [this.nextId++, site]))
    const { mayHaveJobs } = this
    for (const [id, { kind }] of this.sites) if (kind === 'wait' && !mayHaveJobs) this.sites.delete(id)
    if (!this.hasJobs) this.overheard = mayHaveJobs ? Buffer.alloc(0) : undefined
    this.statement = statement
    this.kills = inside?.kills ?? false
    return withProbes(command, this.sites, spelling)
  }

  overhear(data: Buffer): void {
    const { overheard } = this
    const hasRoom = overheard && overheard.length + data.length <= MOST_OVERHEARD_BYTES
    this.overheard = hasRoom ? Buffer.concat([overheard, data]) : undefined
  }

  /** @param report the number of a site, then the codes of its pipeline or the process of its job. */
  hear(report: string): void {
    const [id, ...values] = report.split(',').filter(Boolean)
    const site = this.sites.get(Number(id))
    if (!site) return
    const statement = this.statement!
    if (site.kind !== 'job') this.note(site, statement, values.map(Number))
    else if (!this.kills) this.jobs.set(values[0]!, { site, statement, started: performance.now() })
  }

  /** Is told that the shell has reached the statement. How a job ends from now on may be that statement's doing. */
  reach(): void {
    if (this.kills) this.jobs.clear()
  }

  /** @param isWhole whether the listing is the shell's own, and not that of a subshell. */
  hearOfJobs(listing: string, isWhole = false): void {
    const listed = new Map(listedJobs(listing).map((job) => [job.pid, job]))
    for (const [pid, { site, statement }] of this.jobs) {
      const job = listed.get(pid)
      if (job) this.note(site, statement, job.exitCodes)
      // A server that has crashed at the start of a pipe is reported once, though the rest of the pipe may live on.
      if (job ? job.hasEnded || job.exitCodes.some(Boolean) : isWhole) this.jobs.delete(pid)
    }
  }

  /** Is told of the statement's end. @returns what `take` does. */
  end(pipeStatus: readonly number[], jobs = ''): InnerExit[] {
    for (const site of this.sites.values()) if (site.kind === 'whole') this.note(site, this.statement!, pipeStatus)
    this.hearOfJobs(jobs, true)
    return this.take()
  }

  /** All that has been heard of since the last call. */
  take(): InnerExit[] {
    const exits = [...this.exits.values()]
    this.exits.clear()
    return exits
  }

  private note({ kind, commands }: Site, statement: Statement, exitCodes: readonly number[]): void {
    // After an alias, there is no telling which code is whose.
    if (exitCodes.length !== commands.length) return
    for (const [index, command] of commands.entries()) {
      const exitCode = exitCodes[index]!
      if (!command || !exitCode) continue
      const job = kind === 'job' ? { output: asSeen(this.overheard?.toString() ?? '') } : undefined
      const exit = { command, exitCode, statement, isPiped: index < commands.length - 1, job }
      this.exits.set(`${statement.at.line} ${command.offset} ${command.text.length} ${exitCode}`, exit)
    }
  }
}
