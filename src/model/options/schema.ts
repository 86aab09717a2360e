// What each option may be. Two keywords are ours, for what JSON Schema cannot say: `holds(value)` must be true, and
// `problem(value, options)` says what is wrong, if anything, as the end of a sentence that starts with the option.
import { types } from 'node:util'
import type { SchemaObject as Schema } from 'ajv'
import { suggest } from '../../diagnostics/suggest.js'
import { DURATION } from '../duration.js'
import type { DockerOptions, GuidesOptions, PrestepEndpoint, RenderTarget } from './options.js'
import { comparatorNames, FORMATS } from './options.js'
import { nameProblem } from './page-names.js'
import type { MarkdownEntry } from './page-style.js'
import type { RunSettings } from './settings.js'

/** A field of `T` that has no schema is an error to the compiler. */
type Fields<T> = Record<keyof T, Schema>
type Test = (value: unknown) => boolean

const isFunction: Test = (value) => typeof value === 'function'
const isEmpty: Test = (value) => !value || (Array.isArray(value) && !value.length)
const isRecord = (value: unknown): value is Record<string, unknown> =>
  /^\[object (Object|Module)]$/.test(Object.prototype.toString.call(value))
const hasMethod = (value: unknown, name: string): boolean => isFunction((value as Record<string, unknown>)?.[name])
const isSerializer: Test = (value) =>
  hasMethod(value, 'test') && (hasMethod(value, 'serialize') || hasMethod(value, 'print'))
const isRemarkPlugin: Test = (value) =>
  isRecord(value) ? 'plugins' in value || 'settings' in value : isFunction(Array.isArray(value) ? value[0] : value)
const capturesName: Test = (value) =>
  types.isRegExp(value) && new RegExp(`${value.source}|`, value.flags).exec('')!.length > 1
/** A tag is used as text, and some objects have one of their own, as a URL has. */
const hasText: Test = (value) =>
  Object(value) !== value ||
  (hasMethod(value, 'toString') && !isFunction(value) && !Array.isArray(value) && !String(value).startsWith('[object'))

const must = (description: string, holds: Test): Schema => ({ description, holds })
const anyText = (description: string): Schema => ({ type: 'string', description })
const text = (description: string, form = /\S/): Schema => ({ ...anyText(description), pattern: form.source })
const oneOf = (...words: string[]): Schema => ({ ...anyText(`one of: ${words.join(', ')}`), enum: words })
const list = (items: Schema): Schema => ({ type: 'array', items, description: `a list, each ${items.description}` })
const record = (description: string): Schema => ({ type: 'object', ...must(description, isRecord) })
const struct = <T>(description: string, properties: Fields<T>, required: (keyof T)[] = []): Schema => ({
  ...record(description),
  ...{ properties, required, additionalProperties: false },
})
const byName = (description: string, values: Schema): Schema => ({
  ...record(description),
  additionalProperties: or([undefined], values),
})
/** The type of a value says which branch was meant, and only that one is checked. */
const either = (description: string, ...branches: Schema[]): Schema => ({
  description,
  type: branches.flatMap(({ type }) => type as string),
  allOf: branches.map((branch) => ({ if: { type: branch.type as string }, then: branch })),
})
const oneOrMore = (one: Schema): Schema => either(`${one.description}, or a list of them`, one, list(one))
const unless = (holds: Test, schema: Schema): Schema => ({
  if: { holds },
  else: schema,
  description: schema.description as string,
})
const or = (values: unknown[], schema: Schema): Schema => unless((value) => values.includes(value), schema)

/** What `condition && value` gives when the condition fails. */
const UNSET = [null, false, '']

const flag = { type: 'boolean', description: 'true or false' }
const string = anyText('a string')
const callback = must('a function', isFunction)
const folder = anyText('the path of a folder')
const glob = text('a glob')
const env = list(text("'NAME=value' or 'NAME'", /^[^=\s\0]+(=[^\0]*)?$/))
const pattern = (description: string, holds: Test = types.isRegExp): Schema => ({ type: 'object', description, holds })
const filePattern = pattern("a pattern whose first group is the file's name, such as /Save (\\S+):/", capturesName)
const SERIALIZER = 'a snapshot serializer: an object with the functions "test", and "serialize" or "print"'

function comparatorProblem(name: unknown, { comparators }: GuidesOptions): string | undefined {
  const known = comparatorNames({ comparators: comparators ?? {} })
  if (typeof name === 'string' && !known.includes(name)) return `cannot be "${name}". ${suggest(name, known)}`
}

