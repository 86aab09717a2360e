// The programs that a statement calls, as bash would parse it, and the files and names that it makes and uses.
import { posix } from 'node:path'
import { type Command, forEachChild, parse, type SyntaxNode } from 'unbash'

/** One simple command, without what only hands on to it, such as `env` or `xargs`. */
export interface Call {
  /** As it is written, with its folder. */
  readonly program: string
  readonly args: readonly string[]
}

export interface Parsed {
  readonly nodes: readonly SyntaxNode[]
  readonly calls: readonly Call[]
  readonly isValid: boolean
  /** Whether it goes to the background, or has a time limit. */
  readonly isBounded: boolean
  /** The files to which it redirects. */
  readonly writes: readonly string[]
  /** Its programs, arguments and files of input, and each variable that it reads as `$NAME`. */
  readonly uses: readonly string[]
  /** Its functions and aliases, and each variable that it sets as `$NAME`. */
  readonly defines: readonly string[]
}

const HANDS_ON = /^(?:env|command|builtin|exec|nice|nohup|stdbuf|time|timeout|xargs)$/
const OF_THAT_PROGRAM = /^(?:-|\d|\w+=|\{\}$)/
const SHELL = /^(?:ba|z|da)?sh$/

function allNodesOf(top: SyntaxNode): SyntaxNode[] {
  const nodes = [top]
  // The loop also reaches the nodes that are added while it runs.
  for (const node of nodes) forEachChild(node, (child) => void nodes.push(child))
  return nodes
}

export function parsed(statement: string): Parsed {
  const script = parse(statement)
  const nodes = allNodesOf(script)
  const calls = nodes.flatMap((node) => (node.type === 'Command' ? callsOf(node) : []))
  const redirected = (sign: string): string[] =>
    nodes.flatMap((node) => (node.type === 'Redirect' && node.operator.endsWith(sign) && node.target?.value) || [])
  const variables = nodes.flatMap((node) =>
    node.type === 'SimpleExpansion' ? node.text : node.type === 'ParameterExpansion' ? `$${node.parameter}` : [],
  )
  const aliases = calls.flatMap(({ program, args }) => (program === 'alias' ? args : []))
  return {
    nodes,
    calls,
    isValid: !script.errors?.length,
    isBounded: nodes.some((node) =>
      node.type === 'Command' ? node.name?.value === 'timeout' : 'background' in node && node.background,
    ),
    // The end of a placeholder, as in `<id> name`, is no redirection.
    writes: redirected('>').filter(
      (path) => !path.startsWith('/dev/') && !(/<[\w-]+> /.test(statement) && statement.includes(`> ${path}`)),
    ),
    uses: [
      ...calls.flatMap(({ program, args }) => [program, ...args, ...args.flatMap(filesWithin)]),
      ...redirected('<'),
      ...variables,
    ],
    defines: [
      ...nodes.flatMap((node) => (node.type === 'Assignment' ? `$${node.name}` : [])),
      ...nodes.flatMap((node) => (node.type === 'Function' ? node.name.value : [])),
      ...aliases.map((alias) => alias.split('=')[0]!),
    ],
  }
}

function callsOf({ name, args: given }: Command): Call[] {
  let words = name ? [name, ...given].map((word) => (word.type === 'Word' ? word.value : word.text)) : []
  // `command -v curl` only asks whether there is one.
  while (HANDS_ON.test(words[0] ?? '') && !/^command -[vV]/.test(words.join(' '))) {
    const next = words.findIndex((word, index) => index > 0 && !OF_THAT_PROGRAM.test(word))
    if (next < 0) break
    words = words.slice(next)
  }
  const [program, ...args] = words
  if (program === undefined) return []
  const call = { program, args }
  if (SHELL.test(posix.basename(program)) && /^-\w*c$/.test(args[0] ?? ''))
    return [call, ...parsed(args[1] ?? '').calls]
  return /^(?:python[\d.]*|py)$/.test(program) && args[0] === '-m' && args[1]
    ? [call, { program: args[1], args: args.slice(2) }]
    : [call]
}

/** The names of files inside a word that is a query or a command itself, as in `"SELECT * FROM a.csv"`. */
export function filesWithin(word: string): string[] {
  return /\s/.test(word) ? (word.match(/(?<![^\s'"`(,])[\w*][\w./*-]*\.[a-z]\w{1,7}(?![^\s'"`),;:])/g) ?? []) : []
}

export function operandsOf({ args }: Call): string[] {
  return args.filter((arg) => !/^[-+]/.test(arg))
}

/** The files that a statement plainly makes, and its folders, each with a `/` after it. */
export function pathsMadeBy({ calls, writes }: Parsed): string[] {
  return [...writes, ...calls.flatMap(pathsOf)].map((path) => path.replace(/^\.\//, ''))
}

function pathsOf(call: Call): string[] {
  const { program, args } = call
  const operands = operandsOf(call)
  const after = (flag: RegExp): string[] => args.filter((arg, at) => flag.test(args[at - 1] ?? '') && arg !== '-')
  const fetched = args.filter((arg) => arg.includes('://')).map((url) => posix.basename(url.replace(/[?#].*/, '')))
  if (program === 'mkdir') return operands.map((path) => path.replace(/\/?$/, '/'))
  if (program === 'touch' || program === 'tee') return operands
  if (['cp', 'mv', 'ln'].includes(program)) return operands.slice(-1)
  if (program === 'git' && operands[0] === 'clone') return [`${posix.basename(operands.at(-1)!, '.git')}/`]
  if (program === 'curl')
    return args.some((arg) => /^-\w*O|^--remote-name/.test(arg)) ? fetched : after(/^-\w*o$|^--output$/)
  if (program === 'wget') return args.some((arg) => /^-\w*O/.test(arg)) ? after(/^-\w*O$/) : fetched
  return after(/^(?:-[oO]|--out(?:put)?(?:-?file)?)$/).filter((path) => path.includes('.'))
}

/** Whether a statement uses a file, a folder or a name, as `pathsMadeBy` and `defines` give them. */
export function isUsedBy({ calls, uses }: Parsed, name: string): boolean {
  const paths = uses.map((word) => word.replace(/^(?:-[\w-]+=|@)?(?:\.\/)?/, ''))
  if (!name.endsWith('/')) return paths.includes(name)
  const entered = calls.flatMap(({ program, args }) => (program === 'cd' ? `${args[0]}/` : []))
  return [...paths, ...entered].some((path) => path.startsWith(name))
}
