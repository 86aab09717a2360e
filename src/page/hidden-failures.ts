// A statement may fail, or have a command in it that fails, if the page shows that.
import type { Diagnostic } from '../diagnostics/diagnostic.js'
import { excerpt } from '../transcript/excerpt.js'
import { announcesError, codeOfFailure, tellsOfFailure } from '../transcript/symptoms.js'
import type { Exchange, InnerFailure } from '../transcript/transcript.js'
import type { Pair } from './pairs.js'
import { checksOutput } from './session/fit.js'
import { hasWildcard, marksOf, toPatterns, visibleLines } from './session/lines.js'

/** The failures in a step that its page does not show. */
export function hiddenFailures(exchanges: readonly Exchange[], pairs: readonly Pair[]): Diagnostic[] {
  const inside = exchanges.flatMap((exchange) => {
    const { innerFailure } = exchange
    if (!innerFailure) return []
    const pair = pairs.find((each) => each.exchanges.includes(exchange))
    return pair && showsInFull(pair, innerFailure) ? [] : innerFailure.fault
  })
  return inside.length ? inside : pairs.filter(isUnderWildcards).map(faultUnderWildcards)
}

function showsInFull(pair: Pair, { isOfJob }: InnerFailure): boolean {
  const { expected, output, fits } = pair
  if (!output.trim() || !checksOutput(expected) || !fits(expected)) return false
  const patterns = toPatterns(expected.lines, marksOf(expected))
  if (patterns.some(({ isGap }) => isGap)) return false
  // What a statement prints says nothing of a job beside it, and a wildcard may stand for the very words of the error.
  return !(isOfJob || patterns.some(hasWildcard)) || expected.lines.some(tellsOfFailure)
}

/** Whether a statement has failed, and fits only because wildcards stand for what it said of that. */
function isUnderWildcards({ failedWith, expected, output, fits }: Pair): boolean {
  if (!failedWith || !toPatterns(expected.lines, marksOf(expected)).some(hasWildcard) || !fits(expected)) return false
  const hides = (tells: (line: string) => boolean): boolean =>
    visibleLines(output).some(tells) && !expected.lines.some(tells)
  // A word such as "usage" on the page is no sign that it knows of a crash below.
  const showsError = expected.lines.some((line) => tellsOfFailure(line) && !/^\s*usage\b/i.test(line))
  return !checksOutput(expected) || hides(tellsOfFailure) || (!showsError && hides(announcesError))
}

function faultUnderWildcards({ statement, failedWith, output }: Pair): Diagnostic {
  const brief = `failed with exit code ${failedWith}`
  const remedy = `Mend it, or if that is right, show a line of the error, or add exit=${failedWith} after the fence's language.`
  return {
    code: codeOfFailure(output),
    at: statement.at,
    brief,
    message: `the statement ${brief}, and a wildcard does not show that. ${remedy}`,
    detail: `$ ${excerpt(statement.command)}\n${excerpt(output)}`,
  }
}
