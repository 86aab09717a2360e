// What a trial could not judge becomes a known failure. What is out of date never does.
import { CAUSES } from '../../diagnostics/codes.js'
import type { Diagnostic } from '../../diagnostics/diagnostic.js'
import { canBeKnown } from '../../judge/known/causes.js'
import { type Failure, recordKnownFailures } from '../../judge/known/record.js'
import type { Project } from '../../model/project.js'
import type { Tried } from './trial.js'

/** What is no example, or is for another shell, has been skipped. Bad syntax in the rest is the page's own fault. */
function isSlip({ code }: Diagnostic): boolean {
  return code === 'shell-syntax' || code === 'include'
}

/** @returns how many blocks it has recorded. */
export async function recordUnjudged(tried: readonly Tried[], project: Project): Promise<number> {
  const guides = tried.flatMap(({ pages }) => pages.flatMap((page) => page.guides))
  const diagnoses = tried.flatMap((each) => each.diagnoses)
  const unreadable = guides.flatMap((guide) =>
    (guide.leftOut ?? []).flatMap((step) =>
      step.faults.length && canBeKnown(step.faults) && !step.faults.some(isSlip)
        ? { guide, step, cause: CAUSES[step.faults[0]!.code] }
        : [],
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
  const isSettled = (step: Failure['step']): boolean =>
    'faults' in step ? !step.faults.some(isSlip) : !unsettled.has(step)
  await recordKnownFailures(project, guides, failures, isSettled)
  return new Set(failures.map(({ step }) => JSON.stringify('at' in step ? step.at : step))).size
}
