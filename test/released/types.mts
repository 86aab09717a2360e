// A user's code, written for the types of commit e1b4c13. It is compiled and never run. Never edit it: see README.md.
import { expect } from 'vitest'
import { defineConfig } from 'vitest/config'
import {
  type DockerOptions,
  type Finding,
  type Format,
  type Guide,
  guides,
  type GuidesOptions,
  type OutputContext,
  type OutputFunction,
  type Position,
  type PrestepEndpoint,
  type PrestepFunction,
  type RenderTarget,
  type Rule,
  type Statement,
  type Step,
} from 'vitest-guides'
import { type Statement as Exchange, toMatchTranscript, type TranscriptOptions } from 'vitest-guides/matcher'

// Making values, as the test of a rule does: with the fewest fields, and with all.

const at: Position = { file: 'en.md', line: 1, column: 1 }

const leastStatement: Statement = {
  command: 'true',
  negated: false,
  exitCodes: [0],
  timeout: 1000,
  sanitisers: [],
  comparators: [],
  unstableLineOrder: false,
  at,
}

const statements: Statement[] = [
  { ...leastStatement, negated: true, exitCodes: 'non-zero', input: 'yes\n' },
  {
    ...leastStatement,
    exitCodes: 'any',
    retry: 1000,
    input: [{ prompt: 'Name', send: 'ann\n' }],
    until: 'listening',
    randomReplace: { text: 'ID', trim: true },
    expected: { lines: ['a'], line: 3, fence: [1, undefined], prefix: '> ' },
    sanitisers: [{ name: 'own' }, { pattern: 'a', replacement: 'b', lineWise: true, longest: true }],
    comparators: [{ name: 'durations' }, { pattern: 'a', lineWise: true, longest: true }],
  },
]

const base = { name: 'step', terminal: 'term1', informationOnly: false, at }
const upload = { ...base, target: 'a.txt', source: 'a', language: 'txt', recordsBefore: false }

const steps: Step[] = [
  { ...base, kind: 'command', statements: [leastStatement] },
  { ...base, kind: 'command', statements, requiredExitCode: 2, shownAt: at },
  { ...upload, kind: 'upload', renderer: { kind: 'full' } },
  { ...upload, kind: 'upload', renderer: { kind: 'lineRanges', lines: [[1, 2]], ellipsis: '...' } },
  { ...upload, kind: 'upload', renderer: { kind: 'diff', pre: '' }, bytes: 'YQ==', mode: 0o755 },
  { ...base, kind: 'interrupt', timeout: 1000, sanitisers: [], comparators: [], unstableLineOrder: false },
]

const scripted: Guide = {
  name: 'hello',
  origin: 'script',
  dir: 'guides/hello',
  language: 'en',
  scenario: 'npm',
  prose: {
    file: 'en.md',
    header: '',
    frontMatter: { title: 'Hello' },
    parts: [
      { kind: 'text', text: 'a' },
      { kind: 'ref', text: 'a' },
      { kind: 'literal', text: '{{' },
      { kind: 'outref', path: ['a'], at },
      { kind: 'link', guide: 'other', at },
      {
        kind: 'step',
        index: 0,
        at,
        decorators: [
          { name: 'lineRange', lines: [[1, 2]] },
          { name: 'between', from: 'a', to: 'b' },
          { name: 'head', count: 1 },
          { name: 'tail', count: 1 },
          { name: 'hideOutput' },
          { name: 'diff' },
        ],
      },
    ],
  },
  steps,
  checks: [{ name: 'clean', statement: leastStatement }],
  terminals: [
    { name: 'term1', description: '', images: {}, at },
    { name: 'term2', description: '', image: 'debian', images: { npm: 'debian' }, host: 'term1', at },
  ],
  scenarios: [{ name: 'npm', description: '', env: ['A=b'] }],
  languages: ['en'],
  presteps: [
    { package: 'accounts', path: '/', at },
    { package: 'accounts', path: '/new', args: { repos: 1 }, at },
  ],
  env: [],
  networks: [],
  inputs: [],
  delims: ['{{', '}}'],
  filenameComment: false,
}

const plain: Guide = { ...scripted, origin: 'markdown', scenario: null }

