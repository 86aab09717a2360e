// The pages as a run would read them under the guess so far, and rules that match just the blocks that they are meant for.
import { escapePath } from 'tinyglobby'
import { escapeRegExp } from '../../files/text.js'
import type { BlockConditions, BlockOptions, BlockRule } from '../../model/options/block-rules.js'
import { listOf } from '../../model/options/settings.js'
import { type PageStyle, styleOf } from '../../model/options/page-style.js'
import type { Block, Comment } from '../../page/markups/markup.js'
import type { Decision } from '../../page/meaning/block-role.js'
import { formOf, outdented } from '../../page/meaning/form.js'
import type { Commands } from '../../page/meaning/items.js'
import { assignRoles } from '../../page/meaning/roles.js'
import { matchesOf } from '../../page/meaning/rules/matching.js'

export interface ReadBlock {
  readonly page: string
  readonly style: PageStyle
  readonly block: Block
  readonly role: Decision['role']
}

export interface CommandBlock extends ReadBlock {
  readonly role: Commands
}

/** A longer text before a block is about more than that block. */
export const LONGEST_INTRODUCTION = 160
const LONGEST_QUOTATION = 40

export function readPage(page: string, found: readonly (Block | Comment)[], style: PageStyle): ReadBlock[] {
  const { decisions } = assignRoles(found, style, [], page)
  return decisions.map(({ block, role }) => ({ page, style, block: outdented(block), role }))
}

export function hasCommands(each: ReadBlock): each is CommandBlock {
  return typeof each.role === 'object' && each.role.role === 'commands'
}

/** The last paragraph before a block, as one line. */
export function leadOf({ textBefore }: Block): string {
  const paragraphs = textBefore.trim().split(/\n\s*\n/)
  return paragraphs.at(-1)!.replace(/\s+/g, ' ')
}

export function lastWordsBefore(block: Block): string | RegExp {
  const lead = leadOf(block)
  return (lead.length > LONGEST_QUOTATION ? lead.slice(-LONGEST_QUOTATION).replace(/^\S* /, '') : lead) || /^$/
}

/**
 * Rules that set options for each of `targets`, and for none of `others`.
 * @param choicesFor the conditions to try, the best first. Where each matches too much, it is narrowed.
 */
export function rulesFor<T extends ReadBlock>(
  targets: readonly T[],
  others: readonly ReadBlock[],
  choicesFor: (target: T) => BlockConditions[],
  sets: BlockOptions,
): BlockRule[] {
  const choices = targets.map((target) => narrowing(target, choicesFor(target)))
  const all = [...new Map(choices.flat().map((when) => [keyOf(when), when])).values()]
  const matchedBy = matcherOf(all)
  const unsafe = new Set(all.length ? others.flatMap(matchedBy) : [])
  const chosen = new Map<string, BlockConditions>()
  for (const [index, target] of targets.entries()) {
    const matched = matchedBy(target).filter((key) => !unsafe.has(key))
    const when = choices[index]!.find((each) => matched.includes(keyOf(each)))
    if (when && !matched.some((key) => chosen.has(key))) chosen.set(keyOf(when), when)
  }
  return joined([...chosen.values()]).map((when) => ({ when, ...sets }))
}

/** Gives the keys of the conditions that a block meets. */
function matcherOf(all: readonly BlockConditions[]): (block: ReadBlock) => string[] {
  const { rules } = styleOf({ include: [], blocks: all.map((when) => ({ when })) })
  const styles = new Map<PageStyle, PageStyle>()
  return ({ block, style, page }) => {
    if (!styles.has(style)) styles.set(style, { ...style, rules })
    const matches = matchesOf(block, formOf(block, style), styles.get(style)!, page)
    return matches.flatMap(({ rule }) => (rule.given ? keyOf(rule.given.when) : []))
  }
}

function narrowing({ page: name, block }: ReadBlock, choices: readonly BlockConditions[]): BlockConditions[] {
  const page = escapePath(name)
  const after = lastWordsBefore(block)
  const content = new RegExp(`^${escapeRegExp(block.lines.join('\n'))}$`)
  return [
    ...choices,
    ...choices.map((when) => ({ page, ...when })),
    ...choices.map((when) => ({ page, after, ...when })),
    { page, content },
    { page, after, content },
  ]
}

/** Conditions that differ only in the value of their last field become one, with a list. */
function joined(all: readonly BlockConditions[]): BlockConditions[] {
  const groups = new Map<string, BlockConditions>()
  for (const when of all) {
    const name = Object.keys(when).at(-1) as keyof BlockConditions
    const key = keyOf({ ...when, [name]: '' })
    const earlier = groups.get(key)?.[name]
    groups.set(key, earlier === undefined ? when : { ...when, [name]: [...listOf(earlier), ...listOf(when[name])] })
  }
  return [...groups.values()]
}

function keyOf(when: BlockConditions): string {
  return JSON.stringify(when, (_, value: unknown) => (value instanceof RegExp ? [String(value)] : value))
}

/** A statement as a rule names it. Only the first line of a long one is quoted, unless that says too little. */
export function byCommand(command: string): BlockConditions[] {
  const text = command.trim()
  const start = text.split('\n')[0]!.slice(0, 2 * LONGEST_QUOTATION)
  return [...(start === text ? [] : [{ command: new RegExp(`^${escapeRegExp(start)}`) }]), { command: text }]
}
