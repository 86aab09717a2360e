import type { Stmt } from 'sh-syntax'
import { isSimple, isValidBash } from './check.js'
import { parseShell, type ShellFault } from './parser.js'
import { piecesOf } from './pieces.js'
import { scriptLines } from './script-lines.js'

export interface SplitStatement {
  readonly command: string
  readonly negated: boolean
  /** Counted from 0. */
  readonly line: number
}

export type Split = SplitStatement[] | ShellFault

const TOO_LARGE: ShellFault = { problem: 'this statement is not valid, and is too large to say where', line: 0 }
const SEPARATOR = 'next_text_follows_e5c1'
/** Heredoc operators, and the things that may hold `<<` without being one. */
const HEREDOC =
  /'[^']*'|"(?:\\[^]|[^"\\])*"|\\[^]|\(\([^]*?\)\)|<<<|<<(-?)[ \t]*((?:'[^']*'|"[^"]*"|\\.|[^\s;&|<>()])+)|\n/g

/** Splits each text into its statements. */
export async function splitAll(texts: readonly string[]): Promise<Split[]> {
  const simple = texts.map(splitSimple)
  const parsed = (await parseAll(texts.filter((_, index) => !simple[index]))).values()
  return simple.map((statements) => statements ?? parsed.next().value!)
}

/** Most texts have one plain statement on each line, and need no parser. */
function splitSimple(text: string): SplitStatement[] | undefined {
  const statements = text.split('\n').flatMap((command, line) => (command ? { command, negated: false, line } : []))
  return statements.every(({ command }) => isSimple(command)) ? statements : undefined
}

/** A parser takes milliseconds to start, so one parses all the texts if it can. */
async function parseAll(texts: readonly string[]): Promise<Split[]> {
  if (!texts.length) return []
  const together = await splitInPieces(texts.join(`\n\n${SEPARATOR}\n`))
  if (Array.isArray(together)) {
    const groups: SplitStatement[][] = [[]]
    let firstLine = 0
    for (const statement of together) {
      if (statement.command === SEPARATOR && !statement.negated) {
        groups.push([])
        firstLine = statement.line + 1
      } else groups.at(-1)!.push({ ...statement, line: statement.line - firstLine })
    }
    // A text that is not whole swallows the separator after it.
    if (groups.length === texts.length) return groups
  }
  if (texts.length === 1) return [Array.isArray(together) ? together : await secondOpinion(texts[0]!, together)]
  const half = texts.length >> 1
  return [...(await parseAll(texts.slice(0, half))), ...(await parseAll(texts.slice(half)))]
}

/** The parser refuses some text that bash takes. Each line of such a text is then one statement. */
async function secondOpinion(text: string, fault: ShellFault): Promise<Split> {
  const lines = scriptLines(text.split('\n'))
  if (lines.some(({ lack }) => lack) || !(await isValidBash(text))) return fault
  return lines.map(({ command, line }) => ({
    command: command.replace(/^!\s+/, ''),
    negated: /^!\s/.test(command),
    line,
  }))
}

async function splitInPieces(text: string): Promise<Split> {
  const pieces = piecesOf(text)
  const statements: SplitStatement[] = []
  for (let index = 0; index < pieces.length; index++) {
    const piece = pieces[index]!
    let found = piece.isTooLarge ? await secondOpinion(piece.text, TOO_LARGE) : await split(piece.text)
    // The parser may see a statement go on where the scanner saw its end.
    if (!Array.isArray(found) && pieces[index + 1]?.isTooLarge === false) {
      index++
      found = await split(piece.text + pieces[index]!.text)
    }
    if (!Array.isArray(found)) return { ...found, line: found.line + piece.line }
    for (const statement of found) statements.push({ ...statement, line: statement.line + piece.line })
  }
  return statements
}

async function split(text: string): Promise<Split> {
  const parsed = await parseShell(text)
  if (!Array.isArray(parsed)) return parsed
  const bytes = Buffer.from(text)
  const slice = (from: number, to?: number): string => bytes.toString('utf8', from, to)

  // The bodies of heredocs follow the whole line, so the statements of one line are cut apart together.
  const lines: Stmt[][] = []
  parsed.forEach((stmt, index) => {
    const before = parsed[index - 1]
    if (before && !slice(before.End.Offset, stmt.Pos.Offset).includes('\n')) lines.at(-1)!.push(stmt)
    else lines.push([stmt])
  })

  return lines.flatMap((stmts, index) => {
    const whole = slice(stmts[0]!.Pos.Offset, lines[index + 1]?.[0]!.Pos.Offset)
    let commands = stmts.map(({ Pos, End }) => slice(Pos.Offset, End.Offset))
    const lastEnd = Math.max(...stmts.map(({ End }) => End.Offset))
    const hasMore = /^[ \t]*[^\s#]/m.test(slice(lastEnd, lines[index + 1]?.[0]!.Pos.Offset))
    if (stmts.length === 1 && hasMore && whole.includes('<<')) commands = [withoutTrailingComments(whole)]
    else if (stmts.length > 1 && whole.includes('<<')) {
      const heads = stmts.map(({ Pos }, at) => slice(Pos.Offset, (stmts[at + 1] ?? lines[index + 1]?.[0])?.Pos.Offset))
      commands = withOwnHeredocs(heads)
    } else commands = commands.map((command, at) => withoutSemicolon(command, stmts[at]!))
    return stmts.map(({ Negated, Pos }, at) => ({
      command: Negated ? commands[at]!.replace(/^!(\s|\\\n)*/, '') : commands[at]!,
      negated: Negated,
      line: Pos.Line - 1,
    }))
  })
}

function withoutSemicolon(command: string, { Semicolon, End }: Stmt): string {
  return Semicolon.Offset === End.Offset - 1 && command.endsWith(';') ? trimEnd(command.slice(0, -1)) : command
}

function trimEnd(command: string): string {
  const trimmed = command.trimEnd()
  return trimmed.endsWith('\\') ? command : trimmed
}

function withoutTrailingComments(text: string): string {
  const lines = text.split('\n')
  while (/^\s*(#|$)/.test(lines.at(-1) ?? 'x')) lines.pop()
  return lines.join('\n')
}

/** Gives each statement of a line its own heredoc bodies, which all trail the last one. */
function withOwnHeredocs(heads: readonly string[]): string[] {
  let bodies: string[] = []
  const scanned = heads.map((head, index) => {
    const delimiters: { stripsTabs: boolean; word: string }[] = []
    for (const match of head.matchAll(HEREDOC)) {
      if (match[2]) delimiters.push({ stripsTabs: match[1] === '-', word: match[2].replace(/['"\\]/g, '') })
      if (match[0] !== '\n' || index < heads.length - 1) continue
      bodies = head.slice(match.index + 1).split('\n')
      return { head: head.slice(0, match.index), delimiters }
    }
    return { head, delimiters }
  })
  const commands = scanned.map(({ head, delimiters }) => {
    const own = delimiters.flatMap(({ stripsTabs, word }) =>
      bodies.splice(0, bodies.findIndex((line) => (stripsTabs ? line.replace(/^\t+/, '') : line) === word) + 1),
    )
    return [trimEnd(trimEnd(head).replace(/(?<!\\);$/, '')), ...own].join('\n')
  })
  // What is left is the rest of a last statement that goes on over several lines.
  const rest = withoutTrailingComments(bodies.join('\n'))
  return rest ? commands.with(-1, `${commands.at(-1)}\n${rest}`) : commands
}
