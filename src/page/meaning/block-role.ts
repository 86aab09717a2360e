// Decides what one block is.
import { collecting } from '../../diagnostics/diagnostic.js'
import type { PageStyle } from '../../model/options/page-style.js'
import type { Block } from '../markups/markup.js'
import type { BlockStatement } from '../session/statements.js'
import { checkClosed, checkWhole, commandsIn } from './commands.js'
import { checkForSlipOfFile, readFenceOptions, type Words, wordsIn } from './fence-options.js'
import {
  type Form,
  formOf,
  isRunBy,
  languageOf,
  looksLikeCommands,
  outdented,
  PLAIN_LANGUAGES,
  whyUnread,
} from './form.js'
import type { Commands, Item, SavedFile, Unread } from './items.js'
import { ASKED, insideOpenFence, skippedByPattern, skippedForPlaceholder, uncheckedOutput } from './left-out.js'
import { fileClaim, importsText, outputClaim, staysInside } from './neighbours.js'

export interface Context {
  readonly style: PageStyle
  readonly comparators: readonly string[]
  /** The block before, if this one could be its output. */
  readonly awaiting?: Item
  /** Whether the section's last step is commands with no output shown. Other blocks may have come since. */
  readonly owesOutput: boolean
}

/** A step, something to report, the output of the block before, or nothing of ours. */
export type Role = Item | 'output' | undefined

/** A block that has a holder is reported wherever a plain fence would have been used. */
export function roleOf(block: Block, words: Words, context: Context): Role {
  const { style, awaiting } = context
  const role = plainRoleOf(block, words, context)
  if (!block.holder || (block.mayRun && (words.has('run') || role === 'output'))) return role
  if (role === 'output') {
    const isMissed = awaiting?.role === 'commands' && !awaiting.skipped
    return unreadCommands(outdented(block), words, style) ?? (isMissed ? unreadOutput(block, words, style) : undefined)
  }
  if (role?.role === 'unread' && role.isOutput) return role
  const isStep = role !== undefined && (block.mayRun === true || words.has('file') || words.has('run'))
  return unreadCommands(outdented(block), words, style, isStep)
}

/** A report for each step or output that has become the text of `outer`. */
export function swallowedItems(outer: Block, role: Role, context: Context): Item[] {
  // Commands that are to run fail by themselves of what they have swallowed.
  if (typeof role === 'object' && role.role === 'commands' && !role.skipped) return []
  return (outer.swallowed ?? []).flatMap((block) => {
    const item = block.lines.length
      ? roleOf(block, wordsIn(block.words), { ...context, awaiting: undefined })
      : undefined
    if (typeof item !== 'object') return []
    return item.skipped?.isOnPurpose ? item : { ...item, skipped: insideOpenFence(outer) }
  })
}

function plainRoleOf(found: Block, words: Words, context: Context): Role {
  const { style, comparators, awaiting } = context
  const block = outdented(found)
  const placed = { at: block.at, tabs: block.tabs, faults: [], block }
  const form = formOf(block, style)
  const file = words.get('file')
  if (file !== undefined && !importsText(file))
    return words.has('skip') ? undefined : savedFile(found, file, 0, words, comparators)

  const isForced = words.get('run') === ''
  // Neither a title nor the text before it can make a block with prompts into something that -u may overwrite.
  if (form?.kind !== 'session' && !isForced && file === undefined) {
    const asFile = fileClaim(block, style)
    const asOutput = awaiting && isInReach(awaiting, block) ? outputClaim(block, style) : undefined
    if (asOutput && !(asFile && asFile.offset > asOutput.offset)) return 'output'
    if (asFile)
      return words.has('skip')
        ? undefined
        : claimedFile(savedFile(block, asFile.target, asFile.heading, words, comparators))
  }

  if (form && (isForced || isRunBy(style, block, form))) {
    const item: Commands = { ...placed, role: 'commands', statements: [] }
    collecting(item.faults, () => readCommands(item, form, words, context))
    return item
  }
  const item: Unread = { ...placed, role: 'unread' }
  if (!words.has('skip')) collecting(item.faults, () => checkForSlipOfFile(words, block.at))
  if (item.faults.length) return item
  const isOutput = form?.kind !== 'session' && isStrayOutput(block, context)
  return unreadCommands(block, words, style) ?? (isOutput ? unreadOutput(block, words, style) : undefined)
}

/** The language `output` says so itself. The entry's pattern may as well match before the output of another language. */
function isStrayOutput(block: Block, { style, owesOutput }: Context): boolean {
  if (languageOf(block) === 'output') return true
  const isIntroduced = block.textBefore.trim() !== '' && outputClaim(block, style) !== undefined
  return owesOutput && isIntroduced && PLAIN_LANGUAGES.includes(languageOf(block))
}

function unreadOutput(block: Block, words: Words, style: PageStyle): Unread | undefined {
  if (words.has('skip')) return undefined
  const { at, tabs } = block
  return { role: 'unread', at, tabs, faults: [], block, isOutput: true, skipped: uncheckedOutput(block, style) }
}

/** @param isStep whether it is known to be meant as one, however it looks. */
function unreadCommands(block: Block, words: Words, style: PageStyle, isStep = false): Unread | undefined {
  const form = formOf(block, style)
  if (!isStep && !looksLikeCommands(block, form, style)) return undefined
  const asked = words.has('skip') ? ASKED : skippedByPattern(block, form, style)
  const skipped = asked ?? { ...whyUnread(block, form, style), isOnPurpose: false }
  return { role: 'unread', at: block.at, tabs: block.tabs, faults: [], block, skipped }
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

function readCommands(item: Commands, form: Form, words: Words, { style, comparators }: Context): void {
  const { block } = item
  const read = (): BlockStatement[] => commandsIn(block, form, style, words.has('run'))
  item.skipped = words.get('skip') === '' ? ASKED : skippedByPattern(block, form, style)
  if (item.skipped) {
    item.statements = collecting([], read) ?? []
    return
  }
  item.statements = read()
  item.skipped = skippedForPlaceholder(item.statements, style)
  if (item.skipped) return
  item.options = readFenceOptions(words, comparators, block.at)
  checkClosed(item.statements, block)
  checkWhole(item.statements, block)
}
