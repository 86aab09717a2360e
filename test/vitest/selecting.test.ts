import { expect, test } from 'vitest'
import { guide, steps } from '../support/folder'
import { COUNT, Project } from '../support/project'

const counting = (name) =>
  guide(name, steps({ one: COUNT(`${name}1`), two: COUNT(`${name}2`), three: COUNT(`${name}3`) }))
const passed = ({ tests }) => Object.keys(tests).filter((name) => tests[name] === 'passed')

test('-t runs one guide, or one step after those that it needs, and -u then leaves the rest alone', async () => {
  const project = new Project({ ...counting('alpha'), ...counting('beta'), 'guides/broken/guide.cue': '{' })
  await project.pass(['-t', 'alpha'])
  expect(project.ran).toEqual(['alpha1', 'alpha2', 'alpha3'])
  const before = project.read('snapshots/alpha/en.snap')
  project.remove('ran.log')
  expect(passed(await project.pass(['-u', '-t', 'alpha two']))).toEqual(['alpha > two'])
  expect(project.ran).toEqual(['alpha1', 'alpha2'])
  expect(project.read('snapshots/alpha/en.snap')).toBe(before)
  expect((await project.fail(['-t', 'broken'])).output).toContain('has a script but no prose')
})

test('-t finds a step, a scenario or a check among many guides, and passes when it finds none', async () => {
  const many = Array.from({ length: 14 }, (_, index) => guide(`g${index}`, steps({ common: 'true' })))
  const project = new Project(
    Object.assign(
      guide('x', steps({ rare: 'true' })),
      guide('y', { ...steps({ common: 'true' }), Scenarios: { rare: {} } }),
      guide('z', { ...steps({ common: 'true' }), Checks: [{ Name: 'rare', Cmd: 'true' }] }),
      ...many,
    ),
  )
  expect(passed(await project.pass(['-t', 'rare'])).sort()).toEqual(['x > rare', 'y > rare > common', 'z > rare'])
  expect(passed(await project.pass(['-t', 'nothing-at-all']))).toEqual([])
})

test('a file filter, or the line of a directive, runs only what it names', async () => {
  const project = new Project({ ...counting('alpha'), ...counting('beta') })
  await project.pass(['guides/beta'])
  expect(passed(await project.pass(['guides/alpha/en.md:3']))).toEqual(['alpha > two'])
  expect(project.ran).toEqual(['beta1', 'beta2', 'beta3', 'alpha1', 'alpha2'])
})

test('a selected step reports the failure of a step that it needs', async () => {
  const project = new Project(guide('g', steps({ first: 'false', last: 'true' })))
  expect((await project.fail(['-t', 'last'])).output).toContain('this test needs step "first", which failed')
})

test('shuffled tests still run their steps in order, and listing runs nothing', async () => {
  const project = new Project(counting('a'))
  expect((await project.start('vitest', ['list']).ended).stdout).toMatch(/a > one\n.*a > two\n.*a > three\n/)
  await project.pass(['--sequence.shuffle.tests', '--sequence.seed=7'])
  expect(project.ran).toEqual(['a1', 'a2', 'a3'])
})

test('--retry starts a fresh run', async () => {
  const flaky = '[[ $(grep -c . "$PROJECT_DIR/ran.log") == 2 ]]'
  const project = new Project(guide('g', steps({ start: [COUNT('run'), 'mkdir once'], flaky, last: 'ls' })))
  expect(passed(await project.pass(['--retry=1']))).toHaveLength(3)
  expect(project.ran).toEqual(['run', 'run'])
})

test('guides run at the same time, unless maxWorkers is 1', async () => {
  const meet = (name, other) =>
    guide(name, steps({ s: [COUNT(name), { Cmd: `grep -q ${other} "$PROJECT_DIR/ran.log"`, Retry: '1m' }] }))
  await new Project({ ...meet('a', 'b'), ...meet('b', 'a') }).pass()

  const alone = (name) => guide(name, steps({ s: [COUNT('in'), 'sleep 0.3', COUNT('out')] }))
  const project = new Project({ ...alone('a'), ...alone('b') })
  await project.pass(['--maxWorkers=1'])
  expect(project.ran).toEqual(['in', 'out', 'in', 'out'])
})

