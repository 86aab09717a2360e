// Finds the places in a statement at which an exit code would be lost.
import {
  type AndOr,
  type Command,
  type CommandNode,
  forEachChild,
  parse,
  type ParsedScript,
  type PipelineNode,
  type Statement,
  type SyntaxNode,
} from 'unbash'
import { describeCommand, type InnerCommand, nodesIn, programsOf, type Silence, silenceAfter } from './commands.js'

/**
 * A `pipeline` may be a single command. The `whole` one is the statement itself. A `substitution` has the code of its
 * last command. A `job` runs in the background, and a `wait` makes bash forget how jobs ended.
 */
export interface Site {
  readonly kind: 'pipeline' | 'whole' | 'substitution' | 'job' | 'wait'
  readonly start: number
  readonly end: number
  /** One for each process of the pipeline. It is missing where that exit code is not to be judged here. */
  readonly commands: readonly (InnerCommand | undefined)[]
}

export interface Inside {
  readonly sites: readonly Site[]
  /** Whether it has a command that ends other processes. */
  readonly kills: boolean
}

type Substitution = Extract<SyntaxNode, { script: unknown }>

interface Context {
  /** Whether the exit code is seen already: it is the statement's own, or `&&` tests it. */
  readonly isSeen: boolean
  /** Whether it is what `if`, `while`, `until`, `||` or `!` tests, so that any part of it may fail. */
  readonly isTested: boolean
  readonly silence: Silence
  readonly isInSubstitution: boolean
}

