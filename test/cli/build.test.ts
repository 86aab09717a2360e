import { expect, test } from 'vitest'
import { eventually, isAlive } from '../support/folder'
import { Project } from '../support/project'
import { need } from '../support/tools'

const page = (command, output) => `\`\`\`console\n$ ${command}\n${output}\n\`\`\`\n`
const INSTALL = 'install tool.sh "$BIN_DIR/seq"; echo built >>ran.log'
const FILES = { 'tool.sh': '#!/bin/sh\necho one\n', 'host.md': page('seq', 'one') }

test('one build serves the host and the sandbox, and comes before every other program', async (context) => {
  await need('sandbox', context)
  const build = `test -z "$(ls -A "$BIN_DIR")$MODE$NODE_ENV$VITEST"; echo "$MINE" >"$BIN_DIR/../note"
    ${INSTALL}; install tool.sh "$BIN_DIR/only-built"`
  const text = page('seq; cat "$BIN_DIR/../note"; command -v seq', 'one\nyours\n$BIN_DIR/seq')
  const project = new Project(
    {
      ...FILES,
      'host.md': text,
      'boxed.md': text,
      'package.json': '{ "type": "module", "bin": { "seq": "gone.js" } }',
    },
    JSON.stringify({ build, requires: ['only-built'], markdown: ['host.md', { include: 'boxed.md', sandbox: true }] }),
  )
  await project.pass(['-t', 'no such test'])
  expect((await project.cli(['check'])).status).toBe(0)
  expect(project.ran).toEqual([])

  expect(Object.values((await project.pass([], { MINE: 'yours' })).tests)).toEqual(['passed', 'passed'])
  expect(project.ran).toEqual(['built'])
  expect(project.leftovers).toEqual([])
})

test('the cache does not hide a new build, and a failed one is told once and writes nothing', async () => {
  const options = { build: INSTALL, cache: 'always', secrets: ['TOKEN'], markdown: '*.md' }
  const project = new Project({ ...FILES, 'other.md': FILES['host.md'] }, JSON.stringify(options))
  const env = { TOKEN: 'very-secret' }
  await project.pass([], env)
  project.edit('tool.sh', 'one', 'two')
  expect((await project.fail([], env)).output).toContain('+ two')

  project.configure(JSON.stringify({ ...options, build: `echo "says $TOKEN"; (exit 3) | cat; ${INSTALL}` }))
  const { output, tests } = await project.fail(['-u'], env)
  expect(output).toMatch(/vitest\.config\.js:2:\d+: the option "build" failed with exit code 3/)
  expect(output.match(/^says .*/gm)).toEqual(['says $TOKEN'])
  expect(Object.values(tests)).toEqual(['failed', 'failed'])
  expect(project.read('host.md')).toBe(FILES['host.md'])
})

test('an interrupted build leaves nothing running', async () => {
  const build = 'setsid sleep 600 & echo $! >pid; wait'
  const project = new Project(FILES, JSON.stringify({ build, markdown: 'host.md' }))
  const vitest = project.start('vitest-guides', ['run'])
  await eventually(() => expect(project.read('pid')).toMatch(/\d\n/))
  vitest.child.kill('SIGINT')
  expect((await vitest.ended).status).toBe(130)
  await eventually(() => expect(isAlive(project.read('pid'))).toBe(false))
  expect(project.leftovers).toEqual([])
})

test('watch mode builds again for an input and not for a page, and reloads guides.config.mjs', async () => {
  const config = (more) => `export default { markdown: 'host.md', inputs: ['tool.sh'], ${more} }`
  const project = new Project({ ...FILES, 'guides.config.mjs': config(`build: '${INSTALL}'`) })
  project.remove('vitest.config.js')
  const watch = project.start('vitest-guides', ['run', '--watch'], { XDG_CACHE_HOME: project.temporary.root })
  await watch.next(/1 passed[^]*Waiting for file changes/)
  project.edit('tool.sh', 'one', 'two')
  await watch.next(/\+ two[^]*Watching for file changes/)
  project.edit('host.md', 'one', 'two')
  await watch.next(/1 passed[^]*Waiting for file changes/)
  expect(project.ran).toEqual(['built', 'built'])

  project.write({ 'guides.config.mjs': config('build: !') })
  await watch.next(/guides\.config\.mjs:1:\d+: cannot load this config/)
  project.write({ 'guides.config.mjs': config("build: 'exit 7'") })
  await watch.next(/guides\.config\.mjs:1:\d+: the option "build" failed with exit code 7/)
})
