// Which failures can be known ones, and what each is then known for.
import { type Cause, CAUSES, type Code } from '../../diagnostics/codes.js'
import type { RunFault } from '../../run/outcome.js'
import type { Fail, Skip, Verdict } from '../../transcript/verdict.js'

/** The verdict on a known failure that has failed again. */
export interface KnownSkip extends Skip {
  readonly cause: Cause
}

/** What is wrong with a block that fails for each cause. */
export const IN_WORDS: Record<Cause, string> = {
  output: 'the output differs',
  exit: 'a command fails',
  program: 'a program is missing',
  file: 'a file is missing',
  network: 'it needs the network',
  input: 'it waits for input',
  time: 'it runs out of time',
  unreadable: 'it cannot be read',
  varies: 'the output varies',
  gap: 'it lacks what an earlier block or its author had set up',
}

/** With these causes the block did run here, so it is the page that seems wrong. */
export const OF_THE_PAGE: readonly Cause[] = ['output', 'exit']

/** These are no fault of the block that happens to meet them. */
const OF_NO_BLOCK: readonly Code[] = ['config', 'build', 'broke-down', 'no-snapshot']

/** Whether a block that fails of these faults can be a known failure. */
export function canBeKnown(faults: readonly RunFault[]): boolean {
  return faults.every(({ code, during, isOfStart }) => !during && !isOfStart && !OF_NO_BLOCK.includes(code))
}

export function isOwnFailure(verdict: Verdict): verdict is Fail {
  return verdict.kind === 'fail' && verdict.needs === undefined && canBeKnown(verdict.faults)
}

/**
 * One run cannot tell that output varies, or that it differs for want of something. `adopt` can, so
 * there the recorded cause stands. A gap says only that the run does not know.
 */
export function causeOf({ faults }: Fail, recorded?: Cause): Cause {
  const cause = CAUSES[faults[0]!.code]
  const isCovered = (recorded === 'varies' || recorded === 'gap') && cause === 'output'
  return recorded && (isCovered || cause === 'gap') ? recorded : cause
}
