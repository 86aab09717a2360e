// The words in which the schema of the options is written. Two keywords are ours, for what JSON Schema cannot say:
// `holds(value)` must be true, and `problem(value, options)` says what is wrong, if anything, as the end of a sentence
// that starts with the option.
import { types } from 'node:util'
import type { SchemaObject as Schema } from 'ajv'

/** A field of `T` that has no schema is an error to the compiler. */
export type Fields<T> = Record<keyof T, Schema>
export type Test = (value: unknown) => boolean

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  /^\[object (Object|Module)]$/.test(Object.prototype.toString.call(value))

export const must = (description: string, holds: Test): Schema => ({ description, holds })
export const anyText = (description: string): Schema => ({ type: 'string', description })
export const text = (description: string, form = /\S/): Schema => ({ ...anyText(description), pattern: form.source })
export const oneOf = (...words: string[]): Schema => ({ ...anyText(`one of: ${words.join(', ')}`), enum: words })
export const list = (items: Schema): Schema => ({
  type: 'array',
  items,
  description: `a list, each ${items.description}`,
})
export const record = (description: string): Schema => ({ type: 'object', ...must(description, isRecord) })
export const struct = <T>(description: string, properties: Fields<T>, required: (keyof T)[] = []): Schema => ({
  ...record(description),
  ...{ properties, required, additionalProperties: false },
})
export const byName = (description: string, values: Schema): Schema => ({
  ...record(description),
  additionalProperties: or([undefined], values),
})
/** The type of a value says which branch was meant, and only that one is checked. */
export const either = (description: string, ...branches: Schema[]): Schema => ({
  description,
  type: branches.flatMap(({ type }) => type as string),
  allOf: branches.map((branch) => ({ if: { type: branch.type as string }, then: branch })),
})
export const oneOrMore = (one: Schema): Schema => either(`${one.description}, or a list of them`, one, list(one))
export const unless = (holds: Test, schema: Schema): Schema => ({
  if: { holds },
  else: schema,
  description: schema.description as string,
})
export const or = (values: unknown[], schema: Schema): Schema => unless((value) => values.includes(value), schema)

export const pattern = (description: string, holds: Test = types.isRegExp): Schema => ({
  type: 'object',
  description,
  holds,
})

export const flag = { type: 'boolean', description: 'true or false' }
export const string = anyText('a string')
