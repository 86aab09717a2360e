// A first look at the blocks, with no style assumed.
import { posix } from 'node:path'
import { globSync } from 'tinyglobby'
import { scriptLines } from '../../bash/script-lines.js'
import { type PageStyle, SESSION_LANGUAGES, SHELL_LANGUAGES, styleOf } from '../../model/options/page-style.js'
import type { Block } from '../../page/markups/markup.js'
import { formOf, languageOf, mayHoldCommands, PLAIN_LANGUAGES } from '../../page/meaning/form.js'
import { COMMON_PROGRAMS, programOf } from '../../page/meaning/programs.js'
import { firstLineOf } from '../../page/session/prompts.js'
import { type BlockStatement, readSession } from '../../page/session/statements.js'
import type { Documents } from '../documents.js'
import type { Knowledge } from './skipping/needs.js'

export interface Seen {
  readonly block: Block
  readonly language: string
  readonly hasPrompt: boolean
  /** Empty unless it seems to hold commands. */
  readonly statements: readonly BlockStatement[]
}

const MANY = 3
const DEEPEST = 5
export const STANDARD_PROGRAMS = /^(?:seq|expr|sort|head|tail|wc|cut|tr|uniq|date|diff|jq|paste|xargs|bc)$/

/** A word that could name a program or start an assignment, and is not a label or a sentence's first. */
export const LIKE_A_COMMAND = /^(?:[a-z_./~$({[][^\s:]*(?:\s|$)|[A-Za-z_]\w*=|<\w)/

export function isShell({ language }: Seen): boolean {
  return SHELL_LANGUAGES.includes(language)
}

export function isPlain({ language }: Seen): boolean {
  return PLAIN_LANGUAGES.includes(language)
}

export function survey(
  pages: readonly (readonly Block[])[],
  prompts: readonly string[],
  isOwn: (name: string) => boolean,
): Seen[][] {
  const style = styleOf({ include: [], prompts })
  const seen = pages.map((blocks) => blocks.map((block) => look(block, style)))
  const known = programsIn(seen.flat())
  const isCommands = (each: Seen): boolean => {
    if (!isDoubtful(each)) return true
    const telling = isPlain(each) ? each.statements : each.statements.slice(0, 1)
    return telling.every((statement) => known.has(programOf(statement)) || isOwn(programOf(statement)))
  }
  return seen.map((page) => page.map((each) => (isCommands(each) ? each : { ...each, statements: [] })))
}

/** What the project and the pages as a whole say of the words in commands. */
export function knowledgeOf(
  blocks: readonly Seen[],
  documents: Documents,
  isOwn: (name: string) => boolean,
): Knowledge {
  const counts = new Map<string, number>()
  for (const { statements, hasPrompt } of blocks)
    for (const statement of hasPrompt ? statements : statements.slice(0, 1)) {
      const name = programOf(statement)
      if (!/^\S+ (?:install|add|use|get)\b/.test(statement.command))
        counts.set(name, (counts.get(name) ?? 0) + (hasPrompt ? 2 : 1))
    }
  const [commonest] = [...counts]
    .filter(([name, count]) => count > 1 && !COMMON_PROGRAMS.has(name))
    .sort(([, a], [, b]) => b - a)
  const isSubject = (name: string): boolean =>
    isOwn(name) ||
    documents.projectNames.includes(name) ||
    (name === commonest?.[0] && !documents.projectNames.some((each) => counts.has(each)))
  let files: Set<string> | undefined
  const filesOfProject = (): string[] =>
    globSync('**', { cwd: documents.root, ignore: ['**/node_modules/**'], deep: DEEPEST, followSymbolicLinks: false })
  return {
    isOwn,
    isSubject,
    isFamiliar: (name) =>
      COMMON_PROGRAMS.has(name) || STANDARD_PROGRAMS.test(name) || isSubject(name) || (counts.get(name) ?? 0) > 1,
    hasFile: (name) =>
      /\.\w+$/.test(name) &&
      (files ??= new Set(filesOfProject().map((path) => posix.basename(path)))).has(posix.basename(name)),
  }
}

/** With no prompt, a block in one of these languages is as likely to be output. */
function isDoubtful(each: Seen): boolean {
  return !each.hasPrompt && (isPlain(each) || SESSION_LANGUAGES.includes(each.language))
}

/** The programs that the docs are about: those of the blocks that leave no doubt, and words that start many others. */
function programsIn(blocks: readonly Seen[]): Set<string> {
  const programs = new Set(COMMON_PROGRAMS)
  const starts = new Map<string, number>()
  for (const each of blocks) {
    const names = each.statements.map(programOf)
    if (!isDoubtful(each)) for (const name of names) programs.add(name)
    else if (/^[a-z][\w-]*$/.test(names[0] ?? '')) starts.set(names[0]!, (starts.get(names[0]!) ?? 0) + 1)
  }
  return new Set([...programs, ...[...starts].filter(([, count]) => count >= MANY).map(([name]) => name)])
}

function look(block: Block, style: PageStyle): Seen {
  const language = languageOf(block)
  const form = formOf(block, style)
  if (form?.kind === 'session')
    return { block, language, hasPrompt: true, statements: readSession(block.lines, form.start, style.prompts) }
  const mayBeScript = mayHoldCommands(language)
  const isScript = form?.kind === 'script' && mayBeScript && LIKE_A_COMMAND.test(firstLineOf(block).trimStart())
  return { block, language, hasPrompt: false, statements: isScript ? scriptLines(block.lines) : [] }
}
