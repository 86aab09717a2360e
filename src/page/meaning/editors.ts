// A page may open a file in an editor, and then show what to put there. No editor is run.
import { showsOutput } from '../session/statements.js'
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

/** A block of commands, cut at the first that opens an editor. */
interface Cut {
  readonly target: string
  readonly head?: Commands
  readonly editor: Commands
  readonly tail?: Commands
}

/** The items, with each command that opens an editor replaced by the step that gives the file its text. */
export function withoutEditors(items: readonly Item[]): Item[] {
  const done: Item[] = []
  /** The next is the last. */
  const pending = items.toReversed()
  for (let item = pending.pop(); item; item = pending.pop()) {
    const cut = item.role === 'commands' ? cutAtEditor(item) : undefined
    if (!cut) done.push(item)
    else if (cut.tail && isShownFirst(cut.target, cut.tail)) pending.push(withoutEditor(item as Commands, cut))
    else pending.push(...inPlaceOf(cut, pending.pop()).toReversed())
  }
  return done
}

function cutAtEditor(item: Commands): Cut | undefined {
  const { statements, options } = item
  const index = statements.findIndex(({ command }) => fileOpenedBy(command))
  if (index < 0 || item.skipped || item.faults.length) return undefined
  // What is to come before the block goes with its first part, and what says how it ends with its last.
  const partOf = (from: number, to: number, isLast: boolean): Commands => ({
    ...item,
    statements: statements.slice(from, to),
    output: to === statements.length && from > index ? item.output : undefined,
    options: options && {
      ...options,
      ...(from > 0 && { before: undefined }),
      ...(!isLast && { exit: undefined, until: undefined, server: undefined }),
    },
  })
  const hasTail = index < statements.length - 1
  return {
    target: fileOpenedBy(statements[index]!.command)!,
    head: index > 0 ? partOf(0, index, !hasTail) : undefined,
    editor: partOf(index, index + 1, false),
    tail: hasTail ? partOf(index + 1, statements.length, true) : undefined,
  }
}

/** For an editor that a `cat` follows. The block stays one step, and that `cat` makes the file. */
function withoutEditor(item: Commands, { editor, tail }: Cut): Commands {
  const statements = item.statements.filter((each) => each !== editor.statements[0])
  return { ...item, statements, edited: [...(item.edited ?? []), tail!.statements[0]!] }
}

/** What takes the place of a block with an editor, and of the item after it. */
function inPlaceOf({ target, head, editor, tail }: Cut, next: Item | undefined): Item[] {
  const present = (...all: (Item | undefined)[]): Item[] => all.filter((each) => each !== undefined)
  const isLastEditor = !tail?.statements.some(({ command }) => fileOpenedBy(command))
  if (isLastEditor && isTextOf(target, next)) return present(head, withBeforeOf(editor, next), tail)
  if (!tail && next?.role === 'commands' && isShownFirst(target, next))
    return present(head, withBeforeOf(editor, { ...next, edited: next.statements.slice(0, 1) }))
  return present(head, { ...editor, skipped: withNoText(target) }, tail && withBeforeOf(editor, tail), next)
}

function withBeforeOf<T extends Commands | SavedFile>(editor: Commands, item: T): T {
  const before = [editor.options?.before, item.options?.before].filter(Boolean).join('\n')
  return before && item.options ? { ...item, options: { ...item.options, before } } : item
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

function withNoText(target: string): Item['skipped'] {
  const remedy = 'skip the block, and give the change as the before of a later one'
  return {
    reason: `it opens ${target} in an editor, and no block shows what to put there: ${remedy}`,
    group: `opens an editor, and no block shows the text: ${remedy}`,
    isOnPurpose: false,
  }
}