const settings: Fields<RunSettings> = {
  env,
  secrets: list(text("the name of a variable, without its value, such as 'TOKEN'", /^[A-Za-z_]\w*$/)),
  fixture: text('the path of a folder'),
  setup: anyText('shell text'),
  teardown: anyText('shell text'),
  requires: list(text("the name of a program, such as 'git'", /^[^\s\0]+$/)),
  inputs: list(glob),
  sandbox: either(
    'true, false or { network: true }',
    flag,
    struct<Exclude<RunSettings['sandbox'], boolean | undefined>>('true, false or { network: true }', { network: flag }),
  ),
  strict: flag,
  resume: flag,
}

const entryFields: Fields<MarkdownEntry> = {
  ...settings,
  include: { ...oneOrMore(glob), minItems: 1, description: 'the globs of its pages' },
  exclude: oneOrMore(glob),
  run: either(
    "'console', 'prompts', 'shell' or a list of languages",
    oneOf('console', 'prompts', 'shell'),
    list(anyText('a language')),
  ),
  prompts: oneOrMore(text("a prompt, such as '> '")),
  output: oneOrMore(pattern('a pattern, such as /will print/')),
  files: either(`true, ${filePattern.description}, or a list of them`, flag, oneOrMore(filePattern)),
  unshown: oneOf('empty', 'any', 'snapshot'),
  exit: oneOf('zero', 'shown'),
  afterFailure: oneOf('stop', 'continue'),
  skip: oneOrMore(pattern('a pattern, such as /^sudo /')),
  replace: {
    ...byName("placeholders with their values, such as { '<name>': 'ann' }", string),
    propertyNames: text('placeholders that are not empty, with their values', /[^]/),
  },
  tabs: either("'each' or a list of labels", oneOf('each'), list(text('a label'))),
  wildcards: list(text("a mark, such as '...'")),
  compare: oneOrMore({ ...text("a comparator's name"), problem: comparatorProblem }),
  timeout: text("a duration, such as '30s'", new RegExp(DURATION)),
  includes: flag,
  image: text("an image's name"),
}
const ENTRY = 'a glob, or an object with "include"'

const targetFields: Fields<RenderTarget> = {
  format: oneOf(...FORMATS),
  out: anyText('the folder for its pages'),
  name: { problem: nameProblem },
  comments: flag,
  titles: flag,
  assets: flag,
}

const runArguments = either('a string, or a list of them', string, list(or([undefined], string)))
const docker = struct<DockerOptions>("an object, such as { pull: 'missing' }", {
  image: or(UNSET, anyText("an image's name")),
  pull: oneOf('missing'),
  entrypoint: or([null], flag),
  runArgs: unless(isEmpty, byName("arguments by terminal name, such as { term1: '-e A=b' }", or(UNSET, runArguments))),
})

const endpoint = {
  ...struct<PrestepEndpoint>('a function, or an object with "Endpoint"', {
    Endpoint: anyText('an http://, https:// or file:// address'),
    Networks: list(or([undefined], anyText("a network's name"))),
    Env: env,
  }),
  // `required` would refuse an address from a variable that is not set, which only matters once a guide needs it.
  holds: (value: unknown) => isRecord(value) && 'Endpoint' in value,
}

const comparator = unless(isFunction, must(`a function, or ${SERIALIZER}`, isSerializer))

const options = struct<GuidesOptions>('an object', {
  ...settings,
  dir: folder,
  snapshots: folder,
  cue: text('the name or the path of a program, or be left out'),
  tags: or([null], byName('values by name', must('a string, a number, true or false', hasText))),
  sanitisers: or([null], byName('functions by name', callback)),
  serializers: list(must(SERIALIZER, isSerializer)),
  comparators: or([null], byName('functions or serializers by name, such as { ids: (text) => … }', comparator)),
  presteps: or([null], byName('functions or endpoints by package name', or(UNSET, unless(isFunction, endpoint)))),
  render: or([null], oneOrMore(struct('an object with "out"', targetFields, ['out']))),
  cache: oneOf('auto', 'always', 'never'),
  docker: or([null], docker),
  rules: or(
    [null],
    either('a list of functions, or functions by name', list(callback), byName('functions by name', callback)),
  ),
  remarkPlugins: list(must('an imported plugin, a [plugin, options] pair or a preset', isRemarkPlugin)),
  markdown: or([null], oneOrMore(either(ENTRY, anyText('a glob'), { type: 'object', $ref: '#/$defs/entry' }))),
  verifyInformationOnly: flag,
})

// As a definition, an entry gets one function, which Node compiles only for a config that has an entry.
export const OPTIONS_SCHEMA: Schema = { ...options, $defs: { entry: struct(ENTRY, entryFields, ['include']) } }
