import { fault, type Position } from '../../diagnostics/diagnostic.js'
import type { Step } from '../../model/guide.js'
import { phrase, type Wording } from '../../model/wording.js'
import { type Hint, hintText } from '../../transcript/hints.js'
import { type RuleContext, RuleError } from '../../transcript/rules.js'
import type { Transcript } from '../../transcript/transcript.js'
import type { Fail, Pass } from '../verdict.js'

/** Which output becomes the golden: all of it, only that of steps which have none, or none. */
export type Update = 'all' | 'new' | 'none'

export type JudgeContext = Pick<RuleContext, 'functions' | 'variables'>

/** What a guide's steps are held to. They change as output is accepted. */
export interface Goldens {
  /** All that they hold, as plain data. */
  content(): unknown
  /** Whether they hold every step as it now stands. */
  isComplete(): boolean
  judge(step: Step, actual: Transcript, context: JudgeContext): Pass | Fail
  /** The verdict on a step that did not have to run. */
  cached(step: Step): Pass
}

/** Gives a position to the failure of one of the project's own sanitisers or comparators. */
export function guarded<T>(at: Position, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw error instanceof RuleError ? fault('config', at, error.message) : error
  }
}

/** Says what to add, at the line of `at`, so that a mismatch vanishes. */
export function advice(hint: Hint, at: Position, wording: Wording): string {
  const what = [...hint.comparators, ...(hint.unstableLineOrder ? ['line order'] : [])].join(' and ')
  const where = phrase(wording.placeOfOptions, at.line)
  return `The difference is only in ${what}. To ignore that, add this ${where}:\n  ${hintText(hint, wording)}`
}
