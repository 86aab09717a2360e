import fs from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { eventually, Folder } from '../../support/folder'
import { Project } from '../../support/project'
import { need } from '../../support/tools'
import { startRegistry } from './registry'

const block = (...lines) => `\n\`\`\`console timeout=3m\n${lines.join('\n')}\n\`\`\`\n`
/** It logs how many packages had to be compiled. Those of these tests import nothing, and so are quick. */
const build = (name) => `go build -v ${name} 2>&1 | wc -l >>"$PROJECT_DIR/ran.log"`
/** Makes the run count as slow on any computer. */
const SLOWLY = '$ sleep 3'

beforeEach((context) => need('go', context))

test.for(['false', '{ network: true }'])(
  'with sandbox: %s, a warm run does not compile a module again',
  async (sandbox, context) => {
    if (sandbox !== 'false') await need('sandbox', context)
    const registry = await startRegistry('go')
    await registry.publish('1.0.0')
    const page = block(
      '$ go mod init example.com/kiln 2>/dev/null',
      '$ go get example.com/widget',
      'go: downloading example.com/widget v1.0.0',
      'go: added example.com/widget v1.0.0',
      '$ go build -v example.com/widget 2>&1 | wc -l',
      '1',
    )
    const env = JSON.stringify([`GOPROXY=${registry.address}`, 'GONOSUMDB=example.com'])
    const options = `{ caches: true, env: ${env}, sandbox: ${sandbox}, markdown: 'README.md' }`
    const project = new Project({ 'README.md': page }, options)
    await project.pass()
    project.edit('README.md', 'wc -l\n1', 'wc -l\n0')
    await project.pass()
    expect(project.leftovers).toEqual([])
  },
)

test("a warm run has no earlier run's results of tests, and keeps its own", async (context) => {
  await need('sandbox', context)
  const page = [
    '```go file=kiln_test.go\npackage kiln\n\nimport "testing"\n\nfunc TestNothing(t *testing.T) {}\n```\n',
    block('$ go mod init example.com/kiln 2>/dev/null'),
    block('$ go test -vet=off . | grep -o cached || echo ran', 'ran'),
    block('$ go test -vet=off . | grep -o cached || echo ran', 'cached'),
  ]
  const project = new Project({ 'README.md': page.join('') }, `{ caches: true, sandbox: true, markdown: 'README.md' }`)
  await project.pass()
  await project.pass()
})

test('the slowest run advises caches, and with it a build that a script calls is warm from the second run on', async () => {
  const page = block('$ sh "$PROJECT_DIR/build.sh"', SLOWLY)
  const library = {
    'large/go.mod': 'module example.com/large\n',
    'large/large.go': `package large\n\nvar Text = "${'x'.repeat(2 ** 21)}"\n`,
    'build.sh': `cd "$PROJECT_DIR/large" && ${build('.')}`,
  }
  const project = new Project({ 'a.md': page, 'b.md': page + block(SLOWLY), ...library }, `{ markdown: '*.md' }`)
  const advice = /^\w\.md:1:1: this run took \d+ s, and started without Go's build cache\. Set caches: true/gm
  expect((await project.pass()).output.match(advice)).toEqual([expect.stringMatching(/^b/)])

  project.remove('b.md')
  project.configure(`{ markdown: '*.md', caches: true }`)
  const outputs = [(await project.pass()).output, (await project.pass()).output]
  expect(outputs.join('')).not.toContain('caches')
  expect(project.ran).toEqual(['1', '1', '1', '0'])
})

test('a slow run gets no advice if it has filled no cache, or the config says caches: false', async () => {
  const fills = '$ go() { mkdir -p ~/.cache/go-build && head -c 3M /dev/urandom >~/.cache/go-build/x; }; go build'
  const files = { 'idle.md': block(SLOWLY), 'off.md': block(fills, SLOWLY) }
  const project = new Project(files, `{ markdown: ['idle.md', { include: 'off.md', caches: false }] }`)
  expect((await project.pass()).output).not.toContain('caches')
})

test("without node_modules the store is under the user's cache folder, and Go's own is not touched", async () => {
  const fills = '$ go() { mkdir -p "$GOCACHE/00" && echo x >"$GOCACHE/00/00-d"; }; go build'
  const project = new Project({})
  const site = new Folder({
    'README.md': block(fills),
    'guides.config.mjs': "export default { caches: true, markdown: 'README.md' }",
  })
  const home = new Folder()
  const { status, output } = await project.cli(['run', '--root', site.root], { HOME: home.root })
  expect(status, output).toBe(0)
  expect(home.list('.cache')).toEqual(['vitest-guides'])
  const [own] = home.list('.cache/vitest-guides')
  expect(home.list(join('.cache/vitest-guides', own, 'caches'))).toEqual([expect.stringContaining('host-go-build')])
  expect(site.has('node_modules')).toBe(false)
})

test('a run that is killed leaves neither its copy nor the link to it', async () => {
  const page = block('$ go() { touch "$PROJECT_DIR/started"; sleep 600; }; go build')
  const project = new Project({ 'README.md': page }, `{ caches: true, markdown: 'README.md' }`)
  const vitest = project.start('vitest', ['run'])
  await eventually(() => expect(project.has('started')).toBe(true))
  expect(project.leftovers.some((name) => fs.lstatSync(project.temporary.path(name)).isSymbolicLink())).toBe(true)
  vitest.child.kill('SIGKILL')
  await eventually(() => expect(project.leftovers).toEqual([]))
})
