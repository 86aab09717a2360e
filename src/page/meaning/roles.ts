// Decides what each block and comment of a page is, under the page's style.
import { collecting, type Diagnostic, fault, type Position } from '../../diagnostics/diagnostic.js'
import type { PageStyle } from '../../model/options/page-style.js'
import type { Block, Comment } from '../markups/markup.js'
import { showsOutput } from '../session/statements.js'
import { type Context, type Decision, decide, swallowedItems } from './block-role.js'
import { claimAfter, withoutEditors } from './editors.js'
import { checkAllKnown, type Words, wordsIn } from './fence-options.js'
import { fileOpenedBy } from './files.js'
import { instructionIn } from './instructions.js'
import { type Commands, type Item, placeOf } from './items.js'
import { withoutLabels } from './titles.js'

export interface Roles {
  readonly items: readonly Item[]
  /** What was decided of each block, in their order. */
  readonly decisions: readonly (Decision & { readonly block: Block })[]
  readonly image?: { readonly name: string; readonly at: Position }
  /** Those of instructions. They leave it unknown how the whole page is to run. */
  readonly faults: readonly Diagnostic[]
}

const HEADING = /^#+ /m

/** @param page its path from the root. */
export function assignRoles(
  found: readonly (Block | Comment)[],
  style: PageStyle,
  comparators: readonly string[],
  page: string,
): Roles {
  const items: Item[] = []
  const decisions: Roles['decisions'][number][] = []
  const faults: Diagnostic[] = []
  let image: Roles['image']
  let next: { words: Words; at: Position } | undefined
  /** The block before, if the next one could be its output. */
  let awaiting: Item | undefined
  let owing: Item | undefined
  /** The block before, if it has opened an editor. */
  let editing: Commands | undefined

  function instruct(comment: Comment): void {
    const { at } = comment
    const { word, argument = '' } = instructionIn(comment) ?? {}
    if (word === 'run') items.push({ ...placeOf(comment), role: 'hidden', command: argument })
    if (word === 'image' && image)
      throw fault('instruction', at, 'a file has one image. Remove this one, or the one before.')
    if (word === 'image') image = { name: argument, at }
    if (word !== 'next') return
    checkAllKnown(wordsIn(argument), at)
    next = { words: new Map([...(next?.words ?? []), ...wordsIn(argument)]), at }
  }

  for (const each of withoutLabels(found)) {
    if (each.kind === 'comment') {
      collecting(faults, () => instruct(each))
      continue
    }
    const words = new Map([...wordsIn(each.words), ...(next?.words ?? [])])
    if (HEADING.test(each.textBefore)) owing = undefined
    const opened = editing && claimAfter(editing)
    // Only the statements after an editor can have printed anything.
    if (opened?.role === 'file' && fileOpenedBy(editing!.statements.at(-1)!.command)) awaiting = owing = undefined
    const context: Context = { style, comparators, page, awaiting, owing, opened }
    const decision = decide(each, words, context)
    const { role: item, skipped } = decision
    decisions.push({ ...decision, block: each })
    if (next && (typeof item !== 'object' || isOutput(item)) && !skipped && !next.words.has('output'))
      faults.push({
        code: 'instruction',
        at: next.at,
        message: 'the next block is no step, so these options would do nothing. Add the word run.',
      })
    const commands = awaiting ?? owing
    if (item === 'output' && commands?.role === 'commands' && !skipped) commands.output = each
    if (each.unexpanded && typeof item === 'object' && isOutput(item) && commands?.role === 'commands')
      commands.hasUnreadOutput = true
    // What follows an editor in its block runs once the file has its text.
    const isText = opened?.role === 'file' && typeof item === 'object' && item.role === 'file'
    if (!isText) awaiting = typeof item === 'object' && awaitsOutput(item) ? item : undefined
    if (item) owing = awaiting?.role === 'commands' && !awaiting.skipped ? awaiting : undefined
    editing = style.followsEditors && typeof item === 'object' && item.role === 'commands' ? item : undefined
    if (typeof item === 'object') items.push(item)
    items.push(...swallowedItems(each, item, context))
    next = undefined
  }
  if (next)
    faults.push({
      code: 'instruction',
      at: next.at,
      message: 'there is no block after this instruction. Move it before one.',
    })
  return { items: style.followsEditors ? withoutEditors(items) : items, decisions, image, faults }
}

function isOutput(item: Item): boolean {
  return item.role === 'unread' && item.isOutput === true
}

function awaitsOutput(item: Item): boolean {
  if (item.role !== 'commands') return item.role === 'unread' && !isOutput(item)
  return !item.output && !item.statements.slice(-1).some(showsOutput)
}
