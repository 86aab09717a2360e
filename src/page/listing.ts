// How a page is read, block by block.
import type { Item } from './meaning/items.js'
import type { Skipped } from './meaning/left-out.js'

/** A block as `check --json` prints it. */
type PrintedBlock = { readonly line: number } & (
  | { readonly role: 'file'; readonly target: string; readonly skipped?: string }
  | { readonly role: 'commands'; readonly commands: readonly string[]; readonly skipped?: string }
  | { readonly role: 'output'; readonly skipped?: string }
  | { readonly role: 'unread'; readonly reason: string }
)

export interface ListedBlock {
  readonly printed: PrintedBlock
  /** It is false for a block that is skipped, or has a fault. */
  readonly isUsed: boolean
  readonly skipped?: Skipped
}

export function listBlocks(items: readonly Item[]): ListedBlock[] {
  return items.flatMap((item): ListedBlock[] => {
    if (item.role === 'hidden') return []
    const { skipped, faults } = item
    const own = { printed: printedOf(item), isUsed: !skipped && !faults.length, skipped }
    if (item.role !== 'commands' || !item.output) return [own]
    return [own, { printed: { line: item.output.at.line, role: 'output' }, isUsed: true }]
  })
}

function printedOf(item: Exclude<Item, { role: 'hidden' }>): PrintedBlock {
  const { line } = item.at
  const skipped = item.skipped?.reason
  if (item.role === 'unread' && item.isOutput) return { line, role: 'output', skipped }
  if (item.role === 'unread' || (item.faults.length && !skipped))
    return { line, role: 'unread', reason: skipped ?? item.faults[0]!.message }
  if (item.role === 'file') return { line, role: 'file', target: item.target, skipped }
  return { line, role: 'commands', commands: item.statements.map(({ command }) => command), skipped }
}
