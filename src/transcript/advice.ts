// What to tell an author about output that differs from run to run, in the terms of the file that they wrote.
import type { Diagnostic, Position } from '../diagnostics/diagnostic.js'
import type { Guide } from '../model/guide.js'
import { phrase, type Wording } from '../model/wording.js'
import type { Hint } from './hints.js'
import type { Varying } from './varying.js'

/** The commands, files and stand-ins of a guide. Output that repeats some of this text does not vary. */
export function authorsText({ steps }: Guide): string {
  return steps
    .flatMap((step) => {
      if (step.kind === 'upload') return step.source
      if (step.kind === 'interrupt') return []
      return step.statements.flatMap(({ command, randomReplace }) => [command, randomReplace?.text ?? ''])
    })
    .join('\n')
}

/** @param optionsAt where the options of the statement go. */
export function varyingNotice(varying: Varying, at: Position, optionsAt: Position, wording: Wording): Diagnostic {
  const option = hintText({ comparators: varying.comparators, unstableLineOrder: false }, wording)
  const where = phrase(wording.placeOfOptions, optionsAt.line)
  const message = `"${varying.example}" was recorded, and is likely to differ in the next run. To allow that, add ${option} ${where}.`
  return { code: 'varies', at, message }
}

/** Says what to add, at the line of `optionsAt`, so that a mismatch vanishes. */
export function advice(hint: Hint, optionsAt: Position, wording: Wording): string {
  const what = [...hint.comparators, ...(hint.unstableLineOrder ? ['line order'] : [])].join(' and ')
  const where = phrase(wording.placeOfOptions, optionsAt.line)
  return `The difference is only in ${what}. To ignore that, add this ${where}:\n  ${hintText(hint, wording)}`
}

/** The options to add, as the author writes them. */
export function hintText({ comparators, unstableLineOrder }: Hint, wording: Wording): string {
  const { option, name, separator } = wording.comparators
  const options: string[] = []
  if (comparators.length) options.push(phrase(option, comparators.map((each) => phrase(name, each)).join(separator)))
  if (unstableLineOrder) options.push(wording.unstableLineOrder)
  return options.join(wording.betweenOptions)
}
