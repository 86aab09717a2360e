import type { ErrorObject, SchemaObject } from 'ajv'
import { causesAmong, pathOf } from '../../diagnostics/schema-errors.js'
import { suggest } from '../../diagnostics/suggest.js'
import type { GuidesOptions } from './options.js'
import { OPTIONS_SCHEMA } from './schema.js'
import { validate } from './validator.js'

const CONDITIONS = ['command', 'after', 'content', 'language', 'title', 'within', 'page']
const OWN_FOLDER = new URL('../..', import.meta.url).href

export interface Mistake {
  /** The keys that lead to the option. */
  readonly path: readonly string[]
  readonly message: string
}

export function mistakesIn(options: GuidesOptions): Mistake[] {
  // `guides(condition && { … })` asks for the defaults when the condition fails.
  if ((options as unknown) === false || validate(options)) return []
  // A value can break several keywords, and the first says enough.
  const byOption = new Map<string, Mistake>()
  for (const error of causesAmong(validate.errors!)) {
    const path = pathOf(error).concat((error.params.additionalProperty as string | undefined) ?? [])
    const option = nameOf(path)
    if (!byOption.has(option)) byOption.set(option, { path, message: describe(option, error, options) })
  }
  return [...byOption.values()]
}

/** A config file need not be type-checked, so its options are checked here. */
export function checkOptions(options: GuidesOptions): void {
  const mistakes = mistakesIn(options).map(({ message }) => message)
  if (!mistakes.length) return
  const heading = mistakes.length > 1 ? [`the options have ${mistakes.length} mistakes:`] : []
  const error = new TypeError(`vitest-guides: ${[...heading, ...mistakes].join('\n  ')}`)
  // The fault is in the config, so only the frames outside this package tell where.
  error.stack = error.stack?.replace(/^ +at .*\n?/gm, (frame) => (frame.includes(OWN_FOLDER) ? '' : frame))
  throw error
}

/** A path as JavaScript writes it, such as `render[1].name`. */
function nameOf(path: readonly string[]): string {
  const step = (key: string): string => (/^\d+$/.test(key) ? `[${key}]` : /^\w+$/.test(key) ? `.${key}` : `['${key}']`)
  return path.map(step).join('').replace(/^\./, '')
}

function describe(option: string, { keyword, params, parentSchema, data }: ErrorObject, all: GuidesOptions): string {
  const schema = parentSchema as SchemaObject & { properties: Record<string, SchemaObject> }
  const subject = option ? `the option "${option}"` : 'the options'
  if (keyword === 'additionalProperties')
    return `unknown option "${option}". ${remedyForUnknown(option, params.additionalProperty as string, schema)}`
  const missing = params.missingProperty as string | undefined
  if (missing) return `${subject} has no "${missing}". Add ${schema.properties[missing]!.description}.`
  if (keyword === 'problem') return `${subject} ${(schema.problem as (...given: unknown[]) => string)(data, all)}`
  if (keyword === 'enum' && typeof data === 'string')
    return `${subject} cannot be "${data}". ${suggest(data, schema.enum as string[])}`
  return `${subject} must be ${schema.description}.`
}

function remedyForUnknown(option: string, name: string, { properties }: SchemaObject): string {
  const { properties: atTop, $defs } = OPTIONS_SCHEMA as {
    properties: object
    $defs: { entry: { properties: object } }
  }
  if (option === name && Object.hasOwn($defs.entry.properties, name))
    return `It goes in an entry, as in markdown: [{ ${name}: … }].`
  if (/\.blocks\[\d+\]\.\w+$/.test(option) && CONDITIONS.includes(name))
    return `It goes in "when", as in when: { ${name}: … }.`
  if (/^markdown(\[\d+\])?\.\w+$/.test(option) && Object.hasOwn(atTop, name))
    return `It goes at the top${name === 'build' ? ' only' : ''}, beside "markdown".`
  return suggest(name, Object.keys(properties as object))
}
