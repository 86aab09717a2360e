// Decides what one block is.
import { collecting } from '../../diagnostics/diagnostic.js'
import type { StyleRule } from '../../model/options/block-rules.js'
import { type PageStyle, SHELL_LANGUAGES } from '../../model/options/page-style.js'
import type { Block } from '../markups/markup.js'
import type { BlockStatement } from '../session/statements.js'
import { checkClosed, checkWhole, commandsIn, splitAtBlankLine } from './commands.js'
import { checkForSlipOfFile, readStepOptions, type Words, wordsIn } from './fence-options.js'
import { savedFile } from './files.js'
import {
  type Form,
  formOf,
  isRunBy,
  isShellOrPlain,
  languageOf,
  looksLikeCommands,
  outdented,
  PLAIN_LANGUAGES,
  whyUnread,
} from './form.js'
import { type Commands, type Item, placeOf, type Unread } from './items.js'
import { insideOpenFence, skippedForPlaceholder, uncheckedOutput, withUnexpandedInclude } from './left-out.js'
import { type Match, matchesOf } from './rules/matching.js'
import { type Claim, claimOf, claimOfPatch, type Ruling, rulingOf } from './rules/ruling.js'

export interface Context {
  readonly style: PageStyle
  readonly comparators: readonly string[]
  /** The page's path from the root. */
  readonly page: string
  /** The block before, if this one could be its output. */
  readonly awaiting?: Item
  /** The section's last step, if that is commands with no output shown. Other blocks may have come since. */
  readonly owing?: Item
  /** What this block is if it has no commands, and nothing else claims it: the text of a file that an editor has open. */
  readonly opened?: Claim
}

export interface Decision extends Ruling {
  /** A step, something to report, the output of the commands before, or nothing of ours. */
  readonly role: Item | 'output' | undefined
  readonly matched: readonly StyleRule[]
}

/** A block, with what has been found out about it so far. */
interface Considered {
  readonly block: Block
  readonly words: Words
  readonly form?: Form
  readonly matches: readonly Match[]
  readonly claim?: Claim
}

export function decide(found: Block, words: Words, context: Context): Decision {
  const { style, page } = context
  const block = outdented(found)
  const form = formOf(block, style)
  // Code in another language is not read as statements, unless it is to run.
  const isForShells = form?.kind === 'session' || isShellOrPlain(languageOf(block))
  let matches = matchesOf(block, isForShells ? form : undefined, style, page)
  const claim = claimIn(block, words, form, matches, context)
  const isCommands = claim
    ? claim.role === 'commands'
    : looksLikeCommands(block, form, style) || (form && isRunBy(style, block, form))
  if (isCommands && !isForShells) matches = matchesOf(block, form, style, page)

  const ruling = rulingOf(words, matches, claim, Boolean(isCommands))
  // A file keeps an indentation that all its lines share.
  const considered = { block: claim?.role === 'file' ? found : block, words, form, matches, claim }
  const role = roleOf(considered, ruling, context)
  return { ...ruling, role, matched: matches.map(({ rule }) => rule) }
}

/** A report for each step or output that has become the text of `outer`. */
export function swallowedItems(outer: Block, role: Decision['role'], context: Context): Item[] {
  // Commands that are to run fail by themselves of what they have swallowed.
  if (typeof role === 'object' && role.role === 'commands' && !role.skipped) return []
  const alone = { ...context, awaiting: undefined, opened: undefined }
  return (outer.swallowed ?? []).flatMap((block) => {
    const item = block.lines.length ? decide(block, wordsIn(block.words), alone).role : undefined
    if (typeof item !== 'object') return []
    return item.skipped?.isOnPurpose ? item : { ...item, skipped: insideOpenFence(outer) }
  })
}

function claimIn(
  block: Block,
  words: Words,
  form: Form | undefined,
  matches: readonly Match[],
  context: Context,
): Claim | undefined {
  const { style, awaiting, opened } = context
  // Neither a title nor the text before it can make a block with prompts into something that -u may overwrite.
  const heeds = ({ role }: Claim): boolean =>
    form?.kind !== 'session' && (role !== 'output' || (awaiting !== undefined && isInReach(awaiting, block)))
  const claim = claimOf(words, matches, heeds)
  const runs = form && (form.kind === 'session' || (languageOf(block) !== '' && isRunBy(style, block, form)))
  if (claim || !opened) return claim ?? claimOfPatch(block, words, matches)
  // The text of a script is in a language that would run.
  return runs && !(form.kind === 'script' && opened.role === 'file' && isScriptFor(opened.target, block))
    ? undefined
    : opened
}

function isScriptFor(target: string, { lines }: Block): boolean {
  return Boolean(lines[0]?.startsWith('#!')) || /\.(?:sh|bash|zsh|env)$|(?:^|\/)\.\w+$/.test(target)
}

