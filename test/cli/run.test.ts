import fs from 'node:fs'
import { expect, test } from 'vitest'
import { canImportUs, commandsFor, configIn } from '../../dist/cli/config.js'
import { Folder } from '../support/folder'
import { Program, Project } from '../support/project'

const PAGE = '```console\n$ echo anvil 7\nhammer N\n```\n'

/** Gives a function that runs the command in `cwd`, from an installation elsewhere. */
function installed() {
  const home = new Project({})
  const env = { PATH: process.env.PATH, HOME: home.temporary.root, NO_COLOR: '1' }
  const program = home.path('node_modules/vitest-guides/dist/cli/main.js')
  return (cwd, ...args) => new Program(home.node, [program, ...args], { cwd, env }).ended
}

test('a project with guides.config.mjs runs only its guides, from any folder, and gains no file', async () => {
  const broken = 'throw new Error("this was loaded")'
  const project = new Folder({
    'guides.config.mjs': `export default { markdown: 'docs/*.md', serializers: [
      { test: (text) => /\\d/.test(text), serialize: (text) => text.replace(/\\d/, 'N') }] }`,
    'docs/page.md': PAGE,
    'docs/package.json': '{}',
    'tsconfig.json': '{ "extends": "./gone" }',
    ...Object.fromEntries(['vite.config.js', 'postcss.config.js', 'a.test.js'].map((name) => [name, broken])),
  })
  const files = () => fs.readdirSync(project.root, { recursive: true }).sort()
  const [before, cli] = [files(), installed()]

  const failed = await cli(project.root, 'run', '--reporter=json')
  expect(failed.status).toBe(1)
  const { testResults } = JSON.parse(failed.stdout)
  expect(testResults.map(({ name }) => name)).toEqual([project.path('docs/page.md')])
  expect(testResults[0].assertionResults[0].failureMessages[0]).toContain('accept it with "vitest-guides run -u"')

  expect((await cli(project.path('docs'), 'run', 'page.md:1', '-u')).status).toBe(0)
  expect(project.read('docs/page.md')).toContain('\nanvil N\n')
  expect(files()).toEqual(before)
})

test('a config that is missing or at fault is told, at its line', async () => {
  const [project, cli] = [new Folder(), installed()]
  expect(await cli(project.root, 'run')).toMatchObject({ status: 2, stderr: expect.stringContaining('guides adopt"') })
  for (const [line, message] of [
    ["markdown: [{ include: 'a.md', build: 'make' }]", /^guides\.config\.mjs:2:31: .*at the top only/],
    ['markdown: [a b]', /^guides\.config\.mjs:2:\d+: cannot load this config: Unexpected identifier/],
    ['markdown: pages', /^guides\.config\.mjs:2:11: cannot load this config: pages is not defined/],
  ]) {
    project.write({ 'guides.config.mjs': `export default {\n${line},\n}\n` })
    expect(await cli(project.root, 'run')).toMatchObject({ status: 1, stderr: expect.stringMatching(message) })
  }
})

test('a Vitest config that has the plugin wins, and is run as it is', async () => {
  const files = { 'docs/page.md': PAGE, 'guides.config.mjs': 'throw new Error("this was loaded")' }
  const project = new Project(files, "{ markdown: 'docs/*.md' }")
  const { status, output } = await installed()(project.path('docs'), 'run')
  expect(output).toContain('accept it with "vitest -u"')
  expect(status).toBe(1)
  expect(commandsFor(project.root).run).toBe('npx vitest run')

  project.write({ 'vitest.config.js': "export default { test: { exclude: ['guides/**'] } }" })
  expect(configIn(project.root)).toBe(project.path('guides.config.mjs'))
  expect(commandsFor(project.root).run).toBe('npx vitest-guides run')
  project.remove('node_modules')
  expect(canImportUs(project.root)).toBe(false)
  expect(commandsFor(project.root)).toEqual({ run: 'vitest-guides run', own: 'vitest-guides' })
})
