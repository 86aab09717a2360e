import type { Ajv, ErrorObject, SchemaObject, ValidateFunction } from 'ajv'
import { isBinary } from '../../../cue/bytes.js'
import type { FieldPath } from '../../../cue/outline.js'
import { AJV_SETTINGS, causesAmong, pathOf } from '../../../diagnostics/schema-errors.js'
import { suggest } from '../../../diagnostics/suggest.js'
import { STATEMENT_FIELDS } from './schema.js'

export interface Violation {
  readonly path: FieldPath
  readonly message: string
  /** The field that is needed and is not there, if that is the fault. */
  readonly missing?: string
}

const COMMAND = /^(cmds?|commands?|run|script|shell|exec|execute|sh|bash|statements?|stmts)$/i

/** What other tools call our fields. */
const OTHER_NAMES: [ours: string, theirs: RegExp][] = [
  ['Stmts', COMMAND],
  ['Cmd', COMMAND],
  ['Source', /^(contents?|text|body|data)$/i],
  ['Target', /^(file|filename|dest|destination)$/i],
]

let ajv: Promise<Ajv> | undefined

/** What is wrong with `data`, in an author's words. A message names fields, and never quotes a value. */
export async function violations(schema: SchemaObject, data: unknown): Promise<Violation[]> {
  const validate = await validatorFor(schema)
  if (validate(data)) return []
  return causesAmong(validate.errors!).map(describe)
}

/** A schema is compiled only once. */
export async function validatorFor(schema: SchemaObject): Promise<ValidateFunction> {
  ajv ??= import('ajv').then(({ Ajv }) => new Ajv(AJV_SETTINGS))
  return (await ajv).compile(schema)
}

function describe(error: ErrorObject): Violation {
  const { keyword, params, parentSchema, propertyName, data } = error
  const path = pathOf(error)
  const where = path.join('.') || 'the top level'
  if (isBinary(data)) {
    const remedy =
      path.at(-1) === 'Source' ? 'Put them in a file, and name it with Path.' : 'Write text in double quotes.'
    return { path, message: `${where} holds bytes that are not UTF-8 text. ${remedy}` }
  }
  const wanted = parentSchema?.description as string
  if (propertyName !== undefined)
    return { path: [...path, propertyName], message: `the name "${propertyName}" in ${where} must be ${wanted}.` }
  const missing = params.missingProperty as string | undefined
  if (missing) return { path, missing, message: `${where} has no ${missing}. Add it.` }
  if (keyword !== 'additionalProperties') return { path, message: `${where} must be ${wanted}.` }
  const field = params.additionalProperty as string
  const help = helpWithField(field, Object.keys(parentSchema?.properties as object))
  const aside =
    path.length || !help.startsWith('Choose') ? '' : ' Your own values belong in Defs, or in _hidden fields.'
  return { path: [...path, field], message: `unknown field "${field}" in ${where}. ${help}${aside}` }
}

/** What to do about a field that is none of those `known` in its struct. */
function helpWithField(field: string, known: readonly string[]): string {
  const [ours] = OTHER_NAMES.find(([name, theirs]) => known.includes(name) && theirs.test(field)) ?? []
  if (ours) return `Did you mean "${ours}"?`
  if (known.includes('Stmts') && STATEMENT_FIELDS.includes(field))
    return `It belongs to one statement. Write Stmts: [{Cmd: "…", ${field}: …}].`
  if (known.includes('Steps') && COMMAND.test(field)) return 'Commands belong in a step. Write Steps: name: Stmts: "…".'
  return suggest(field, known)
}
