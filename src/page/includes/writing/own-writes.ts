// Several pages may show one file. What `-u` wrote into it for one of them is no save by the user, and the edits of the
// next page must go around it. Pages are rewritten in one process, so that is where the writes are remembered.
import { digest } from '../../../files/store.js'
import type { BlockEdit } from '../../markups/markup.js'

export interface Write {
  /** Digests of the file's text. */
  readonly before: string
  readonly after: string
  readonly edits: readonly BlockEdit[]
}

/** For each file, the writes since anyone else has changed it. */
const writes = new Map<string, Write[]>()

export function noteWrite(file: string, before: string, after: string, edits: readonly BlockEdit[]): void {
  const write = { before: digest(before), after: digest(after), edits }
  const earlier = writes.get(file) ?? []
  writes.set(file, earlier.at(-1)?.after === write.before ? [...earlier, write] : [write])
}

/** The writes that have made one text of a file into another. There is no result if anything else had a part. */
export function writesBetween(file: string, before: string, after: string): Write[] | undefined {
  if (before === after) return []
  const all = writes.get(file) ?? []
  const start = digest(before)
  const first = all.findLastIndex((write) => write.before === start)
  return first >= 0 && all.at(-1)!.after === digest(after) ? all.slice(first) : undefined
}

/** The edit at the place that its lines have after those writes, or else the edit that has changed these very lines. */
export function afterWrites<T extends BlockEdit>(edit: T, since: readonly Write[]): { moved: T; rival?: BlockEdit } {
  let moved = edit
  for (const { edits } of since) {
    const { old } = moved
    const rival = edits.find((each) => overlaps(each, moved))
    if (rival) return { moved, rival }
    const shifted = (line: number): number =>
      edits.reduce((sum, each) => sum + (each.old.line < line ? each.lines.length - each.old.lines.length : 0), line)
    const [opening, closing] = old.fence
    const fence = [shifted(opening), closing && shifted(closing + 1) - 1] as const
    moved = { ...moved, old: { ...old, line: shifted(old.line), fence } }
  }
  return { moved }
}

export function overlaps({ old: a }: BlockEdit, { old: b }: BlockEdit): boolean {
  if (a.file !== b.file) return false
  return a.line === b.line || (a.line < b.line + b.lines.length && b.line < a.line + a.lines.length)
}
