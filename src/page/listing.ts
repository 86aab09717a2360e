// How a page is read, block by block.
import type { Position } from '../diagnostics/diagnostic.js'
import { describeRule } from '../model/options/block-rules.js'
import type { Block } from './markups/markup.js'
import type { Item, Skipped } from './meaning/items.js'
import type { Roles } from './meaning/roles.js'
import { editOf } from './steps/file-step.js'

/** A block as `check --json` prints it. */
type PrintedBlock = { readonly line: number; readonly rules?: readonly string[] } & (
  | { readonly role: 'file'; readonly target: string; readonly edit?: string; readonly skipped?: string }
  | { readonly role: 'commands'; readonly commands: readonly string[]; readonly skipped?: string }
  | { readonly role: 'output'; readonly skipped?: string }
  | { readonly role: 'unread'; readonly reason: string }
  /** It is no step, and is listed only because a rule matches it. */
  | { readonly role: 'other' }
)

export interface ListedBlock {
  readonly printed: PrintedBlock
  /** It is false for a block that is skipped, or has a fault. */
  readonly isUsed: boolean
  readonly skipped?: Skipped
}

/** @param withRules whether to name the rules that have decided each block. */
export function listBlocks({ items, decisions }: Roles, withRules: boolean): ListedBlock[] {
  // A block that opens an editor has become several items, or none. It is listed once, as the page has it.
  const byPlace = new Map<Position, ListedBlock>()
  const add = (item: Item, shown: Item = item): void => {
    if (shown.role === 'hidden') return
    const { skipped, faults } = item
    if (!byPlace.get(item.at)?.skipped)
      byPlace.set(item.at, { printed: printedOf({ ...shown, skipped }), isUsed: !skipped && !faults.length, skipped })
    if (shown.role === 'commands' && shown.output && shown.output.at !== item.at)
      byPlace.set(shown.output.at, { printed: { line: lineOf(shown.output), role: 'output' }, isUsed: true })
  }
  const written = new Map(decisions.flatMap(({ block, role }) => (typeof role === 'object' ? [[block.at, role]] : [])))
  for (const item of written.values()) add(item)
  for (const item of items) add(item, item.role === 'commands' ? written.get(item.at) : item)

  for (const { block, matched, deciding } of withRules ? decisions : []) {
    const other = { printed: { line: lineOf(block), role: 'other' }, isUsed: false } as const
    const listed = byPlace.get(block.at) ?? (matched.some(({ given }) => given) ? other : undefined)
    if (listed) byPlace.set(block.at, { ...listed, printed: { ...listed.printed, rules: deciding.map(describeRule) } })
  }
  return [...byPlace.values()].sort((a, b) => a.printed.line - b.printed.line)
}

function lineOf({ includedAt, at }: Block): number {
  return (includedAt ?? at).line
}

function printedOf(item: Exclude<Item, { role: 'hidden' }>): PrintedBlock {
  const { line } = item.shownAt
  const skipped = item.skipped?.reason
  if (item.role === 'unread' && item.isOutput) return { line, role: 'output', skipped }
  if (item.role === 'unread' || (item.faults.length && !skipped))
    return { line, role: 'unread', reason: skipped ?? item.faults[0]!.message }
  if (item.role === 'file') return { line, role: 'file', target: item.target, edit: editOf(item)?.kind, skipped }
  return { line, role: 'commands', commands: item.statements.map(({ command }) => command), skipped }
}

/** One line for `check` to print, unless there is nothing to say of the block. */
export function describeBlock({ printed, skipped }: ListedBlock): string | undefined {
  const { rules = [] } = printed
  if (skipped) return `will not run: ${skipped.reason}`
  if (!rules.length && !(printed.rules && printed.role === 'other')) return undefined
  const what =
    printed.role === 'file'
      ? `file ${printed.target} (${printed.edit ?? 'write'})`
      : printed.role === 'other'
        ? 'no step'
        : printed.role
  return rules.length ? `${what}, by ${rules.join(' and ')}` : what
}
