// Whether a block looks like commands, and whether the page's style has it run.
import { type PageStyle, SESSION_LANGUAGES, SHELL_LANGUAGES } from '../../model/options/page-style.js'
import { scriptLines } from '../../bash/script-lines.js'
import type { Block } from '../markups/markup.js'
import { withMargin } from '../markups/spans.js'
import { COMMON_PROGRAMS, programOf } from './programs.js'
import { CONTROL_C, firstLineOf, isCommentOrBlank, promptOf, unlistedPromptOf } from '../session/prompts.js'

export type Form =
  /** It starts with a prompt, at the line `start`. */
  | { readonly kind: 'session'; readonly start: number }
  /** It has no prompt. */
  | { readonly kind: 'script' }
  /** It has a prompt, but starts with something else, at the line `start`. */
  | { readonly kind: 'mixed'; readonly start: number }

export const PLAIN_LANGUAGES = [
  '',
  'text',
  'txt',
  'plain',
  'plaintext',
  'none',
  'output',
  'terminal',
  'term',
  'ansi',
  'cli',
]
const OTHER_SHELLS = [
  'fish',
  'nu',
  'nushell',
  'powershell',
  'pwsh',
  'ps1',
  'pwsh-session',
  'cmd',
  'bat',
  'batch',
  'doscon',
]

const TELLS_TO_RUN = /\b(?:run|running|execute|command|with|using)\b(?![^]*\b(?:prints?|outputs?|see|shows?)\b)[^.]*:$/i
const LONGEST_LEAD = 80

export function languageOf(block: Block): string {
  return block.language.toLowerCase()
}

/** Whether a block that has only comments may be a session at root's prompt. */
function mayHaveRootPrompt(block: Block): boolean {
  return SHELL_LANGUAGES.includes(languageOf(block)) && block.lines.some((line) => /^# [a-z./]/.test(line))
}

/** How a block would be read as commands. One with only comments has no form. */
export function formOf(block: Block, { prompts }: PageStyle): Form | undefined {
  const { lines } = block
  // One of the project's own prompts may be `# `.
  const isText = (line: string, index: number): boolean =>
    !isCommentOrBlank(line) &&
    !(line.trim() === CONTROL_C && lines.slice(index).some((each) => promptOf(each, prompts)))
  const start = lines.findIndex((line, index) => promptOf(line, prompts) ?? isText(line, index))
  if (start < 0) return undefined
  const prompt = promptOf(lines[start]!, prompts)
  // Elsewhere `%` starts a comment, and `>` a quotation.
  const isForShells = isShellOrPlain(languageOf(block))
  if (prompt && (isForShells || !['percent', 'own'].includes(prompt.kind))) return { kind: 'session', start }
  const hasPrompt = (line: string): boolean => line.startsWith('$ ')
  const isMixed =
    isForShells && lines.some(hasPrompt) && scriptLines(lines).some(({ command, lack }) => lack ?? hasPrompt(command))
  return isMixed ? { kind: 'mixed', start } : { kind: 'script' }
}

/** The block without an indentation that all its lines share, if that hides its prompts. */
export function outdented(block: Block): Block {
  const indent = /^[ \t]+(?=\$ )/.exec(firstLineOf(block))?.[0]
  if (!indent || !block.lines.every((line) => line.startsWith(indent) || !line.trim())) return block
  const lines = block.lines.map((line) => line.slice(indent.length))
  return { ...withMargin(block, indent), lines }
}

export function looksLikeCommands(block: Block, form: Form | undefined, style: PageStyle): boolean {
  if (!form) return mayHaveRootPrompt(block)
  if (form.kind === 'session' || [...SHELL_LANGUAGES, ...OTHER_SHELLS].includes(languageOf(block))) return true
  return unknownPromptIn(block) !== undefined || (!style.isPlainGlob && isPlainScript(block))
}

/** The prompt that a block seems to start with. `>` also starts a quotation, so what follows it must be plain. */
function unknownPromptIn(block: Block): string | undefined {
  const language = languageOf(block)
  if (!mayHoldCommands(language)) return undefined
  const line = firstLineOf(block)
  const prompt = unlistedPromptOf(line)
  if (prompt?.trim() !== '>') return prompt
  const command = line.slice(prompt.length)
  return COMMON_PROGRAMS.has(programOf({ command })) || / --?[a-z]| \| /.test(command) ? prompt : undefined
}

/** Whether a block in no language of a shell starts with a common program, or is a line that the reader is told to run. */
function isPlainScript(block: Block): boolean {
  if (!PLAIN_LANGUAGES.includes(languageOf(block)) || languageOf(block) === 'output') return false
  const [command = '', ...rest] = block.lines.filter((line) => !isCommentOrBlank(line))
  if (!/^\s*(?:\w+=\S* +)*[a-z./][\w./-]* +[^\s=:]/.test(command)) return false
  const lead = block.textBefore.trimEnd().slice(-LONGEST_LEAD)
  return COMMON_PROGRAMS.has(programOf({ command })) || (!rest.length && TELLS_TO_RUN.test(lead))
}

export function isRunBy(style: PageStyle, block: Block, form: Form): boolean {
  const language = languageOf(block)
  if (style.scriptLanguages.includes(language)) return true
  if (form.kind === 'session' && style.runsPrompts && !OTHER_SHELLS.includes(language)) return true
  // Under 'console' such a fence must start with a prompt, and so one that has none is a fault.
  return SESSION_LANGUAGES.includes(language) && (form.kind !== 'script' || !style.runsPrompts)
}

/** Why a block that looks like commands does not run, and what would make it. */
export function whyUnread(block: Block, form: Form | undefined, style: PageStyle): { reason: string; group?: string } {
  if (form && (block.mayRun ?? !block.holder) && OTHER_SHELLS.includes(languageOf(block)))
    return { reason: `a ${languageOf(block)} fence: only bash is run`, group: 'another shell: only bash is run' }
  return { reason: whyNotBashToRun(block, form, style) }
}

function whyNotBashToRun(block: Block, form: Form | undefined, style: PageStyle): string {
  const language = languageOf(block)
  const fence = language ? `a ${language} fence` : 'a fence in no language'
  const what = block.span.isIndented ? 'an indented block' : fence
  if (block.mayRun) return `${fence} in a definition, a footnote or another place where sites differ: add the word run`
  if (block.holder) return `commands in ${block.holder}: only fences and indented blocks can run`
  if (!form) return `${what} with only comments: if # is a prompt, add '# ' to prompts`
  if (form.kind === 'session') return `${what} with a prompt: set run: 'prompts'`
  if (form.kind === 'mixed') return `${what} that has a prompt, but does not start with one`
  const prompt = unknownPromptIn(block)
  if (prompt) return `${what} with an unknown prompt: add '${prompt}' to prompts`
  if (!SHELL_LANGUAGES.includes(language))
    return `${what} with no prompt: list '${language}' in run, or put <!-- guide: next run --> before it`
  return `${what} with no prompt: ${style.scriptLanguages.length ? `add '${language}' to run` : "set run: 'shell'"}`
}

export function isShellOrPlain(language: string): boolean {
  return SHELL_LANGUAGES.includes(language) || PLAIN_LANGUAGES.includes(language)
}

export function mayHoldCommands(language: string): boolean {
  return isShellOrPlain(language) && language !== 'output'
}
