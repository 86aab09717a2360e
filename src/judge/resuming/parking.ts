// In watch mode, keeps one run alive between saves, so that the next need not carry out the same steps again.
import type { Diagnostic } from '../../diagnostics/diagnostic.js'
import { isCurrent } from '../../machine/host/own-command/observation.js'
import type { Guide } from '../../model/guide.js'
import type { GuideRun } from '../../run/guide-run.js'
import type { Parked, Resuming } from '../../run/parked.js'
import { stopOnSignal } from '../../run/signals.js'
import { type Keys, leadsTo } from './keys.js'

/** A run that is parked, or is on its way there in the background. */
interface Spot {
  /** Of the steps that it has carried out, or will have. */
  readonly keys: Keys
  /** It is nothing if the run has failed on its way. */
  readonly parked: Promise<Parked | undefined>
  readonly close: () => Promise<readonly Diagnostic[]>
  /** Stops guarding it, once it is closed or another run has it. */
  readonly release: () => void
}

export interface Arrival {
  readonly guide: Guide
  readonly root: string
  /** Gives the run's keys, unless it may neither go on from a parked run nor be parked. */
  readonly keys: () => Promise<Keys | undefined>
  /** Whether it may go on after this many steps. */
  readonly mayResumeAfter: (count: number) => boolean
}

/** A parked run's servers hold ports, and its presteps' values may expire. */
const LONGEST_MILLISECONDS = 10 * 60_000

/** The one place where a run can be parked. Whatever run is about to start, it takes that one over or has it closed. */
export class Parking {
  private spot?: Spot
  /** Runs pass here one at a time, so that none starts while the parked one is still being closed. */
  private queue: Promise<unknown> = Promise.resolve()
  private latest?: Arrival
  private isClosed = false

  /** @param onFaults gets those of a parked run's teardown, which no test is left to report. */
  constructor(
    private readonly onFaults: (faults: readonly Diagnostic[]) => void,
    private readonly patience = LONGEST_MILLISECONDS,
  ) {}

  /** What is parked, or soon will be. */
  get keys(): Keys | undefined {
    return this.spot?.keys
  }

  /** For a run that is about to start. */
  resumingFor(arrival: Arrival): Resuming {
    this.latest = arrival
    let keys: Keys | undefined
    return {
      take: () =>
        this.inTurn(async () => {
          keys = await arrival.keys()
          const parked = keys && (await this.usable(keys, arrival))
          if (parked) this.leave()
          else await this.clear()
          return parked
        }),
      // A run that has started since would find the ports taken.
      keep: (parked) => {
        if (!keys || this.latest !== arrival || this.isClosed) return false
        const done = { ...keys, steps: keys.steps.slice(0, parked.transcripts.length) }
        this.occupy(arrival, done, Promise.resolve(parked), () => parked.session.close(true))
        return true
      },
    }
  }

  /** Parks a fresh run of all the steps of a guide, in place of what is parked. It runs in the background. */
  prepare(arrival: Arrival, start: (resuming: Resuming) => GuideRun): void {
    this.latest = arrival
    void this.inTurn(async () => {
      await this.clear()
      const keys = await arrival.keys()
      if (!keys || this.latest !== arrival || this.isClosed) return
      let parked: Parked | undefined
      const keep = (given: Parked): boolean => {
        parked = given
        return true
      }
      const run = start({ take: () => Promise.resolve(undefined), keep })
      const close = async (): Promise<readonly Diagnostic[]> => {
        await run.stop()
        return parked ? parked.session.close(true) : run.teardownFaults
      }
      this.occupy(
        arrival,
        keys,
        run.finished.then(() => parked),
        close,
      )
    })
  }

  /** Closes what is parked. */
  vacate(): Promise<void> {
    return this.inTurn(() => this.clear())
  }

  /** Closes what is parked, and parks nothing again. It does not wait for a run that is on its way. */
  async close(): Promise<void> {
    this.isClosed = true
    await this.clear()
    await this.vacate()
  }

  private async usable(keys: Keys, { mayResumeAfter }: Arrival): Promise<Parked | undefined> {
    const { spot } = this
    if (!spot || !leadsTo(spot.keys, keys) || !mayResumeAfter(spot.keys.steps.length)) return undefined
    const parked = await spot.parked
    if (!parked || this.spot !== spot || !parked.session.isIntact) return undefined
    return !parked.observation || isCurrent(parked.observation.collect()) ? parked : undefined
  }

  private occupy({ guide, root }: Arrival, keys: Keys, parked: Spot['parked'], close: Spot['close']): void {
    const timer = setTimeout(() => void this.vacate(), this.patience).unref()
    const forgetSignals = stopOnSignal(guide, root, close)
    const release = (): void => {
      clearTimeout(timer)
      forgetSignals()
    }
    this.spot = { keys, parked, close, release }
  }

  private leave(): void {
    this.spot?.release()
    this.spot = undefined
  }

  private async clear(): Promise<void> {
    const { spot } = this
    this.spot = undefined
    const faults = (await spot?.close()) ?? []
    spot?.release()
    if (faults.length) this.onFaults(faults)
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work)
    this.queue = result.catch(() => {})
    return result
  }
}
