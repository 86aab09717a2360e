import type { FieldPath, Outline } from '../../cue/outline.js'
import { fault } from '../../diagnostics/diagnostic.js'
import { suggest } from '../../diagnostics/suggest.js'
import { DEFAULT_TIMEOUT, milliseconds } from '../../model/duration.js'
import { comparatorNames, type GuidesOptions } from '../../model/options/options.js'
import type { Comparator, OutputRules, Sanitiser } from '../../model/output.js'
import { checkPattern } from '../../model/pattern.js'
import type { RawRule, RawRules } from './shape/raw-script.js'

interface Scoped<Rule> {
  readonly rule: Rule
  /** The words that a statement must start with. */
  readonly words: readonly string[]
}

/** What a guide, scenario, step or statement hands down to what is inside it. */
export interface Scope {
  readonly sanitisers: readonly Scoped<Sanitiser>[]
  readonly comparators: readonly Scoped<Comparator>[]
  readonly unstableLineOrder: boolean
  readonly timeout: number
}

export interface ScopeContext {
  readonly outline: Outline
  readonly options: GuidesOptions
}

export const OUTERMOST: Scope = {
  sanitisers: [],
  comparators: [],
  unstableLineOrder: false,
  timeout: milliseconds(DEFAULT_TIMEOUT),
}

export function narrow(
  outer: Scope,
  own: RawRules,
  path: (field: keyof RawRules) => FieldPath,
  context: ScopeContext,
): Scope {
  const inherited = own.Inherit === false ? OUTERMOST : outer
  const read = (field: 'Sanitisers' | 'Comparators'): Scoped<Sanitiser>[] =>
    (own[field] ?? []).map((entry, index) => readRule(entry, field, [...path(field), index], context))
  return {
    sanitisers: [...inherited.sanitisers, ...read('Sanitisers')],
    comparators: [...inherited.comparators, ...read('Comparators')],
    unstableLineOrder: own.UnstableLineOrder ?? outer.unstableLineOrder,
    timeout: own.Timeout ? milliseconds(own.Timeout) : outer.timeout,
  }
}

export function rulesFor(command: string, scope: Scope): OutputRules & { timeout: number } {
  const start = wordsOf(command.slice(0, 1000))
  const applying = <Rule>(rules: readonly Scoped<Rule>[]): Rule[] =>
    rules.filter(({ words }) => words.every((word, index) => start[index] === word)).map(({ rule }) => rule)
  return { ...scope, sanitisers: applying(scope.sanitisers), comparators: applying(scope.comparators) }
}

function wordsOf(command: string): string[] {
  return command.split(/(?:\\\n|[\s;|&<>])+/).filter(Boolean)
}

function readRule(
  entry: RawRule,
  field: 'Sanitisers' | 'Comparators',
  path: FieldPath,
  { outline, options }: ScopeContext,
): Scoped<Sanitiser> {
  const raw: Exclude<RawRule, string> = typeof entry === 'string' ? { Name: entry } : entry
  const { Name, Pattern, Replacement, LineWise, Longest, Command = '' } = raw
  const words = wordsOf(Command)
  const kind = field === 'Sanitisers' ? 'sanitiser' : 'comparator'
  const at = outline.position(path)
  if ((Name === undefined) === (Pattern === undefined))
    throw fault('script', at, `a ${kind} needs a Name or a Pattern. Give one.`)
  if (Name !== undefined) {
    const known = kind === 'sanitiser' ? Object.keys(options.sanitisers ?? {}) : comparatorNames(options)
    if (known.includes(Name)) return { words, rule: { name: Name } }
    const help = comparatorNames(options).includes(Name)
      ? 'That is a comparator: move it to Comparators.'
      : `${suggest(Name, known, 'None is defined.')} Your own go in guides({ ${kind}s }).`
    throw fault('script', at, `unknown ${kind} "${Name}". ${help}`)
  }
  if (kind === 'sanitiser' && Replacement === undefined)
    throw fault('script', at, 'this sanitiser has no Replacement. Add one; "" removes what matches.')
  const pattern = checkPattern(Pattern!, outline.position([...path, 'Pattern']))
  return { words, rule: { pattern, replacement: Replacement ?? '', lineWise: LineWise, longest: Longest } }
}
