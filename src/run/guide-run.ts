import { type Diagnostic, GuideError, messageOf, type Position } from '../diagnostics/diagnostic.js'
import { replaceValues } from '../files/replace-values.js'
import type { Observation, Usage } from '../machine/host/own-command/observation.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { rulesOf } from '../model/steps.js'
import { guarded, sanitise } from '../transcript/rules.js'
import type { Transcript } from '../transcript/transcript.js'
import type { CacheNotice } from './caches/caches.js'
import { merged, templatesFor, type Variables } from './environment.js'
import type { Outcome } from './outcome.js'
import type { Parked, Resuming } from './parked.js'
import type { Presteps } from './presteps/presteps.js'
import { LineFeed } from './progress.js'
import { checkSecrets, secretsOf } from './secrets.js'
import { Session } from './session.js'
import { stopOnSignal } from './signals.js'

export interface RunOptions {
  /** The index of the last step or check that is wanted. Checks are counted after the steps. */
  readonly until?: number
  /** Keep the real values of variables and of `RandomReplace` statements. Secrets are hidden all the same. */
  readonly raw?: boolean
  /** Gets the output of each step that has run for `after` milliseconds, a line at a time. */
  readonly progress?: { readonly after: number; readonly onLine: (step: string, line: string) => void }
  /** Follows what the project's own commands load. It serves one run. */
  readonly observation?: Observation
  readonly resuming?: Resuming
  /** Gets what the author is to know, though it fails nothing. */
  readonly onNotice?: (notice: CacheNotice) => void
}

/** One run of a guide, from its presteps to the removal of its machines. It starts when it is made. */
export class GuideRun {
  /** Resolves when nothing of the run is left. */
  readonly finished: Promise<void>
  /** The variables of each prestep, once they have run. */
  variables: readonly Variables[] = []
  /** The milliseconds that each step and check has taken. */
  readonly durations: number[] = []
  /** What went wrong in the teardown, once the run is finished or stopped. */
  teardownFaults: readonly Diagnostic[] = []
  /** How many of its first steps a parked run had carried out. */
  resumedSteps = 0
  /** What the project's own commands have used, once the run has finished. */
  usage?: Usage
  isStopped = false
  private readonly outcomes: Promise<Outcome>[]
  private readonly settle: ((outcome: Outcome) => void)[] = []
  private session?: Session
  /** Whether the session is no longer this run's to close. */
  private isHandedOn = false
  /** Whether a step has failed, though later ones have gone on. */
  private hasFailed = false
  private hasStarted = false

  constructor(
    readonly guide: Guide,
    private readonly project: Project,
    presteps: Presteps,
    private readonly options: RunOptions = {},
  ) {
    this.outcomes = [...guide.steps, ...guide.checks].map(() => new Promise((resolve) => this.settle.push(resolve)))
    const release = stopOnSignal(guide, project.root, () => this.stop().then(() => this.teardownFaults))
    this.finished = this.run(presteps).finally(release)
  }

  outcome(index: number): Promise<Outcome> {
    return this.outcomes[index]!
  }

  async stop(): Promise<void> {
    this.isStopped = true
    this.settleRest({ status: 'stopped' })
    await this.close(false)
  }

  /** The text without secrets and the presteps' values. */
  redact(text: string): string {
    return this.session?.redact(text) ?? replaceValues(text, secretsOf(this.guide))
  }

  private async close(gently: boolean): Promise<void> {
    if (this.session && !this.isHandedOn) this.teardownFaults = await this.session.close(gently)
  }

  private async run(presteps: Presteps): Promise<void> {
    const { steps, terminals } = this.guide
    const startedAt = performance.now()
    let observation = this.options.observation
    const transcripts: (Transcript | undefined)[] = []
    // Once a step has failed, or a check has run, the session is not as the steps left it.
    let isExact = false
    try {
      checkSecrets(this.guide, this.project)
      const parked = await this.options.resuming?.take()
      observation = parked?.observation ?? observation
      const session = await this.start(parked, presteps)
      if (!session) return
      this.hasStarted = true
      transcripts.push(...(parked?.transcripts ?? []))
      await this.runSteps(session, transcripts)
      const hasChecked = await this.runChecks(session)
      isExact = !this.hasFailed && !hasChecked
    } catch (error) {
      const index = transcripts.length
      this.settle[index]?.(this.failed(error, steps[index]?.at ?? terminals[0]!.at))
      this.settleRest({ status: 'blocked', by: index })
    } finally {
      this.settleRest({ status: 'stopped' })
      const { session, variables } = this
      const notices = this.isStopped ? [] : await session?.caches.save(performance.now() - startedAt)
      for (const notice of notices ?? []) this.options.onNotice?.(notice)
      if (session && isExact && !this.isStopped)
        this.isHandedOn =
          this.options.resuming?.keep({ session, variables, transcripts: transcripts as Transcript[], observation }) ??
          false
      await this.close(!this.isStopped)
      this.usage = this.isHandedOn ? observation?.collect() : observation?.usage
    }
  }

