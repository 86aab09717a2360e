import { StatementScanner } from './scanner.js'

/** What bash reads before it runs anything: one line, or several that belong together. */
export interface ScriptLine {
  readonly command: string
  /** Counted from 0. */
  readonly line: number
  /** See `StatementScanner.unquoted`. */
  readonly unquoted: string
  /** Why it is only a part of what its author meant. */
  readonly lack?: string
}

/**
 * Reads the statement whose first line is `first`.
 * @param next gives the following line, unless there is none that can belong to the statement.
 */
export function readStatement(
  first: string,
  line: number,
  next: (isInHeredoc: boolean) => string | undefined,
): ScriptLine {
  const scanner = new StatementScanner()
  const lines: string[] = []
  let lack: string | undefined
  for (let text: string | undefined = first; text !== undefined;) {
    const followsBackslash = scanner.lack === 'it ends with \\'
    scanner.add(text)
    lines.push(text)
    if (followsBackslash && /^\s*(#|$)/.test(text)) lack ??= 'a blank line or a comment follows its \\'
    if (scanner.hasFalseContinuation) lack ??= 'its \\ has a space after it, and so does not continue the line'
    text = scanner.isWhole ? undefined : next(scanner.isInHeredoc)
  }
  return { command: lines.join('\n'), line, unquoted: scanner.unquoted, lack: lack ?? scanner.lack }
}

/** The statements of a script, without the blank lines and comments between them. */
export function scriptLines(lines: readonly string[]): ScriptLine[] {
  const found: ScriptLine[] = []
  const unread = lines.entries()
  const takeLine = (): string | undefined => unread.next().value?.[1]
  for (const [index, line] of unread)
    if (!/^\s*(#|$)/.test(line)) found.push(readStatement(line.trimStart(), index, takeLine))
  return found
}
