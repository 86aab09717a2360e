// What each option may be.
import type { SchemaObject as Schema } from 'ajv'
import { ENTRY, entry, env, settings } from './entry-schema.js'
import type { DockerOptions, GuidesOptions, PrestepEndpoint, RenderTarget } from './options.js'
import { FORMATS } from './options.js'
import { nameProblem } from './page-names.js'
import {
  anyText,
  byName,
  either,
  type Fields,
  flag,
  isRecord,
  list,
  must,
  oneOf,
  oneOrMore,
  or,
  string,
  struct,
  type Test,
  text,
  unless,
} from './shapes.js'

const isFunction: Test = (value) => typeof value === 'function'
const isEmpty: Test = (value) => !value || (Array.isArray(value) && !value.length)
const hasMethod = (value: unknown, name: string): boolean => isFunction((value as Record<string, unknown>)?.[name])
const isSerializer: Test = (value) =>
  hasMethod(value, 'test') && (hasMethod(value, 'serialize') || hasMethod(value, 'print'))
const isRemarkPlugin: Test = (value) =>
  isRecord(value) ? 'plugins' in value || 'settings' in value : isFunction(Array.isArray(value) ? value[0] : value)
/** A tag is used as text, and some objects have one of their own, as a URL has. */
const hasText: Test = (value) =>
  Object(value) !== value ||
  (hasMethod(value, 'toString') && !isFunction(value) && !Array.isArray(value) && !String(value).startsWith('[object'))

/** What `condition && value` gives when the condition fails. */
const UNSET = [null, false, '']

const callback = must('a function', isFunction)
const folder = anyText('the path of a folder')
const SERIALIZER = 'a snapshot serializer: an object with the functions "test", and "serialize" or "print"'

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
  build: text('shell text that fills $BIN_DIR, or be left out'),
  cue: text('the name or the path of a program, or be left out'),
  tags: or([null], byName('values by name', must('a string, a number, true or false', hasText))),
  sanitisers: or([null], byName('functions by name', callback)),
  serializers: list(must(SERIALIZER, isSerializer)),
  comparators: or([null], byName('functions or serializers by name, such as { ids: (text) => … }', comparator)),
  presteps: or([null], byName('functions or endpoints by package name', or(UNSET, unless(isFunction, endpoint)))),
  render: or([null], oneOrMore(struct('an object with "out"', targetFields, ['out']))),
  cache: {
    ...oneOf('auto', 'always', 'never'),
    description: 'one of: auto, always, never. To keep builds and downloads, write "caches"',
  },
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
export const OPTIONS_SCHEMA: Schema = { ...options, $defs: { entry } }
