import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import type { GuideRun } from '../../run/guide-run.js'
import type { Resuming } from '../../run/parked.js'
import type { Presteps } from '../../run/presteps/presteps.js'
import { skipsCache } from '../cache-key.js'
import type { Edits } from './edits.js'
import { isSameGuide, isSameVariant, keysOf, startsWith, stepKeysOf } from './keys.js'
import { type Arrival, MOST_PARKED, type Occupant, type Parking } from './parking.js'
import { sharesPorts, stepsToItself } from './sharing.js'

export interface Watching {
  readonly parking: Parking
  readonly edits: Edits
  /** Whether only one guide is to run. Only such a guide is parked. */
  readonly isOneGuide: boolean
}

interface Context {
  readonly project: Project
  readonly presteps: Presteps
  readonly isAskedAgain: boolean
  /** To accept new output is part of editing a step, so the place of the edit still holds. */
  readonly isAccepting: boolean
  readonly start: (guide: Guide, resuming: Resuming) => GuideRun
}

/** Decides, for the guides that one save runs in watch mode, which runs go on from a parked one, and what is left parked for the next. */
export class Resumer {
  /** The scenarios and languages that have run, in their order, which will be the same next time. */
  private readonly subjects: Guide[] = []
  /** For each scenario, the index of the first step that has failed. */
  private readonly failures = new Map<string | null, number>()

  constructor(
    private readonly watching: Watching,
    private readonly context: Context,
  ) {}

  noteLoaded(guide: Guide): void {
    this.watching.edits.note(guide, this.context.isAskedAgain && !this.context.isAccepting)
  }

  /** A step that has failed is never taken as done, since what it needs may be mended outside the guide. */
  noteFailure({ scenario }: Guide, index: number): void {
    this.failures.set(scenario, Math.min(this.failures.get(scenario) ?? Infinity, index))
  }

  /** @param isFresh whether every step must run, and nothing of it be kept. */
  resumingFor(guide: Guide, isFresh: boolean): Resuming {
    const arrival = this.arrivalOf(guide, isFresh)
    if (this.mayPark(guide) && !isFresh && !this.hasRun(guide)) this.subjects.push(guide)
    return this.watching.parking.resumingFor(arrival)
  }

  /** Leaves each run parked just before the step that is likely to be edited next, or that has failed. */
  prepareNext(wasInterrupted: boolean): void {
    const { parking, edits } = this.watching
    const starts = this.subjects.map((guide) => this.startOf(guide))
    const goesTooFar = ({ guide, keys }: Occupant): boolean =>
      starts.some((start) => isSameVariant(start, guide) && !startsWith(stepKeysOf(start), keys.steps))
    void parking.vacate(goesTooFar)
    if (wasInterrupted) return
    const wanted = starts.filter((start) => start.steps.length && edits.placeIn(start) !== undefined)
    const served = wanted.slice(0, MOST_PARKED)
    // The first to run may hold ports, so it is the last to be parked.
    const ordered = served.some(sharesPorts) ? [...served.slice(1), served[0]!] : served
    parking.prepare(
      ordered.map((start) => this.arrivalOf(start, false)),
      this.context.start,
    )
  }

  /** The guide with only the steps after which it is best parked. */
  private startOf(guide: Guide): Guide {
    // Nothing comes before the first step, so after an edit of that one the end is the better place.
    const edited = this.watching.edits.placeIn(guide) || Infinity
    // All but the first have to wait while others run.
    const harmless = guide === this.subjects[0] ? Infinity : stepsToItself(guide, this.context.project)
    const count = Math.min(edited, this.failures.get(guide.scenario) ?? Infinity, harmless)
    return { ...guide, steps: guide.steps.slice(0, count), checks: [] }
  }

  private mayPark(guide: Guide): boolean {
    return this.watching.isOneGuide && !guide.settings.neverResumes
  }

  private hasRun(guide: Guide): boolean {
    return this.subjects.some((subject) => isSameVariant(subject, guide))
  }

  private arrivalOf(guide: Guide, isFresh: boolean): Arrival {
    const { project, presteps, isAskedAgain } = this.context
    // To go on with no step left to run is as good as the cache.
    const avoidsCache = project.cache === 'never' || skipsCache(guide.name)
    return {
      guide,
      project,
      keys: () => (this.mayPark(guide) && !isFresh ? keysOf(guide, project, presteps) : Promise.resolve(undefined)),
      mayResumeAfter: (count) => !isAskedAgain && (count < guide.steps.length || !avoidsCache),
      spares: (other) =>
        this.mayPark(guide) &&
        isSameGuide(guide, other.guide) &&
        (other.guide.scenario === guide.scenario ||
          guide.scenarios.some(({ name }) => name === other.guide.scenario)) &&
        this.watching.edits.stillStartsWith(other.guide, other.keys.steps) &&
        (!isAskedAgain || this.hasRun(other.guide)),
    }
  }
}
