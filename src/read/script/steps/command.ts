import { resolve } from 'node:path'
import type { Split, SplitStatement } from '../../../bash/split.js'
import type { FieldPath } from '../../../cue/outline.js'
import { fault, type Position } from '../../../diagnostics/diagnostic.js'
import { digest } from '../../../files/store.js'
import { readText } from '../../../files/text.js'
import { milliseconds } from '../../../model/duration.js'
import type { Comments, Statement } from '../../../model/guide.js'
import { checkPattern } from '../../../model/pattern.js'
import { narrow, rulesFor, type Scope, type ScopeContext } from '../output-rules.js'
import type { RawStatement } from '../shape/raw-script.js'
import type { StepFields } from '../variants.js'

export interface StepContext extends ScopeContext {
  readonly guide: string
  readonly dir: string
  /** Receives each file that a step names. */
  readonly files: Set<string>
}

/** Shell source that a step holds, with the options that go with it. */
export interface ShellText {
  readonly text: string
  readonly position: (line: number) => Position
  /** Options for each of its statements. Without them it may hold any number. */
  readonly options?: readonly { readonly raw: RawStatement; readonly path: FieldPath }[]
}

export function shellTextsOf(
  { name, fields, path, at }: StepFields,
  { outline, dir, files }: StepContext,
): ShellText[] {
  const { Stmts = [], Path } = fields
  const entries = (typeof Stmts === 'string' ? [] : Stmts).map((entry, index) => ({
    raw: typeof entry === 'string' ? { Cmd: entry } : entry,
    path: path('Stmts', index),
    isText: typeof entry === 'string',
  }))
  if (Path !== undefined) {
    if (typeof Stmts === 'string' || entries.some(({ raw }) => raw.Cmd !== undefined))
      throw fault('script', at('Stmts'), 'with Path, Stmts may only list options, without Cmd. Keep one.')
    const file = resolve(dir, Path)
    files.add(file)
    const text = readText(file, at('Path'))
    const position = (line: number): Position => ({ file, line: line + 1, column: 1 })
    return [{ text, position, options: entries.length ? entries : undefined }]
  }
  if (typeof Stmts === 'string')
    return [{ text: Stmts, position: (line) => outline.positionOfLine(path('Stmts'), line) }]
  if (!entries.length)
    throw fault('script', at(), `step "${name}" does nothing. Give it Stmts, Path, Target, Show or Interrupt.`)
  return entries.map((entry) => {
    if (entry.raw.Cmd === undefined)
      throw fault('script', outline.position(entry.path), 'this statement has no Cmd. Add one.')
    const where = entry.isText ? entry.path : [...entry.path, 'Cmd']
    return { text: entry.raw.Cmd, position: (line) => outline.positionOfLine(where, line), options: [entry] }
  })
}

/** @param name the step's name, with its number when it is repeated. */
export function statementsOf(
  name: string,
  texts: readonly ShellText[],
  splits: ReadonlyMap<string, Split>,
  scope: Scope,
  context: StepContext,
): Statement[] {
  let count = 0
  return texts.flatMap(({ text, position, options }) => {
    if (text.includes('\0'))
      throw fault('shell-syntax', position(0), 'a command cannot hold a NUL character. Remove it.')
    const found = splits.get(text)!
    if (!Array.isArray(found)) {
      const message = `bad shell syntax: ${found.problem}. Mend it as you would for bash.`
      throw fault('shell-syntax', position(found.line), message)
    }
    if (!found.length) throw fault('script', position(0), 'there is no statement here. Add a command.')
    if (options && options.length !== found.length) {
      const message = `there are ${found.length} statements where Stmts has ${options.length}. Give each statement its own entry.`
      throw fault('script', context.outline.position(options[0]!.path), message)
    }
    const comments = commentsIn(text, found)
    return found.map(({ command, negated, line }, index) => {
      const { raw, path } = options?.[index] ?? { raw: {}, path: [] }
      const own = narrow(scope, raw, (field) => [...path, field], context)
      const seed = JSON.stringify([context.guide, name, count++])
      const extras = optionsOf(raw, negated, seed, (...rest) => context.outline.position([...path, ...rest]))
      const at = position(line)
      return {
        command,
        negated,
        ...rulesFor(command, own),
        ...extras,
        skipped: raw.Skip,
        comments: comments[index],
        at,
      }
    })
  })
}

