// What decides whether a run may go on from where another was parked.
import { gathering } from '../../diagnostics/diagnostic.js'
import { digest } from '../../files/store.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import type { Presteps } from '../../run/presteps/presteps.js'
import { behaviourOfStep, cacheInputs } from '../cache-key.js'

export interface Keys {
  /** Stands for all that is no step: which guide it is, its settings, inputs, images and presteps. */
  readonly surroundings: string
  readonly steps: readonly string[]
}

export function stepKeysOf({ steps }: Guide): string[] {
  return steps.map((step) => digest(behaviourOfStep(step)))
}

/** This must come before the run, which may change its inputs. There are none if the run is going to meet a fault. */
export async function keysOf(guide: Guide, project: Project, presteps: Presteps): Promise<Keys | undefined> {
  const inputs = await gathering([], cacheInputs({ ...guide, steps: [], checks: [] }, project, presteps))
  if (inputs === undefined) return undefined
  const { dir, name, scenario, chapter } = guide
  return {
    surroundings: digest(JSON.stringify([dir, chapter?.chain ?? name, scenario, inputs])),
    steps: stepKeysOf(guide),
  }
}

/** The index of the first step that is not the same in both lists. It is the length of the shorter if there is none. */
export function firstDifference(before: readonly string[], after: readonly string[]): number {
  const index = before.findIndex((key, at) => key !== after[at])
  return index < 0 ? before.length : index
}

export function leadsTo(parked: Keys, wanted: Keys): boolean {
  return parked.surroundings === wanted.surroundings && startsWith(wanted.steps, parked.steps)
}

export function startsWith(steps: readonly string[], start: readonly string[]): boolean {
  return firstDifference(start, steps) === start.length
}

/** Whether two are the same guide, in whichever scenario and language. Chapters that run as one count as one. */
export function isSameGuide(one: Guide, other: Guide): boolean {
  const nameOf = ({ chapter, pages, name }: Guide): string => (chapter ? pages[0]!.file : name)
  return one.dir === other.dir && nameOf(one) === nameOf(other)
}

/** Whether they are also in the same scenario and language. */
export function isSameVariant(one: Guide, other: Guide): boolean {
  return isSameGuide(one, other) && one.scenario === other.scenario && one.language === other.language
}
