// Guesses where the pages show output: in a later block, or below the commands in their own block.
import { scriptLines } from '../../bash/script-lines.js'
import type { BlockConditions, BlockRule } from '../../model/options/block-rules.js'
import type { Block } from '../../page/markups/markup.js'
import { splitAtBlankLine } from '../../page/meaning/commands.js'
import { fileOpenedBy } from '../../page/meaning/files.js'
import { isShellOrPlain, languageOf } from '../../page/meaning/form.js'
import { programOf } from '../../page/meaning/programs.js'
import { fileNamedBy } from '../../page/meaning/titles.js'
import { isCommentOrBlank } from '../../page/session/prompts.js'
import { showsOutput } from '../../page/session/statements.js'
import { parsed } from '../../bash/calls.js'
import { byCommand, lastWordsBefore, leadOf, LONGEST_INTRODUCTION, type ReadBlock, rulesFor } from './reading.js'
import { isPlain, isShell, LIKE_A_COMMAND, type Seen } from './survey.js'

export interface Outputs {
  readonly patterns: readonly RegExp[]
  /** The blocks that are output. The patterns may match others too. */
  readonly blocks: ReadonlySet<Seen>
}

const PHRASES = `will output|will print|will give|will produce|will return|will see|will show|will get|should see|
should print|should output|should get|outputs|prints|produces|yields|gives|returns|displays|results in|output is|
output should|output will|output looks|following output|expected output|example output|sample output|you get|ll see|
ll get|result is`.split(/\|\n?/)
const ONLY_A_LABEL = /^\W*(output|result)\W*$/i
const NO_TEXT = /^$/

const DATA =
  /^(?:json\w*|ndjson|ya?ml|toml|[ct]sv|xml|html|ini|properties|diff|log|md|markdown|table|http|stdout|stderr|out|result)$/
const TELLS_TO_WRITE =
  /(?:^|[,;] |\b(?:then|can|to|and|now) )(?:write|add|create|save|put|change|edit|configure|set|define|replace|update|customi[sz]e|implement|paste|copy)\b/i
const PRESENTS_CODE =
  /\b(?:an?|following|this) (?:\w+ )?(?:plugin|script|program|config\w*|function|code|file|template|snippet|example) (?:that|which)\b|\b(?:plugin|config\w*|function|code|template|snippet|source)(?: is| looks like(?: this)?)?\W*$/i
/** After a block of code, these are about that code. */
const PRESENTS_SUBJECT = /\b(?:following|this) (?:plugin|script|program|config\w*|function|code|snippet)\b/i

