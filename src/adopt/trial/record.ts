// What a trial could not judge becomes a known failure. What is out of date never does.
import { CAUSES } from '../../diagnostics/codes.js'
import { canBeKnown } from '../../judge/known/causes.js'
import { type Failure, recordKnownFailures } from '../../judge/known/record.js'
import type { Project } from '../../model/project.js'
import type { Tried } from './trial.js'

/** @returns how many blocks it has recorded. */
export async function recordUnjudged(tried: readonly Tried[], project: Project): Promise<number> {
  const guides = tried.flatMap(({ pages }) => pages.flatMap((page) => page.guides))
  const diagnoses = tried.flatMap((each) => each.diagnoses)
  const unreadable = guides.flatMap((guide) =>
    (guide.leftOut ?? []).flatMap((step) =>
      step.faults.length && canBeKnown(step.faults) ? { guide, step, cause: CAUSES[step.faults[0]!.code] } : [],
    ),
  )
  const failures: Failure[] = [
    ...diagnoses.flatMap(({ guide, step, cause }) => (cause ? { guide, step, cause } : [])),
    ...unreadable,
  ]
  // An entry that `baseline` has made for a block which is out of date stays.
  const unsettled = new Set<Failure['step']>(
    diagnoses.filter(({ kind, cause }) => kind !== 'passes' && !cause).map(({ step }) => step),
  )
  await recordKnownFailures(project, guides, failures, (step) => !unsettled.has(step))
  return new Set(failures.map(({ step }) => JSON.stringify('at' in step ? step.at : step))).size
}
