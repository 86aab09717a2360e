import { fault, type Position } from '../diagnostics/diagnostic.js'
import type { SourceFile } from './source-file.js'
import { flatten } from './tokens.js'

/** Values for `@tag(name)` fields. A name with any value but `false` also selects `@if(name)` files. */
export type Tags = Readonly<Record<string, string | number | boolean>>

/** What a `@tag()` attribute says. */
interface Tag {
  readonly name: string
  readonly type: string
  readonly short: readonly string[]
}

/**
 * Adds the arguments of CUE's `-t`, of which only a bare name selects `@if(name)` files. So `name=value` is kept whole,
 * as a key that no condition can name.
 */
export function withTagArguments(tags: Tags, args: readonly string[]): Tags {
  const replaced = args.map((each) => each.split('=')[0])
  const kept = Object.entries(tags).filter(([name]) => !replaced.includes(name))
  return { ...Object.fromEntries(kept), ...Object.fromEntries(args.map((each) => [each, true])) }
}

const LITERALS: Record<string, RegExp> = {
  int: /^-?\d+$/,
  number: /^-?\d+(\.\d+)?([eE][-+]?\d+)?$/,
  bool: /^(true|false)$/,
}

function valueOf(name: string, tags: Tags): string | undefined {
  const argument = Object.keys(tags).findLast((key) => key.startsWith(`${name}=`))
  if (argument) return argument.slice(name.length + 1)
  return Object.hasOwn(tags, name) ? String(tags[name]) : undefined
}

function isSet(name: string, tags: Tags): boolean {
  return Object.hasOwn(tags, name) && tags[name] !== false
}

export function holdsCondition({ condition, text, position }: SourceFile, tags: Tags): boolean {
  if (condition === undefined) return true
  const words = condition.match(/&&|\|\||\w+|\S/g) ?? []
  const unreadable = (): Error =>
    fault('cue', position(text.indexOf('@if')), 'cannot read this condition. Write @if(name) or @if(!name).')
  const take = (word: string): boolean => words[0] === word && words.shift() === word

  function anyOf(): boolean {
    const terms = [allOf()]
    while (take('||')) terms.push(allOf())
    return terms.includes(true)
  }

  function allOf(): boolean {
    const terms = [term()]
    while (take('&&')) terms.push(term())
    return !terms.includes(false)
  }

  function term(): boolean {
    if (take('!')) return !term()
    if (take('(')) {
      const inner = anyOf()
      if (!take(')')) throw unreadable()
      return inner
    }
    const name = words.shift() ?? ''
    if (!/^\w/.test(name)) throw unreadable()
    return isSet(name, tags)
  }

  const holds = anyOf()
  if (words.length) throw unreadable()
  return holds
}

/** The CUE literal that an attribute asks for, when it is a `@tag()` and the tag is given. */
export function tagValue(attribute: string, tags: Tags, at: Position): string | undefined {
  const tag = readTag(attribute)
  const value = tag && valueFor(tag, tags, at)
  return value === undefined || LITERALS[tag!.type] ? value : JSON.stringify(value)
}

/** The `-t` flags for a `cue` program, which refuses a tag that the files do not use. */
export function tagArguments(files: readonly SourceFile[], tags: Tags): string[] {
  const given = files.flatMap(tagsIn).flatMap(({ tag, at }) => {
    const value = valueFor(tag, tags, at)
    return value === undefined ? [] : `--inject=${tag.name}=${value}`
  })
  return [...new Set(given)]
}

/** The names by which a file's `@tag()` fields can be filled. */
export function namesInFields(file: SourceFile): [string, Position][] {
  return tagsIn(file).flatMap(({ tag, at }) => [tag.name, ...tag.short].map((name): [string, Position] => [name, at]))
}

export function namesInCondition({ condition, text, position }: SourceFile): [string, Position][] {
  return (condition?.match(/\w+/g) ?? []).map((name) => [name, position(text.indexOf('@if'))])
}

function tagsIn({ text, tokens, position }: SourceFile): { tag: Tag; at: Position }[] {
  if (!text.includes('@tag(')) return []
  return flatten(tokens).flatMap((token) => {
    const tag = readTag(token.text)
    return tag ? { tag, at: position(token.start) } : []
  })
}

function readTag(attribute: string): Tag | undefined {
  const [name, ...parameters] = (/^@tag\((.*)\)$/.exec(attribute)?.[1] ?? '').split(',').map((part) => part.trim())
  if (!name) return undefined
  const parameter = (key: string): string | undefined =>
    parameters.find((each) => each.startsWith(`${key}=`))?.slice(key.length + 1)
  return { name, type: parameter('type') ?? 'string', short: parameter('short')?.split('|') ?? [] }
}

function valueFor({ name, type, short }: Tag, tags: Tags, at: Position): string | undefined {
  const value = valueOf(name, tags) ?? short.find((each) => isSet(each, tags))
  if (value !== undefined && LITERALS[type]?.test(value) === false)
    throw fault('cue', at, `the tag ${name} is "${value}". Give it a value of type ${type}.`)
  return value
}
