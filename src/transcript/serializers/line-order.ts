import { linesOf } from '../../files/text.js'
import { textSerializer } from './text-serializer.js'

/** Prints the lines sorted. */
export const lineOrder = textSerializer(
  '',
  (text) => linesOf(text).sort().join('\n') + (text.endsWith('\n') ? '\n' : ''),
)

/** Lines that were sorted may need sorting again once they are marked, so `lineOrder` goes last wherever it is listed. */
export function withLineOrderLast<Rule>(rules: readonly Rule[], serializerOf: (rule: Rule) => unknown): Rule[] {
  const rank = (rule: Rule): number => Number(serializerOf(rule) === lineOrder)
  return rules.toSorted((a, b) => rank(a) - rank(b))
}
