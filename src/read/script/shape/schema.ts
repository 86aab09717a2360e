import type { SchemaObject } from 'ajv'
import { DURATION } from '../../../model/duration.js'

// A `description` completes the sentence "… must be", and is what an author reads when a value is refused.

type Fields = Record<string, SchemaObject>

const text = { type: 'string', description: 'a string' }
const word = { type: 'string', minLength: 1, description: 'a string that is not empty' }
const reason = { ...word, description: 'the reason, such as "needs a network"' }
const filePath = { type: 'string', pattern: '^[^\\x00]*[^/\\x00]$', description: 'the path of a file' }
const flag = { type: 'boolean', description: 'true or false' }
const duration = { type: 'string', pattern: DURATION, description: 'a duration, such as "500ms", "30s" or "2m"' }

const list = (items: SchemaObject): SchemaObject => ({ type: 'array', items, description: 'a list' })
const struct = (properties: Fields, required: string[] = []): SchemaObject => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
  description: 'a struct',
})
const orText = (schema: SchemaObject, description: string): SchemaObject => ({
  ...schema,
  type: ['string', schema.type as string],
  description,
})
const byName = (values: SchemaObject, pattern = '', description = ''): SchemaObject => ({
  type: 'object',
  additionalProperties: values,
  propertyNames: { type: 'string', pattern, description },
  description: 'a struct',
})
const pair = (items: SchemaObject, description: string): SchemaObject => ({
  ...list(items),
  minItems: 2,
  maxItems: 2,
  description,
})

const env = list({ type: 'string', pattern: '^[^=\\s\\x00]+(=[^\\x00]*)?$', description: '"NAME=value" or "NAME"' })
const pattern = { Name: word, Command: word, Pattern: text, LineWise: flag, Longest: flag }
const rules = {
  Sanitisers: list(orText(struct({ ...pattern, Replacement: text }), 'a name, or {Pattern, Replacement}')),
  Comparators: list(orText(struct(pattern), 'a name, or {Pattern}')),
}
const ownRules = { ...rules, Inherit: flag, UnstableLineOrder: flag, Timeout: duration }
const exitCode = { minimum: 0, maximum: 255, description: 'a number from 0 to 255, a list of them, or "any"' }

const statement = struct({
  Cmd: text,
  ExitCode: {
    ...exitCode,
    type: ['integer', 'string', 'array'],
    pattern: '^any$',
    minItems: 1,
    items: { ...exitCode, type: 'integer' },
  },
  Input: orText(list(struct({ Prompt: word, Send: text }, ['Prompt', 'Send'])), 'text, or a list of {Prompt, Send}'),
  Until: word,
  Retry: duration,
  Skip: reason,
  RandomReplace: orText(struct({ Template: word }, ['Template']), 'a string, or {Template}'),
  DoNotTrim: flag,
  ...ownRules,
})

export const STATEMENT_FIELDS = Object.keys(statement.properties as Fields)

const renderer = struct({
  RendererType: { enum: [1, 2, 3], description: '1, 2 or 3' },
  Lines: list(pair({ type: 'integer', minimum: 1, description: 'a line number from 1' }, '[from, to]')),
  Ellipsis: text,
  Pre: { type: ['string', 'integer'], maximum: -1, description: 'text, or a negative number such as -1' },
})

const replaceable = {
  Terminal: word,
  InformationOnly: flag,
  Repeatable: flag,
  Stmts: orText(list(orText(statement, 'a string, or {Cmd}')), 'a string or a list, such as [{Cmd: "ls"}]'),
  Path: word,
  Skip: reason,
  Show: filePath,
  Interrupt: flag,
  Target: filePath,
  Source: text,
  Language: text,
  Mode: { type: 'string', pattern: '^0?[0-7]{3}$', description: 'an octal mode in quotes, such as "755"' },
  Renderer: renderer,
  ...ownRules,
}

const step = struct({
  // preguide numbers an upload 3 in a script, and 2 in a recording.
  StepType: { enum: [1, 2, 3], description: '1, 2 or 3' },
  Name: text,
  Only: list(word),
  For: byName(struct(replaceable)),
  ...replaceable,
})

const terminal = struct({
  Name: text,
  Description: text,
  Image: word,
  Host: word,
  Scenarios: byName(struct({ Image: word }, ['Image'])),
})

export const SCRIPT_SCHEMA = struct({
  Steps: byName(
    { ...step, description: 'a struct, such as {Stmts: "ls"}' },
    '^[^\\x00-\\x1f]+$',
    'on one line, and not empty',
  ),
  Defs: {},
  Scenarios: byName(
    struct({ Name: text, Description: text, Env: env, ...rules }),
    '^[A-Za-z0-9]+$',
    'letters and digits',
  ),
  Terminals: byName(
    terminal,
    '^[A-Za-z]([\\w-]{0,61}[A-Za-z0-9])?$',
    'usable as a CSS class and a host name: a letter, then letters, digits and inner hyphens',
  ),
  Presteps: list(struct({ Package: word, Path: text, Args: {} }, ['Package'])),
  Delims: pair(word, 'two strings, such as ["{{", "}}"]'),
  Env: env,
  Networks: list(word),
  Languages: list({ type: 'string', pattern: '^[a-z]{2}$', description: 'an ISO 639-1 code, such as "en"' }),
  FilenameComment: flag,
  Image: word,
  Inputs: list(word),
  Fixture: word,
  Teardown: text,
  Resume: flag,
  Requires: list({ type: 'string', pattern: '^[^\\s\\x00]+$', description: 'the name of a program, such as "git"' }),
  Checks: list({
    ...orText(struct({ Name: word, Cmd: word }, ['Name', 'Cmd']), '"git-clean", or {Name, Cmd}'),
    pattern: '^git-clean$',
  }),
  Timeout: duration,
  ...rules,
})

const PRESTEP_SCHEMA = struct({ Endpoint: word, Networks: list(word), Env: env }, ['Endpoint'])
export const PRESTEP_CONFIG_SCHEMA = byName(PRESTEP_SCHEMA)

export const PRESTEP_REPLY_SCHEMA: SchemaObject = {
  type: 'object',
  required: ['Vars'],
  properties: {
    Vars: {
      ...list({ type: 'string', pattern: '^[A-Za-z_]\\w*=[^\\x00]*$', description: '"NAME=value"' }),
      // Go writes an empty list as null.
      type: ['array', 'null'],
    },
  },
  description: '{"Vars": ["NAME=value"]}',
}
