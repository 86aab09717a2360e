// Comments that state a command's output: `#=> 2` beside or below it, or `# Output:` with lines of `# ` below that.
import { readStatement } from '../../bash/script-lines.js'
import { type BlockStatement, type LinesBelow, showsOutput } from './statements.js'

/** A line, cut where the output that it states begins. */
interface Stated {
  readonly lead: string
  readonly text: string
}

const COMMENT = /^(\s*# ?)(.*)/

/** The statements, each with the output that a note states for it. */
export function withNotes(
  statements: BlockStatement[],
  lines: readonly string[],
  marks: readonly RegExp[],
): BlockStatement[] {
  if (!marks.length) return statements
  return statements.map((statement, index) =>
    showsOutput(statement) || statement.lack
      ? statement
      : withNote(statement, lines.slice(0, statements[index + 1]?.line), lines.length, marks),
  )
}

/** @param lines those of the block, up to the next statement. @param count all that the block has. */
function withNote(
  statement: BlockStatement,
  lines: readonly string[],
  count: number,
  marks: readonly RegExp[],
): BlockStatement {
  const { command } = statement
  const last = statement.line + command.split('\n').length - 1
  const comment = commentAfter(command)
  const beside = comment === undefined ? undefined : noteIn(comment, marks)
  let start = last
  if (!beside) for (start++; lines[start]?.trim() === '';) start++
  const first = beside ?? noteIn(lines[start] ?? '', marks)
  if (!first) return statement

  // A mark with nothing after it is a heading, and the comments below it are the output.
  const isHeading = !first.text.trim()
  const below: Stated[] = []
  for (const line of lines.slice(start + 1)) {
    const [, lead, text] = (isHeading && COMMENT.exec(line)) || []
    const stated = noteIn(line, marks) ?? (lead === undefined ? undefined : { lead, text: text! })
    if (!stated) break
    below.push(stated)
  }
  const indent = statement.shown ? '' : /^\s*/.exec(lines[statement.line]!)![0]
  const own = beside ? indent + first.lead : first.lead
  const lead = isHeading ? (below.find(({ text }) => text)?.lead ?? `${indent}# `) : own
  const firstLead = beside && !isHeading ? lines[last]!.slice(0, -comment!.length) + beside.lead : undefined
  // The last of such comments may be the author's, about the next command.
  const isOpenEnded = isHeading && below.length > 1 && start + 1 + below.length === lines.length && lines.length < count
  const shown: LinesBelow = {
    line: start + Number(isHeading),
    lines: [...(isHeading ? [] : [first]), ...below].map(({ text }) => text),
    comments: 0,
    prompts: statement.shown?.prompts ?? { own: [] },
    note: { lead, firstLead, isOpenEnded },
  }
  return {
    ...statement,
    command: beside ? command.slice(0, -comment!.length).trimEnd() : command,
    shown,
    dialogue: undefined,
  }
}

function noteIn(line: string, marks: readonly RegExp[]): Stated | undefined {
  const match = COMMENT.test(line) ? marks.map((mark) => mark.exec(line)).find(Boolean) : undefined
  if (!match) return undefined
  const end = match.index + match[0].length
  const start = end + Number(line[end] === ' ')
  return { lead: line.slice(0, start), text: line.slice(start) }
}

/** The comment at the end of a command. A `#` starts one only where the command could have ended. */
function commentAfter(command: string): string | undefined {
  const lastLine = command.lastIndexOf('\n') + 1
  for (const { index } of command.slice(lastLine).matchAll(/(?<=\s)#/g)) {
    const [first = '', ...rest] = command
      .slice(0, lastLine + index)
      .trimEnd()
      .split('\n')
    const others = rest.values()
    if (!readStatement(first, 0, () => others.next().value).lack) return command.slice(lastLine + index)
  }
}