const SILENT = /^(?:cd|mkdir|touch|export|rm|cp|mv|ln|chmod|source|\.|unset|set|alias|#|)$/

/** A sentence may start with the name of a program too, as "sort by date" does. */
const SIGN_OF_A_COMMAND = / --?\w| \| |["']|\w\.\w| \d/
const STARTS_DATA = /^[[{]\s*(?:$|["\d{[])|^\S+ = |^\w+(?:[,\t]\w*)+|^(?:true|false|null|\.{3})$/

/** Whether a statement is likely to print something. */
export function mayPrint(statement: { readonly command: string }): boolean {
  const { command } = statement
  return !SILENT.test(programOf(statement)) && !/^\w+=\S*$|^\w+=["'$(]/.test(command) && !parsed(command).writes.length
}

/** @param isFamiliar whether a word is known to name a program. */
export function guessOutput(pages: readonly (readonly Seen[])[], isFamiliar: (name: string) => boolean): Outputs {
  const blocks = new Set<Seen>()
  const phrases = new Set<string>()
  const others = new Set<RegExp>()
  for (const page of pages)
    for (const [index, each] of page.entries()) {
      const before = page[index - 1]
      const last = before?.statements.at(-1)
      if (!last || showsOutput(last) || blocks.has(before!) || each.hasPrompt) continue
      const text = each.block.textBefore.trim()
      const mayBeCommands =
        each.statements.some((statement) => isFamiliar(programOf(statement))) ||
        (isShell(each) && hasCommand(each.block, isFamiliar))
      const phrase = mayBeCommands ? undefined : phraseBefore(each)
      const isAdjacent =
        !text && !mayBeCommands && isData(each) && before!.statements.some(mayPrint) && !fileOpenedBy(last.command)
      if (each.language === 'output') blocks.add(each)
      else if (phrase) phrases.add(phrase)
      else if (isAdjacent || ONLY_A_LABEL.test(text)) others.add(isAdjacent ? NO_TEXT : ONLY_A_LABEL)
      else continue
      blocks.add(each)
    }
  const worded = PHRASES.filter((phrase) => phrases.has(phrase))
  const patterns = [ONLY_A_LABEL, NO_TEXT].filter((pattern) => others.has(pattern))
  return { blocks, patterns: worded.length ? [new RegExp(`\\b(${worded.join('|')})\\b`, 'i'), ...patterns] : patterns }
}

function hasCommand({ lines }: Block, isFamiliar: (name: string) => boolean): boolean {
  return lines.some((command) => /^\S+ +\S/.test(command) && isFamiliar(programOf({ command })))
}

function mayBeOutput(language: string): boolean {
  return isShellOrPlain(language) || DATA.test(language)
}

function isData(each: Seen): boolean {
  const { block, statements, language } = each
  const isTitled = Boolean(block.title) && !ONLY_A_LABEL.test(block.title!)
  const mayBeCommands =
    statements.length > 0 || (isShell(each) && /^\s*(?:[-|&#$]|[A-Z]\w*-|$)/.test(block.lines[0] ?? ''))
  return !mayBeCommands && !isTitled && !fileNamedBy(block) && mayBeOutput(language)
}

/** The words by which the text before a block presents it as output, if it does. */
function phraseBefore(each: Seen): string | undefined {
  const { block } = each
  const text = block.textBefore.trim()
  const sentence = leadOf(block)
    .split(/(?<=[.!?]) +(?=[A-Z])/)
    .at(-1)!
  const isShort = text.length <= LONGEST_INTRODUCTION
  if (
    /^#/m.test(text) ||
    TELLS_TO_WRITE.test(sentence) ||
    PRESENTS_CODE.test(sentence) ||
    fileNamedBy(block)?.heading === 0
  )
    return undefined
  const within = (part: string, end = ''): string | undefined =>
    PHRASES.find((phrase) => new RegExp(`\\b${phrase}\\b${end}`, 'i').test(part))
  const lastWords = within(
    sentence,
    String.raw`(?: (?:something|like|this|the|following|as|follows|output|be|look))*\W*$`,
  )
  if (isPlain(each) || (isShell(each) && !each.statements.length)) return isShort ? within(text) : lastWords
  if (PRESENTS_SUBJECT.test(sentence)) return undefined
  return DATA.test(each.language) && isShort ? within(sentence) : lastWords
}

/** Rules for the blocks that the patterns would take for output, and which -u would then write over. */
export function rulesAgainstOutput(all: readonly ReadBlock[], { blocks, patterns }: Outputs): BlockRule[] {
  const places = new Set([...blocks].map(({ block }) => block.at))
  const isMeant = ({ block }: ReadBlock): boolean => places.has(block.at) || languageOf(block) === 'output'
  const mistaken: ReadBlock[] = []
  for (const [index, each] of all.entries()) {
    // Once a block is known for commands, the patterns may take the next for its output.
    const followsOne =
      index > 0 &&
      mistaken.at(-1) === all[index - 1] &&
      patterns.some((pattern) => pattern.test(each.block.textBefore.trim()))
    if (!isMeant(each) && (each.role === 'output' || followsOne)) mistaken.push(each)
  }
  const choicesFor = ({ block }: ReadBlock): BlockConditions[] => [
    ...(mayBeOutput(languageOf(block)) ? [] : [{ language: languageOf(block) }]),
    ...(leadOf(block) ? [] : [{ after: NO_TEXT, language: languageOf(block) }]),
    ...(block.title ? [{ title: block.title }] : []),
    { after: lastWordsBefore(block) },
  ]
  return rulesFor(mistaken, all.filter(isMeant), choicesFor, { output: false })
}

/** The blocks with no prompt that plainly have commands, a blank line, and then what those print. */
export function withOutputBelow(blocks: readonly Seen[], isFamiliar: (name: string) => boolean): Seen[] {
  return blocks.filter((each) => {
    if (each.hasPrompt || !(isShell(each) || isPlain(each))) return false
    const { commands, output } = splitAtBlankLine(each.block)
    const above = scriptLines(commands.lines)
    if (!output || !above.length || above.some(({ lack }) => lack) || !mayPrint(above.at(-1)!)) return false
    const [first] = output.lines as [string]
    const isEchoed = /^[\w .,-]+$/.test(first) && !/ -/.test(first) && above.at(-1)!.command.includes(first.trim())
    const isText = !LIKE_A_COMMAND.test(first.trim()) || STARTS_DATA.test(first)
    return (
      !isCommentOrBlank(first) &&
      (isShell(each) || SIGN_OF_A_COMMAND.test(above[0]!.command.replace(/(?<=\w)'(?=\w)/g, ''))) &&
      (isText || isEchoed) &&
      above.every((statement) => isFamiliar(programOf(statement)) || !mayPrint(statement)) &&
      !hasCommand(output, isFamiliar)
    )
  })
}

export function rulesForOutputBelow(all: readonly ReadBlock[], blocks: readonly Seen[]): BlockRule[] {
  const places = new Set(blocks.map(({ block }) => block.at))
  const firstOf = ({ lines }: Block): string => scriptLines(lines)[0]!.command
  return rulesFor(
    all.filter(({ block, role }) => places.has(block.at) && !(typeof role === 'object' && role.role === 'file')),
    all.filter(({ block }) => !places.has(block.at)),
    ({ block }) => [{ language: languageOf(block), content: /^[a-z].*\n\n[[{"\d]/ }, ...byCommand(firstOf(block))],
    { output: 'below' },
  )
}
