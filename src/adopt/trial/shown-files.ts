// Under `files: 'cat'`, a `cat` makes a missing file from the page. Some blocks need more of that, and some none.
import { shellQuote } from '../../bash/quote.js'
import type { BlockOptions } from '../../model/options/block-rules.js'
import { fitsThePage } from '../../page/pairs.js'
import { History } from './history.js'
import { shareOfShown, type TriedStep } from './runs.js'
import { usesOf } from './uses.js'

/** A page of examples may use one name for several files. Each `cat` of it then shows the input of what follows. */
export function freshFileOf(tried: TriedStep, steps: readonly TriedStep[], index: number): BlockOptions {
  const { statements, tries } = tried
  const stale = tries[0].pairs.flatMap((pair) => {
    const file = pair.statement.makesFile?.target
    if (file === undefined || file.includes('/') || fitsThePage(pair) || shareOfShown(pair) >= 0.5) return []
    const place = statements.indexOf(pair.statement)
    const before = [...steps.slice(0, index).flatMap((each) => each.statements), ...statements.slice(0, place)]
    const after = [...statements.slice(place + 1), ...(steps[index + 1]?.statements ?? [])]
    const isResult = before
      .map(({ command }) => usesOf(command))
      .some(({ written, mayChange }) => [...written, ...mayChange].includes(file))
    const isUsedHere = statements.slice(0, place).some(({ command }) => command.includes(file))
    const isInput = after.some(({ command, makesFile }) => !makesFile && usesOf(command).read.includes(file))
    const isOfAnother = steps
      .slice(0, index)
      .some(({ tries: [{ exchanges }] }) =>
        exchanges.some(({ madeFile, output }) => madeFile && output === pair.output),
      )
    return isInput && isOfAnother && !isResult && !isUsedHere ? file : []
  })
  return stale.length ? { before: `rm -f ${stale.map(shellQuote).join(' ')}` } : {}
}

/**
 * A `cat` that shows what a command has written must fail, and not make the file, once the command does not write it.
 * @param isGiven whether the fixture has a file.
 */
export function resultOf(steps: readonly TriedStep[], index: number, isGiven: (file: string) => boolean): BlockOptions {
  const { statements, tries } = steps[index]!
  const files = statements.flatMap(({ makesFile }) => (makesFile && !makesFile.evenIfPresent ? makesFile.target : []))
  if (!tries[0].exchanges.length || files.every(isGiven)) return {}
  const examples = examplesIn(steps.slice(0, index + 1))
  return files.some((file) => examples.has(file)) ? {} : { file: false }
}

/** The files that a `cat` has made from the page, and that no command was to write. */
function examplesIn(steps: readonly TriedStep[]): Set<string> {
  const history = new History(false)
  const examples = new Set<string>()
  for (const { statements, tries } of steps)
    for (const [place, { command, output, exitCode, innerFailure, madeFile }] of tries[0].exchanges.entries()) {
      const target = statements[place]?.makesFile?.target
      if (madeFile && !history.hasMade(target!) && !history.looksAtResult(usesOf(command))) examples.add(target!)
      if (exitCode || innerFailure) history.noteUnsound(command)
      else if (!target) history.noteSound(command, output)
    }
  return examples
}
