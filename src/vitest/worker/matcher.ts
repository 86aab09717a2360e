// Vitest marks domain snapshots as experimental, so this is the only file that uses them.
import { expect, type MatcherState, Snapshots } from 'vitest'
import { BUILT_IN_COMPARATORS, type OutputFunction, type Serializer } from '../../model/options/options.js'
import type { Pattern } from '../../model/output.js'
import { compare } from '../../transcript/compare.js'
import { type OwnRule, sanitise } from '../../transcript/rules.js'
import { asEntry } from '../../transcript/snapshot-file.js'
import { readTranscript, writeTranscript } from '../../transcript/text.js'
import { exchangesIn, exchangesOf, type Transcript } from '../../transcript/transcript.js'

export type { PrintedStatement as Statement } from '../../transcript/transcript.js'

export interface TranscriptOptions {
  /** Change what is stored. Patterns use Go's syntax. */
  readonly sanitisers?: readonly ((Pattern & { readonly replacement: string }) | OutputFunction | Serializer)[]
  /** Decide what is equal. */
  readonly comparators?: readonly (Pattern | (typeof BUILT_IN_COMPARATORS)[number] | OutputFunction | Serializer)[]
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

export interface SnapshotResult {
  readonly pass: boolean
  readonly message: () => string
}

/** It is what a step's test calls too, with a whole transcript. */
export function toMatchTranscript(
  this: MatcherState,
  received: unknown,
  options: TranscriptOptions = {},
): SnapshotResult {
  const sanitisers = byName<Pattern & { readonly replacement: string }>(options.sanitisers)
  const comparators = byName<Pattern>(options.comparators)
  const rules = {
    sanitisers: sanitisers.rules,
    comparators: comparators.rules,
    unstableLineOrder: options.unstableLineOrder ?? false,
  }
  const functions = { sanitisers: sanitisers.named, comparators: comparators.named }
  const context = { functions, step: this.currentTestName ?? '', variables: {} }
  const given = transcriptIn(received)
  const exchanges = exchangesOf(given).map((each) => ({
    ...each,
    output: sanitise(each.output, rules, { ...context, command: each.command }),
  }))
  const actual = given.kind === 'upload' ? given : { ...given, exchanges }
  const text = writeTranscript(actual)
  const adapter = {
    name: 'transcript',
    capture: () => text,
    render: asEntry,
    parseExpected: (stored: string) => stored,
    match(_: string, stored: string) {
      if (stored.trim() === text) return { pass: true, resolved: asEntry(text) }
      const rulesOfEach = exchanges.map(() => rules)
      const { equal, merged } = compare(readTranscript(stored), actual, rulesOfEach, context)
      return { pass: equal, resolved: asEntry(writeTranscript(merged)) }
    },
  }
  return Snapshots.toMatchDomainSnapshot.call(this, adapter as never, text) as SnapshotResult
}

/** Rules as a guide has them: a pattern stands for itself, and a function or a serializer goes by a name. */
function byName<Own extends Pattern>(
  given: readonly (Own | string | OwnRule)[] = [],
): { rules: (Own | { name: string })[]; named: Record<string, OwnRule> } {
  const named: Record<string, OwnRule> = {}
  const rules = given.map((rule, index) => {
    if (typeof rule === 'string') return { name: rule }
    if ('pattern' in rule) return rule
    named[index] = rule
    return { name: String(index) }
  })
  return { rules, named }
}

function transcriptIn(received: unknown): Transcript {
  const exchanges = exchangesIn(typeof received === 'string' ? { command: '', output: received } : received)
  if (exchanges) return { kind: 'command', exchanges }
  const { kind = '' } = (received ?? {}) as Partial<Transcript>
  if (['command', 'interrupt', 'upload'].includes(kind)) return received as Transcript
  throw new TypeError('toMatchTranscript takes a string, a { command, output }, or a list of those.')
}

expect.extend({ toMatchTranscript })
