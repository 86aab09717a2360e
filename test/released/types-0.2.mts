// A user's code, written for the types of commit 93e4de1. It is compiled and never run. Never edit it: see README.md.
import { expect } from 'vitest'
import { defineConfig } from 'vitest/config'
import {
  type DockerOptions,
  type Finding,
  type Format,
  type Guide,
  guides,
  type GuidesOptions,
  type MarkdownEntry,
  type OutputContext,
  type OutputFunction,
  type Position,
  type PrestepEndpoint,
  type PrestepFunction,
  type RenderTarget,
  type Rule,
  type RunSettings,
  type Statement,
  type Step,
} from 'vitest-guides'
import { type Statement as Exchange, toMatchTranscript, type TranscriptOptions } from 'vitest-guides/matcher'

// Settings of a run

const settings: RunSettings = {
  env: ['A=b', 'HTTPS_PROXY'],
  secrets: ['API_TOKEN'],
  fixture: 'examples',
  setup: 'cd app',
  teardown: 'rm -f lock',
  requires: ['git'],
  inputs: ['src/**'],
  sandbox: true,
  strict: true,
  resume: false,
}
const otherSettings: RunSettings[] = [{}, { sandbox: false }, { sandbox: {} }, { sandbox: { network: true } }]

function readSettings({ env = [], secrets = [], requires = [], inputs = [], ...rest }: RunSettings): void {
  const texts: string[] = [...env, ...secrets, ...requires, ...inputs, rest.setup ?? '', rest.teardown ?? '']
  const flags: (boolean | undefined)[] = [rest.strict, rest.resume]
  flags.push(typeof rest.sandbox === 'object' ? rest.sandbox.network : rest.sandbox)
}

// Entries of `markdown`: with one of each, with lists, and with the other values.

const entry: MarkdownEntry = {
  ...settings,
  include: 'README.md',
  exclude: 'draft.md',
  run: 'shell',
  prompts: '> ',
  output: /will print/,
  files: /Save (\S+):/,
  unshown: 'any',
  exit: 'shown',
  afterFailure: 'continue',
  skip: /^sudo /,
  replace: { '<your-name>': 'ann' },
  tabs: 'each',
  wildcards: ['...', '…'],
  compare: 'durations',
  timeout: '30s',
  image: 'debian',
}

const entries: MarkdownEntry[] = [
  { include: 'README.md' },
  { include: ['a.md'], exclude: ['b.md'], run: ['bash', ''], prompts: ['> '], output: [/prints/], files: [/(\S+):/] },
  { include: 'a.md', skip: [/^sudo /], tabs: ['npm', 'pnpm'], wildcards: [], compare: ['whitespace', 'own'] },
  { include: 'a.md', run: 'console', files: true, unshown: 'empty', exit: 'zero', afterFailure: 'stop' },
  { include: 'a.md', run: 'prompts', files: false },
]
const settingsOfEntry: RunSettings = entry

function readEntry({ timeout = '', image = '', wildcards = [], replace = {} }: MarkdownEntry): string[] {
  return [timeout, image, ...wildcards, ...Object.values(replace)]
}

// As `adopt` prints it for a config in TypeScript.
const style = {
  sandbox: true,
  run: ['bash', ''],
  output: [/\b(prints)\b/i],
  unshown: 'any',
  wildcards: ['--snip--', '...'],
  afterFailure: 'continue',
  timeout: '30s',
  skip: [/\bsudo /],
} as const

// A guide, as the test of a rule makes one and as a rule reads it

const at: Position = { file: 'en.md', line: 1, column: 1 }

const statement: Statement = {
  command: 'true',
  negated: false,
  exitCodes: [0],
  timeout: 1000,
  sanitisers: [],
  comparators: [{ name: 'whitespace' }],
  unstableLineOrder: false,
  at,
}

const statements: Statement[] = [
  { ...statement, skipped: 'needs a network', comments: { above: ['# a'], beside: '# b', below: ['# c'] } },
  { ...statement, comments: { above: [], below: [] } },
]

