// What a statement reads and writes, as far as its text tells.
import type { SyntaxNode } from 'unbash'
import { type Call, filesWithin, parsed, pathsMadeBy } from '../../bash/calls.js'
import { tellsOfFailure } from '../../transcript/symptoms.js'

export interface Uses {
  readonly calls: readonly Call[]
  /** The words that may name a file or a folder which it reads. */
  readonly read: readonly string[]
  /** The files that it writes, and each variable that it sets, with a `$`. */
  readonly written: readonly string[]
  /** The files that it changes, if a flag such as `-i` means what it does to `sed`. */
  readonly mayChange: readonly string[]
  /** The variables that it reads with no default, each with a `$`. */
  readonly variables: readonly string[]
  /** Whether it spells out its input, as `echo a | sort` does. */
  readonly holdsItsInput: boolean
  /** Whether it takes whatever is in the working folder, as `ls` and `*.txt` do. */
  readonly readsTheFolder: boolean
}

const IN_PLACE_FLAG = /^(?:-i|-w|--in-?place|--write|--fix)$/
const DENIES = /\b(?:not|n't) (?:exist|a (?:valid )?(?:file|directory))/i
const LISTS_A_FOLDER = /^(?:ls|tree|find)$/
const PRINTS_ITS_WORDS = /^(?:echo|printf|seq|yes)$/

export function usesOf(statement: string): Uses {
  const parts = parsed(statement)
  const { nodes, calls, defines } = parts
  const made = pathsMadeBy(parts).map(asPath)
  const read = [...calls.flatMap(readBy), ...nodes.flatMap(readWithoutACall)].map(asPath)
  const changed = calls.filter(({ args }) => args.some((word) => IN_PLACE_FLAG.test(word))).flatMap(readBy)
  const counters = nodes.flatMap((node) => (node.type === 'For' ? `$${node.name.value}` : []))
  return {
    calls,
    read: [...new Set(read)].filter((word) => /^[^\s$]+$/.test(word) && !made.includes(word)),
    written: [...made, ...defines, ...counters],
    mayChange: changed.map(asPath).filter(looksLikeAFile),
    variables: nodes.flatMap(variableOf),
    holdsItsInput:
      nodes.some(({ type }) => type === 'HereDoc' || type === 'HereString') ||
      calls.some(({ program }) => PRINTS_ITS_WORDS.test(program)),
    readsTheFolder: calls.some(readsTheFolder),
  }
}

export function runs({ calls }: Uses, programs: RegExp): boolean {
  return calls.some(({ program }) => programs.test(program))
}

export function hasWord({ calls }: Uses, pattern: RegExp): boolean {
  return calls.some(({ args }) => args.some((word) => pattern.test(word)))
}

/** Whether a word has the ending or the slash of a path, and is no address, number or expression. */
export function looksLikeAFile(word: string): boolean {
  return /^[\w.~*/@+-]+$/.test(word) && /[\w*]\.[A-Za-z]\w{0,7}$|\w\/|\/\w/.test(word)
}

/** Whether a line of the output names the word, and sounds like an error. */
export function complainsOf(output: string, word: string): boolean {
  const names = (line: string): boolean =>
    line
      .split(/[\s:'"`‘’,()[\]]+/)
      .some((part) => [part, part.replace(/\.$/, '')].some((each) => each === word || each.endsWith(`/${word}`)))
  return (
    output.includes(word) &&
    output.split('\n').some((line) => names(line) && (tellsOfFailure(line) || DENIES.test(line)))
  )
}

function variableOf(node: SyntaxNode): string[] {
  const isExpansion = node.type === 'SimpleExpansion' || node.type === 'ParameterExpansion'
  const name = isExpansion ? /^\$\{?([A-Za-z_]\w*|\?)\}?$/.exec(node.text)?.[1] : undefined
  return name ? [`$${name}`] : []
}

function readsTheFolder({ program, args }: Call): boolean {
  const lists = LISTS_A_FOLDER.test(program) && args.every((word) => word.startsWith('-') || word === '.')
  // A quoted word may be a command itself.
  return lists || args.some((word) => word === '*' || /(?:^|\s)\*\.\w+(?:\s|$)/.test(word))
}

function readBy({ program, args }: Call): string[] {
  if (PRINTS_ITS_WORDS.test(program)) return []
  // A file may be the value of an option or a field, as in `--from=a.csv` or `body=@a.json`.
  const values = args.map((word) => word.replace(/^[\w.-]*:?=[@%:]?|^@/, '')).filter((word) => !word.startsWith('-'))
  return [...(program.includes('/') ? [program] : []), ...values, ...values.flatMap(filesWithin)]
}

function readWithoutACall(node: SyntaxNode): string[] {
  if (node.type === 'For') return (node.wordlist ?? []).map(({ value }) => value)
  return node.type === 'Redirect' && node.operator === '<' && node.target ? [node.target.value] : []
}

function asPath(word: string): string {
  return word.replace(/^(?:\.\/)+(?=.)|(?<=.)\/+$/g, '')
}
