import { messageOf } from '../diagnostics/diagnostic.js'
import { linesOf } from '../files/text.js'
import type { OutputRules } from '../model/guide.js'
import type { GuidesOptions, OutputContext, OutputFunction } from '../model/options/options.js'
import { BUILT_IN, MARK } from './comparators.js'
import { replacePattern } from './replace.js'

/** The project's own sanitisers and comparators, and what they are told. */
export interface RuleContext extends OutputContext {
  readonly functions: Pick<GuidesOptions, 'sanitisers' | 'comparators'>
}

/** One of the project's own functions failed, or is missing. */
export class RuleError extends Error {}

/** The output as it is stored. */
export function sanitise(
  output: string,
  { sanitisers }: Pick<OutputRules, 'sanitisers'>,
  context: RuleContext,
): string {
  return sanitisers.reduce(
    (text, rule) =>
      'name' in rule
        ? callOwn(`sanitiser "${rule.name}"`, ownFunction(context.functions.sanitisers, rule.name), text, context)
        : replacePattern(text, rule, rule.replacement),
    output,
  )
}

/** The output with every comparator's match marked. */
export function mask(output: string, { comparators }: Pick<OutputRules, 'comparators'>, context: RuleContext): string {
  return comparators.reduce((text, rule) => {
    if (!('name' in rule)) return replacePattern(text, rule, MARK)
    const own = ownFunction(context.functions.comparators, rule.name)
    if (own || !Object.hasOwn(BUILT_IN, rule.name)) return callOwn(`comparator "${rule.name}"`, own, text, context)
    return BUILT_IN[rule.name as keyof typeof BUILT_IN](text, context.command)
  }, output)
}

/** The output as it is compared. */
export function comparable(output: string, rules: OutputRules, context: RuleContext): string {
  const masked = mask(output, rules, context)
  return rules.unstableLineOrder ? linesOf(masked).sort().join('\n') + (masked.endsWith('\n') ? '\n' : '') : masked
}

export function isEqualOutput(stored: string, actual: string, rules: OutputRules, context: RuleContext): boolean {
  return stored === actual || comparable(stored, rules, context) === comparable(actual, rules, context)
}

function ownFunction(functions: Readonly<Record<string, unknown>> = {}, name: string): OutputFunction | undefined {
  return Object.hasOwn(functions, name) ? (functions[name] as OutputFunction) : undefined
}

function callOwn(
  what: string,
  own: OutputFunction | undefined,
  text: string,
  { command, step, variables }: RuleContext,
): string {
  if (!own) throw new RuleError(`there is no ${what}. Check the name.`)
  let result: unknown
  try {
    result = own(text, { command, step, variables })
  } catch (error) {
    throw new RuleError(`the ${what} threw: ${messageOf(error)}. Mend the function.`)
  }
  if (typeof result !== 'string') throw new RuleError(`the ${what} did not return a string. Return the new text.`)
  return result
}
