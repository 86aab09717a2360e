import { afterEach, describe, beforeEach, expect, test, vi } from 'vitest'
import { unmetRequirement } from '../../../dist/run/preparation/requires.js'
import { Folder, guide, steps } from '../../support/folder'
import { load, MACHINES, outputsOf, resultOf, run, runFiles, stagesWith, start } from '../../support/stages'
import { IMAGE, need } from '../../support/tools'

const KEY = 'first line of the key\r\n{\r\nlast line of the key\n'

afterEach(() => vi.unstubAllEnvs())

describe.for(MACHINES)('on $machine', ({ machine, on, options: machineOptions }) => {
  beforeEach((context) => need(machine, context))
  const { outputsOf } = stagesWith(machineOptions)

  test("env passes values on, and a script's own win", async () => {
    vi.stubEnv('PLACE', 'Oslo')
    const script = { ...on, Env: ['B=inner'], ...steps({ a: 'echo $PLACE $A $B' }) }
    expect(await outputsOf(script, { env: ['PLACE', 'A=outer', 'B=outer'] })).toEqual(['Oslo outer inner\n'])
  })

  test('a secret reaches the shell, and shows as its name however its lines are printed', async () => {
    vi.stubEnv('TOKEN', 'hunter2')
    vi.stubEnv('KEY', KEY)
    const prints = [
      'echo $TOKEN ${#TOKEN}',
      'printf %s "$KEY"',
      'echo $(tr -d "\\r" <<<"$KEY")',
      'head -1 <<<"$KEY"',
      'echo {',
    ]
    const outputs = await outputsOf({ ...on, ...steps({ prints }) }, { secrets: ['TOKEN', 'KEY'] })
    expect(outputs).toEqual(['$TOKEN 7\n', '$KEY\n', '$KEY\n', '$KEY\n', '{\n'])
  })

  test('requires names every program that is missing, and no other', async () => {
    const script = { ...on, Requires: ['no-such-two', "it's"], ...steps({ a: 'true' }) }
    const { guide: loaded, project } = await load(guide('g', script), {
      ...machineOptions,
      requires: ['ls', 'no-such-one'],
    })
    expect(await unmetRequirement(loaded, project)).toBe(
      "it requires no-such-one, no-such-two, it's, which are not on the guide's PATH",
    )
  })
})

test("requires looks on the guide's own PATH, on its own machine", async (context) => {
  await need('docker', context)
  const tools = new Folder({ 'only-here': '' })
  await outputsOf(steps({ a: `chmod +x ${tools.path('only-here')}` }))
  const reasonFor = async (script, options) => {
    const loaded = await load(guide('g', { ...script, Requires: ['only-here'], ...steps({ a: 'true' }) }), options)
    return unmetRequirement(loaded.guide, loaded.project)
  }
  expect(await reasonFor({})).toContain('only-here')
  expect(await reasonFor({}, { env: [`PATH=${tools.root}:/usr/bin:/bin`] })).toBeUndefined()
  vi.stubEnv('PATH', `${tools.root}:${process.env.PATH}`)
  expect(await reasonFor({})).toBeUndefined()
  expect(await reasonFor({ Image: IMAGE })).toContain('only-here')
})

test("an entry's env wins over that of all guides", async () => {
  const files = { 'a.md': '```console\n$ echo $A $B\n```\n' }
  const { outputs } = await runFiles(files, { env: ['A=1', 'B=1'], markdown: { include: 'a.md', env: ['B=2'] } })
  expect(outputs).toEqual(['1 2\n'])
})

test.for([
  [undefined, 'not set'],
  ['', 'empty'],
])('a secret that is %j fails the first step with the remedy', async ([value, state]) => {
  vi.stubEnv('TOKEN', value)
  const { failure, statuses } = await run(steps({ a: 'true', b: 'true' }), { secrets: ['TOKEN'] })
  expect(failure).toContain(`guides/g/en.md:1:1: the secret TOKEN is ${state}. Export it`)
  expect(failure).toContain('the option "secrets"')
  expect(statuses).toEqual(['failed', 'blocked'])
})

test.for([
  ['a step', steps({ a: 'echo $TOKEN; $TOKEN' }), {}],
  ['a check', { ...steps({ a: 'true' }), Checks: [{ Name: 'c', Cmd: 'echo $TOKEN; false' }] }, {}],
  ['the text of setup', steps({ a: 'true' }), { setup: 'echo user:hunter2 && false' }],
  [
    'a prestep',
    { Presteps: [{ Package: 'p' }], ...steps({ a: 'true' }) },
    { presteps: { p: () => Promise.reject(new Error('refused user:hunter2')) } },
  ],
])('the failure of %s holds no secret', async ([, script, options]) => {
  vi.stubEnv('TOKEN', 'user:hunter2')
  const { failure } = await run(script, { secrets: ['TOKEN'], ...options })
  expect(failure).toContain('$TOKEN')
  expect(failure).not.toContain('hunter2')
})