// Reading values. Each list has a type, which what is read must fit.

function readPosition({ file, line, column }: Position): [string, number, number] {
  return [file, line, column]
}

function readStatement(statement: Statement): void {
  const { input, expected, randomReplace } = statement
  const texts: string[] = [
    statement.command,
    statement.until ?? '',
    randomReplace?.text ?? '',
    expected?.prefix ?? '',
    ...(expected?.lines ?? []),
    ...(typeof input === 'string' ? [input] : (input ?? []).map(({ prompt, send }) => prompt + send)),
    ...statement.sanitisers.map((rule) => ('name' in rule ? rule.name : rule.pattern + rule.replacement)),
    ...statement.comparators.map((rule) => ('name' in rule ? rule.name : rule.pattern)),
  ]
  const numbers: number[] = [statement.timeout, statement.retry ?? 0, expected?.line ?? 0, expected?.fence[1] ?? 0]
  const flags: boolean[] = [statement.negated, statement.unstableLineOrder, randomReplace?.trim ?? true]
  const exitCodes: readonly number[] | 'any' | 'non-zero' = statement.exitCodes
  readPosition(statement.at)
}

function readStep(step: Step): [string, number | undefined] {
  const common: [string, string, boolean, Position] = [step.name, step.terminal, step.informationOnly, step.at]
  const shownAt: Position | undefined = step.shownAt
  switch (step.kind) {
    case 'command':
      step.statements.forEach(readStatement)
      return [step.name, step.requiredExitCode]
    case 'upload': {
      const { renderer } = step
      const texts: string[] = [step.source, step.language, step.bytes ?? '']
      const recordsBefore: boolean = step.recordsBefore
      if (renderer.kind === 'diff') return [renderer.pre, undefined]
      if (renderer.kind === 'lineRanges') return [renderer.ellipsis, renderer.lines[0]?.[1]]
      return [step.target, step.mode]
    }
    case 'interrupt': {
      const rules: Pick<Statement, 'sanitisers' | 'comparators' | 'unstableLineOrder'> = step
      return [step.name, step.timeout]
    }
    default:
      return step satisfies never
  }
}

const verbs: Record<Step['kind'], string> = { command: 'run', upload: 'save', interrupt: 'stop' }

function readGuide(guide: Guide): void {
  const { prose } = guide
  const origin: 'script' | 'markdown' = guide.origin
  const scenario: string | null = guide.scenario
  const delims: readonly [string, string] = guide.delims
  const filenameComment: boolean = guide.filenameComment
  const texts: string[] = [guide.name, guide.dir, guide.language, prose.file, prose.header]
  const lists: (readonly string[])[] = [guide.languages, guide.env, guide.networks, guide.inputs]
  const values: unknown[] = [prose.frontMatter.title, guide.presteps[0]?.args]
  guide.steps.forEach(readStep)
  for (const { name, statement } of guide.checks) texts.push(name, statement.command)
  for (const { name, description, env } of guide.scenarios) texts.push(name, description, ...env)
  for (const prestep of guide.presteps) texts.push(prestep.package, prestep.path, prestep.at.file)
  for (const { name, description, image = '', images, host = '', at } of guide.terminals)
    texts.push(name, description, image, host, at.file, ...Object.values(images))
  for (const part of prose.parts) {
    if (part.kind === 'text' || part.kind === 'ref' || part.kind === 'literal') texts.push(part.text)
    if (part.kind === 'outref') texts.push(...part.path, part.at.file)
    if (part.kind === 'link') texts.push(part.guide, part.at.file)
    if (part.kind === 'step') texts.push(part.index.toFixed(), ...part.decorators.map(({ name }) => name))
  }
}

// Options

const findings: Finding[] = ['text', { message: 'text' }, { message: 'text', at }]
const readFinding = (finding: Finding): [string, Position?] =>
  typeof finding === 'string' ? [finding] : [finding.message, finding.at]

const rules: Rule[] = [
  () => findings,
  () => undefined,
  async () => undefined,
  async ({ steps }) => steps.map((step) => ({ at: step.at, message: verbs[step.kind] })),
]
const found: readonly Finding[] | undefined = await rules[0]!(plain)

