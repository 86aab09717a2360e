import { GuideError } from '../../diagnostics/diagnostic.js'
import type { Guide, Step } from '../../model/guide.js'
import type { Carried } from '../../page/carried.js'
import type { AnyShell } from '../statement/attempt.js'
import type { Terminals } from '../terminals.js'
import { stageWording } from './setup.js'

/** Runs what a step has to run unseen first. A failure is thrown. */
export async function runBefore(
  step: Step,
  shell: AnyShell,
  terminals: Terminals,
  carried: Carried,
  { wording }: Guide,
): Promise<void> {
  for (const statement of step.before ?? []) {
    const result = await terminals.run(shell, carried.into(statement))
    const failure = terminals.faultOf(result, statement, step.terminal, stageWording(wording))
    if (failure) throw new GuideError([{ ...failure, message: `the before of this block failed: ${failure.message}` }])
  }
}
