// For a statement that does not end by itself, the output that its page shows says how long to wait.
import type { Statement } from '../../model/guide.js'
import type { ShownLines } from '../../model/statement.js'
import { gapsIn, visibleLines } from '../../page/session/lines.js'
import { CONTROL_C } from '../../page/session/prompts.js'
import type { Attempt } from './attempt.js'

/** Whether output, as the terminal has it, fits lines of the page. */
export type Fits = (shown: ShownLines, output: string) => boolean

/** How long output that does not fit is given to come right. */
const PATIENCE_MILLISECONDS = 3000
/** With nothing to wait for, a program is given this long to start. */
const START_MILLISECONDS = 500

/**
 * Waits until the output fits, or plainly will not.
 * @param isReady whether the statement has said so itself.
 * @returns the start of the output that fits, or else all of it. A reader stops reading where they like.
 */
export async function awaitShown(attempt: Attempt, shown: ShownLines, fits: Fits, isReady: boolean): Promise<string> {
  const { execution } = attempt
  const count = shown.lines.length
  const gaps = gapsIn(shown)
  const fitting = (): string | undefined => {
    const output = execution.output()
    const start = output.split(/(?<=\n)/, count).join('')
    return [start, output].find((each) => execution.began && fits(shown, each))
  }
  if (gaps === count && !isReady) await attempt.until(() => false, START_MILLISECONDS)
  while (!attempt.isOver && !(await attempt.until(() => fitting() !== undefined, PATIENCE_MILLISECONDS)))
    if (isReady || (!gaps && visibleLines(execution.output()).length >= count)) break
  return fitting() ?? execution.output()
}

/** The output around a Ctrl-C, laid out as the page has it. Where a terminal breaks those lines is a matter of chance. */
export function aroundControlC(
  above: string,
  later: string,
  { line, showsRest }: NonNullable<Statement['controlC']>,
): string {
  const [before = '', after = ''] = line.split(CONTROL_C)
  const start = before || !above || above.endsWith('\n') ? above : `${above}\n`
  // A program that reads single keys has no echo.
  const echo = later.indexOf(CONTROL_C)
  const rest = showsRest ? later.slice(echo < 0 ? 0 : echo + CONTROL_C.length).replace(/^\n/, '') : ''
  return `${start}${CONTROL_C}${after.trim() ? '' : '\n'}${rest}`
}
