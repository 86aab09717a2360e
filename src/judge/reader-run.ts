// A step that readers never see must not be something that they need.
import { escapeRegExp } from '../files/text.js'
import type { Guide, Step } from '../model/guide.js'
import { rulesOf } from '../model/steps.js'
import { pairsOf } from '../page/pairs.js'
import type { GuideRun } from '../run/guide-run.js'
import { comparable, guarded, isEqualOutput, type JudgeContext } from '../transcript/rules.js'
import { writeTranscript } from '../transcript/text.js'
import { exchangesOf, type Transcript } from '../transcript/transcript.js'
import { STOPPED, type Verdict } from '../transcript/verdict.js'
import { matchesPieces } from '../transcript/wildcards.js'

const WITHOUT = 'without the steps that readers never see'
const REMEDY = 'Show the step that it depends on, or make it independent.'

export function hasHiddenSteps({ steps }: Guide): boolean {
  return steps.some(({ shownAt }) => shownAt) && steps.some(({ shownAt }) => !shownAt)
}

/** The guide as a reader follows it. */
export function visibleGuide(guide: Guide): Guide {
  return { ...guide, steps: guide.steps.filter(({ shownAt }) => shownAt), checks: [] }
}

/** The transcript of each step, or else the index of the step for which some have none. */
export async function transcriptsOf(run: GuideRun, steps: readonly Step[]): Promise<Map<Step, Transcript> | number> {
  const transcripts = new Map<Step, Transcript>()
  for (const [index, step] of steps.entries()) {
    const outcome = await run.outcome(index)
    if (outcome.status !== 'ran') return outcome.status === 'blocked' ? outcome.by : index
    transcripts.set(step, outcome.transcript!)
  }
  return transcripts
}

/** Compares a run of the visible guide with the transcripts of the whole one. */
export async function judgeVisibleRun(
  run: GuideRun,
  whole: ReadonlyMap<Step, Transcript>,
  context: JudgeContext,
): Promise<Verdict> {
  const standIns = [...whole.keys()].flatMap((step) =>
    step.kind === 'command' ? step.statements.flatMap((each) => each.randomReplace?.text || []) : [],
  )
  const standIn = new RegExp(
    standIns
      .toSorted((a, b) => b.length - a.length)
      .map(escapeRegExp)
      .join('|') || '(?!)',
  )
  for (const [index, step] of run.guide.steps.entries()) {
    let outcome = await run.outcome(index)
    if (outcome.status === 'blocked') outcome = await run.outcome(outcome.by)
    if (outcome.status === 'failed') {
      const faults = outcome.diagnostics.map((each) => ({ ...each, message: `${WITHOUT}, ${each.message}` }))
      return { kind: 'fail', faults }
    }
    if (outcome.status !== 'ran') return STOPPED
    const [expected, actual] = [whole.get(step)!, outcome.transcript!]
    // Output that no snapshot holds may differ between the two runs, so long as it fits the page.
    const shown =
      step.kind === 'command' ? guarded(step.at, () => pairsOf(step, exchangesOf(actual), run.guide, context)) : []
    const fitsPage = guarded(step.at, () => shown.every((pair) => pair.fits(pair.expected)))
    const differs = exchangesOf(actual).findIndex(({ command, output }, at) => {
      if (fitsPage && step.stored && !step.stored.includes(at)) return false
      const [rules, within] = [rulesOf(step)[at]!, { ...context, command, step: step.name }]
      const wanted = exchangesOf(expected)[at]!.output
      // The steps that name the random values did not run, so anything may stand where a replacement stood.
      const isSame = (): boolean =>
        isEqualOutput(wanted, output, rules, within) ||
        matchesPieces(wanted.split(standIn), output) ||
        matchesPieces(comparable(wanted, rules, within).split(standIn), comparable(output, rules, within))
      return !guarded(step.at, isSame)
    })
    if (differs < 0) continue
    const message = `${WITHOUT}, step "${step.name}" prints something else. ${REMEDY}`
    const at = step.kind === 'command' ? step.statements[differs]!.at : step.at
    const difference = { expected: writeTranscript(expected), actual: writeTranscript(actual) }
    return { kind: 'fail', faults: [{ code: 'mismatch', at, message }], difference }
  }
  return { kind: 'pass', checked: 'output' }
}