  /** There is no session for a run that has been stopped meanwhile. */
  private async start(parked: Parked | undefined, presteps: Presteps): Promise<Session | undefined> {
    if (parked) {
      this.variables = parked.variables
      this.session = parked.session
      this.resumedSteps = parked.transcripts.length
      this.isHandedOn = this.isStopped && this.options.resuming!.keep(parked)
      return this.isStopped ? undefined : parked.session
    }
    if (!this.isStopped) this.variables = await presteps.run(this.guide)
    if (this.isStopped) return undefined
    this.session = new Session(this.guide, this.project, merged(this.variables), this.options.observation)
    await this.session.open()
    return this.session
  }

  /** @param transcripts those that there are already. It grows by one place for each step, which a failure leaves empty. */
  private async runSteps(session: Session, transcripts: (Transcript | undefined)[]): Promise<void> {
    const { steps, continuesAfterFailure } = this.guide
    // A late step can name a value that an early one printed, so no output is final before the last such step.
    const lastRandom = steps.findLastIndex(
      (step) => step.kind === 'command' && step.statements.some((each) => each.randomReplace),
    )
    const last = Math.max(this.options.until ?? Infinity, lastRandom)
    let published = 0
    for (const [index, step] of steps.entries()) {
      if (index > last || this.isStopped) break
      try {
        const isLast = index === Math.min(last, steps.length - 1)
        if (index < this.resumedSteps) this.durations.push(0)
        else transcripts.push(await this.following(step.name, session, () => session.runStep(step, isLast)))
      } catch (error) {
        if (!(continuesAfterFailure || step.isKnownFailure) || this.isStopped) throw error
        this.settle[index]!(this.failed(error, step.at))
        this.hasFailed = true
        await session.recover()
        transcripts.push(undefined)
      }
      if (index < lastRandom) continue
      for (; published <= index; published++) {
        const transcript = transcripts[published]
        if (transcript) this.publish(published, transcript, session)
      }
    }
  }

  /** @returns whether any has run. */
  private async runChecks(session: Session): Promise<boolean> {
    const { steps, checks } = this.guide
    const wanted = checks.filter((_, index) => steps.length + index <= (this.options.until ?? Infinity))
    for (const [index, check] of wanted.entries()) {
      if (this.isStopped) break
      const outcome = await this.following(check.name, session, () => session.runCheck(check)).then(
        (): Outcome => ({ status: 'ran' }),
        (error) => this.failed(error, check.statement.at),
      )
      this.settle[steps.length + index]!(outcome)
    }
    return wanted.length > 0
  }

  private async following<T>(name: string, session: Session, work: () => Promise<T>): Promise<T> {
    const started = performance.now()
    const feed = this.feedFor(name, session)
    session.onOutput = feed && ((text) => feed.add(text))
    try {
      return await work()
    } finally {
      feed?.end()
      this.durations.push(performance.now() - started)
    }
  }

  private feedFor(name: string, session: Session): LineFeed | undefined {
    const { progress } = this.options
    if (!progress) return undefined
    const variables = this.options.raw ? [] : templatesFor(session.variables, this.guide.delims)
    return new LineFeed(
      progress.after,
      new Map([...session.shownPaths, ...variables, ...secretsOf(this.guide)]),
      (line) => progress.onLine(name, line),
    )
  }

  private publish(index: number, raw: Transcript, session: Session): void {
    const step = this.guide.steps[index]!
    const { variables, randomValues, shownPaths } = session
    const hidden = this.options.raw ? [] : [...randomValues, ...templatesFor(variables, this.guide.delims)]
    const values = new Map([...shownPaths, ...hidden, ...secretsOf(this.guide)])
    if (raw.kind === 'upload') {
      const transcript = { ...raw, before: raw.before && replaceValues(raw.before, values) }
      return this.settle[index]!({ status: 'ran', transcript })
    }
    try {
      const exchanges = raw.exchanges.map((exchange, at) => {
        const context = { functions: this.project, command: exchange.command, step: step.name, variables }
        return {
          ...exchange,
          output: guarded(step.at, () => sanitise(replaceValues(exchange.output, values), rulesOf(step)[at]!, context)),
        }
      })
      this.settle[index]!({ status: 'ran', transcript: { ...raw, exchanges } })
    } catch (error) {
      this.settle[index]!(this.failed(error, step.at))
    }
  }

  private failed(error: unknown, at: Position): Outcome {
    const unforeseen: Diagnostic = { code: 'broke-down', at, message: `the run broke down: ${messageOf(error)}` }
    const found = error instanceof GuideError ? error.diagnostics : [unforeseen]
    const when = this.hasStarted ? {} : ({ isOfStart: true } as const)
    const diagnostics = found.map((each) => ({ ...each, ...when, message: this.redact(each.message) }))
    return { status: 'failed', diagnostics }
  }

  /** An outcome is settled once, so this reaches only those that are still open. */
  private settleRest(outcome: Outcome): void {
    for (const settle of this.settle) settle(outcome)
  }
}
