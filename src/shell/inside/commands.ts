// What the text of a command says of its exit code: whether 1 is an answer, and whether its errors are thrown away.
import { type Command, forEachChild, type Redirection, type SyntaxNode } from 'unbash'

/** One of the commands that a statement is made of. */
export interface InnerCommand {
  readonly text: string
  /** Where it starts in its statement. */
  readonly offset: number
  /** Its first word, if it is a simple command. */
  readonly name?: string
  /** The exit codes by which it says "no", as `grep` does with 1. */
  readonly answers: readonly number[]
  /** Whether its errors go to /dev/null, which says that the author expects some. */
  readonly isSilenced: boolean
}

/** Which of standard output and standard error go to /dev/null. */
export interface Silence {
  readonly output: boolean
  readonly errors: boolean
}

const QUESTION = /^(\w*grep|rg|\w?diff|cmp|test|\[|let|expr|read)$/
/** These take the name of another command, and end with its exit code. `xargs` turns any into 123. */
const RUNS_ANOTHER = /^(sudo|env|command|builtin|nice|nohup|stdbuf|timeout|xargs|git)$/
const XARGS_FAILED = 123
const TIME_IS_UP = 124

export function silenceAfter(redirects: readonly Redirection[], before: Silence): Silence {
  let { output, errors } = before
  for (const redirect of redirects) {
    if (redirect.type !== 'Redirect' || redirect.operator === '<') continue
    const { operator, descriptor, target } = redirect
    const from = descriptor?.type === 'FileDescriptor' ? descriptor.value : undefined
    const copied: Record<string, boolean | undefined> = operator === '>&' ? { 1: output, 2: errors, '-': true } : {}
    const copy = copied[target?.value ?? '']
    const isNull = copy ?? target?.value === '/dev/null'
    const isBoth = operator.startsWith('&') || (operator === '>&' && !descriptor && copy === undefined)
    if (!descriptor || from === 1) output = isNull
    if (isBoth || from === 2) errors = isNull
  }
  return { output, errors }
}

/** Every node under this one, apart from the conditions of `if` and `while`, whose exit codes go no further. */
export function nodesIn(node: SyntaxNode): SyntaxNode[] {
  const found = [node]
  for (const parent of found)
    forEachChild(parent, (child) => {
      if (!('clause' in parent) || parent.clause !== child) found.push(child)
    })
  return found
}

export function describeCommand(node: SyntaxNode, statement: string, silence: Silence): InnerCommand {
  const name = node.type === 'Command' ? node.name?.value : undefined
  // A subshell or an assignment ends with the code of some command inside it.
  const sources = name === undefined ? nodesIn(node) : [node]
  return {
    text: statement.slice(node.pos, node.end),
    offset: node.pos,
    name,
    answers: sources.flatMap(answersOf),
    isSilenced: sources.some((each) => silenceAfter('redirects' in each ? each.redirects : [], silence).errors),
  }
}

function answersOf(node: SyntaxNode): number[] {
  if (node.type === 'TestCommand' || node.type === 'ArithmeticCommand' || node.type === 'Negation') return [1]
  if (node.type !== 'Command') return []
  const programs = programsOf(node)
  const answers = programs.includes('timeout') ? [TIME_IS_UP] : []
  if (QUESTION.test(programs.at(-1) ?? '')) answers.push(programs.includes('xargs') ? XARGS_FAILED : 1)
  return answers
}

/** The command's name, and the name of each that it hands on to: `sudo` and `grep` in `sudo -E grep x`. */
export function programsOf({ name, args }: Command): string[] {
  const words = [name, ...args].flatMap((word) => (word?.type === 'Word' ? word.value : []))
  const programs: string[] = []
  for (const word of words) {
    if (programs.length && /^(-|\d|\w+=|\{\}$)/.test(word)) continue
    programs.push(word.slice(word.lastIndexOf('/') + 1))
    if (!RUNS_ANOTHER.test(programs.at(-1)!)) break
  }
  return programs
}
