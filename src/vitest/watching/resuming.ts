import type { TestProject, TestSpecification, Vitest } from 'vitest/node'
import { Edits } from '../../judge/resuming/edits.js'
import { Parking } from '../../judge/resuming/parking.js'
import type { Watching } from '../../judge/resuming/resumer.js'
import { tell } from '../running/whole-project.js'
import type { Catalogue } from './catalogue.js'

/** Several `guides()` share one, so that a parked run gives way to the guides of each. */
const parkings = new WeakMap<Vitest['config'], Parking>()

/** What resuming needs to remember between the runs of one watch. */
export class WatchMemory {
  readonly parking: Parking
  private readonly edits = new Edits()
  private isOneGuide = false

  constructor(
    vitest: Vitest,
    private readonly catalogue: Catalogue,
  ) {
    this.parking = parkings.get(vitest.config) ?? new Parking((faults) => tell(vitest, faults))
    parkings.set(vitest.config, this.parking)
  }

  get watching(): Watching {
    return { parking: this.parking, edits: this.edits, isOneGuide: this.isOneGuide }
  }

  /** Call this at the start of each run. */
  noteSelected(specifications: readonly TestSpecification[], tests: TestProject): void {
    const names = specifications
      .filter(({ project }) => project.config.pool === tests.config.pool)
      .map(({ moduleId }) => (this.catalogue.has(moduleId) ? this.catalogue.foundSourceOf(moduleId).name : moduleId))
    this.isOneGuide = new Set(names).size === 1
  }
}
