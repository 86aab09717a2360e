import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import type { GuideRun } from '../../run/guide-run.js'
import type { Resuming } from '../../run/parked.js'
import type { Presteps } from '../../run/presteps/presteps.js'
import { skipsCache } from '../cache-key.js'
import type { Edits } from './edits.js'
import { firstDifference, keysOf, stepKeysOf } from './keys.js'
import type { Arrival, Parking } from './parking.js'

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
  /** The first guide to run. Where there are scenarios, it will be the first to run next time too. */
  private subject?: Guide
  private firstFailure = Infinity

  constructor(
    private readonly watching: Watching,
    private readonly context: Context,
  ) {}

  noteLoaded(guide: Guide): void {
    this.watching.edits.note(guide, this.context.isAskedAgain && !this.context.isAccepting)
  }

  /** A step that has failed is never taken as done, since what it needs may be mended outside the guide. */
  noteFailure(guide: Guide, index: number): void {
    const { subject } = this
    const nameOf = ({ chapter, name }: Guide): string => chapter?.chain ?? name
    if (subject && nameOf(guide) === nameOf(subject) && guide.scenario === subject.scenario)
      this.firstFailure = Math.min(this.firstFailure, index)
  }

  /** @param isFresh whether every step must run, and nothing of it be kept. */
  resumingFor(guide: Guide, isFresh: boolean): Resuming {
    const mayPark = this.watching.isOneGuide && !guide.settings.neverResumes && !isFresh
    if (mayPark) this.subject ??= guide
    return this.watching.parking.resumingFor(this.arrivalOf(guide, mayPark))
  }

  /** Leaves a run parked just before the step that is likely to be edited next, or that has failed. */
  prepareNext(wasInterrupted: boolean): void {
    const { subject: guide, firstFailure } = this
    const { parking, edits } = this.watching
    if (!guide) return
    const edited = edits.placeIn(guide)
    // Nothing comes before the first step, so after an edit of that one the end is the better place.
    const count = Math.min(edited || Infinity, firstFailure, guide.steps.length)
    const { keys } = parking
    const isOwn =
      keys?.scenario === guide.scenario && firstDifference(keys.steps, stepKeysOf(guide)) === keys.steps.length
    if (isOwn && keys.steps.length <= count) return
    if (edited === undefined || wasInterrupted || !count) {
      void parking.vacate()
      return
    }
    const start = { ...guide, steps: guide.steps.slice(0, count), checks: [] }
    parking.prepare(this.arrivalOf(start, true), (resuming) => this.context.start(start, resuming))
  }

  private arrivalOf(guide: Guide, mayPark: boolean): Arrival {
    const { project, presteps, isAskedAgain } = this.context
    // To go on with no step left to run is as good as the cache.
    const avoidsCache = project.cache === 'never' || skipsCache(guide.name)
    return {
      guide,
      root: project.root,
      keys: () => (mayPark ? keysOf(guide, project, presteps) : Promise.resolve(undefined)),
      mayResumeAfter: (count) => !isAskedAgain && (count < guide.steps.length || !avoidsCache),
    }
  }
}
