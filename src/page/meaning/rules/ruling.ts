// What a block's own words and the rules that match it come to.
import { type BlockOptions, describeRule, type StyleRule } from '../../../model/options/block-rules.js'
import { targetOfPatch } from '../../edits/patch.js'
import type { Block } from '../../markups/markup.js'
import { hasOption, type Words } from '../fence-options.js'
import type { Skipped } from '../items.js'
import { ASKED } from '../left-out.js'
import { optionsOf } from './groups.js'
import type { Match } from './matching.js'

/** What a block is said to be. Without a `match`, its own words say so. */
export type Claim = { readonly match?: Match } & (
  | { readonly role: 'file'; readonly target: string }
  | { readonly role: 'output' }
  | { readonly role: 'commands'; readonly hasOutputBelow?: boolean }
)

export interface Ruling {
  /** Each from the first rule that sets it, unless the block has a word for it. */
  readonly options: BlockOptions
  readonly skipped?: Skipped
  /** The rules that have decided anything. */
  readonly deciding: readonly StyleRule[]
}

const ROLE_OPTIONS = ['file', 'output', 'run'] as const

/** Other tools write `file=./a.js#L3-L6` or `file=<rootDir>/a.js` to fill the block from that file. */
const IMPORTS_TEXT = /#L\d|^<rootDir>/

/** @param heeds whether a shorthand may claim this block. */
export function claimOf(words: Words, matches: readonly Match[], heeds: (claim: Claim) => boolean): Claim | undefined {
  const file = words.get('file')
  if (file !== undefined && !IMPORTS_TEXT.test(file)) return { role: 'file', target: file }
  if (words.get('output') === 'below') return { role: 'commands', hasOutputBelow: true }
  if (words.get('run') === '') return { role: 'commands' }
  if (hasOption(words, 'output')) return { role: 'output' }

  const unset = new Set<string>()
  let best: Claim | undefined
  for (const match of matches) {
    for (const name of ROLE_OPTIONS) if (match.rule.sets[name] === false) unset.add(name)
    const name = ROLE_OPTIONS.find((each) => match.rule.sets[each] && !unset.has(each))
    const claim = name && claimBy(name, match)
    if (claim && match.rule.given) return claim
    // Among shorthands, what the text says last is about this block.
    if (claim && file === undefined && heeds(claim) && (!best || match.offset > best.match!.offset)) best = claim
  }
  return best
}

/** A diff that is to be applied needs no other name for its file than its headers give. */
export function claimOfPatch({ lines }: Block, words: Words, matches: readonly Match[]): Claim | undefined {
  const match = hasOption(words, 'edit') ? undefined : matches.find(({ rule }) => rule.sets.edit !== undefined)
  const target = (match?.rule.sets.edit ?? words.get('edit')) === 'patch' ? targetOfPatch(lines) : undefined
  return target === undefined ? undefined : { role: 'file', target, match }
}

function claimBy(name: (typeof ROLE_OPTIONS)[number], match: Match): Claim | undefined {
  if (match.rule.sets[name] === 'below' && name === 'output') return { role: 'commands', hasOutputBelow: true, match }
  if (name !== 'file') return { role: name === 'run' ? 'commands' : name, match }
  const { file: target } = optionsOf(match)
  return target ? { role: 'file', target, match } : undefined
}

/** @param isCommands a condition on a statement holds only for commands, or for a block that its own rule has claimed. */
export function rulingOf(
  words: Words,
  matches: readonly Match[],
  claim: Claim | undefined,
  isCommands: boolean,
): Ruling {
  const options: Record<string, unknown> = {}
  const deciding = new Set(claim?.match ? [claim.match.rule] : [])
  let skipped = words.has('skip') ? ASKED : undefined
  for (const match of matches) {
    const { rule } = match
    if (rule.when.command && !isCommands && match !== claim?.match) continue
    for (const [name, value] of Object.entries(optionsOf(match))) {
      if (value === undefined || Object.hasOwn(options, name) || hasOption(words, name)) continue
      const isOfRole = ROLE_OPTIONS.some((each) => each === name)
      if (isOfRole && value !== false) continue
      options[name] = value
      deciding.add(rule)
      if (name === 'skip' && value) skipped = skippedBy(rule)
    }
  }
  return { options, skipped, deciding: [...deciding] }
}

function skippedBy(rule: StyleRule): Skipped {
  if (rule.given) return { reason: `skipped by ${describeRule(rule)}`, isOnPurpose: true }
  const pattern = rule.when.command![0] as RegExp
  return { reason: `matches ${String(pattern)}`, isOnPurpose: true, pattern }
}
