// What stands where commands do, and is not meant to be typed into bash as it is.
import { languageOf } from '../../../page/meaning/form.js'
import { programOf } from '../../../page/meaning/programs.js'
import { unlistedPromptOf } from '../../../page/session/prompts.js'
import { type BlockStatement, hasPrompt, showsOutput } from '../../../page/session/statements.js'
import type { Parsed } from '../../../bash/calls.js'
import { type CommandBlock, leadOf } from '../reading.js'
import type { Finding } from './needs.js'

export const OTHER_TEXT = 'has output or other text, with no prompt to tell it from commands'
export const FOR_RC_FILE = "is meant for a shell's rc file"
const OTHER_SHELL = 'is written for another shell'
const SYNOPSIS = 'is a synopsis'
const PLACEHOLDER = 'has a placeholder'
const FRAGMENT = 'is only a part of a command or a script'

/** Authors put these in shell fences for the colours, or under a command as its output. */
const NO_COMMAND =
  /^(?:[^\p{ASCII}\p{L}]|[[{]\s*[[{]?\s*"[^"]*"[:,\]]|\[-?\d|(?:\[|-?[\d.]+,?|"[^"$]*",?)$|[A-Za-z][\w-]*:(?: |$)|[A-Z][a-z]+ [a-z]+ |[\w.[\]]+ = |\/\/ )/u

const OF_OTHER_SHELLS = [
  // fish
  /^set -(?:[gUl]x?|x[gUl]) |^set -x(?= \w)|\| *source$|; (?:and|or) |^(?:end|fish_\w+|funcsave|abbr)(?: |$)/,
  // PowerShell and nushell
  /(?<=^|[|;(] ?)(?:[A-Z][a-z]+-[A-Z][A-Za-z]+|irm|iwr|iex|powershell|pwsh)(?= |$)|\$env[:.]|^(?:let |\$)\w+ = |\| save /,
  // cmd
  /^(?:PS(?: [^>]*)?>|setx? \w+=|setx |[A-Z]:\\)|%[A-Z_]{3,}%|^[\w./]+\.(?:exe|bat|ps1)\b/,
  // zsh
  /^(?:autoload|compinit|compdef|(?:un)?setopt|zstyle|bindkey|zmodload|zle|zinit|antigen|zplug)\b|^(?:fpath|plugins)\+?=/,
]
const WINDOWS_PATH = /^(?:\.|[\w.]+\\\w+)\\\w|^[A-Z]:\\/
const SHELL_LABEL = /^(?:windows|powershell|pwsh|cmd(?:\.exe)?|fish|nu(?:shell)?|elvish|xonsh|t?csh)(?: *\(.*\))?$/i
const SETS_UP_OTHER_SHELL = /^(?:eval|source|\.) .*\b(zsh|fish)\b/

const RC_FILE =
  /(?<![\w.])\.(?:bashrc|bash_profile|bash_aliases|zshrc|zshenv|zprofile|profile)\b|\bconfig\.fish\b|\.config\/fish\b/
const NAMES_RC_FILE = new RegExp(
  String.raw`${RC_FILE.source}|\b(?:shell(?:'s)? (?:profile|config\w*|rc|init|start-?up)|rc file)\b`,
  'i',
)
const SETTING = /^(?:alias|export|eval|source|\.|complete|bind|shopt|function|if|\[\[?|\w+=.*|[\w-]+\(\).*)?$/

/** Such as `[OPTIONS]`, `[-v]`, `[file...]`, `{start|stop}` and `FILE...`, but not `[a-z]`, `.[0]` or `./...`. */
const NOTATION =
  /(?<= )(?:\[+(?:--?[A-Za-z]|<|[A-Za-z]{3})[^\]\n]*\]+(?=\.{3}|\s|$)|[{(][\w-]+(?: ?\| ?[\w-]+)+[})]|(?:[A-Z_]*|files?|paths?|args?|options?)(?:\.{3}|…)(?=\s|$))/
/** This is one even where lines stand below it, which then explain it. */
const SURE_NOTATION = /(?<= )\[(?:options?|flags|--\w[^\]]*)\]/i
const STANDS_FOR_A_VALUE =
  /^(?:(?:INPUT|OUTPUT)_?)?(?:FILES?|FILE_?NAME|DIR|DIRECTORY|PATTERN|URL|OPTIONS|FLAGS|(?:SUB)?COMMAND|ARGS|QUERY|EXPRESSION)$/
const NAMES_A_VALUE =
  /\bpath\/to\b|<(?:your|my|insert)[\w -]+>|(?<![$\w{])(?:YOUR_[A-Z_]+\b(?!=)|your[-_](?:api|token|key|user|name)\w*)/
/** These take any text, so what they are given need not exist. */
const TAKES_TEXT = /^(?:echo|printf|basename|dirname|tr|grep|sed|mkdir|unset|read|printenv|case)$/

/** @param isFamiliar whether a word is known to name a program. */
export function nonCommandIn(
  statement: BlockStatement,
  parts: Parsed,
  { block, role }: CommandBlock,
  isFamiliar: (name: string) => boolean,
): Finding | undefined {
  const { command, unquoted, lack } = statement
  const text = unquoted.trim()
  const isBare = !hasPrompt(statement)
  const isShown = showsOutput(statement) || (role.output !== undefined && statement === role.statements.at(-1))
  const takesText = parts.calls.length > 0 && parts.calls.every(({ program }) => TAKES_TEXT.test(program))

  const foreign = OF_OTHER_SHELLS.map((syntax) => syntax.exec(text)?.[0]).find(Boolean)
  if (foreign && !(takesText && parts.isValid)) return { reason: OTHER_SHELL, sign: foreign.trim() }
  const labels = [block.title ?? '', ...block.tabs.map(({ label }) => label)]
  if (
    labels.some((label) => SHELL_LABEL.test(label)) ||
    WINDOWS_PATH.test(command) ||
    SETS_UP_OTHER_SHELL.test(command)
  )
    return { reason: OTHER_SHELL }
  // zsh has qualifiers after a glob, and fish has no `$` before a substitution.
  if (!lack && !parts.isValid && /\b(?:fish|zsh)\b/i.test(`${languageOf(block)} ${leadOf(block)}`))
    return { reason: OTHER_SHELL }
  if (!takesText || !parts.isValid) {
    const qualifier = /\*[\w.]*\([./@*]\w*\)|\$\{\(\w+\)/.exec(text)?.[0]
    if (qualifier) return { reason: OTHER_SHELL, sign: qualifier }
  }

  if (isBare && (unlistedPromptOf(command) ?? /^(?:[a-z]\w*|>>)> /.exec(command)))
    return { reason: 'has an unknown prompt' }
  const notation = takesText && parts.isValid ? undefined : (isShown ? SURE_NOTATION : NOTATION).exec(text)?.[0]
  if (notation || /^usage:/i.test(text))
    return { reason: SYNOPSIS, sign: /\w/.test(notation ?? '') ? notation : undefined }
  if (isBare && NO_COMMAND.test(command) && !isFamiliar(programOf(statement))) return { reason: OTHER_TEXT }
  const words = parts.calls.flatMap(({ program, args }) => (TAKES_TEXT.test(program) ? [] : [program, ...args]))
  const value = isShown ? undefined : words.find((word) => STANDS_FOR_A_VALUE.test(word) && text.includes(word))
  if (value || (!isShown && /^synopsis$/i.test(block.within.at(-1) ?? ''))) return { reason: SYNOPSIS, sign: value }
  const placeholder = NAMES_A_VALUE.exec(parts.calls.length ? words.join(' ') : command)?.[0]
  const template = /(?<= )\{\{ ?[\w./-]+ ?\}\}/.exec(takesText ? '' : text)?.[0]
  if (template) return { reason: PLACEHOLDER, sign: template }
  if (placeholder) return { reason: PLACEHOLDER, sign: placeholder }

  const rcFile = RC_FILE.exec([...parts.writes, ...(/^(?:source|\.) /.test(text) ? words : [])].join(' '))?.[0]
  if (rcFile) return { reason: FOR_RC_FILE, sign: rcFile }
  if (isFragment(statement, parts, isFamiliar)) return { reason: FRAGMENT }
}

/** An open quotation, or any slip after a prompt, is more likely the page's mistake, and stays red. */
function isFragment(statement: BlockStatement, parts: Parsed, isFamiliar: (name: string) => boolean): boolean {
  const { unquoted, lack } = statement
  if (/^\s*(?:--?\w|\||&&|\.{3}|…)/.test(unquoted)) return true
  if (hasPrompt(statement)) return false
  if (lack) return /^\s*(?:if|for|while|until|case)\b|(?:\||&&|\\|\{)\s*$/.test(unquoted)
  if (!parts.isValid) return !isFamiliar(programOf(statement))
  return !parts.defines.some((name) => !name.startsWith('$')) && parts.uses.some((word) => /^\$[1@]$/.test(word))
}

/** Whether the text says to put a block into a shell's rc file. */
export function isForRcFile({ block, role }: CommandBlock): boolean {
  const lead = leadOf(block)
  if (role.output || role.statements.some(showsOutput) || !NAMES_RC_FILE.test(lead)) return false
  const isTold = /\b(?:add|put|place|append|paste|insert|include)(?:ing)?\b/i.test(lead) && !/\brun\b[^.]*$/i.test(lead)
  return role.statements.every((each) => SETTING.test(programOf(each))) || (isTold && !hasPrompt(role.statements[0]))
}
