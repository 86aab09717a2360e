// Finds the `# comments` that lie between the statements of a shell text.
import type { Comments } from '../../../model/guide.js'
import type { SplitStatement } from '../../../bash/split.js'

/** The comments of each statement. Those inside a statement are part of its command already. */
export function commentsIn(text: string, statements: readonly SplitStatement[]): (Comments | undefined)[] {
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
