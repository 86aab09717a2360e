// Types the lines that a page shows after a program's own prompts.
import type { Turn } from '../../model/output.js'
import { CONTROL_C } from '../../page/session/prompts.js'
import { type Attempt, lastLineOf, type Result } from './attempt.js'

const END_OF_INPUT = '\x04'
/** Python asks for more with this until it gets a blank line, which pages often leave out. */
const ASKS_FOR_MORE = '...'
/** Some prompts count or change, so the one after the last turn may be on no line of the page. */
const ANY_PROMPT = /[>:#)] $/

/** Nothing is typed unless the program shows the prompt, so a line that is only output stays that. */
export async function converse(attempt: Attempt, turns: readonly Turn[]): Promise<Result> {
  const { execution, shell } = attempt
  const prompts = new Set(turns.map(({ prompt }) => prompt))
  /** What to show for each line of output at which something was typed. A line editor's own echo may be scrolled. */
  const echoes = new Map<number, string | undefined>()
  let next = 0
  let answeredLine = -1
  let wasBlank = false

  const lineNumber = (): number => execution.output().split('\n').length - 1
  const showsPrompt = (): boolean => {
    const line = lastLineOf(execution.output())
    const isKnown = prompts.has(line.trimEnd()) || (echoes.size > 0 && line.trimEnd() === ASKS_FOR_MORE)
    const isLast = echoes.size > 0 && turns.slice(next).every(({ continues }) => continues) && ANY_PROMPT.test(line)
    return (isKnown || isLast) && lineNumber() > answeredLine
  }

  while (await attempt.untilOrWaiting(showsPrompt)) {
    // A program may print its prompt before it is ready to read.
    await attempt.quiet()
    if (attempt.isOver) break
    if (!showsPrompt()) continue
    const shown = lastLineOf(execution.output())
    const prompt = shown.trimEnd()
    answeredLine = lineNumber()
    // A line such as `...` that the program does not ask for is output, or a wildcard.
    while (turns[next]?.continues && turns[next]!.prompt !== prompt) next++
    const isBlank: boolean = turns[next]?.prompt !== prompt && prompt === ASKS_FOR_MORE && !wasBlank
    wasBlank = isBlank
    const found = isBlank ? -1 : turns.findIndex((turn, index) => index >= next && turn.prompt === prompt)
    const turn = turns[found]
    echoes.set(answeredLine, turn && shown + turn.text)
    if (turn) next = found + 1
    if (turn?.text.trim() === CONTROL_C) shell.type('\x03')
    else shell.type(turn || isBlank ? `${turn?.text ?? ''}\n` : END_OF_INPUT)
    if (!turn && !isBlank) return withEchoes(await attempt.end(), echoes, shown)
  }
  return withEchoes(await attempt.end(), echoes)
}

/** @param lastPrompt the one at which the input was ended. The program's last words may follow it on its line. */
function withEchoes(result: Result, echoes: ReadonlyMap<number, string | undefined>, lastPrompt?: string): Result {
  const last = [...echoes.keys()].at(-1)
  const lines = result.output.split('\n').flatMap((line, index) => {
    if (!echoes.has(index)) return line
    if (index === last && lastPrompt !== undefined) return line.slice(lastPrompt.length).replace(/^\^D/, '') || []
    return echoes.get(index) ?? []
  })
  return { ...result, output: lines.join('\n') }
}
