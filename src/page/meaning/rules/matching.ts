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

/** What conditions ask of a block. Each is worked out once, and only if a rule asks. */
interface Facts {
  readonly block: Block
  readonly page: string
  readonly commands: () => readonly string[]
  readonly after: () => string
  readonly content: () => string
}

const ANYWHERE: Found = { groups: [], offset: -1 }

const TESTS: Record<keyof Conditions, (wanted: Wanted, facts: Facts) => Found | undefined> = {
  command: (wanted, { commands }) => amongWhole(wanted, commands()),
  after: (wanted, { after }) => lastIn(typeof wanted === 'string' ? singleSpaced(wanted) : wanted, after()),
  textBefore: (wanted, { block }) => lastIn(wanted, block.textBefore.trim()),
  content: (wanted, { content }) => (typeof wanted === 'string' ? lastIn(wanted, content()) : whole(wanted, content())),
  language: (wanted, { block }) => whole(typeof wanted === 'string' ? wanted.toLowerCase() : wanted, languageOf(block)),
  title: (wanted, { block }) => (block.title === undefined ? undefined : whole(wanted, block.title)),
  within: (wanted, { block }) => amongWhole(wanted, block.within),
  page: (wanted, { page }) =>
    (typeof wanted === 'string' ? isInGlob(page, wanted) && ANYWHERE : whole(wanted, page)) || undefined,
  namesFile(_, { block }) {
    const named = fileNamedBy(block)
    return named && { groups: [named.target], offset: Infinity }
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
  for (const rule of style.rules) {
    const found = matchAll(rule.when, facts)
    if (found) matches.push({ ...found, rule })
  }
  return matches
}

function matchAll(when: Conditions, facts: Facts): Found | undefined {
  let first = ANYWHERE
  for (const key in when) {
    const name = key as keyof Conditions
    const found = name === 'namesFile' ? TESTS[name]('', facts) : matchAny(name, when[name]!, facts)
    if (!found) return undefined
    if (!first.groups.length) first = found
  }
  return first
}

function matchAny(name: keyof Conditions, choices: readonly Wanted[], facts: Facts): Found | undefined {
  for (const wanted of choices) {
    const found = TESTS[name](wanted, facts)
    if (found) return found
  }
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
function commandsOf({ lines }: Block, form: Form, { prompts }: PageStyle): string[] {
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

const globs = new Map<string, (path: string) => boolean>()

function isInGlob(path: string, glob: string): boolean {
  if (!globs.has(glob)) {
    const compile = createRequire(import.meta.url)('picomatch') as typeof picomatch
    globs.set(glob, compile(glob.replace(/^\.\//, ''), { dot: true }))
  }
  return globs.get(glob)!(path)
}

function once<T>(work: () => T): () => T {
  let result: T | undefined
  return () => (result ??= work())
}
