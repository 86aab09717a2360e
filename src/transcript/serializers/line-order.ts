import { linesOf } from '../../files/text.js'
import { type TextSerializer, textSerializer } from './text-serializer.js'

/** Each bundle of the package has its own `lineOrder`, so it is known by this key and not by its identity. */
const SORTS_LINES = Symbol.for('vitest-guides.lineOrder')

/** Prints the lines sorted. */
export const lineOrder: TextSerializer = Object.defineProperty(
  textSerializer('', (text) => linesOf(text).sort().join('\n') + (text.endsWith('\n') ? '\n' : '')),
  SORTS_LINES,
  { value: true },
)

/** Lines that were sorted may need sorting again once they are marked, so `lineOrder` goes last wherever it is listed. */
export function withLineOrderLast<Rule>(rules: readonly Rule[], serializerOf: (rule: Rule) => unknown): Rule[] {
  const rank = (rule: Rule): number => Number(SORTS_LINES in Object(serializerOf(rule)))
  return rules.toSorted((a, b) => rank(a) - rank(b))
}
