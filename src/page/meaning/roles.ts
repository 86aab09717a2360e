// Decides what each block and comment of a page is, under the page's style.
import { collecting, type Diagnostic, fault, type Position } from '../../diagnostics/diagnostic.js'
import type { PageStyle } from '../../model/options/page-style.js'
import type { Block, Comment, Tab } from '../markups/markup.js'
import { type BlockStatement, showsOutput } from '../session/statements.js'
import { checkWhole, commandsIn, openPlaceholder, skipPattern } from './commands.js'
import {
  checkAllKnown,
  checkForSlipOfFile,
  type FenceOptions,
  readFenceOptions,
  type Words,
  wordsIn,
} from './fence-options.js'
import { type Form, formOf, isRunBy, looksLikeCommands, outdented, whyUnread } from './form.js'
import { instructionIn } from './instructions.js'
import { fileClaim, importsText, outputClaim, staysInside } from './neighbours.js'

export interface Skipped {
  readonly reason: string
  readonly isOnPurpose: boolean
  /** Under what to list it with others, where their reasons differ only in a name. */
  readonly group?: string
  /** That of `skip`, if one has matched. */
  readonly pattern?: RegExp
}

interface Placed {
  readonly at: Position
  readonly tabs: readonly Tab[]
  /** Why it cannot be read. */
  readonly faults: Diagnostic[]
  skipped?: Skipped
}

export interface Commands extends Placed {
  readonly role: 'commands'
  readonly block: Block
  statements: readonly BlockStatement[]
  options?: FenceOptions
  output?: Block
}

export interface SavedFile extends Placed {
  readonly role: 'file'
  readonly block: Block
  readonly target: string
  readonly lines: readonly string[]
  options?: FenceOptions
}

/** A command in a comment. */
export interface Hidden extends Placed {
  readonly role: 'hidden'
  readonly command: string
}

/** It looks like commands, and the style does not have it run. */
export interface Unread extends Placed {
  readonly role: 'unread'
  readonly block: Block
}

export type Item = Commands | SavedFile | Hidden | Unread

export interface Roles {
  readonly items: readonly Item[]
  readonly image?: { readonly name: string; readonly at: Position }
  /** Those of instructions. They leave it unknown how the whole page is to run. */
  readonly faults: readonly Diagnostic[]
}

const ASKED: Skipped = { reason: 'it has the word skip', isOnPurpose: true }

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

  for (const each of found) {
    if (each.kind === 'comment') {
      collecting(faults, () => instruct(each))
      continue
    }
    const words = new Map([...wordsIn(each.words), ...(next?.words ?? [])])
    const item = itemOf(each, words, awaiting, style, comparators)
    if (next && typeof item !== 'object' && !words.has('skip'))
      faults.push({
        code: 'instruction',
        at: next.at,
        message: 'the next block is no step, so these options would do nothing. Add the word run.',
      })
    if (item === 'output' && awaiting?.role === 'commands' && !words.has('skip')) awaiting.output = each
    awaiting = typeof item === 'object' && awaitsOutput(item) ? item : undefined
    if (typeof item === 'object') items.push(item)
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

function awaitsOutput(item: Item): boolean {
  if (item.role !== 'commands') return item.role === 'unread'
  return !item.statements.slice(-1).some(showsOutput)
}

function itemOf(
  found: Block,
  words: Words,
  before: Item | undefined,
  style: PageStyle,
  comparators: readonly string[],
): Item | 'output' | undefined {
  const block = outdented(found)
  const placed = { at: block.at, tabs: block.tabs, faults: [], block }
  const form = formOf(block, style)
  const unread = (): Unread | undefined => {
    if (!looksLikeCommands(block, form, style)) return undefined
    const skipped = words.has('skip') ? ASKED : { ...whyUnread(block, form, style), isOnPurpose: false }
    return { ...placed, role: 'unread', skipped }
  }
  if (block.holder) return unread()
  const file = words.get('file')
  if (file !== undefined && !importsText(file))
    return words.has('skip') ? undefined : savedFile(found, file, 0, words, comparators)

  const isForced = words.get('run') === ''
  // Neither a title nor the text before it can make a block with prompts into something that -u may overwrite.
  if (form?.kind !== 'session' && !isForced && file === undefined) {
    const asFile = fileClaim(block, style)
    const asOutput = before && isInReach(before, block) ? outputClaim(block, style) : undefined
    if (asOutput && !(asFile && asFile.offset > asOutput.offset)) return 'output'
    if (asFile)
      return words.has('skip')
        ? undefined
        : claimedFile(savedFile(block, asFile.target, asFile.heading, words, comparators))
  }

  if (form && (isForced || isRunBy(style, block, form))) {
    const item: Commands = { ...placed, role: 'commands', statements: [] }
    collecting(item.faults, () => readCommands(item, form, words, style, comparators))
    return item
  }
  const item: Unread = { ...placed, role: 'unread' }
  if (!words.has('skip')) collecting(item.faults, () => checkForSlipOfFile(words, block.at))
  return item.faults.length ? item : unread()
}

/** A block in one tab is not the output of a block in another. */
function isInReach({ tabs }: Item, block: Block): boolean {
  return block.tabs.every(({ group, label }) => tabs.every((tab) => tab.group !== group || tab.label === label))
}

function savedFile(
  block: Block,
  target: string,
  heading: number,
  words: Words,
  comparators: readonly string[],
): SavedFile {
  const item: SavedFile = {
    role: 'file',
    at: block.at,
    tabs: block.tabs,
    faults: [],
    block,
    target,
    lines: block.lines.slice(heading),
  }
  item.options = collecting(item.faults, () => readFenceOptions(words, comparators, block.at))
  return item
}

function claimedFile(item: SavedFile): SavedFile {
  if (staysInside(item.target)) return item
  return {
    ...item,
    skipped: { reason: `${item.target} is outside the guide's folder, so it is not written`, isOnPurpose: false },
  }
}

function readCommands(
  item: Commands,
  form: Form,
  words: Words,
  style: PageStyle,
  comparators: readonly string[],
): void {
  const { block } = item
  const read = (): BlockStatement[] => commandsIn(block, form, style, words.has('run'))
  if (words.get('skip') === '') {
    item.skipped = ASKED
    item.statements = collecting([], read) ?? []
    return
  }
  item.statements = read()
  const pattern = skipPattern(item.statements, style)
  const placeholder = style.isPlainGlob ? undefined : openPlaceholder(item.statements, style)
  if (pattern) item.skipped = { reason: `matches ${String(pattern)}`, isOnPurpose: true, pattern }
  else if (placeholder) {
    const remedy = 'give it a value in replace'
    const [reason, group] = [`${placeholder} is a placeholder: ${remedy}`, `has a placeholder: ${remedy}`]
    item.skipped = { reason, group, isOnPurpose: false }
  } else {
    item.options = readFenceOptions(words, comparators, block.at)
    checkWhole(item.statements, block)
  }
}
