import { expect, type MatcherState } from 'vitest'
import type { Comparator, Pattern, Sanitiser } from '../../model/guide.js'
import type { BUILT_IN_COMPARATORS, OutputFunction } from '../../model/options/options.js'
import { compare } from '../../transcript/compare.js'
import { sanitise } from '../../transcript/rules.js'
import { readTranscript, writeTranscript } from '../../transcript/text.js'
import type { Exchange, Transcript } from '../../transcript/transcript.js'
import { matchSnapshot, type SnapshotResult } from './domain-snapshot.js'

/** A command and what it printed. */
export interface Statement {
  readonly command: string
  readonly output: string
  /** @default 0 */
  readonly exitCode?: number
}

export interface TranscriptOptions {
  /** Change what is stored. Patterns use Go's syntax. */
  readonly sanitisers?: readonly ((Pattern & { readonly replacement: string }) | OutputFunction)[]
  /** Decide what is equal. */
  readonly comparators?: readonly (Pattern | (typeof BUILT_IN_COMPARATORS)[number] | OutputFunction)[]
  /** @default false */
  readonly unstableLineOrder?: boolean
}

declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- The parameters must repeat Vitest's own.
  interface Assertion<T> {
    /** Compares output, or statements with their output, with a snapshot, as a guide's step is compared. */
    toMatchTranscript(options?: TranscriptOptions): void
  }
}

export function toMatchTranscript(
  this: MatcherState,
  received: unknown,
  options: TranscriptOptions = {},
): SnapshotResult {
  const { sanitisers = [], comparators = [], unstableLineOrder = false } = options
  const functionsIn = (rules: readonly unknown[]): Record<string, OutputFunction> =>
    Object.fromEntries(
      rules.flatMap((rule, index) => (typeof rule === 'function' ? [[`${index}`, rule as OutputFunction]] : [])),
    )
  const rules = {
    sanitisers: sanitisers.map((rule, index): Sanitiser => (typeof rule === 'function' ? { name: `${index}` } : rule)),
    comparators: comparators.map((rule, index): Comparator =>
      typeof rule === 'object' ? rule : { name: typeof rule === 'string' ? rule : `${index}` },
    ),
    unstableLineOrder,
  }
  const functions = { sanitisers: functionsIn(sanitisers), comparators: functionsIn(comparators) }
  const context = { functions, step: this.currentTestName ?? '', variables: {} }
  const exchanges = exchangesIn(received).map((each) => ({
    ...each,
    output: sanitise(each.output, rules, { ...context, command: each.command }),
  }))
  const actual: Transcript = { kind: 'command', exchanges }
  return matchSnapshot(this, writeTranscript(actual), (stored) => {
    const { equal, merged } = compare(
      readTranscript(stored),
      actual,
      exchanges.map(() => rules),
      context,
    )
    return { equal, merged: writeTranscript(merged) }
  })
}

function exchangesIn(received: unknown): Exchange[] {
  const statements = (typeof received === 'string' ? [{ command: '', output: received }] : [received].flat()) as (
    Statement | undefined
  )[]
  if (
    !statements.length ||
    statements.some((each) => typeof each?.command !== 'string' || typeof each.output !== 'string')
  )
    throw new TypeError('toMatchTranscript takes a string, a { command, output }, or a list of those.')
  return (statements as Statement[]).map(({ command, output, exitCode = 0 }) => ({ command, output, exitCode }))
}

expect.extend({ toMatchTranscript })
