import type { Position } from '../../../diagnostics/diagnostic.js'
import { shellQuote } from '../../../bash/quote.js'
import type { CommandStep } from '../../../model/guide.js'
import { rulesFor, type Scope } from '../output-rules.js'
import { languageOf } from './upload.js'

/** A file is checked as the output of `cat`, so that sanitisers, comparators and snapshots need know nothing of it. */
export function showing(
  path: string,
  language: string | undefined,
  scope: Scope,
  at: Position,
): Pick<CommandStep, 'statements' | 'shows'> {
  const [, home = '', rest = ''] = /^(~\/)?(.*)$/s.exec(path)!
  const command = `command cat -- ${home}${shellQuote(rest)}`
  return {
    shows: { path, language: language ?? languageOf(path) },
    statements: [{ command, negated: false, exitCodes: [0], ...rulesFor(command, scope), at }],
  }
}
