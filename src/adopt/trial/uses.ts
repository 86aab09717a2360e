// What a statement reads and writes, as far as its text tells.
import { type Command, forEachChild, parse, type SyntaxNode } from 'unbash'
import { attempt } from '../../files/attempt.js'
import { programsOf } from '../../shell/inside/commands.js'

export interface Uses {
  /** The words of each simple command, from the program that it comes to run. */
  readonly commands: readonly (readonly string[])[]
  /** The words that may name a file or a folder which it reads. */
  readonly read: readonly string[]
  /** The files that it writes, and each variable that it sets, with a `$`. */
  readonly written: readonly string[]
  /** The files that it changes, if a flag such as `-i` means what it does to `sed`. */
  readonly mayChange: readonly string[]
  /** The variables that it reads, each with a `$`. */
  readonly variables: readonly string[]
  /** Whether it spells out its input, as `echo a | sort` does. */
  readonly holdsItsInput: boolean
  /** Whether it takes whatever is in the working folder, as `ls` and `*.txt` do. */
  readonly readsTheFolder: boolean
}

const OUTPUT_FLAG = /^(?:-[oO]|--out(?:put)?(?:-?(?:file|dir))?)$/
const IN_PLACE_FLAG = /^(?:-i|-w|--in-?place|--write|--fix)$/
const MAKES_ALL = /^(?:touch|mkdir|tee)$/
const MAKES_LAST = /^(?:cp|mv|ln)$/
const LISTS_A_FOLDER = /^(?:ls|tree|find)$/
const PRINTS_ITS_WORDS = /^(?:echo|printf|seq|yes)$/

export function usesOf(statement: string): Uses {
  const nodes: SyntaxNode[] = attempt(() => [parse(statement)]) ?? []
  for (const node of nodes) forEachChild(node, (child) => void nodes.push(child))
  const commands = nodes.flatMap((node) => (node.type === 'Command' && node.name ? [wordsOf(node)] : []))
  const redirected = (operator: RegExp): string[] =>
    nodes.flatMap((node) =>
      node.type === 'Redirect' && operator.test(node.operator) ? (node.target?.value ?? []) : [],
    )
  const assigned = nodes.flatMap((node) => {
    if (node.type === 'Assignment') return node.name
    return node.type === 'For' ? node.name.value : []
  })
  const listed = nodes.flatMap((node) => (node.type === 'For' ? (node.wordlist ?? []).map(({ value }) => value) : []))
  const made = [...redirected(/^&?>[>|]?$/), ...commands.flatMap(madeBy)].map(asPath)
  const read = [...commands.flatMap(readBy), ...redirected(/^<$/), ...listed].map(asPath)
  const changed = commands.filter((words) => words.some((word) => IN_PLACE_FLAG.test(word))).flatMap(readBy)
  return {
    commands,
    read: [...new Set(read)].filter((word) => /^[^\s$]+$/.test(word) && !made.includes(word)),
    written: [...made, ...assigned.map((name) => `$${name}`)],
    mayChange: changed.map(asPath).filter(looksLikeAFile),
    variables: nodes.flatMap((node) => {
      const isExpansion = node.type === 'SimpleExpansion' || node.type === 'ParameterExpansion'
      const name = isExpansion ? /^\$\{?([A-Za-z_]\w*|\?)\}?$/.exec(node.text)?.[1] : undefined
      return name ? `$${name}` : []
    }),
    readsTheFolder: commands.some(readsTheFolder),
    holdsItsInput:
      nodes.some(({ type }) => type === 'HereDoc' || type === 'HereString') ||
      commands.some(([program]) => PRINTS_ITS_WORDS.test(program!)),
  }
}

/** Whether a word has the ending or the slash of a path, and is no address, number or expression. */
export function looksLikeAFile(word: string): boolean {
  return /^[\w.~*/@+-]+$/.test(word) && /[\w*]\.[A-Za-z]\w{0,7}$|\w\/|\/\w/.test(word)
}

function wordsOf(command: Command): string[] {
  const words = [command.name, ...command.args].flatMap((word) => (word?.type === 'Word' ? word.value : []))
  // `git` hands on to a subcommand, which is no program.
  const program = programsOf(command).find((name, index, all) => name === 'git' || index === all.length - 1)
  const start = words.findIndex((word) => word === program || word.endsWith(`/${program}`))
  return words.slice(Math.max(0, start))
}

function readsTheFolder([program = '', ...words]: readonly string[]): boolean {
  const lists = LISTS_A_FOLDER.test(program) && words.every((word) => word.startsWith('-') || word === '.')
  // A quoted word may be a command itself.
  return lists || words.some((word) => word === '*' || /(?:^|\s)\*\.\w+(?:\s|$)/.test(word))
}

function readBy([program = '', ...words]: readonly string[]): string[] {
  if (PRINTS_ITS_WORDS.test(program)) return []
  // A file may be the value of an option or a field, as in `--from=a.csv` or `body=@a.json`.
  const values = words.map((word) => word.replace(/^[\w.-]*:?=[@%:]?|^@/, '')).filter((word) => !word.startsWith('-'))
  return program.includes('/') ? [program, ...values] : values
}

function madeBy([program = '', ...words]: readonly string[]): string[] {
  const operands = words.filter((word) => !word.startsWith('-'))
  if (MAKES_ALL.test(program)) return operands
  if (MAKES_LAST.test(program)) return operands.slice(-1)
  const split = words.flatMap((word) => (word.startsWith('--') ? word.split('=') : word))
  return split.filter((word, index) => OUTPUT_FLAG.test(split[index - 1] ?? '') && looksLikeAFile(word))
}

function asPath(word: string): string {
  return word.replace(/^(?:\.\/)+(?=.)|(?<=.)\/+$/g, '')
}
