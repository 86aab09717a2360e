// What -u tells of the pages that it has written.
import { relative } from 'node:path'
import { diffArrays } from 'diff/lib/diff/array.js'
import type { OutputEdit } from '../check.js'

export interface BlockChange {
  readonly file: string
  /** Where the block starts in the rewritten page. */
  readonly line: number
  readonly removed: readonly string[]
  readonly added: number
}

/** Past this many changed lines, all the old ones are listed. */
const MOST_EDITS = 2000

/** @param edits those of one file. */
export function changesOf(edits: readonly OutputEdit[]): BlockChange[] {
  const byBlock = new Map<number, BlockChange>()
  let growth = 0
  for (const { old, lines } of edits.toSorted((a, b) => a.old.line - b.old.line)) {
    const [start] = old.fence
    const parts = diffArrays([...old.lines], [...lines], { maxEditLength: MOST_EDITS })
    const removed = parts?.flatMap((part) => (part.removed ? part.value : [])) ?? old.lines
    const block = byBlock.get(start) ?? { file: old.file, line: start + growth, removed: [], added: 0 }
    const added = lines.length - old.lines.length + removed.length
    byBlock.set(start, { ...block, removed: block.removed.concat(removed), added: block.added + added })
    growth += lines.length - old.lines.length
  }
  return [...byBlock.values()]
}

export function describeChange({ file, line, removed, added }: BlockChange, root: string): string {
  const count = (lines: number): string => `${lines} ${lines === 1 ? 'line' : 'lines'}`
  const heading = `Updated ${relative(root, file)}:${line}: ${count(added)} written, ${removed.length} removed`
  return [heading, ...removed.map((text) => `   - ${text}`.trimEnd())].join('\n')
}
