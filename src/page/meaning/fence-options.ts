import { fault, type Position } from '../../diagnostics/diagnostic.js'
import { closest, suggest } from '../../diagnostics/suggest.js'
import { DURATION } from '../../model/duration.js'
import { checkPattern } from '../../model/pattern.js'

/** The words after a fence's language, each with its value. A word that has none has the empty text. */
export type Words = ReadonlyMap<string, string>

/** What the words say about a step. */
export interface FenceOptions {
  readonly name?: string
  readonly exit?: readonly number[] | 'any'
  readonly unordered: boolean
  readonly compare: readonly string[]
  readonly timeout?: string
  readonly retry?: string
  readonly terminal?: string
  readonly until?: string
}

const CODE = String.raw`(1?\d?\d|2[0-4]\d|25[0-5])`
const FORMS: Record<string, [value: RegExp, example: string]> = {
  name: [/./, 'name=build'],
  file: [/[^/]$/, 'file=src/main.go'],
  skip: [/^$/, 'skip'],
  run: [/^$/, 'run'],
  exit: [new RegExp(`^(any|${CODE}(,${CODE})*)$`), 'exit=2, exit=1,2 or exit=any'],
  unordered: [/^$/, 'unordered'],
  compare: [/./, 'compare=durations,uuids'],
  timeout: [new RegExp(DURATION), 'timeout=30s'],
  retry: [new RegExp(DURATION), 'retry=10s'],
  terminal: [/^[A-Za-z]([\w-]{0,61}[A-Za-z0-9])?$/, 'terminal=server'],
  until: [/./, 'until=listening'],
}

/** Words of site generators that lie close to ours. */
const FOREIGN = ['title', 'filename', 'frame', 'line', 'lines', 'text', 'edit', 'time', 'terminal']
/** Ordinary words lie close to these, so only a word with a value is taken for a slip of one. */
const LIKE_OTHER_WORDS = ['run', 'retry', 'terminal', 'until']

/** Text that a site marks in the block, or shows as its label: in quotes, slashes or brackets. No word in it is ours. */
const ENCLOSED = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/(?:\\.|[^/\\])+\/(?![^\s}])|\[[^\]]*\]|\([^)]*\)/y
const KEY = /[^\s=]+/y
const KEY_IN_BRACES = /[^\s=,}]+/y
const QUOTED_VALUE = /"[^"]*"|'[^']*'/y
const EXPRESSION = /\{(?:"[^"]*"|[^{}"]|\{[^{}]*\})*\}/y
const VALUE = /\S*/y
/** In `{exit=1,2,name=a}` only the second comma ends a value. */
const VALUE_IN_BRACES = /(?:\{[^\s{}]*\}|[^\s,}]|,(?![\s}]|[\w-]+=))*/y

/** Options may stand in braces, as attributes do on many sites. Enclosed text is kept as one word, with its marks. */
export function wordsIn(text: string): Words {
  const words = new Map<string, string>()
  let at = 0
  let isInBraces = false
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at
    const match = pattern.exec(text)?.[0]
    at += match?.length ?? 0
    return match
  }
  const takeValue = (key: string): string => {
    // Our own values may be paths or patterns, in which a slash or a bracket encloses nothing.
    const foreign = Object.hasOwn(FORMS, key) ? undefined : (take(ENCLOSED) ?? take(EXPRESSION))
    return foreign?.slice(1, -1) ?? take(QUOTED_VALUE)?.slice(1, -1) ?? take(isInBraces ? VALUE_IN_BRACES : VALUE)!
  }
  while (at < text.length) {
    if (take(/\{/y)) isInBraces = true
    else if (take(/\}/y)) isInBraces = false
    else {
      const key = take(ENCLOSED) ?? take(isInBraces ? KEY_IN_BRACES : KEY)
      if (key === undefined) at++
      else words.set(key, take(/=/y) ? takeValue(key) : '')
    }
  }
  return words
}

/** The option for which a word is likely a slip. */
function slipFor(key: string, options: readonly string[]): string | undefined {
  return /^["'/[(]/.test(key) ? undefined : closest(key, options)
}

/** In a block that is no step, the only word of ours is `file`. */
export function checkForSlipOfFile(words: Words, at: Position): void {
  for (const [key, value] of words)
    if (value && key !== 'file' && !FOREIGN.includes(key) && slipFor(key, ['file']))
      throw fault('block-option', at, `unknown option "${key}". Did you mean "file"?`)
}

/** A comment's words are all meant for us. */
export function checkAllKnown(words: Words, at: Position): void {
  const unknown = [...words.keys()].find((key) => !Object.hasOwn(FORMS, key))
  if (unknown !== undefined)
    throw fault('block-option', at, `unknown option "${unknown}". ${suggest(unknown, Object.keys(FORMS))}`)
}

export function readFenceOptions(words: Words, comparators: readonly string[], at: Position): FenceOptions {
  for (const [key, value] of words) {
    if (FOREIGN.includes(key) && !(key === 'terminal' && value)) continue
    if (Object.hasOwn(FORMS, key)) {
      const [form, example] = FORMS[key]!
      if (!form.test(value))
        throw fault('block-option', at, `cannot read the option ${key}. Write it like this: ${example}`)
      continue
    }
    const likely = slipFor(key, Object.keys(FORMS))
    if (likely && (value || !LIKE_OTHER_WORDS.includes(likely)))
      throw fault('block-option', at, `unknown option "${key}". Did you mean "${likely}"?`)
  }
  const compare = words.get('compare')?.split(',') ?? []
  const unknown = compare.find((name) => !comparators.includes(name))
  if (unknown !== undefined)
    throw fault('block-option', at, `unknown comparator "${unknown}". ${suggest(unknown, comparators)}`)
  const [exit, until] = [words.get('exit'), words.get('until')]
  return {
    name: words.get('name'),
    exit: exit === 'any' ? exit : exit?.split(',').map(Number),
    unordered: words.has('unordered'),
    compare,
    timeout: words.get('timeout'),
    retry: words.get('retry'),
    terminal: words.get('terminal') || undefined,
    until: until && checkPattern(until, at),
  }
}