test('a secret is hidden however a program escapes it', async () => {
  vi.stubEnv('TOKEN', `/Zq8 w'X"k2\\L$m+é😀&<\t%=`)
  const inNode = (expression) => `node -p '${expression.replaceAll('T', 'process.env.TOKEN')}'`
  const prints = [
    inNode('encodeURIComponent(T)'),
    inNode('encodeURI(T)'),
    inNode('encodeURIComponent(encodeURIComponent(T))'),
    inNode('encodeURIComponent(T).replace(/%../g, (each) => each.toLowerCase())'),
    inNode('String(new URLSearchParams({ a: T })).slice(2)'),
    inNode('JSON.stringify(T).slice(1, -1)'),
    inNode('JSON.stringify(JSON.stringify(T)).slice(3, -3)'),
    inNode('encodeURIComponent(JSON.stringify(T).slice(1, -1))'),
    inNode('T.replace(/[^a-z0-9]/gi, (each) => "\\\\u" + each.charCodeAt(0).toString(16).padStart(4, 0))'),
    'printf "%q\\n" "$TOKEN"',
    'LC_ALL=C printf "%q\\n" "$TOKEN"',
    'echo "${TOKEN@Q}"',
    '(set -x; : "$TOKEN")',
  ]
  const outputs = await outputsOf(steps({ prints }), { secrets: ['TOKEN'] })
  const unquoted = outputs.map((output) => output.replace(/^(\+ : )?\$?'(.*)'$/m, '$2'))
  expect(unquoted).toEqual(prints.map(() => '$TOKEN\n'))
})

test('a very long secret is hidden, also when it is escaped', async () => {
  vi.stubEnv('KEY', Array.from({ length: 500 }, (_, index) => `${'Zq8w'.repeat(20)}${index}/+`).join(''))
  const prints = ['echo "$KEY"', "node -p 'encodeURIComponent(process.env.KEY)'"]
  const [plain, escaped] = await outputsOf(steps({ prints }), { secrets: ['KEY'] })
  expect(plain).toBe('$KEY\n')
  expect(escaped).toMatch(/^(\$KEY)+\n$/)
})

test('a variable stands for a whole path, and never for the start of a longer name', async () => {
  const longer = ['s', '2', '-old', '.bak', '_é'].map((end) => `echo "\${PROJECT_DIR}${end}"`)
  const whole = 'echo "$PROJECT_DIR/a -I$PROJECT_DIR:$PROJECT_DIR. ${GUIDE_DIR}2 $HOME.bak"'
  const [last, ...others] = (await outputsOf(steps({ a: [...longer, whole] }))).reverse()
  expect(others.filter((output) => !output.startsWith('/'))).toEqual([])
  expect(last).toBe('$PROJECT_DIR/a -I$PROJECT_DIR:$PROJECT_DIR. $PROJECT_DIR/guides/g2 /home/reader.bak\n')
})

test('progress, raw output and the earlier content of an upload hold no secret', async () => {
  vi.stubEnv('KEY', KEY)
  const Steps = { a: { Stmts: 'tee f <<<"$KEY"' }, b: { Target: 'f', Source: 'new' } }
  const loaded = await load(guide('g', { Steps }, '{{ step "a" }}\n{{ step "b" | diff }}'), { secrets: ['KEY'] })
  const lines = []
  const progress = { after: 0, onLine: (_, line) => lines.push(line) }
  const { transcripts } = await resultOf(start(loaded, { raw: true, progress }), loaded)
  expect(lines).toContain('$KEY')
  expect(transcripts[1].before).toContain('$KEY')
  expect(JSON.stringify([lines, transcripts])).not.toContain('of the key')
})

describe('a failure on the network', () => {
  const UNRESOLVED = 'echo "curl: (6) Could not resolve host: example.invalid" && false'
  beforeEach(() => {
    for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) vi.stubEnv(name, undefined)
    vi.stubEnv('HTTPS_PROXY', 'http://ann:hunter2@proxy.invalid')
    vi.stubEnv('no_proxy', 'inner.invalid')
  })

  test('names the proxy variables that the guide lacks, and not their values', async () => {
    const { failure } = await run(steps({ a: UNRESOLVED }))
    expect(failure).toContain("add env: ['HTTPS_PROXY', 'no_proxy']")
    expect(failure).toContain('in secrets')
    expect(failure).not.toMatch(/hunter2|proxy\.invalid|inner\.invalid/)
  })

  test.for([
    ['the guide has the proxy', UNRESOLVED, { env: ['HTTPS_PROXY'] }],
    ['it is not the network', 'false', {}],
    ['it is a local server', 'echo "Failed to connect to localhost port 1" && false', {}],
  ])('names none when %s', async ([, command, options]) => {
    const { failure } = await run(steps({ a: command }), options)
    expect(failure).toContain('exit code 1')
    expect(failure).not.toContain('env:')
  })
})

test.for([
  ['the host', {}, true],
  ['a sandbox with ports of its own', { sandbox: true }, false],
])(
  'a port that is taken on %s is blamed on other guides only if they share it',
  async ([, options, isShared], context) => {
    if (options.sandbox) await need('sandbox', context)
    const { failure } = await run(steps({ a: 'sh -c "echo bind: Address already in use; exit 1"' }), options)
    expect([failure.includes('exit code 1'), failure.includes('--maxWorkers 1')]).toEqual([true, isShared])
  },
)

test('when the sandbox has stopped a statement, the remedy is not to allow its exit code', async (context) => {
  await need('sandbox', context)
  const { failure } = await run(steps({ a: 'touch "$GUIDE_DIR/new"' }), { sandbox: true })
  expect(failure).toContain('failed with exit code 1. In the sandbox, all is read-only')
})
