// A page of plain Markdown, read as far as what each of its blocks is.
import { relative } from 'node:path'
import { syntaxProblems } from '../bash/check.js'
import { invisibleIn } from '../bash/invisible.js'
import { type ScriptLine, scriptLines } from '../bash/script-lines.js'
import type { Diagnostic, Position } from '../diagnostics/diagnostic.js'
import type { Store } from '../files/store.js'
import { DEFAULT_TERMINAL, type GuidePage } from '../model/guide.js'
import type { PageStyle } from '../model/options/page-style.js'
import { findInPage, type PageText } from './includes/find.js'
import type { Block, Comment } from './markups/markup.js'
import { filledIn, positionIn } from './meaning/commands.js'
import type { Commands, Item } from './meaning/items.js'
import { assignRoles, type Roles } from './meaning/roles.js'
import { type Alternative, alternativesOf } from './meaning/tabs.js'
import { hasPrompt } from './session/statements.js'
import { showsControlC } from './session/prompts.js'

export interface ReadPage extends Roles {
  readonly page: GuidePage
}

export interface ReadPages {
  readonly pages: readonly ReadPage[]
  /** Each has items of all the pages. */
  readonly alternatives: readonly Alternative[]
}

/** @param texts one page, or the chapters of one guide in their order, each with the faults that it has already. */
export async function readPages(
  texts: readonly (PageText & Pick<Roles, 'faults'>)[],
  comparators: readonly string[],
  store: Store,
): Promise<ReadPages> {
  const found: ReadPage[] = []
  for (const { faults, ...page } of texts) {
    const { found: blocks, included } = await findInPage(page)
    const roles = assignRoles(blocks, page.style, comparators, pathOf(page))
    found.push({ ...roles, faults: [...faults, ...roles.faults], page: { ...page, included } })
  }
  const { style } = texts[0]!
  const alternatives = alternativesOf(
    found.flatMap(({ items }) => items),
    style,
  )
  for (const { items, page } of found)
    await checkSyntax(items.filter(runs), style, (commands) =>
      store.remember(`syntax ${page.file}`, JSON.stringify(commands), () => syntaxProblems(commands)),
    )
  for (const { items } of alternatives) checkTerminals(items)
  const pages = found.map((page) => {
    // Later steps rely on a command that readers do not see, and it has no test that could say why they fail.
    const hidden = page.items.flatMap(({ role, faults }) => (role === 'hidden' ? faults : []))
    return { ...page, faults: [...page.faults, ...hidden] }
  })
  return { pages, alternatives }
}

function pathOf({ root, file }: PageText): string {
  return relative(root, file).normalize()
}

/** A text that is the same for two versions of a page that have the same blocks, and differ only in output. */
export function outlineOf(found: readonly (Block | Comment)[], page: PageText): string {
  const { items } = assignRoles(found, page.style, [], pathOf(page))
  const commands = items.map((item) => statementsOf(item).map(({ command }) => command))
  return JSON.stringify([found.map((each) => (each.kind === 'block' ? each.textBefore : each.text)), commands])
}

export function runs({ role, skipped, faults }: Item): boolean {
  return role !== 'unread' && !skipped && !faults.length
}

async function checkSyntax(items: readonly Item[], style: PageStyle, problemsOf: typeof syntaxProblems): Promise<void> {
  const statements = items.flatMap((item) =>
    [...beforeOf(item), ...statementsOf(item)].map((each) => ({ ...each, item })),
  )
  const problems = await problemsOf(statements.map(({ command, lack }) => (lack ? 'true' : filledIn(command, style))))
  for (const [index, { item, at, lack, command, isBefore, line: inBlock }] of statements.entries()) {
    const { problem, line = 0 } = lack ? { problem: lack } : (problems[index] ?? {})
    if (isBefore && problem)
      item.faults.push({
        code: 'shell-syntax',
        at,
        message: `the before of this block has bad shell syntax: ${problem}. Mend it as you would for bash.`,
      })
    if (isBefore) continue
    const invisible = invisibleFault(item, command, at, inBlock)
    if (invisible) item.faults.push(invisible)
    if (invisible || !problem) continue
    const remedy = remedyFor(item, command)
    item.faults.push({
      code: 'shell-syntax',
      at: { ...at, line: at.line + line },
      message: `bad shell syntax: ${problem}. ${remedy}`,
    })
  }
}

function invisibleFault(item: Item, command: string, at: Position, index: number): Diagnostic | undefined {
  const found = invisibleIn(command)
  if (!found) return undefined
  const line = at.line + found.line
  const text = item.role === 'commands' ? item.block.lines[index + found.line] : undefined
  const margin = item.role === 'commands' ? item.block.span.prefix.length : 0
  return {
    code: 'shell-syntax',
    at: { ...at, line, column: text === undefined ? at.column : margin + text.length - found.following },
    message: `this command has ${found.name}, which bash takes for part of a word. Type a plain space in its place or remove it. If it is meant, put it in quotes.`,
  }
}

function remedyFor(item: Item, command: string): string {
  if (/<[\w -]+>/.test(command))
    return 'If <…> is a placeholder, give it a value with replace, in an entry of markdown.'
  const hasNoPrompt = item.role === 'commands' && !hasPrompt(item.statements[0])
  return hasNoPrompt
    ? 'Mend it as you would for bash. If it is output, put "$ " before the commands, or add the word skip after the language. For output after a blank line, add output=below.'
    : 'Mend it as you would for bash.'
}

interface Placed extends ScriptLine {
  readonly at: Position
  readonly isBefore?: boolean
}

function beforeOf(item: Item): Placed[] {
  const before = item.role === 'commands' || item.role === 'file' ? item.options?.before : undefined
  return before ? scriptLines(before.split('\n')).map((each) => ({ ...each, at: item.at, isBefore: true })) : []
}

/** Those that are beyond doubt. One that may be output is left for the run to decide on. */
function statementsOf(item: Item): Placed[] {
  if (item.role === 'hidden')
    return scriptLines(item.command.split('\n')).map((each) => ({
      ...each,
      at: { ...item.at, line: item.at.line + each.line },
    }))
  if (item.role !== 'commands') return []
  const sure = item.statements.filter(({ unlessPrinted }) => !unlessPrinted)
  return sure.map((each) => ({ ...each, at: positionIn(item.block, each.line) }))
}

/** A block that names a server's terminal stops the server. One that is there by default is likely its client. */
function checkTerminals(items: readonly Item[]): void {
  let server: Commands | undefined
  for (const item of items.filter(runs)) {
    if (item.role === 'file') continue
    const named = item.role === 'commands' ? item.options?.terminal : undefined
    if ((named ?? DEFAULT_TERMINAL) !== DEFAULT_TERMINAL) continue
    if (server && named === undefined)
      item.faults.push({
        code: 'block-option',
        at: item.at,
        message: `this terminal is busy with the server of line ${server.at.line}. Give the server one of its own, with terminal=server, or use server= in place of until=.`,
      })
    else server = item.role === 'commands' && keepsTerminal(item) ? item : undefined
  }
}

function keepsTerminal({ options, statements, output }: Commands): boolean {
  const shown = output?.lines ?? statements.at(-1)?.shown?.lines ?? []
  return options?.until !== undefined && !options.server && !shown.some(showsControlC)
}
