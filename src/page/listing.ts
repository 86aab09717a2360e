// How a page is read, block by block.
import type { Position } from '../diagnostics/diagnostic.js'
import { describeRule } from '../model/options/block-rules.js'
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
  const listed = items.flatMap((item): [Position, ListedBlock][] => {
    if (item.role === 'hidden') return []
    const { at, skipped, faults } = item
    const own = { printed: printedOf(item), isUsed: !skipped && !faults.length, skipped }
    if (item.role !== 'commands' || !item.output) return [[at, own]]
    const { line } = item.output.includedAt ?? item.output.at
    return [
      [at, own],
      [item.output.at, { printed: { line, role: 'output' }, isUsed: true }],
    ]
  })
  if (!withRules) return listed.map(([, block]) => block)

  const places = new Set(listed.map(([at]) => at))
  for (const { block, matched } of decisions)
    if (!places.has(block.at) && matched.some(({ given }) => given))
      listed.push([block.at, { printed: { line: (block.includedAt ?? block.at).line, role: 'other' }, isUsed: false }])
  const rulesAt = new Map(decisions.map(({ block, deciding }) => [block.at, deciding.map(describeRule)]))
  return listed
    .map(([at, block]) => ({ ...block, printed: { ...block.printed, rules: rulesAt.get(at) ?? [] } }))
    .sort((a, b) => a.printed.line - b.printed.line)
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
