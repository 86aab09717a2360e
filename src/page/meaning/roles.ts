// Decides what each block and comment of a page is, under the page's style.
import { collecting, type Diagnostic, fault, type Position } from '../../diagnostics/diagnostic.js'
import type { PageStyle } from '../../model/options/page-style.js'
import type { Block, Comment } from '../markups/markup.js'
import { showsOutput } from '../session/statements.js'
import { type Context, roleOf, swallowedItems } from './block-role.js'
import { checkAllKnown, type Words, wordsIn } from './fence-options.js'
import { instructionIn } from './instructions.js'
import type { Item } from './items.js'
import { withoutLabels } from './titles.js'

export interface Roles {
  readonly items: readonly Item[]
  readonly image?: { readonly name: string; readonly at: Position }
  /** Those of instructions. They leave it unknown how the whole page is to run. */
  readonly faults: readonly Diagnostic[]
}

const HEADING = /^#+ /m

export function assignRoles(
  found: readonly (Block | Comment)[],
  style: PageStyle,
  comparators: readonly string[],
): Roles {
  const items: Item[] = []
  const faults: Diagnostic[] = []
  let image: Roles['image']
  let next: { words: Words; at: Position } | undefined
  /** The block before, if the next one could be its output. */
  let awaiting: Item | undefined
  let owesOutput = false

  function instruct(comment: Comment): void {
    const { at, tabs } = comment
    const { word, argument = '' } = instructionIn(comment) ?? {}
    if (word === 'run') items.push({ role: 'hidden', command: argument, at, tabs, faults: [] })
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
    if (HEADING.test(each.textBefore)) owesOutput = false
    const context: Context = { style, comparators, awaiting, owesOutput }
    const item = roleOf(each, words, context)
    if (next && (typeof item !== 'object' || isOutput(item)) && !words.has('skip'))
      faults.push({
        code: 'instruction',
        at: next.at,
        message: 'the next block is no step, so these options would do nothing. Add the word run.',
      })
    if (item === 'output' && awaiting?.role === 'commands' && !words.has('skip')) awaiting.output = each
    awaiting = typeof item === 'object' && awaitsOutput(item) ? item : undefined
    if (item) owesOutput = awaiting?.role === 'commands' && !awaiting.skipped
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
  return { items, image, faults }
}

function isOutput(item: Item): boolean {
  return item.role === 'unread' && item.isOutput === true
}

function awaitsOutput(item: Item): boolean {
  if (item.role !== 'commands') return item.role === 'unread' && !isOutput(item)
  return !item.statements.slice(-1).some(showsOutput)
}
