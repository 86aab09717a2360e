// What an author should know of output at the moment when it is recorded.
import type { Diagnostic, Position } from '../diagnostics/diagnostic.js'
import type { Guide } from '../model/guide.js'
import { phrase, type Wording } from '../model/wording.js'
import { hintText } from './hints.js'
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
