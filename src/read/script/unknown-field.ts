import { suggest } from '../../files/suggest.js'
import { STATEMENT_FIELDS } from './schema.js'

const COMMAND = /^(cmds?|commands?|run|script|shell|exec|execute|sh|bash|statements?|stmts)$/i

/** What other tools call our fields. */
const OTHER_NAMES: [ours: string, theirs: RegExp][] = [
  ['Stmts', COMMAND],
  ['Cmd', COMMAND],
  ['Source', /^(contents?|text|body|data)$/i],
  ['Target', /^(file|filename|dest|destination)$/i],
]

/** What to do about a field that is none of those `known` in its struct. */
export function helpWithField(field: string, known: readonly string[]): string {
  const [ours] = OTHER_NAMES.find(([name, theirs]) => known.includes(name) && theirs.test(field)) ?? []
  if (ours) return `Did you mean "${ours}"?`
  if (known.includes('Stmts') && STATEMENT_FIELDS.includes(field))
    return `It belongs to one statement. Write Stmts: [{Cmd: "…", ${field}: …}].`
  if (known.includes('Steps') && COMMAND.test(field)) return 'Commands belong in a step. Write Steps: name: Stmts: "…".'
  return suggest(field, known)
}
