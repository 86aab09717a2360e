// In watch mode, keeps the runs of one guide alive between saves, so that the next need not carry out the same steps again.
import type { Diagnostic } from '../../diagnostics/diagnostic.js'
import { isCurrent } from '../../machine/host/own-command/observation.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import type { GuideRun } from '../../run/guide-run.js'
import type { Parked, Resuming } from '../../run/parked.js'
import { stopOnSignal } from '../../run/signals.js'
import { isSameVariant, type Keys, leadsTo } from './keys.js'
import { keepsToItself, sharesPorts, stepsToItself } from './sharing.js'

/** A run that is parked, or is on its way there in the background. */
export interface Occupant {
  readonly guide: Guide
  /** Of the steps that it has carried out, or will have. */
  readonly keys: Keys
}

interface Spot extends Occupant {
  /** It is nothing if the run has failed on its way. */
  readonly parked: Promise<Parked | undefined>
  /** Whether another run may go on beside it. To tell, it may have to reach its place first. */
  readonly allowsOthers: () => Promise<boolean>
  readonly close: () => Promise<readonly Diagnostic[]>
  /** Stops guarding it, once it is closed or another run has it. */
  readonly release: () => void
}

export interface Arrival {
  readonly guide: Guide
  readonly project: Project
  /** Gives the run's keys, unless it may neither go on from a parked run nor be parked. */
  readonly keys: () => Promise<Keys | undefined>
  /** Whether it may go on after this many steps. */
  readonly mayResumeAfter: (count: number) => boolean
  /** Whether a run of another scenario or language is still of use. */
  readonly spares: (other: Occupant) => boolean
}

/** A parked run's servers hold ports, and its presteps' values may expire. */
const LONGEST_MILLISECONDS = 10 * 60_000
/** As many as a page can have scenarios. */
export const MOST_PARKED = 16

/**
 * Has a spot for each scenario and language of one guide. A run that is about to start takes one over if it can, and has
 * all others closed but those that keep to themselves.
 */
export class Parking {
  private readonly spots = new Set<Spot>()
  /** Runs pass here one at a time, so that none starts while a parked one is still being closed. */
  private queue: Promise<unknown> = Promise.resolve()
  /** Resolves when the runs in the background are all parked, or called off. */
  prepared: Promise<void> = Promise.resolve()
  private latest?: Arrival
  private isClosed = false

  /** @param onFaults gets those of a parked run's teardown, which no test is left to report. */
  constructor(
    private readonly onFaults: (faults: readonly Diagnostic[]) => void,
    private readonly patience = LONGEST_MILLISECONDS,
  ) {}

  /** For a run that is about to start. */
  resumingFor(arrival: Arrival): Resuming {
    const { guide, project } = (this.latest = arrival)
    let keys: Keys | undefined
    return {
      take: () =>
        this.inTurn(async () => {
          keys = await arrival.keys()
          const spot = keys && this.spotLeadingTo(keys, arrival)
          await this.makeWayFor(arrival, spot)
          return spot && this.takeOver(spot)
        }),
      keep: (parked) => {
        if (!keys || this.isClosed || this.spots.size >= MOST_PARKED || this.has(guide)) return false
        const done = { ...keys, steps: keys.steps.slice(0, parked.transcripts.length) }
        const allowsOthers = (): boolean => keepsToItself(guide, project, parked)
        // A run that has started since has not had the chance to close this one.
        if (this.latest !== arrival && !(this.latest?.spares({ guide, keys: done }) && allowsOthers())) return false
        this.occupy(arrival, {
          keys: done,
          parked: Promise.resolve(parked),
          allowsOthers: () => Promise.resolve(allowsOthers()),
          close: () => parked.session.close(true),
        })
        return true
      },
    }
  }

