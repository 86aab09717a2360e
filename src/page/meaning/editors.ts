// A page may open a file in an editor, and then show what to put there. No editor is run.
import { type BlockStatement, showsOutput } from '../session/statements.js'
import { fileOpenedBy, filePrintedBy, staysInside } from './files.js'
import type { Commands, Item, SavedFile } from './items.js'
import type { Claim } from './rules/ruling.js'

/** What the next block is, if these commands leave an editor open, or end in a `cat` of what it was given. */
export function claimAfter({ statements, skipped, faults }: Commands): Claim | undefined {
  const index = statements.findLastIndex(({ command }) => fileOpenedBy(command))
  if (index < 0 || skipped || faults.length) return undefined
  const target = fileOpenedBy(statements[index]!.command)!
  const next = statements[index + 1]
  if (!next || filePrintedBy(next.command) !== target) return { role: 'file', target }
  return next === statements.at(-1) && !showsOutput(next) ? { role: 'output' } : undefined
}

/** The items, with each command that opens an editor replaced by the step that gives the file its text. */
export function withoutEditors(items: readonly Item[]): Item[] {
  const rest = [...items]
  const result: Item[] = []
  for (let index = 0; index < rest.length; index++) {
    const item = rest[index]!
    const at =
      item.role === 'commands' && !item.skipped && !item.faults.length
        ? item.statements.findIndex(({ command }) => fileOpenedBy(command))
        : -1
    if (item.role !== 'commands' || at < 0) {
      result.push(item)
      continue
    }
    const editor = item.statements[at]!
    const target = fileOpenedBy(editor.command)!
    const [head, tail] = [item.statements.slice(0, at), item.statements.slice(at + 1)]
    const next = rest[index + 1]
    if (tail.length && isShownFirst(target, { ...item, statements: tail })) {
      rest[index--] = { ...item, statements: [...head, ...tail], edited: [...(item.edited ?? []), tail[0]!] }
      continue
    }

    if (head.length) result.push(partOf(item, head, tail.length === 0))
    const isLast = !tail.some(({ command }) => fileOpenedBy(command))
    if (isLast && isTextOf(target, next)) result.push(...rest.splice(index + 1, 1))
    else if (!tail.length && next?.role === 'commands' && isShownFirst(target, next))
      rest[index + 1] = { ...next, edited: [next.statements[0]!] }
    else result.push({ ...item, statements: [editor], output: undefined, skipped: withNoText(target) })
    // What was to come before the block goes with its first step.
    const options = item.options && { ...item.options, before: head.length ? undefined : item.options.before }
    if (tail.length) rest[index--] = { ...item, statements: tail, options }
    else if (options?.before) result.splice(result.at(-1) === next ? -1 : result.length, 0, hiddenBefore(item))
  }
  return result
}

/** Whether the first statement prints the file, and the page shows what it prints. */
function isShownFirst(target: string, { statements, output, skipped }: Commands): boolean {
  const [first] = statements
  if (!first || skipped || filePrintedBy(first.command) !== target || !staysInside(target)) return false
  return showsOutput(first) || (statements.length === 1 && output !== undefined)
}

function isTextOf(target: string, item: Item | undefined): item is SavedFile {
  const nameOf = (path: string): string | undefined => path.split('/').at(-1)
  return item?.role === 'file' && nameOf(item.target) === nameOf(target)
}

/** The options that are about how a block ends go with its last part. */
function partOf(item: Commands, statements: readonly BlockStatement[], isLast: boolean): Commands {
  const ending = isLast ? {} : { exit: undefined, until: undefined, server: undefined }
  return { ...item, statements, output: undefined, options: item.options && { ...item.options, ...ending } }
}

function hiddenBefore({ at, shownAt, tabs, options }: Commands): Item {
  return { role: 'hidden', at, shownAt, tabs, faults: [], command: options!.before! }
}

function withNoText(target: string): Item['skipped'] {
  const remedy = 'skip the block, and give the change as the before of a later one'
  return {
    reason: `it opens ${target} in an editor, and no block shows what to put there: ${remedy}`,
    group: `opens an editor, and no block shows the text: ${remedy}`,
    isOnPurpose: false,
  }
}