function optionsOf(
  { ExitCode, Input, Until, Retry, RandomReplace, DoNotTrim }: RawStatement,
  negated: boolean,
  seed: string,
  at: (...path: FieldPath) => Position,
): Pick<Statement, 'exitCodes' | 'input' | 'until' | 'retry' | 'randomReplace'> {
  if (negated && ExitCode !== undefined && [ExitCode].flat().includes(0))
    throw fault('script', at('ExitCode'), '"!" demands a failure, but ExitCode allows 0. Keep one of them.')
  if (Until !== undefined && (negated || ExitCode !== undefined)) {
    const message = 'a statement with Until keeps running, so it has no exit code. Remove "!" or ExitCode.'
    throw fault('script', at('Until'), message)
  }
  const random =
    typeof RandomReplace === 'object' ? draw(RandomReplace.Template, seed, at('RandomReplace')) : RandomReplace
  const listed = ExitCode === undefined || ExitCode === 'any' ? undefined : [ExitCode].flat()
  return {
    exitCodes: listed ?? (negated ? 'non-zero' : ExitCode === 'any' ? 'any' : [0]),
    input: Array.isArray(Input)
      ? Input.map(({ Prompt, Send }, index) => ({
          prompt: checkPattern(Prompt, at('Input', index, 'Prompt')),
          send: Send,
        }))
      : Input,
    until: Until === undefined ? undefined : checkPattern(Until, at('Until')),
    retry: Retry === undefined ? undefined : milliseconds(Retry),
    randomReplace: random === undefined ? undefined : { text: random, trim: !DoNotTrim },
  }
}

/** Fills a template's placeholders. Snapshots hold the result, so this must give the same in every release. */
function draw(template: string, seed: string, at: Position): string {
  return template.replace(/<(\w+):(\w*)>/g, (written, kind: string, length: string, offset: number) => {
    if (!['hex', 'digits'].includes(kind) || !/^[1-9]\d{0,2}$/.test(length))
      throw fault('script', at, `cannot fill ${written}. Write <hex:N> or <digits:N>, with N from 1 to 999.`)
    const radix = kind === 'hex' ? 16 : 10
    const digit = (index: number): string =>
      (parseInt(digest(`${seed} ${offset} ${index}`).slice(0, 8), 16) % radix).toString(radix)
    return Array.from({ length: Number(length) }, (_, index) => digit(index)).join('')
  })
}

/** The `# comments` around each statement of a text. Those inside a statement are part of its command already. */
function commentsIn(text: string, statements: readonly SplitStatement[]): (Comments | undefined)[] {
  const lines = text.split('\n')
  const commentsAmong = (from: number, to?: number): string[] =>
    lines
      .slice(from, to)
      .map((line) => line.trim())
      .filter((line, index) => line.startsWith('#') && !(from + index === 0 && line.startsWith('#!')))

  // Where the statement before has ended.
  let [row, column] = [-1, 0]
  return statements.map(({ command, line }, index) => {
    const above = commentsAmong(row + 1, line)
    const own = command.split('\n')
    const lastRow = Math.max(row, line) + own.length - 1
    const lastLine = lines[lastRow] ?? ''
    const start = lastLine.indexOf(own.at(-1)!, lastRow === row ? column : 0)
    row = lastRow
    column = start < 0 ? lastLine.length : start + own.at(-1)!.length
    const beside = /^[\s;]+(#.*)/.exec(lastLine.slice(column))?.[1]!.trimEnd()
    const below = index === statements.length - 1 ? commentsAmong(row + 1) : []
    return above.length || beside || below.length ? { above, beside, below } : undefined
  })
}
