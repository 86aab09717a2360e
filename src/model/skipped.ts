import type { Step } from './guide.js'

/** Why a step runs nothing, if all its statements are skipped. */
export function whySkipped(step: Step): string | undefined {
  if (step.kind !== 'command' || step.statements.some(({ skipped }) => skipped === undefined)) return undefined
  return [...new Set(step.statements.map(({ skipped }) => skipped))].join('; ')
}
