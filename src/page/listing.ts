// How a page is read, block by block, as `check --json` prints it.
import type { Item } from './meaning/roles.js'

export type ListedBlock = { readonly line: number } & (
  | { readonly role: 'file'; readonly target: string; readonly skipped?: string }
  | { readonly role: 'commands'; readonly commands: readonly string[]; readonly skipped?: string }
  | { readonly role: 'output' }
  | { readonly role: 'unread'; readonly reason: string }
)

export function listBlocks(items: readonly Item[]): ListedBlock[] {
  return items.flatMap((item): ListedBlock[] => {
    const { line } = item.at
    const skipped = item.skipped?.reason
    if (item.role === 'hidden') return []
    const output: ListedBlock[] =
      item.role === 'commands' && item.output ? [{ line: item.output.at.line, role: 'output' }] : []
    if (item.role === 'unread' || (item.faults.length && !skipped))
      return [{ line, role: 'unread', reason: skipped ?? item.faults[0]!.message }, ...output]
    if (item.role === 'file') return [{ line, role: 'file', target: item.target, skipped }]
    return [{ line, role: 'commands', commands: item.statements.map(({ command }) => command), skipped }, ...output]
  })
}

export function whyNotRun(block: ListedBlock): string | undefined {
  if (block.role === 'output') return undefined
  return block.role === 'unread' ? block.reason : block.skipped
}
