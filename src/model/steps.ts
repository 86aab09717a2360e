// What every stage may need to know of a step.
import type { CommandStep, Guide, Statement, Step } from './guide.js'
import type { OutputRules } from './output.js'

/** Why a step runs nothing, if all its statements are skipped. */
export function whySkipped(step: Step): string | undefined {
  if (step.kind !== 'command' || step.statements.some(({ skipped }) => skipped === undefined)) return undefined
  return [...new Set(step.statements.map(({ skipped }) => skipped))].join('; ')
}

/** The guide that is run for a chapter: the steps of the pages before it, and then its own. */
export function withEarlierChapters(guide: Guide): Guide {
  const { chapter, pages, steps, leftOut = [] } = guide
  if (!chapter) return guide
  const moved = leftOut.map((each) => ({ ...each, stepsBefore: chapter.steps.length + each.stepsBefore }))
  return {
    ...guide,
    chapter: { ...chapter, pages: [], steps: [], leftOut: [] },
    pages: [...chapter.pages, ...pages],
    steps: [...chapter.steps, ...steps],
    leftOut: [...chapter.leftOut, ...moved],
  }
}

export function rulesOf(step: Step): readonly OutputRules[] {
  return step.kind === 'command' ? step.statements : step.kind === 'interrupt' ? [step] : []
}

export function isAllowed(exitCode: number, { exitCodes }: Statement): boolean {
  return exitCodes === 'any' || (exitCodes === 'non-zero' ? exitCode !== 0 : exitCodes.includes(exitCode))
}

/** Whether a page shows output for the statement, under it or in a block of its own. */
export function hasShownOutput(statement: Statement, { statements, sharedOutput }: CommandStep): boolean {
  const isShared = sharedOutput && statements.indexOf(statement) >= sharedOutput.from
  return Boolean((isShared ? sharedOutput : statement).expected?.lines.length)
}

/** The step with only those statements whose output is stored. There is none for a step that has no snapshot. */
export function storedPartOf(step: Step): Step | undefined {
  if (!step.stored) return step
  if (step.kind !== 'command' || !step.stored.length) return undefined
  return { ...step, statements: step.stored.map((index) => step.statements[index]!) }
}

/** Whether a command has a `&` by itself. One in quotes counts too. */
export function startsAJob(command: string): boolean {
  return /(?<![&>|<])&(?![&>])/.test(command)
}
