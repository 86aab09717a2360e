// What an entry of pages may be, with its rules and the settings of a run.
import { types } from 'node:util'
import type { SchemaObject as Schema } from 'ajv'
import { suggest } from '../../diagnostics/suggest.js'
import { DURATION } from '../duration.js'
import { PLAIN_EDITS } from '../edit.js'
import { TERMINAL_NAME } from '../guide.js'
import { type BlockConditions, type BlockRule, FILE_WAYS } from './block-rules.js'
import { comparatorNames, type GuidesOptions } from './options.js'
import type { ChaptersEntry, MarkdownEntry } from './page-style.js'
import { listOf, type RunSettings } from './settings.js'
import {
  anyText,
  byName,
  either,
  type Fields,
  flag,
  isRecord,
  list,
  oneOf,
  oneOrMore,
  or,
  pattern,
  string,
  struct,
  type Test,
  text,
} from './shapes.js'

/** The groups of a pattern, as a match of nothing has them. */
const groupsOf = ({ source, flags }: RegExp): RegExpExecArray => new RegExp(`${source}|`, flags).exec('')!
const capturesName: Test = (value) => types.isRegExp(value) && groupsOf(value).length > 1
const capturesCode: Test = (value) => types.isRegExp(value) && 'code' in (groupsOf(value).groups ?? {})

function comparatorProblem(name: unknown, { comparators }: GuidesOptions): string | undefined {
  const known = comparatorNames({ comparators: comparators ?? {} })
  if (typeof name === 'string' && !known.includes(name)) return `cannot be "${name}". ${suggest(name, known)}`
}

function ruleProblem(rule: unknown): string | undefined {
  if (!isRecord(rule) || !isRecord(rule.when)) return undefined
  const { when, ...sets } = rule
  if (Object.values(sets).every((value) => value === undefined))
    return 'sets nothing. Add an option, such as skip: true.'
  const [first, second] = ['file', 'output', 'run'].filter((name) => sets[name])
  if (second) return `has both "${first}" and "${second}", and a block is only one of these. Remove one.`
  if (sets.server && sets.until) return 'has both "server" and "until". Keep "server".'
  const patterns = Object.values(when).flatMap(listOf).filter(types.isRegExp)
  const count = Math.max(0, ...patterns.map((each) => groupsOf(each).length - 1))
  const used = typeof sets.file === 'string' ? sets.file.match(/\$[1-9]/g) : undefined
  const missing = used?.find((group) => Number(group[1]) > count)
  return missing && `has ${missing} in "file", but no pattern of "when" has that group. Put brackets around the name.`
}

function entryProblem(entry: unknown): string | undefined {
  const count = isRecord(entry) ? [entry.include, entry.chapters].filter((each) => each !== undefined).length : 1
  if (count === 0) return 'has no "include". Add the globs of its pages.'
  if (count === 2) return 'has both "include" and "chapters". Keep "chapters" if each page goes on from the one before.'
}

const glob = text('a glob')
const duration = text("a duration, such as '30s'", new RegExp(DURATION))
const comparators = oneOrMore({ ...text("a comparator's name"), problem: comparatorProblem })
const patternOrText = either('a pattern or a text', pattern('a pattern or a text'), text('a text that is not empty'))
const textMatch = { ...oneOrMore(either('a pattern or a text', pattern('a pattern or a text'), string)), minItems: 1 }
const fileWay = either(
  `'titles', 'editors', 'cat', or a pattern whose first group is the file's name, such as /Save (\\S+):/`,
  oneOf(...FILE_WAYS),
  pattern("a pattern whose first group is the file's name, such as /Save (\\S+):/", capturesName),
)
const exitCode = { type: 'integer', minimum: 0, maximum: 255, description: 'an exit code from 0 to 255' }
const PLACE = 'one of { after: /…/ }, { before: /…/ } and { endOf: /…/ }'
const place = struct<Record<'after' | 'before' | 'endOf', unknown>>(PLACE, {
  after: patternOrText,
  before: patternOrText,
  endOf: patternOrText,
})

/** A path from the home folder, with or without `~/`, that is no glob, and has no `.` or `..` as a part. */
const IN_HOME = /^(~\/)?(?![~$])((?!\.\.?(\/|$))[^/*?\0]+(\/|$))+$/

export const env = list(text("'NAME=value' or 'NAME'", /^[^=\s\0]+(=[^\0]*)?$/))

export const settings: Fields<RunSettings> = {
  env,
  secrets: list(text("the name of a variable, without its value, such as 'TOKEN'", /^[A-Za-z_]\w*$/)),
  fixture: oneOrMore(text('the path of a folder or a file')),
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
  caches: either(
    `true, false or a list of folders in the guide's home`,
    flag,
    list(text("a folder in the guide's home, such as '.cache/hugo'", IN_HOME)),
  ),
  installs: flag,
}

const ruleFields: Fields<BlockRule> = {
  when: struct<BlockConditions>('the conditions of its blocks, such as { command: /^npm / }', {
    command: textMatch,
    after: textMatch,
    content: textMatch,
    language: textMatch,
    title: textMatch,
    within: textMatch,
    page: textMatch,
  }),
  name: text("a test's name"),
  skip: flag,
  run: flag,
  output: either("true, false or 'below'", flag, oneOf('below')),
  file: or([false], text("the path of a file, such as 'src/main.go' or '$1'", /[^/\s]$/)),
  edit: either(`one of: ${PLAIN_EDITS.join(', ')}, or ${PLACE}`, oneOf(...PLAIN_EDITS), {
    ...place,
    minProperties: 1,
    maxProperties: 1,
  }),
  before: text('shell text'),
  server: or([false], patternOrText),
  exit: either("an exit code, a list of them, 'any' or 'shown'", oneOf('any', 'shown'), exitCode, {
    ...list(exitCode),
    minItems: 1,
  }),
  unordered: flag,
  compare: comparators,
  timeout: duration,
  retry: duration,
  terminal: text("a terminal's name, such as 'server'", TERMINAL_NAME),
  until: patternOrText,
}

const entryFields: Fields<MarkdownEntry & ChaptersEntry> = {
  ...settings,
  include: { ...oneOrMore(glob), minItems: 1, description: 'the globs of its pages' },
  chapters: { ...oneOrMore(glob), minItems: 1, description: 'the globs of its pages, in their order' },
  exclude: oneOrMore(glob),
  run: either(
    "'console', 'prompts', 'shell' or a list of languages",
    oneOf('console', 'prompts', 'shell'),
    list(anyText('a language')),
  ),
  prompts: oneOrMore(text("a prompt, such as '> '")),
  output: oneOrMore(pattern('a pattern, such as /will print/')),
  files: either(`true, ${fileWay.description}, or a list of them`, flag, oneOrMore(fileWay)),
  blocks: list({
    ...struct<BlockRule>("a rule, such as { when: { within: 'Exercises' }, skip: true }", ruleFields, ['when']),
    problem: ruleProblem,
  }),
  customBlocks: oneOrMore(
    pattern('a pattern with a group named code, such as /<Run>(?<code>[^]*?)<\\/Run>/', capturesCode),
  ),
  notes: oneOrMore(pattern('a pattern, such as /#=>/')),
  carry: flag,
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
  compare: comparators,
  timeout: duration,
  includes: flag,
  image: text("an image's name"),
}

export const ENTRY = 'a glob, or an object with "include"'

export const entry: Schema = { ...struct(ENTRY, entryFields), problem: entryProblem }