const base = { name: 'step', terminal: 'term1', informationOnly: false, at }

const steps: Step[] = [
  { ...base, kind: 'command', statements, requiredExitCode: 1, otherExitCodes: [2] },
  { ...base, kind: 'command', statements: [statement], shows: { path: 'a.toml', language: 'toml' } },
  { ...base, kind: 'upload', target: 'a', source: 'a', language: '', recordsBefore: false, renderer: { kind: 'full' } },
  { ...base, kind: 'interrupt', timeout: 1000, sanitisers: [], comparators: [], unstableLineOrder: false },
]

const guide: Guide = {
  name: 'howto/deep',
  origin: 'script',
  dir: 'guides/howto/deep',
  language: 'en',
  scenario: null,
  prose: { file: 'en.mdx', header: '', frontMatter: {}, parts: [] },
  steps,
  checks: [],
  terminals: [{ name: 'term1', description: '', images: {}, at }],
  scenarios: [],
  languages: ['en'],
  presteps: [],
  env: [],
  networks: [],
  inputs: [],
  delims: ['{{', '}}'],
  filenameComment: false,
}

function findingsOf(step: Step): Finding[] {
  if (step.kind !== 'command') return []
  const codes: readonly number[] = step.otherExitCodes ?? []
  if (step.shows) return [step.shows.path, step.shows.language]
  return step.statements.flatMap(({ skipped, comments, at }): Finding[] => [
    { message: skipped ?? comments?.beside ?? '', at },
    ...(comments?.above ?? []),
    ...(comments?.below ?? []),
  ])
}

const rule: Rule = ({ steps }) => steps.flatMap(findingsOf)
const found: readonly Finding[] | undefined = await rule(guide)

// Options

const formats: Format[] = ['vitepress', 'docusaurus', 'mkdocs']
const targets: RenderTarget[] = [
  { format: 'hugo', out: 'content', name: '[guide]/index', comments: true, titles: true, assets: true },
  ...formats.map((format) => ({ format, out: format, comments: false })),
]
function readTarget({ name = '', comments, titles, assets }: RenderTarget): [string, ...(boolean | undefined)[]] {
  return [name, comments, titles, assets]
}

const docker: DockerOptions = { entrypoint: true }
const hasEntryPoint: boolean | undefined = docker.entrypoint

const own: OutputFunction = (output, { command, step }: OutputContext) => output.concat(command, step)
const called: PrestepFunction = ({ guide }) => ({ GUIDE: guide })
const stored: PrestepEndpoint = { Endpoint: 'file://vars.json' }

const options: GuidesOptions = {
  ...settings,
  cue: './bin/cue',
  docker,
  render: targets,
  rules: [rule],
  sanitisers: { own },
  comparators: { own },
  presteps: { called, stored },
  markdown: ['docs/*.md', entry, ...entries],
}
const settingsOfOptions: RunSettings = options
const cue: string | undefined = options.cue

export default defineConfig({
  plugins: [
    guides(options),
    guides(settings),
    guides({ markdown: entry }),
    guides({ markdown: [{ ...style, include: ['README.md'], compare: ['durations'] }] }),
  ],
})

// The matcher

const exchange: Exchange = { command: 'ls -l', output: 'a   b' }
const comparison: TranscriptOptions = { comparators: ['whitespace', own] }

expect.extend({ toMatchTranscript })
expect(exchange).toMatchTranscript(comparison)

// What is wrong stays wrong. A type that could not be resolved would accept all of this.

// @ts-expect-error: there is no such way to run.
guides({ markdown: { include: 'a.md', run: 'backwards' } })
// @ts-expect-error: there is no such thing to do.
guides({ markdown: { include: 'a.md', afterFailure: 'panic' } })
// @ts-expect-error: a secret is named.
readSettings({ secrets: [1] })
// @ts-expect-error: a name is text.
readTarget({ out: 'pages', name: 1 })
// @ts-expect-error: there is no such comparator.
expect('text').toMatchTranscript({ comparators: ['white-space'] })
// @ts-expect-error: only a command shows a file.
steps.map((step) => step.shows)
