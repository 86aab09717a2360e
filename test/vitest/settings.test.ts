import fs from 'node:fs'
import { expect, test } from 'vitest'
import { eventually, guide, steps } from '../support/folder'
import { COUNT, Program, Project } from '../support/project'

const GREEN = /Waiting for file changes/
const fence = (text) => `\`\`\`console\n${text}\n\`\`\`\n`

test('-u, pages, gen and the cache hold the name of a secret, and never its value', async () => {
  const project = new Project(
    { ...guide('g', steps({ a: 'echo $TOKEN' })), 'README.md': fence('$ echo is $TOKEN\nold') },
    "{ markdown: 'README.md', secrets: ['TOKEN'], cache: 'always', render: { out: 'pages' } }",
  )
  const env = { TOKEN: 'hunter2' }
  await project.pass(['-u'], env)
  const gen = await project.cli(['gen', '-debugcache', '-dir', 'guides'], env)
  expect(gen.status, gen.output).toBe(0)
  expect(project.read('README.md')).toContain('\nis $TOKEN\n')
  expect(project.read('pages/g_en.md')).toContain('\n$TOKEN\n')
  expect(project.read('guides/g/en_log.txt')).toContain('\n$TOKEN\n')
  const texts = ['.', 'guides/g', 'guides/g/out', 'snapshots/g', 'node_modules/.cache/vitest-guides']
    .flatMap((folder) => project.list(folder).map((name) => `${folder}/${name}`))
    .filter((name) => fs.statSync(project.path(name)).isFile())
    .map((name) => project.read(name))
  expect(texts.join()).not.toContain('hunter2')
})

test('without a required program, tests and gen skip with the reason, and nothing is lost or taken from the cache', async () => {
  const project = new Project(
    {
      ...guide('g', { Requires: ['tool'], Teardown: COUNT('down'), ...steps({ a: 'echo a', b: 'echo b' }) }),
      'node_modules/.bin/tool': '',
    },
    "{ cache: 'always' }",
  )
  fs.chmodSync(project.path('node_modules/.bin/tool'), 0o755)
  await project.pass()
  expect((await project.pass()).output).toContain('2 steps were cached')
  const before = project.read('snapshots/g/en.snap')

  project.remove('node_modules/.bin/tool')
  const { tests, output } = await project.pass(['-u', '--reporter=verbose'])
  expect(tests).toEqual({ 'g > a': 'skipped', 'g > b': 'skipped' })
  expect(output).toContain('it requires tool')
  expect(project.read('snapshots/g/en.snap')).toBe(before)
  const gen = await project.cli(['gen', 'guides/g'])
  expect([gen.status, gen.stderr]).toEqual([0, expect.stringContaining('g: skipped: it requires tool')])
  expect(project.list('guides/g')).toEqual(['en.md', 'guide.cue'])
  expect(project.ran).toEqual(['down'])
})

test('a failing teardown fails the run and gen, is never cached, and hides no other failure', async () => {
  const project = new Project(
    { ...guide('good', steps({ a: 'true' })), ...guide('bad', steps({ a: 'ls /from-step' })) },
    "{ cache: 'always', teardown: 'ls /from-teardown' }",
  )
  const { tests, output } = await project.fail(['bad'])
  expect(tests).toEqual({ 'bad > a': 'failed' })
  for (const text of ["access '/from-step'", "access '/from-teardown'"]) expect(output).toContain(text)
  await project.fail(['good'])
  expect((await project.fail(['good'])).output).toContain('teardown failed')
  const gen = await project.cli(['gen', 'guides/good'])
  expect([gen.status, gen.stderr]).toEqual([1, expect.stringContaining('teardown failed')])
})

test("a scenario's teardown ends before the next one's setup", async () => {
  const options = { setup: COUNT('up'), teardown: `sleep 1; ${COUNT('down')}` }
  const project = new Project(
    guide('g', { Scenarios: { a: {}, b: {} }, ...steps({ s: 'true' }) }),
    JSON.stringify(options),
  )
  await project.pass()
  expect(project.ran).toEqual(['up', 'down', 'up', 'down'])
})

test.for(['SIGINT', 'SIGTERM'])('%s runs the teardown, and the run does not pass', async (signal) => {
  const project = new Project(
    guide('g', { Teardown: `${COUNT('down')}; false`, ...steps({ s: `{ ${COUNT('waiting')}; sleep 500; }` }) }),
  )
  const vitest = project.start('vitest', ['run'])
  await eventually(() => expect(project.ran).toEqual(['waiting']))
  vitest.child.kill(signal)
  const { status, output } = await vitest.ended
  expect(status).not.toBe(0)
  expect(output).toContain('teardown failed')
  expect([project.ran, project.leftovers]).toEqual([['waiting', 'down'], []])
})

const WATCHED = [
  { 'a.md': fence(`$ ${COUNT('a')}`), 'docs/b.md': fence(`$ ${COUNT('b')}`), 'fx/deep/file': '1', 'src/main.c': '1' },
  "{ markdown: [{ include: 'a.md', fixture: 'fx' }, { include: 'docs/b.md', inputs: ['src/*.c'] }] }",
]

test('in watch mode, a change to a fixture or an input runs its pages again', async () => {
  const project = new Project(...WATCHED)
  const vitest = project.start('vitest', ['--watch'])
  await vitest.next(GREEN)
  project.remove('ran.log')
  for (const name of ['fx/deep/file', 'src/main.c', 'fx/new']) {
    project.write({ [name]: '2' })
    await vitest.next(GREEN)
  }
  expect(project.ran).toEqual(['a', 'b', 'a'])
})

test('vitest related follows fixtures and inputs', async () => {
  const project = new Project(...WATCHED)
  for (const name of ['src/main.c', 'fx/deep/file']) await project.start('vitest', ['related', '--run', name]).ended
  expect(project.ran).toEqual(['b', 'a'])
})

test('gen finds the fixture and the inputs from a folder below the config', async () => {
  const project = new Project(
    { ...guide('g', steps({ a: 'cat file' })), 'fx/file': 'copied\n', 'src/main.c': '' },
    "{ fixture: 'fx', inputs: ['src'] }",
  )
  const main = project.path('node_modules/vitest-guides/dist/cli/main.js')
  await new Program(process.execPath, [main, 'gen', '-debugcache'], { cwd: project.path('guides') }).ended
  expect(project.read('guides/g/en_log.txt')).toContain('copied')
  expect(project.read(`guides/${project.list('guides').find((name) => name.endsWith('.txt'))}`)).toContain(
    '../src/main.c',
  )
})
