// Which rules match a block.
import { createRequire } from 'node:module'
import type picomatch from 'picomatch'
import { scriptLines } from '../../../bash/script-lines.js'
import type { Conditions, StyleRule } from '../../../model/options/block-rules.js'
import type { PageStyle } from '../../../model/options/page-style.js'
import type { Block } from '../../markups/markup.js'
import { promptOf } from '../../session/prompts.js'
import { readSession } from '../../session/statements.js'
import { type Form, languageOf } from '../form.js'
import { fileNamedBy } from '../titles.js'

export interface Match {
  readonly rule: StyleRule
  /** Those of the first of its patterns that has any. */
  readonly groups: readonly string[]
  /** Where it matched in the text before the block. A title comes after all of that, and a language before. */
  readonly offset: number
}

type Found = Omit<Match, 'rule'>
type Wanted = RegExp | string
type Condition = (facts: Facts) => Found | undefined

/** What conditions ask of a block. Each is worked out once, and only if a rule asks. */
interface Facts {
  readonly block: Block
  readonly page: string
  readonly commands: () => readonly string[]
  readonly after: () => string
  readonly content: () => string
}

const ANYWHERE: Found = { groups: [], offset: -1 }

const TESTS: Record<Exclude<keyof Conditions, 'namesFile'>, (wanted: Wanted) => Condition> = {
  command: (wanted) => (facts) => amongWhole(wanted, facts.commands()),
  after(wanted) {
    const sought = typeof wanted === 'string' ? singleSpaced(wanted) : wanted
    return (facts) => lastIn(sought, facts.after())
  },
  textBefore: (wanted) => (facts) => lastIn(wanted, facts.block.textBefore.trim()),
  content: (wanted) => (facts) => (typeof wanted === 'string' ? lastIn : whole)(wanted, facts.content()),
  language(wanted) {
    const sought = typeof wanted === 'string' ? wanted.toLowerCase() : wanted
    return (facts) => whole(sought, languageOf(facts.block))
  },
  title: (wanted) => (facts) => (facts.block.title === undefined ? undefined : whole(wanted, facts.block.title)),
  within: (wanted) => (facts) => amongWhole(wanted, facts.block.within),
  page(wanted) {
    if (typeof wanted !== 'string') return (facts) => whole(wanted, facts.page)
    const compile = createRequire(import.meta.url)('picomatch') as typeof picomatch
    const pattern = compile.makeRe(wanted.replace(/^\.\//, ''), { dot: true })
    return (facts) => (facts.page === wanted || pattern.test(facts.page) ? ANYWHERE : undefined)
  },
}

/**
 * @param form is missing for a block that is not to be taken for commands.
 * @param page its path from the root.
 */
export function matchesOf(block: Block, form: Form | undefined, style: PageStyle, page: string): Match[] {
  const facts: Facts = {
    block,
    page,
    commands: once(() => (form ? commandsOf(block, form, style) : [])),
    after: once(() => singleSpaced(block.textBefore)),
    content: once(() => block.lines.join('\n')),
  }
  const matches: Match[] = []
  for (const { rule, conditions } of testsOf(style)) {
    const found = matchAll(conditions, facts)
    if (found) matches.push({ rule, groups: found.groups, offset: found.offset })
  }
  return matches
}

const prepared = new WeakMap<PageStyle, { rule: StyleRule; conditions: Condition[] }[]>()

/** Every block is held to every rule, so what can be is worked out once. */
function testsOf(style: PageStyle): { rule: StyleRule; conditions: Condition[] }[] {
  if (!prepared.has(style))
    prepared.set(
      style,
      style.rules.map((rule) => ({ rule, conditions: conditionsOf(rule) })),
    )
  return prepared.get(style)!
}

function conditionsOf({ when }: StyleRule): Condition[] {
  return Object.entries(when).map(([name, choices]: [string, readonly Wanted[]]) => {
    const tests = name === 'namesFile' ? [namesFile] : choices.map(TESTS[name as keyof typeof TESTS])
    return tests.length === 1
      ? tests[0]!
      : (facts) => tests.reduce<Found | undefined>((found, test) => found ?? test(facts), undefined)
  })
}

function matchAll(conditions: readonly Condition[], facts: Facts): Found | undefined {
  let first = ANYWHERE
  for (const condition of conditions) {
    const found = condition(facts)
    if (!found) return undefined
    if (!first.groups.length) first = found
  }
  return first
}

function namesFile({ block }: Facts): Found | undefined {
  const named = fileNamedBy(block)
  return named && { groups: [named.target], offset: Infinity }
}

function whole(wanted: Wanted, text: string): Found | undefined {
  if (typeof wanted === 'string') return wanted === text ? ANYWHERE : undefined
  const match = wanted.exec(text)
  return match ? { groups: groupsOf(match), offset: -1 } : undefined
}

function amongWhole(wanted: Wanted, texts: readonly string[]): Found | undefined {
  for (const text of texts) {
    const found = whole(wanted, text)
    if (found) return found
  }
}

/** What stands nearest to a block is most likely about it. */
function lastIn(wanted: Wanted, text: string): Found | undefined {
  if (typeof wanted === 'string') return text.includes(wanted) ? ANYWHERE : undefined
  if (!wanted.test(text)) return undefined
  const match = [...text.matchAll(new RegExp(wanted, `${wanted.flags}g`))].at(-1)!
  return { groups: groupsOf(match), offset: match.index }
}

function groupsOf(match: RegExpExecArray): string[] {
  return match.slice(1).map((group: string | undefined) => group ?? '')
}

function singleSpaced(text: string): string {
  return text.trim().replace(/\s+/g, ' ')
}

/** The block need not be readable: up to its first prompt, every line is taken for a command. */
export function commandsOf({ lines }: Block, form: Form, { prompts }: PageStyle): string[] {
  const start = form.kind === 'script' ? -1 : lines.findIndex((line) => promptOf(line, prompts))
  const statements =
    start < 0 ? scriptLines(lines) : [...scriptLines(lines.slice(0, start)), ...readSession(lines, start, prompts)]
  // An exact text need not repeat the comment after a command.
  return statements.flatMap(({ command }) => {
    const text = command.trimStart()
    const bare = text.includes('#') ? text.replace(/\s+#[^\n"']*$/, '') : text.trimEnd()
    return bare === text ? [text] : [text, bare]
  })
}

function once<T>(work: () => T): () => T {
  let result: T | undefined
  return () => (result ??= work())
}
