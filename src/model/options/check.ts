// A config file need not be type-checked, so the entries of `markdown`, and the settings of a run, are checked here.
import { types } from 'node:util'
import { suggest } from '../../diagnostics/suggest.js'
import { DURATION } from '../duration.js'
import { BUILT_IN_COMPARATORS, type GuidesOptions } from './options.js'
import type { MarkdownEntry } from './page-style.js'
import { listOf, type RunSettings } from './settings.js'

/** Says what is wrong with a value, as the end of a sentence that starts with its field. */
export type Check = (value: unknown) => string | undefined

const isText = (value: unknown): value is string => typeof value === 'string' && value.trim() !== ''
const isList = (value: unknown, holds: (each: unknown) => boolean): boolean =>
  Array.isArray(value) && value.every(holds)
const capturesName = (value: unknown): boolean =>
  types.isRegExp(value) && new RegExp(`${value.source}|`, value.flags).exec('')!.length > 1

function must(be: string, holds: (value: unknown) => boolean): Check {
  return (value) => (holds(value) ? undefined : `must be ${be}.`)
}

function oneOrMore(be: string, holds: (value: unknown) => boolean): Check {
  return must(`${be}, or a list of them`, (value) => holds(value) || isList(value, holds))
}

function oneOf(known: readonly string[], otherwise?: Check): Check {
  return (value) => {
    if (typeof value !== 'string') return otherwise ? otherwise(value) : `must be one of: ${known.join(', ')}.`
    return known.includes(value) ? undefined : `cannot be "${value}". ${suggest(value, known)}`
  }
}

const filePatterns = oneOrMore(
  "true, a pattern whose first group is the file's name, such as /Save (\\S+):/",
  capturesName,
)

function listLike(be: string, form: RegExp): Check {
  return must(`a list of ${be}`, (value) => isList(value, (each) => isText(each) && form.test(each)))
}

const isFlag = (value: unknown): boolean => typeof value === 'boolean'

export const SETTINGS: Record<keyof RunSettings, Check> = {
  env: listLike("'NAME=value' or 'NAME'", /^[^=\s\0]+(=[^\0]*)?$/),
  secrets: listLike("the names of variables, without values, such as ['TOKEN']", /^[A-Za-z_]\w*$/),
  fixture: must('the path of a folder', isText),
  setup: must('shell text', (value) => typeof value === 'string'),
  teardown: must('shell text', (value) => typeof value === 'string'),
  requires: listLike("programs, such as ['git']", /^[^\s\0]+$/),
  inputs: listLike('globs', /./),
  sandbox: must(
    'true, false or { network: true }',
    (value) =>
      isFlag(value) ||
      (isRecord(value) && Object.entries(value).every(([key, each]) => key === 'network' && isFlag(each))),
  ),
  strict: must('true or false', isFlag),
  resume: must('true or false', isFlag),
}

const FIELDS: Record<keyof MarkdownEntry, Check> = {
  ...SETTINGS,
  include: oneOrMore('a glob', isText),
  exclude: oneOrMore('a glob', isText),
  run: oneOf(
    ['console', 'prompts', 'shell'],
    must("'console', 'prompts', 'shell' or a list of languages", (value) =>
      isList(value, (each) => typeof each === 'string'),
    ),
  ),
  prompts: oneOrMore("a prompt, such as '> '", isText),
  output: oneOrMore('a pattern, such as /will print/', types.isRegExp),
  files: (value) => (typeof value === 'boolean' ? undefined : filePatterns(value)),
  unshown: oneOf(['empty', 'any', 'snapshot']),
  exit: oneOf(['zero', 'shown']),
  afterFailure: oneOf(['stop', 'continue']),
  skip: oneOrMore('a pattern, such as /^sudo /', types.isRegExp),
  replace: must(
    "placeholders with their values, such as { '<name>': 'ann' }",
    (value) => isRecord(value) && Object.entries(value).every(([key, each]) => key && typeof each === 'string'),
  ),
  tabs: oneOf(
    ['each'],
    must("'each' or a list of labels", (value) => isList(value, isText)),
  ),
  wildcards: must("a list of marks, such as ['...', '…']", (value) => isList(value, isText)),
  compare: oneOrMore("a comparator's name", isText),
  timeout: must("a duration, such as '30s'", (value) => isText(value) && new RegExp(DURATION).test(value)),
  image: must("an image's name", isText),
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]'
}

/** What is wrong with the first entry that has a fault. */
export function entryProblem({ markdown, comparators = {} }: GuidesOptions): string | undefined {
  for (const [index, entry] of listOf<unknown>(markdown).entries()) {
    if (typeof entry === 'string') continue
    const name = `markdown[${index}]`
    if (!isRecord(entry)) return `${name} must be a glob, or an object with "include".`
    const problem = fieldProblem(entry, [...BUILT_IN_COMPARATORS, ...Object.keys(comparators)])
    const globs = listOf(entry.include).filter(isText).join(', ')
    if (problem) return `in ${name}${globs && ` (${globs})`}, ${problem}`
  }
}

function fieldProblem(entry: Record<string, unknown>, comparators: readonly string[]): string | undefined {
  for (const [field, value] of Object.entries(entry)) {
    if (!Object.hasOwn(FIELDS, field)) return `unknown field "${field}". ${suggest(field, Object.keys(FIELDS))}`
    const problem = value === undefined ? undefined : FIELDS[field as keyof MarkdownEntry](value)
    if (problem) return `"${field}" ${problem}`
  }
  if (!listOf(entry.include).length) return 'there is no "include". Add the globs of its pages.'
  const unknown = listOf(entry.compare as string[]).find((name) => !comparators.includes(name))
  return unknown && `unknown comparator "${unknown}". ${suggest(unknown, comparators)}`
}
