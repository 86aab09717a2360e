import fs from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { eventually, Folder } from '../../support/folder'
import { Project } from '../../support/project'
import { need } from '../../support/tools'

/** Go's smallest program needs only the runtime, which is quick to compile. */
const PROGRAM = '```go file=main.go\npackage main\n\nfunc main() { println("hello") }\n```\n'
const block = (...lines) => `\n\`\`\`console timeout=3m\n${lines.join('\n')}\n\`\`\`\n`
/** It logs how many packages had to be compiled. */
const BUILD = 'go build -v main.go 2>&1 | wc -l >>"$PROJECT_DIR/ran.log"'
/** Makes the run count as slow on any computer. */
const SLOWLY = '$ sleep 3'

beforeEach((context) => need('go', context))

test('a warm run compiles only what is new, and runs the tests again that a reader would see run', async () => {
  const page = [
    PROGRAM,
    '\n```go file=main_test.go\npackage main\n\nimport "testing"\n\nfunc TestNothing(t *testing.T) {}\n```\n',
    block(`$ ${BUILD}`, '$ go mod init example.com/kiln 2>/dev/null'),
    // With the same path in each run, Go would know the result.
    block('$ go test -trimpath -vet=off . | grep -o cached || echo ran', 'ran'),
    block('$ go test -trimpath -vet=off . | grep -o cached || echo ran', 'cached'),
  ]
  const project = new Project({ 'README.md': page.join('') }, `{ caches: true, markdown: 'README.md' }`)
  await project.pass()
  await project.pass()
  const [cold, warm] = project.ran.map(Number)
  expect(cold).toBeGreaterThan(5)
  expect(warm).toBeLessThanOrEqual(1)
  expect(project.leftovers).toEqual([])
})

test('a slow run advises caches once, and with it a build that a script calls is warm from the second run on', async () => {
  const page = PROGRAM + block('$ sh "$PROJECT_DIR/build.sh"', SLOWLY)
  const project = new Project({ 'a.md': page, 'b.md': page, 'build.sh': BUILD }, `{ markdown: '*.md' }`)
  const advice = /^[ab]\.md:1:1: this run took \d+ s, and started without Go's build cache\. Set caches: true/gm
  expect((await project.pass()).output.match(advice)).toHaveLength(1)

  project.remove('b.md')
  project.configure(`{ markdown: '*.md', caches: true }`)
  const outputs = [(await project.pass()).output, (await project.pass()).output]
  expect(outputs.join('')).not.toContain('caches')
  expect(project.ran.map((count) => count > 5)).toEqual([true, true, true, false])
})

test('a slow run gets no advice if it has filled no cache, or the config says caches: false', async () => {
  const fills = '$ go() { mkdir -p ~/.cache/go-build && head -c 1M /dev/urandom >~/.cache/go-build/x; }; go build'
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