  /**
   * Parks a fresh run of all the steps of each guide that has no spot. They run in the background, one after another, and a
   * run that arrives calls off those that have not begun.
   */
  prepare(arrivals: readonly Arrival[], start: (guide: Guide, resuming: Resuming) => GuideRun): void {
    if (!arrivals.length) return
    this.latest = arrivals[0]
    const isCalledOff = (): boolean => this.latest !== arrivals[0] || this.isClosed
    const begin = async (arrival: Arrival): Promise<Spot | undefined> => {
      if (isCalledOff() || this.has(arrival.guide)) return undefined
      await this.makeWayFor(arrival)
      const keys = await arrival.keys()
      if (!keys || isCalledOff() || this.spots.size >= MOST_PARKED) return undefined
      return this.send(arrival, keys, (resuming) => start(arrival.guide, resuming))
    }
    const beginEach = async (): Promise<void> => {
      for (const arrival of arrivals) {
        const spot = await this.inTurn(() => begin(arrival))
        await spot?.parked
      }
    }
    this.prepared = beginEach()
  }

  /** Closes what is parked, or only the runs that `isMeant` picks. */
  vacate(isMeant: (occupant: Occupant) => boolean = () => true): Promise<void> {
    return this.inTurn(() => this.clear([...this.spots].filter(isMeant)))
  }

  /** Closes what is parked, and parks nothing again. It does not wait for a run that is on its way. */
  async close(): Promise<void> {
    this.isClosed = true
    await this.clear([...this.spots])
    await this.vacate()
  }

  private has(guide: Guide): boolean {
    return [...this.spots].some((spot) => isSameVariant(spot.guide, guide))
  }

  /** Languages that share a run may have parked it under the name of either. */
  private spotLeadingTo(keys: Keys, { guide, mayResumeAfter }: Arrival): Spot | undefined {
    const found = [...this.spots].filter((spot) => leadsTo(spot.keys, keys) && mayResumeAfter(spot.keys.steps.length))
    return found.find((spot) => isSameVariant(spot.guide, guide)) ?? found[0]
  }

  private async makeWayFor({ guide, spares }: Arrival, wanted?: Spot): Promise<void> {
    const others = (): Spot[] => [...this.spots].filter((spot) => spot !== wanted)
    await this.clear(others().filter((spot) => isSameVariant(spot.guide, guide) || !spares(spot)))
    for (const spot of others()) if (!(await spot.allowsOthers())) await this.clear([spot])
  }

  /** A run that is no longer as it was parked is closed instead. */
  private async takeOver(spot: Spot): Promise<Parked | undefined> {
    const parked = await spot.parked
    const isUsable = parked?.session.isIntact && (!parked.observation || isCurrent(parked.observation.collect()))
    if (isUsable && this.spots.delete(spot)) {
      spot.release()
      return parked
    }
    await this.clear([spot])
    return undefined
  }

  /** Starts a run that is on its way to a spot. */
  private send(arrival: Arrival, keys: Keys, start: (resuming: Resuming) => GuideRun): Spot {
    const { guide, project } = arrival
    let parked: Parked | undefined
    const keep = (given: Parked): boolean => {
      parked = given
      return true
    }
    const run = start({ take: () => Promise.resolve(undefined), keep })
    return this.occupy(arrival, {
      keys,
      parked: run.finished.then(() => parked),
      async allowsOthers() {
        if (stepsToItself(guide, project) < guide.steps.length) return false
        if (!sharesPorts(guide)) return true
        // Any step may use a port while it runs.
        await run.finished
        return parked !== undefined && keepsToItself(guide, project, parked)
      },
      async close() {
        await run.stop()
        return parked ? parked.session.close(true) : run.teardownFaults
      },
    })
  }

  private occupy({ guide, project }: Arrival, given: Omit<Spot, 'guide' | 'release'>): Spot {
    const timer = setTimeout(() => void this.vacate((each) => each === spot), this.patience).unref()
    const forgetSignals = stopOnSignal(guide, project.root, given.close)
    const release = (): void => {
      clearTimeout(timer)
      forgetSignals()
    }
    const spot: Spot = { ...given, guide, release }
    this.spots.add(spot)
    return spot
  }

  private async clear(spots: readonly Spot[]): Promise<void> {
    const closeOne = async (spot: Spot): Promise<void> => {
      if (!this.spots.delete(spot)) return
      const faults = await spot.close()
      spot.release()
      if (faults.length) this.onFaults(faults)
    }
    await Promise.all(spots.map(closeOne))
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work)
    this.queue = result.catch(() => {})
    return result
  }
}
