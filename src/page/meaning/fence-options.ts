import { fault, type Position } from '../../diagnostics/diagnostic.js'
import { closest, suggest } from '../../diagnostics/suggest.js'
import { escapeRegExp } from '../../files/text.js'
import { DURATION } from '../../model/duration.js'
import { type FileEdit, PLACED_EDITS, PLAIN_EDITS } from '../../model/edit.js'
import { TERMINAL_NAME } from '../../model/guide.js'
import type { BlockOptions } from '../../model/options/block-rules.js'
import { listOf } from '../../model/options/settings.js'
import { checkPattern, type TextPattern } from '../../model/pattern.js'

/** The words after a fence's language, each with its value. A word that has none has the empty text. */
export type Words = ReadonlyMap<string, string>

/** What a block's words and its rules say about its step. */
export interface StepOptions extends Pick<BlockOptions, 'name' | 'before' | 'timeout' | 'retry' | 'terminal'> {
  readonly exit?: readonly number[] | 'any' | 'shown'
  readonly unordered: boolean
  readonly compare: readonly string[]
  readonly until?: TextPattern
  readonly server?: TextPattern
  readonly edit?: FileEdit
  /** Set if its `cat` must not make a file. */
  readonly makesNoFile?: boolean
}

const CODE = String.raw`(1?\d?\d|2[0-4]\d|25[0-5])`
const FORMS: Record<string, [value: RegExp, example: string]> = {
  name: [/./, 'name=build'],
  file: [/[^/]$/, 'file=src/main.go'],
  skip: [/^$/, 'skip'],
  run: [/^$/, 'run'],
  exit: [new RegExp(`^(any|shown|${CODE}(,${CODE})*)$`), 'exit=2, exit=1,2, exit=any or exit=shown'],
  unordered: [/^$/, 'unordered'],
  compare: [/./, 'compare=durations,uuids'],
  timeout: [new RegExp(DURATION), 'timeout=30s'],
  retry: [new RegExp(DURATION), 'retry=10s'],
  terminal: [TERMINAL_NAME, 'terminal=server'],
  until: [/./, 'until=listening'],
  server: [/./, 'server=listening'],
  before: [/\S/, 'before="cd app"'],
  output: [/^(true|below)?$/, 'output'],
  edit: [
    new RegExp(`^(${PLAIN_EDITS.join('|')}|(${PLACED_EDITS.join('|')}):.+)$`),
    `edit=append or edit="after:^import". The edits are ${[...PLAIN_EDITS, ...PLACED_EDITS].join(', ')}`,
  ],
}

/** Words of site generators that lie close to ours. */
const FOREIGN = ['title', 'filename', 'frame', 'line', 'lines', 'text', 'time', 'editor', 'outputs']
/** Sites and authors use these too, but not with such a value as ours has. */
const SHARED = ['edit', 'terminal', 'server', 'before']
/** Ordinary words lie close to these, so only a word with a value is taken for a slip of one. */
const LIKE_OTHER_WORDS = ['run', 'retry', 'terminal', 'until', 'server', 'before', 'output', 'edit']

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

function isOurs(key: string, value: string): boolean {
  if (key === 'output') return FORMS.output![0].test(value)
  return !FOREIGN.includes(key) && !(SHARED.includes(key) && ['', 'true', 'false'].includes(value))
}

/** Whether the block's own words set this option. */
export function hasOption(words: Words, key: string): boolean {
  return words.has(key) && isOurs(key, words.get(key)!)
}

function checkWords(words: Words, at: Position): void {
  for (const [key, value] of words) {
    if (!isOurs(key, value)) continue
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
}

/** @param byRules what the rules set. The block's own words win. */
export function readStepOptions(
  words: Words,
  byRules: BlockOptions,
  comparators: readonly string[],
  at: Position,
): StepOptions {
  checkWords(words, at)
  const word = (key: string): string | undefined => (hasOption(words, key) ? words.get(key) : undefined)
  const compare = word('compare')?.split(',') ?? listOf(byRules.compare)
  const unknown = compare.find((name) => !comparators.includes(name))
  if (unknown !== undefined)
    throw fault('block-option', at, `unknown comparator "${unknown}". ${suggest(unknown, comparators)}`)
  const exit = word('exit') ?? byRules.exit
  const codes = typeof exit === 'string' ? exit.split(',').map(Number) : listOf(exit)
  const until = patternOf(word('until') ?? byRules.until, at)
  return {
    name: word('name') ?? byRules.name,
    before: word('before') ?? byRules.before,
    exit: exit === 'any' || exit === 'shown' || exit === undefined ? exit : codes,
    unordered: words.has('unordered') || byRules.unordered === true,
    compare,
    timeout: word('timeout') ?? byRules.timeout,
    retry: word('retry') ?? byRules.retry,
    terminal: word('terminal') ?? byRules.terminal,
    until,
    // A block that says itself how its server runs needs no rule for that.
    server: patternOf(word('server') ?? (word('until') ? undefined : byRules.server), at),
    edit: editOf(word('edit') ?? byRules.edit, at),
    makesNoFile: byRules.file === false || undefined,
  }
}

/** In output, `^` and `$` are the ends of a line. */
function patternOf(given: RegExp | string | false | undefined, at: Position): TextPattern | undefined {
  if (!given) return undefined
  if (typeof given === 'string') return { source: checkPattern(given, at) }
  return { source: given.source, flags: `${given.flags.replace(/[gym]/g, '')}m` }
}

function editOf(given: string | Extract<BlockOptions['edit'], object> | undefined, at: Position): FileEdit | undefined {
  if (typeof given === 'object') {
    const [kind, place] = Object.entries(given)[0] as [(typeof PLACED_EDITS)[number], RegExp | string]
    return { kind, pattern: patternOf(typeof place === 'string' ? new RegExp(escapeRegExp(place)) : place, at)! }
  }
  const [kind, source] = given?.split(/:(.*)/) ?? []
  return (kind && (source ? { kind, pattern: patternOf(source, at) } : { kind })) as FileEdit | undefined
}
