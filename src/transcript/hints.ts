import { BUILT_IN_COMPARATORS } from '../model/options/options.js'
import type { OutputRules } from '../model/output.js'

/** What to add to a statement so that a mismatch vanishes. */
export interface Hint {
  readonly comparators: readonly string[]
  readonly unstableLineOrder: boolean
}

/** Trying every comparator on more than this would hold up the failure. */
const LARGEST = 1_000_000
const ORDER = 'order'

/** The fewest built-in rules under which two outputs are equal, if any do it. */
export function hintFor(
  rules: OutputRules,
  isEqualUnder: (rules: OutputRules) => boolean,
  size: number,
): Hint | undefined {
  const hintOf = (names: readonly string[]): Hint => ({
    comparators: names.filter((name) => name !== ORDER),
    unstableLineOrder: names.includes(ORDER),
  })
  const works = (names: readonly string[]): boolean => {
    const { comparators, unstableLineOrder } = hintOf(names)
    return isEqualUnder({
      ...rules,
      comparators: [...rules.comparators, ...comparators.map((name) => ({ name }))],
      unstableLineOrder: rules.unstableLineOrder || unstableLineOrder,
    })
  }
  // Go's go first: `durations` would take away the text by which they know their lines. So would `whitespace`,
  // which is last, and therefore also the first comparator to be dropped.
  let names = [
    ...BUILT_IN_COMPARATORS.toSorted((a, b) => Number(b.startsWith('go-')) - Number(a.startsWith('go-'))),
    ORDER,
  ]
  if (size > LARGEST || !works(names)) return undefined
  for (const name of [ORDER, ...BUILT_IN_COMPARATORS.toReversed()]) {
    const without = names.filter((other) => other !== name)
    if (works(without)) names = without
  }
  return hintOf(names)
}
