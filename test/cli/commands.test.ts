import { expect, test } from 'vitest'
import { CHECKOUT, Folder, guide, steps } from '../support/folder'
import { COUNT, Project } from '../support/project'

test.for(['init', 'check', 'render', 'preview', 'import', 'gen'])('%s has --help', async (command) => {
  const { status, stdout } = await new Project({}).cli([command, '--help'])
  expect([status, stdout]).toEqual([0, expect.stringMatching(new RegExp(`^Usage: vitest-guides .*${command}`))])
})

test('--version prints the version of the package', async () => {
  const { default: manifest } = await import(`${CHECKOUT}/package.json`)
  expect((await new Project({}).cli(['--version'])).stdout).toBe(`${manifest.version}\n`)
})

test.for([
  [['chekc'], 'unknown command "chekc". Did you mean "check"?'],
  [['check', '--dri', 'x'], 'unknown flag --dri. Did you mean "--dir"?'],
  [['check', 'helo'], 'unknown guide "helo". Did you mean "hello"?'],
  [['render', '--format', 'htm', '--out', 'x'], 'unknown format "htm". Did you mean "html"?'],
  [['render'], 'render needs --out'],
  [['preview', '--port', 'x'], '--port must be a number'],
  [['gen', '-runargs', 'term1=--gpus all'], '"--gpus" is not supported'],
])('%j is wrong usage', async ([args, message]) => {
  const { status, stderr } = await new Project(guide('hello', steps({ a: 'true' }))).cli(args)
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)])
})

test("check takes the config's options, reports every guide's faults, and runs nothing", async () => {
  const files = {
    'docs/a/guide.cue': `Steps: s: Stmts: ${JSON.stringify(COUNT('a'))}`,
    'docs/a/en.md': '{{ step "s" }}',
  }
  const project = new Project(
    { ...files, 'docs/b/guide.cue': '', 'docs/b/en.md': '' },
    "{ dir: 'docs', rules: [(guide) => guide.steps.length ? [] : ['no steps']] }",
  )
  expect(await project.cli(['check', 'a'])).toMatchObject({ status: 0, stdout: 'Checked 1 guide: no faults.\n' })
  expect(await project.cli(['check'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('docs/b/en.md:1:1: no steps'),
  })
  expect(project.ran).toEqual([])
})

test('check works with no config', async () => {
  const project = new Project({})
  project.remove('vitest.config.js')
  const elsewhere = new Folder(guide('g', steps({ a: 'true' })))
  expect((await project.cli(['check', '--dir', elsewhere.path('guides')])).status).toBe(0)
})

test('render makes pages from snapshots, and refuses ones that are missing or out of date', async () => {
  const project = new Project(guide('g', steps({ a: [COUNT('a'), 'echo hi'] })))
  const render = () => project.cli(['render', '--format', 'json', '--out', 'pages'])
  expect(await render()).toMatchObject({ status: 1, stderr: expect.stringContaining('has no snapshots') })
  await project.pass()
  await render()
  expect(JSON.parse(project.read('pages/g_en.json')).steps[0].statements[1]).toEqual({
    command: 'echo hi',
    output: 'hi\n',
    exitCode: 0,
  })
  project.edit('guides/g/guide.cue', 'echo hi', 'echo ho')
  expect(await render()).toMatchObject({ status: 1, stderr: expect.stringContaining('has changed since its snapshot') })
  expect(project.ran).toEqual(['a'])
})

test('init takes an empty project to a green run, and overwrites nothing', async () => {
  const project = new Project({ 'package.json': '{}' })
  project.remove('vitest.config.js')
  await project.cli(['init'])
  expect((await project.pass()).tests).toEqual({ 'hello > write': 'passed', 'hello > read': 'passed' })
  project.write({ 'guides/hello/en.md': 'mine', 'vitest.config.mts': 'export default {}' })
  expect((await project.cli(['init'])).stdout).toContain(
    "import { guides } from 'vitest-guides'\n  plugins: [guides({ caches: true })],",
  )
  expect([project.read('guides/hello/en.md'), project.read('vitest.config.mts')]).toEqual(['mine', 'export default {}'])
})

const PAGES = { 'a.md': '```console\n$ true\n```\n', 'b.md': '```console\n$ true\n```\n' }

test.for([
  ["fixture: 'gone'", /the fixture "gone" is not a folder.*the option "fixture"/],
  ["setup: 'true\\nif true'", /setup has bad shell syntax in its line 2.*the option "setup"/],
  ["teardown: 'ls |'", /teardown has bad shell syntax.*the option "teardown"/],
])('check reports %s once, at its place in the config', async ([setting, message]) => {
  for (const [options, owner] of [
    [`{ markdown: '*.md',\n${setting} }`, ''],
    [`{ markdown: { include: '*.md',\n${setting} } }`, 'of the markdown entry for *.md'],
  ]) {
    const project = new Project(PAGES, options)
    const { status, stderr } = await project.cli(['check'])
    const line =
      project
        .read('vitest.config.js')
        .split('\n')
        .findIndex((each) => each.startsWith(setting)) + 1
    expect([status, stderr.match(/^\S+:\d+:\d+/gm)]).toEqual([1, [`vitest.config.js:${line}:1`]])
    expect(stderr).toMatch(message)
    expect(stderr.match(/of the markdown entry for \*\.md/)?.[0] ?? '').toBe(owner)
  }
})

test('check needs no secret', async () => {
  const project = new Project(PAGES, "{ markdown: '*.md', secrets: ['NO_SUCH_SECRET'] }")
  expect((await project.cli(['check'])).status).toBe(0)
})

test.for([false, true])(
  'a glob of inputs that matches nothing is reported, and fails if strict is %s',
  async (strict) => {
    const options = `{ markdown: 'a.md', inputs: ['srcc/**', 'src', '!none'], strict: ${strict} }`
    const project = new Project({ ...PAGES, 'src/a.js': '' }, options)
    const { status, stderr } = await project.cli(['check'])
    const reported = ['the glob "srcc/**" in the option "inputs" matches no file']
    expect([status, stderr.match(/the glob .* no file/g)]).toEqual([Number(strict), reported])
    expect((await (strict ? project.fail() : project.pass())).output).toContain(reported[0])
  },
)