const context: OutputContext = { command: 'ls', step: 'list', variables: { TOKEN: 'a' } }
const own: OutputFunction = (output, { command, step, variables }) =>
  output.concat(command, step, ...Object.values(variables))
const sanitised: string = own('text', context)

const direct: PrestepFunction = ({ guide, path, args }) => ({ GUIDE: guide, PATH: path, ARGS: JSON.stringify(args) })
const awaited: PrestepFunction = async () => ({ TOKEN: 'a' })
const variables: Record<string, string> = await direct({ guide: 'hello', path: '/', args: undefined })

const endpoint: PrestepEndpoint = { Endpoint: 'http://accounts', Networks: ['site'], Env: ['A=b'] }
const readEndpoint = ({ Endpoint, Networks = [], Env = [] }: PrestepEndpoint): string[] => [Endpoint, ...Networks, ...Env]

const formats: Format[] = ['markdown', 'json', 'log', 'jekyll', 'github', 'hugo', 'html']
const targets: RenderTarget[] = [{ out: 'pages' }, ...formats.map((format) => ({ format, out: format }))]
const readTarget = ({ format = 'markdown', out }: RenderTarget): [Format, string] => [format, out]

const docker: DockerOptions = { image: 'debian', pull: 'missing', runArgs: { term1: '-u root', term2: ['-e', 'A=b'] } }
const readDocker = ({ image = '', pull = 'missing', runArgs = {} }: DockerOptions): string[] =>
  [image, pull, ...Object.values(runArgs).flat()]

const options: GuidesOptions = {
  dir: 'guides',
  snapshots: 'snapshots',
  tags: { word: 'a', count: 1, flag: true },
  sanitisers: { own },
  comparators: { anyCase: (output) => output.toLowerCase() },
  presteps: { direct, awaited, endpoint, least: { Endpoint: 'file://vars.json' } },
  render: targets,
  cache: 'auto',
  docker,
  rules,
  remarkPlugins: [() => undefined, [() => undefined, { strict: true }]],
  markdown: ['README.md'],
  verifyInformationOnly: true,
}

function readOptions({ dir, snapshots, cache, verifyInformationOnly, sanitisers, docker }: GuidesOptions): void {
  const texts: (string | undefined)[] = [dir, snapshots, cache, sanitisers?.own?.('text', context), docker?.image]
  const flag: boolean | undefined = verifyInformationOnly
}

export default defineConfig({
  plugins: [
    guides(),
    guides(options),
    guides({ markdown: 'README.md', render: { out: 'pages' }, rules: { named: () => [] }, cache: 'always' }),
    guides({ cache: 'never', docker: {} }),
  ],
})

// The matcher

const exchange: Exchange = { command: 'make', output: 'done', exitCode: 0 }
const readExchange = ({ command, output, exitCode = 0 }: Exchange): [string, string, number] => [command, output, exitCode]

const comparison: TranscriptOptions = {
  sanitisers: [{ pattern: 'a', replacement: 'b', lineWise: true, longest: true }, own],
  comparators: ['durations', 'timestamps', 'uuids', 'git-hashes', 'ports', 'go-test', 'go-bench', { pattern: 'a' }, own],
  unstableLineOrder: true,
}
const isUnordered: boolean | undefined = comparison.unstableLineOrder

expect.extend({ toMatchTranscript })
expect('text').toMatchTranscript()
expect([exchange, { command: 'ls', output: '' } satisfies Exchange]).toMatchTranscript(comparison)

// What is wrong stays wrong. A type that could not be resolved would accept all of this.

// @ts-expect-error: there is no such mode.
guides({ cache: 'sometimes' })
// @ts-expect-error: there is no such format.
guides({ render: { format: 'papyrus', out: 'pages' } })
// @ts-expect-error: there is no such comparator.
expect('text').toMatchTranscript({ comparators: ['duration'] })
// @ts-expect-error: a line is a number.
readPosition({ ...at, line: '1' })
// @ts-expect-error: only a command has statements.
steps.map((step) => step.statements)
// @ts-expect-error: a guide is never changed.
scripted.name = 'other'
