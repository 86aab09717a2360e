import type { Statement } from '../model/guide.js'
import type { OutputRules } from '../model/output.js'
import { type Hint, hintFor } from './hints.js'
import { isEqualOutput, type RuleContext } from './rules.js'
import { type Exchange, exchangesOf, type Transcript } from './transcript.js'

export interface Comparison {
  readonly equal: boolean
  /** The new transcript, with the stored text wherever that compares equal. */
  readonly merged: Transcript
  /** The statements that differ, by index, each with what would make it equal. */
  readonly differences: readonly { readonly index: number; readonly hint?: Hint }[]
}

export type ComparedBy = OutputRules & Partial<Pick<Statement, 'exitCodes'>>

/** @param rules those of each statement of `actual`. */
export function compare(
  stored: Transcript,
  actual: Transcript,
  rules: readonly ComparedBy[],
  context: Omit<RuleContext, 'command'>,
): Comparison {
  if (actual.kind === 'upload') {
    // Earlier content that no page needs any more is no reason to fail.
    const equal =
      stored.kind === 'upload' && stored.target === actual.target && (actual.before ?? stored.before) === stored.before
    return { equal, merged: equal ? stored : actual, differences: [] }
  }
  const old = stored.kind === actual.kind ? exchangesOf(stored) : []
  const differences: { index: number; hint?: Hint }[] = []
  let next = 0
  let inPlace = old.length === actual.exchanges.length
  const exchanges = actual.exchanges.map((exchange, index): Exchange => {
    // A statement is matched by its command, so that one that is added or removed does not disturb the others.
    let found = next
    while (found < old.length && old[found]!.command !== exchange.command) found++
    const before = old[found]
    inPlace &&= found === index
    if (!before) {
      differences.push({ index })
      return exchange
    }
    next = found + 1
    const own = rules[index]!
    const within = { ...context, command: exchange.command }
    const sameOutput = isEqualOutput(before.output, exchange.output, own, within)
    const sameExit = before.exitCode === exchange.exitCode || isListed(before.exitCode, own)
    if (sameOutput && sameExit) return before
    const isEqualUnder = (tried: OutputRules): boolean => isEqualOutput(before.output, exchange.output, tried, within)
    differences.push({ index, hint: sameExit ? hintFor(own, isEqualUnder, exchange.output.length) : undefined })
    return sameOutput ? { ...exchange, output: before.output } : exchange
  })
  return { equal: inPlace && !differences.length, merged: { kind: actual.kind, exchanges }, differences }
}

/** Any two of the codes that `ExitCode` allows are equal. */
function isListed(exitCode: number, { exitCodes }: ComparedBy): boolean {
  return exitCodes === 'any' || (typeof exitCodes === 'object' && exitCodes.includes(exitCode))
}
