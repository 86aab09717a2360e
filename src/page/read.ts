// A page of plain Markdown, read as far as what each of its blocks is.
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

export interface ReadPage extends Roles {
  readonly alternatives: readonly Alternative[]
  readonly included: GuidePage['included']
}

export async function readPage(page: PageText, comparators: readonly string[], store: Store): Promise<ReadPage> {
  const { file, style } = page
  const { found, included } = await findInPage(page)
  const roles = assignRoles(found, style, comparators)
  const alternatives = alternativesOf(roles.items, style)
  await checkSyntax(roles.items.filter(runs), style, (texts) =>
    store.remember(`syntax ${file}`, JSON.stringify(texts), () => syntaxProblems(texts)),
  )
  for (const { items } of alternatives) checkTerminals(items)
  // Later steps rely on a command that readers do not see, and it has no test that could say why they fail.
  const hidden = roles.items.flatMap(({ role, faults }) => (role === 'hidden' ? faults : []))
  return { ...roles, faults: [...roles.faults, ...hidden], alternatives, included }
}

/** A text that is the same for two versions of a page that have the same blocks, and differ only in output. */
export function outlineOf(found: readonly (Block | Comment)[], style: PageStyle): string {
  const { items } = assignRoles(found, style, [])
  const commands = items.map((item) => statementsOf(item).map(({ command }) => command))
  return JSON.stringify([found.map((each) => (each.kind === 'block' ? each.textBefore : each.text)), commands])
}

export function runs({ role, skipped, faults }: Item): boolean {
  return role !== 'unread' && !skipped && !faults.length
}

async function checkSyntax(items: readonly Item[], style: PageStyle, problemsOf: typeof syntaxProblems): Promise<void> {
  const statements = items.flatMap((item) => statementsOf(item).map((each) => ({ ...each, item })))
  const problems = await problemsOf(statements.map(({ command, lack }) => (lack ? 'true' : filledIn(command, style))))
  for (const [index, { item, at, lack, command }] of statements.entries()) {
    const { problem, line = 0 } = lack ? { problem: lack } : (problems[index] ?? {})
    const invisible = invisibleFault(item, command, at)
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

function invisibleFault(item: Item, command: string, at: Position): Diagnostic | undefined {
  const found = invisibleIn(command)
  if (!found) return undefined
  const line = at.line + found.line
  const text = item.role === 'commands' ? item.block.lines[line - item.block.span.line] : undefined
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
  const hasNoPrompt = item.role === 'commands' && !item.statements[0]?.shown
  return hasNoPrompt
    ? 'Mend it as you would for bash. If it is output, put "$ " before the commands, or add the word skip after the language.'
    : 'Mend it as you would for bash.'
}

/** Those that are beyond doubt. One that may be output is left for the run to decide on. */
function statementsOf(item: Item): (ScriptLine & { at: Position })[] {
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
        message: `this terminal is busy with the server of line ${server.at.line}. Give the server one of its own, with terminal=server.`,
      })
    else server = item.role === 'commands' && item.options?.until !== undefined ? item : undefined
  }
}
