import { shellQuote } from '../../../bash/quote.js'
import type { Split } from '../../../bash/split.js'
import { collecting, type Diagnostic, fault, type Position } from '../../../diagnostics/diagnostic.js'
import { suggest } from '../../../diagnostics/suggest.js'
import { linesOf } from '../../../files/text.js'
import type { CommandStep, Statement, Step, StepBase, Terminal } from '../../../model/guide.js'
import { checkRanges } from '../../prose/decorators.js'
import type { StepDirective } from '../../prose/directives.js'
import type { StepTurn } from '../order.js'
import { narrow, rulesFor, type Scope } from '../output-rules.js'
import type { RawStep } from '../shape/raw-script.js'
import type { StepFields } from '../variants.js'
import { type ShellText, shellTextsOf, statementsOf, type StepContext } from './command.js'
import { languageOf, uploadOf } from './upload.js'

type Kind = Step['kind'] | 'show'

const UPLOAD_FIELDS = ['Target', 'Source', 'Language', 'Mode', 'Renderer'] as const
const RULE_FIELDS = ['Sanitisers', 'Comparators', 'Inherit', 'UnstableLineOrder', 'Timeout'] as const
const FOREIGN_FIELDS: Record<Kind, readonly (keyof RawStep)[]> = {
  command: UPLOAD_FIELDS,
  show: ['Stmts', 'Path', 'Skip', 'Mode', 'Renderer'],
  upload: ['Stmts', 'Skip', 'Show', ...RULE_FIELDS],
  interrupt: ['Stmts', 'Path', 'Skip', 'Show', ...UPLOAD_FIELDS],
}
const IN_WORDS: Record<Kind, string> = {
  command: 'a command',
  show: 'a file to show',
  upload: 'an upload',
  interrupt: 'an interrupt',
}

export interface StepsContext extends StepContext {
  readonly scope: Scope
  readonly terminals: readonly Terminal[]
  readonly split: (texts: string[]) => Promise<ReadonlyMap<string, Split>>
}

export async function resolveSteps(
  turns: readonly StepTurn[],
  context: StepsContext,
  faults: Diagnostic[],
): Promise<Step[]> {
  const texts = turns.map(({ step }) =>
    collecting(faults, () => (kindOf(step) === 'command' ? shellTextsOf(step, context) : [])),
  )
  const splits = await context.split(texts.flatMap((own) => own?.map(({ text }) => text) ?? []))
  const steps: Step[] = []
  const serving = new Map<string, Statement>()
  const before = faults.length
  for (const [index, turn] of turns.entries()) {
    const own = texts[index]
    const step = own && collecting(faults, () => resolveStep(turn, own, splits, steps, serving, context))
    if (!step) continue
    steps.push(step)
    if (turn.directive) collecting(faults, () => checkDecorators(step, turn.directive!))
    // After a step that could not be read, what each terminal is running is not known.
    if (faults.length === before) collecting(faults, () => followServers(step, serving))
  }
  return steps
}

function kindOf({ name, fields, at }: StepFields): Kind {
  const isUpload = (fields.StepType ?? 1) > 1 || fields.Target !== undefined || fields.Source !== undefined
  let kind: Kind = fields.Show === undefined ? 'command' : 'show'
  if (isUpload) kind = 'upload'
  if (fields.Interrupt) kind = 'interrupt'
  // A guide's defaults for statements give every step an empty list.
  const isSet = (value: unknown): boolean => value !== undefined && !(Array.isArray(value) && !value.length)
  const foreign = FOREIGN_FIELDS[kind].find((field) => isSet(fields[field]))
  if (!foreign) return kind
  throw fault('script', at(foreign), `step "${name}" is ${IN_WORDS[kind]}, which has no ${foreign}. Split the step.`)
}

function resolveStep(
  { step, name, directive }: StepTurn,
  texts: readonly ShellText[],
  splits: ReadonlyMap<string, Split>,
  earlier: readonly Step[],
  serving: ReadonlyMap<string, Statement>,
  context: StepsContext,
): Step {
  const { fields, path, at } = step
  const names = context.terminals.map((terminal) => terminal.name)
  const terminal = fields.Terminal ?? names[0]!
  if (!names.includes(terminal))
    throw fault('script', at('Terminal'), `unknown terminal "${terminal}". ${suggest(terminal, names)}`)
  const base: StepBase = {
    name: name.normalize(),
    terminal,
    informationOnly: fields.InformationOnly ?? false,
    at: at(),
    shownAt: directive?.at,
  }
  const kind = kindOf(step)
  if (kind === 'upload') {
    const recordsBefore = directive?.decorators.some((decorator) => decorator.name === 'diff') ?? false
    return { ...base, ...uploadOf(step, earlier, context), recordsBefore }
  }
  const scope = narrow(context.scope, fields, path, context)
  if (kind === 'show') return { ...base, kind: 'command', ...showing(fields.Show!, fields.Language, scope, at('Show')) }
  if (kind === 'command') {
    const statements = statementsOf(base.name, texts, splits, scope, context)
    return { ...base, kind, statements: statements.map((each) => ({ ...each, skipped: each.skipped ?? fields.Skip })) }
  }
  // What a server prints late is treated like what it printed first.
  const server = fields.Inherit === false ? undefined : serving.get(terminal)
  const ownScope = narrow({ ...scope, sanitisers: [], comparators: [] }, fields, path, context)
  const own = rulesFor(server?.command ?? '', ownScope)
  return {
    ...base,
    kind,
    timeout: own.timeout,
    sanitisers: [...(server?.sanitisers ?? []), ...own.sanitisers],
    comparators: [...(server?.comparators ?? []), ...own.comparators],
    unstableLineOrder: fields.UnstableLineOrder ?? server?.unstableLineOrder ?? false,
  }
}

function followServers(step: Step, serving: Map<string, Statement>): void {
  if (step.kind === 'interrupt' && !serving.delete(step.terminal)) {
    const message = `terminal "${step.terminal}" has nothing to interrupt. Set Terminal to the one that ran Until.`
    throw fault('script', step.at, message)
  }
  for (const statement of step.kind === 'command' ? step.statements : []) {
    if (statement.skipped !== undefined) continue
    const server = serving.get(step.terminal)
    if (server) {
      const message = `terminal "${step.terminal}" is still running the statement of line ${server.at.line}. Add an Interrupt step first, or use another Terminal.`
      throw fault('script', statement.at, message)
    }
    if (statement.until !== undefined) serving.set(step.terminal, statement)
  }
}

function checkDecorators(step: Step, { decorators, at }: StepDirective): void {
  const [first] = decorators
  if (step.kind !== 'upload' && decorators.some(({ name }) => name === 'diff'))
    throw fault('script', at, `diff shows an upload, and step "${step.name}" is not one. Remove the decorator.`)
  if (step.kind === 'upload' && step.renderer.kind === 'full' && first?.name === 'lineRange' && !step.recordsBefore)
    checkRanges(first.lines, linesOf(step.source).length, at)
}

/** A file is checked as the output of `cat`, so that sanitisers, comparators and snapshots need know nothing of it. */
function showing(
  path: string,
  language: string | undefined,
  scope: Scope,
  at: Position,
): Pick<CommandStep, 'statements' | 'shows'> {
  const [, home = '', rest = ''] = /^(~\/)?(.*)$/s.exec(path)!
  const command = `command cat -- ${home}${shellQuote(rest)}`
  return {
    shows: { path, language: language ?? languageOf(path) },
    statements: [{ command, negated: false, exitCodes: [0], ...rulesFor(command, scope), at }],
  }
}
