import { fault, messageOf, type Position } from '../diagnostics/diagnostic.js'
import type { OutputContext, OutputFunction, Serializer } from '../model/options/options.js'
import type { Comparator, OutputRules } from '../model/output.js'
import { BUILT_IN, MARK } from './comparators.js'
import { replacePattern } from './replace.js'
import { serialized } from './serializers/apply.js'
import { lineOrder, withLineOrderLast } from './serializers/line-order.js'

/** The project's own sanitisers and comparators, and what they are told. */
export interface RuleContext extends OutputContext {
  readonly functions: {
    readonly serializers?: readonly Serializer[]
    readonly sanitisers?: Readonly<Record<string, OwnRule>>
    readonly comparators?: Readonly<Record<string, OwnRule>>
  }
}

export type OwnRule = OutputFunction | Serializer

/** What is the same for every statement of a run. */
export type JudgeContext = Pick<RuleContext, 'functions' | 'variables'>

/** One of the project's own functions failed, or is missing. */
class RuleError extends Error {}

/** Gives a position to the failure of one of the project's own functions. */
export function guarded<T>(at: Position, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw error instanceof RuleError ? fault('config', at, error.message) : error
  }
}

/** The output as it is stored: after the project's serializers, and then the statement's own sanitisers. */
export function sanitise(
  output: string,
  { sanitisers }: Pick<OutputRules, 'sanitisers'>,
  context: RuleContext,
): string {
  const { serializers = [], sanitisers: named } = context.functions
  const printed = withLineOrderLast(serializers, (each) => each).reduce(
    (text, each) => callOwn(`serializer at serializers[${serializers.indexOf(each)}]`, each, text, context),
    output,
  )
  return withLineOrderLast(sanitisers, (rule) => 'name' in rule && ownRule(named, rule.name)).reduce(
    (text, rule) =>
      'name' in rule
        ? callOwn(`sanitiser "${rule.name}"`, ownRule(named, rule.name), text, context)
        : replacePattern(text, rule, rule.replacement),
    printed,
  )
}

/** The output with every comparator's match marked. */
export function mask(output: string, { comparators }: Pick<OutputRules, 'comparators'>, context: RuleContext): string {
  const named = context.functions.comparators
  // Once another has marked a number in it, a text is no longer JSON.
  const isJson = (rule: Comparator): number => Number('name' in rule && rule.name === 'json')
  const jsonFirst = comparators.toSorted((a, b) => isJson(b) - isJson(a))
  return withLineOrderLast(jsonFirst, (rule) => 'name' in rule && ownRule(named, rule.name)).reduce((text, rule) => {
    if (!('name' in rule)) return replacePattern(text, rule, MARK)
    const own = ownRule(named, rule.name)
    if (own || !Object.hasOwn(BUILT_IN, rule.name)) return callOwn(`comparator "${rule.name}"`, own, text, context)
    return BUILT_IN[rule.name as keyof typeof BUILT_IN].canonical(text, { mark: MARK, command: context.command })
  }, output)
}

/** The output as it is compared. */
export function comparable(output: string, rules: OutputRules, context: RuleContext): string {
  const masked = mask(output, rules, context)
  return rules.unstableLineOrder ? lineOrder.canonical(masked, { mark: MARK }) : masked
}

export function isEqualOutput(stored: string, actual: string, rules: OutputRules, context: RuleContext): boolean {
  return stored === actual || comparable(stored, rules, context) === comparable(actual, rules, context)
}

function ownRule(rules: Readonly<Record<string, OwnRule>> = {}, name: string): OwnRule | undefined {
  return Object.hasOwn(rules, name) ? rules[name] : undefined
}

function callOwn(
  what: string,
  own: OwnRule | undefined,
  text: string,
  { command, step, variables }: RuleContext,
): string {
  if (!own) throw new RuleError(`there is no ${what}. Check the name.`)
  let result: unknown
  try {
    result = typeof own === 'function' ? own(text, { command, step, variables }) : serialized(text, own)
  } catch (error) {
    throw new RuleError(`the ${what} threw: ${messageOf(error).replace(/\.$/, '')}. Mend the function.`)
  }
  if (typeof result !== 'string') throw new RuleError(`the ${what} did not return a string. Return the new text.`)
  return result
}