/** A block that has a holder is reported wherever a plain fence would have been used. */
function roleOf(considered: Considered, ruling: Ruling, context: Context): Decision['role'] {
  const { block, claim } = considered
  const { style, awaiting } = context
  const role = plainRoleOf(considered, ruling, context)
  if (block.unexpanded) {
    const item = withUnexpandedInclude(block, role !== undefined || mayBeStep(block, style), ruling.skipped, style)
    return item && { ...item, isOutput: claim?.role === 'output' }
  }
  if (!block.holder || (block.mayRun && (claim?.role === 'commands' || role === 'output'))) return role
  if (role === 'output') {
    const isMissed = awaiting?.role === 'commands' && !awaiting.skipped
    return unreadCommands(considered, ruling, style) ?? (isMissed ? unreadOutput(block, ruling, style) : undefined)
  }
  if (role?.role === 'unread' && role.isOutput) return role
  const isAskedFor = claim !== undefined && (!claim.match || claim.match.rule.given !== undefined)
  return unreadCommands(considered, ruling, style, role !== undefined && (block.mayRun === true || isAskedFor))
}

function mayBeStep(block: Block, { scriptLanguages }: PageStyle): boolean {
  return [...SHELL_LANGUAGES, ...scriptLanguages].includes(languageOf(block))
}

function plainRoleOf(considered: Considered, ruling: Ruling, context: Context): Decision['role'] {
  const { block, words, form, claim } = considered
  const { style, comparators, awaiting, owing } = context
  if (claim?.role === 'file')
    return ruling.skipped ? undefined : savedFile(block, claim, words, ruling.options, comparators)
  if (claim?.role === 'output') {
    const commands = awaiting ?? owing
    return commands && isInReach(commands, block) ? 'output' : unreadOutput(block, ruling, style)
  }
  if (form && (claim || isRunBy(style, block, form))) {
    const { commands, output } =
      claim?.hasOutputBelow && form.kind === 'script' ? splitAtBlankLine(block) : { commands: block }
    const item: Commands = { ...placeOf(block), role: 'commands', block: commands, statements: [], output }
    collecting(item.faults, () => readCommands(item, { ...considered, block: commands }, ruling, context))
    return item
  }
  const item: Unread = { ...placeOf(block), role: 'unread', block }
  if (!ruling.skipped) collecting(item.faults, () => checkForSlipOfFile(words, block.at))
  if (item.faults.length) return item
  const isOutput = form?.kind !== 'session' && isStrayOutput(considered, context)
  return unreadCommands(considered, ruling, style) ?? (isOutput ? unreadOutput(block, ruling, style) : undefined)
}

/** The language `output` says so itself. The entry's pattern may as well match before the output of another language. */
function isStrayOutput({ block, matches }: Considered, { owing }: Context): boolean {
  const said = matches.find(({ rule }) => rule.sets.output !== undefined)?.rule.sets.output
  if (languageOf(block) === 'output') return said !== false
  const isIntroduced = block.textBefore.trim() !== '' && said === true
  return owing !== undefined && isIntroduced && PLAIN_LANGUAGES.includes(languageOf(block))
}

function unreadOutput(block: Block, { skipped }: Ruling, style: PageStyle): Unread | undefined {
  if (skipped) return undefined
  return { ...placeOf(block), role: 'unread', block, isOutput: true, skipped: uncheckedOutput(block, style) }
}

/** @param isStep whether it is known to be meant as one, however it looks. */
function unreadCommands(
  { block, form }: Considered,
  ruling: Ruling,
  style: PageStyle,
  isStep = false,
): Unread | undefined {
  if (!isStep && !looksLikeCommands(block, form, style)) return undefined
  const skipped = ruling.skipped ?? { ...whyUnread(block, form, style), isOnPurpose: false }
  return { ...placeOf(block), role: 'unread', block, skipped }
}

/** A block in one tab is not the output of a block in another. */
function isInReach({ tabs }: Item, block: Block): boolean {
  return block.tabs.every(({ group, label }) => tabs.every((tab) => tab.group !== group || tab.label === label))
}

function readCommands(
  item: Commands,
  { block, words, form, claim }: Considered,
  ruling: Ruling,
  { style, comparators }: Context,
): void {
  const read = (): BlockStatement[] => commandsIn(block, form!, style, claim !== undefined || words.has('run'))
  // A value after the word is a mistake, which is reported with the other options.
  item.skipped = words.get('skip') ? undefined : ruling.skipped
  if (item.skipped) {
    item.statements = collecting([], read) ?? []
    return
  }
  item.statements = read()
  item.skipped = skippedForPlaceholder(item.statements, style)
  if (item.skipped) return
  item.options = readStepOptions(words, ruling.options, comparators, block.at)
  checkClosed(item.statements, block)
  checkWhole(item.statements, block)
}
