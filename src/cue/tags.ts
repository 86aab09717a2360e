import { fault, type Position } from '../files/diagnostic.js'
import type { SourceFile } from './source-file.js'

/** Values for `@tag(name)` fields. A name with any value but `false` also selects `@if(name)` files. */
export type Tags = Readonly<Record<string, string | number | boolean>>

const LITERALS: Record<string, RegExp> = {
  int: /^-?\d+$/,
  number: /^-?\d+(\.\d+)?([eE][-+]?\d+)?$/,
  bool: /^(true|false)$/,
}

function isSet(name: string, tags: Tags): boolean {
  return Object.hasOwn(tags, name) && tags[name] !== false
}

export function holdsCondition({ condition, text, position }: SourceFile, tags: Tags): boolean {
  if (condition === undefined) return true
  const holds = (term: string): boolean => {
    const [, not, name] = /^\s*(!?)\s*(\w+)\s*$/.exec(term) ?? []
    if (!name) throw fault(position(text.indexOf('@if')), 'cannot read this condition. Write @if(name) or @if(!name).')
    return isSet(name, tags) !== (not === '!')
  }
  return condition.split('||').some((terms) => terms.split('&&').every(holds))
}

/** The CUE literal that an attribute asks for, when it is a `@tag()` and the tag is given. */
export function tagValue(attribute: string, tags: Tags, at: Position): string | undefined {
  const [name, ...settings] = (/^@tag\((.*)\)$/.exec(attribute)?.[1] ?? '').split(',').map((part) => part.trim())
  if (!name) return undefined
  const setting = (key: string): string | undefined =>
    settings.find((each) => each.startsWith(`${key}=`))?.slice(key.length + 1)
  const short = setting('short')?.split('|')
  const value = Object.hasOwn(tags, name) ? String(tags[name]) : short?.find((each) => isSet(each, tags))
  if (value === undefined) return undefined
  const type = setting('type') ?? 'string'
  if (!LITERALS[type]) return JSON.stringify(value)
  if (!LITERALS[type].test(value)) throw fault(at, `the tag ${name} is "${value}". Give it a value of type ${type}.`)
  return value
}