const HAS_PARTS = /[|;&(`\n]|^\s*wait\b|kill/
const CANNOT_FAIL = /^(:|true|echo|break|continue)$/
/** In a pipe or a substitution, an error in one of these ends only that part. */
const MAY_NOT_EXPAND = /\$\(\(|\$\{/
const KILLS = /^(p?kill|killall)$/

export function insideOf(statement: string): Inside {
  const finder = new SiteFinder(statement)
  const silence = { output: false, errors: false }
  if (HAS_PARTS.test(statement))
    finder.script(parse(statement), { isSeen: true, isTested: false, silence, isInSubstitution: false })
  return finder
}

class SiteFinder implements Inside {
  readonly sites: Site[] = []
  kills = false

  constructor(private readonly text: string) {}

  script({ commands, errors, source }: ParsedScript, context: Context): void {
    // Within backticks that hold escapes, the parser counts from a text of its own.
    if (!errors?.length && source === undefined) this.list(commands, context)
  }

  private list(statements: readonly Statement[], context: Context): void {
    for (const statement of statements) {
      const { command, background } = statement
      const own = { ...context, isSeen: context.isSeen && statement === statements.at(-1) }
      if (background) this.job(statement, context)
      else if (command.type === 'AndOr') this.chain(command, own)
      else this.pipeline(command, own, statements.length === 1 && this.isAll(command, context))
    }
  }

  private isAll({ pos, end }: SyntaxNode, { isInSubstitution }: Context): boolean {
    return !isInSubstitution && !this.text.slice(0, pos).trim() && /^[\s;]*(#.*)?$/.test(this.text.slice(end))
  }

  private chain({ commands, operators }: AndOr, context: Context): void {
    const lastTested = operators.lastIndexOf('||')
    for (const [index, command] of commands.entries())
      this.pipeline(command, {
        ...context,
        isSeen: context.isSeen || index < operators.length,
        isTested: context.isTested || index <= lastTested,
      })
  }

  /** Nothing is put inside a job, since that would change its process and what `jobs` shows. */
  private job({ command, pos, end }: Statement, context: Context): void {
    if (context.isInSubstitution) return
    const commands = partsOf(command, context.silence).map(([part, silence]) =>
      describeCommand(part, this.text, silence),
    )
    this.sites.push({ kind: 'job', start: pos, end, commands })
  }

  private pipeline(node: PipelineNode, outer: Context, isWhole = false): void {
    const context = { ...outer, isTested: outer.isTested || isNegated(node) }
    const parts = partsOf(node, context.silence)
    const commands = parts.map(([part, silence], index) => {
      const isSeen = context.isSeen && index === parts.length - 1
      this.visit(part, { ...context, isSeen, silence })
      return isSeen || !hasOwnCode(part) ? undefined : describeCommand(part, this.text, silence)
    })
    if (context.isTested || commands.every((command) => !command || command.isSilenced)) return
    // Some versions of bash garble a list that holds a here-document, when they read it within a substitution.
    if (context.isInSubstitution && nodesIn(node).some(({ type }) => type === 'HereDoc')) return
    this.sites.push({ kind: isWhole ? 'whole' : 'pipeline', start: node.pos, end: node.end, commands })
  }

  private visit(node: SyntaxNode, context: Context): void {
    const unseen = { ...context, isSeen: false }
    switch (node.type) {
      case 'Function':
      case 'Coproc':
        // Bash would show what we put there to anyone who asks for the function's text.
        return
      case 'ParameterExpansion':
        // Bash 4.0 would take the brace of a probe for the end of this.
        return
      case 'CompoundList':
        return this.list(node.commands, context)
      case 'Command':
        return this.command(node, context)
      case 'CommandExpansion':
      case 'ArithmeticCommandExpansion':
      case 'ProcessSubstitution':
        return this.substitution(node, context)
      case 'Redirected':
        this.visit(node.command, { ...context, silence: silenceAfter(node.redirects, context.silence) })
        return node.redirects.forEach((redirect) => this.visit(redirect, unseen))
      case 'If':
      case 'Elif':
      case 'Subshell':
      case 'BraceGroup':
        return forEachChild(node, (child) => this.visit(child, contextOfChild(node, child, context)))
      default:
        return forEachChild(node, (child) => this.visit(child, contextOfChild(node, child, unseen)))
    }
  }

  private substitution(node: Substitution, outer: Context): void {
    const { script } = node
    if (!script || script.errors?.length) return
    const context = { ...outer, silence: { ...outer.silence, output: false }, isInSubstitution: true }
    const last = script.commands.at(-1)?.command
    const [part, silence] = (last && partsOf(last, context.silence).at(-1)) ?? []
    const hasCode = node.type !== 'ProcessSubstitution' && part && (part.type === 'AndOr' || hasOwnCode(part))
    if (!hasCode || context.isSeen || context.isTested || isNegated(last!)) return this.script(script, context)
    this.script(script, { ...context, isSeen: true })
    const command = describeCommand(part, script.source ?? this.text, silence!)
    const commands = [script.source === undefined ? command : { ...command, offset: node.pos }]
    if (!command.isSilenced) this.sites.push({ kind: 'substitution', start: node.pos, end: node.end, commands })
  }

  private command(node: Command, context: Context): void {
    this.kills ||= KILLS.test(programsOf(node).at(-1) ?? '')
    if (node.name?.value === 'wait' && !node.args.length && !context.isInSubstitution)
      this.sites.push({ kind: 'wait', start: node.pos, end: node.end, commands: [] })
    const parts = substitutionsIn(node)
    // An assignment by itself has the exit code of its last substitution.
    const last = node.name ? undefined : parts.findLast(({ type }) => type === 'CommandExpansion')
    for (const part of parts) this.visit(part, { ...context, isSeen: context.isSeen && part === last })
  }
}

/** The outermost substitutions in a command's words. */
function substitutionsIn(node: SyntaxNode): SyntaxNode[] {
  const found: SyntaxNode[] = []
  forEachChild(node, (child) => {
    if ('script' in child) found.push(child)
    else if (child.type !== 'ParameterExpansion') found.push(...substitutionsIn(child))
  })
  return found
}

function isNegated(node: SyntaxNode): boolean {
  return node.type === 'Pipeline' && node.prefixes.some(({ type }) => type === 'Negation')
}

function contextOfChild(parent: SyntaxNode, child: SyntaxNode, context: Context): Context {
  return 'clause' in parent && parent.clause === child ? { ...context, isTested: true } : context
}

/** Each process of a pipeline, with what of its output is thrown away before its own redirections. */
function partsOf(node: PipelineNode | AndOr, silence: Silence): [CommandNode | AndOr, Silence][] {
  if (node.type !== 'Pipeline') return [[node, silence]]
  return node.commands.map((command, index) => {
    const operator = node.operators[index]
    return [command, operator ? { output: false, errors: silence.errors && operator === '|' } : silence]
  })
}

/** Whether its exit code may tell of a failure that no command inside it is asked about. */
function hasOwnCode(node: SyntaxNode): boolean {
  if (node.type === 'Subshell') return true
  // A file may be missing. A list may end with the code of something that it only tested.
  if (node.type === 'Redirected') return hasOwnCode(node.command) || !nodesIn(node).some(({ type }) => type === 'AndOr')
  if (node.type !== 'Command') return false
  if (node.redirects.length || node.args.some(({ text }) => MAY_NOT_EXPAND.test(text))) return true
  return node.name ? !CANNOT_FAIL.test(node.name.value) : substitutionsIn(node).length > 0
}