test("the project's other tests keep their settings, and its global set-up comes before the guides", async () => {
  const files = {
    ...guide('g', steps({ a: 'test -f "$PROJECT_DIR/ready"' })),
    'global.js': `import fs from 'node:fs'
      export async function setup() { await new Promise((resolve) => setTimeout(resolve, 1500)); fs.writeFileSync('ready', '') }`,
    'own.test.js': "test('own', () => expect('x').toMatchSnapshot())",
  }
  const project = new Project(files, '{}', "{ globals: true, globalSetup: 'global.js' }")
  expect(passed(await project.pass()).sort()).toEqual(['g > a', 'own'])
  expect(project.has('__snapshots__/own.test.js.snap')).toBe(true)
  project.remove('ready')
  await project.pass(['guides/'])
})

test.for([
  ['plugins: [guides()], test: { projects: [unit] }', [], ['g > s', 'own']],
  [
    'plugins: [guides()], test: { projects: [{ ...unit, extends: true }, { extends: true, test: { include: [] } }] }',
    [],
    ['g > s', 'own'],
  ],
  ['plugins: [guides()], test: { projects: [unit] }', ['--project=unit'], ['own']],
  ['plugins: [guides()], test: { projects: [unit] }', ['--project=guides'], ['g > s']],
  ["test: { projects: [unit, { plugins: [guides()], test: { name: 'docs', include: [] } }] }", [], ['g > s', 'own']],
  [
    "test: { projects: [unit, { plugins: [guides()], test: { name: 'docs', include: [] } }] }",
    ['--project=docs'],
    ['g > s'],
  ],
])('the config { %s } with %j runs %j, once', async ([config, args, names]) => {
  const project = new Project({
    ...guide('g', steps({ s: 'true' })),
    'own.test.js': "import { test } from 'vitest'\ntest('own', () => {})",
    'vitest.config.js': `import { guides } from 'vitest-guides'\nconst unit = { test: { name: 'unit' } }\nexport default { ${config} }`,
  })
  const result = await project.pass(args)
  expect([passed(result).sort(), result.results.length]).toEqual([names, names.length])
})

test('languages that do the same share a run, and each has its snapshot', async () => {
  const script = { ...steps({ s: COUNT('$WHICH') }), Scenarios: { a: { Env: ['WHICH=a'] }, b: { Env: ['WHICH=b'] } } }
  const project = new Project({ ...guide('g', script), 'guides/g/de.md': '{{ step "s" }}' })
  expect((await project.pass()).results).toHaveLength(4)
  expect(project.ran).toEqual(['a', 'b'])
  expect(project.list('snapshots/g')).toEqual(['de.snap', 'en.snap'])
})

test('verifyInformationOnly fails a guide whose readers would need a hidden step', async () => {
  const hidden = (Stmts) => ({ Stmts, InformationOnly: true })
  const project = new Project(
    {
      ...guide('fails', { Steps: { h: hidden('touch f'), s: { Stmts: 'ls f' } } }),
      ...guide('differs', { Steps: { h: hidden('touch f'), s: { Stmts: 'ls' } } }),
      ...guide('sound', {
        Steps: { s: { Stmts: 'echo id $$$$' }, h: hidden([{ Cmd: 'echo $$$$', RandomReplace: 'ID' }]) },
      }),
    },
    '{ verifyInformationOnly: true }',
  )
  const { tests } = await project.fail()
  const failed = Object.keys(tests).filter((name) => tests[name] !== 'passed')
  expect(failed.sort()).toEqual(
    ['differs', 'fails'].map((name) => `${name} > works without its information-only steps`),
  )
  expect(Object.keys(tests)).toHaveLength(9)
})
