import { execFileSync } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { eventually, guide, steps } from '../support/folder'
import { Project } from '../support/project'

const ONE = steps({ a: 'echo one' })
const PAGES = `{ render: { out: 'pages' } }`
const LEFT = ['snapshots/gone/en.snap', 'pages/gone_en.md']
const leftIn = (project) => LEFT.filter((path) => project.has(path))

async function afterDeleting(files) {
  const project = new Project({ ...guide('gone', ONE), ...files }, PAGES)
  await project.pass()
  project.remove('guides/gone')
  return project
}

test('what a deleted guide left is reported, fails under strict, and goes with -u', async () => {
  const project = await afterDeleting(guide('kept', ONE))
  const { stdout, stderr, status } = await project.start('vitest', ['run', '--reporter=json']).ended
  expect(status).toBe(0)
  expect(stdout).not.toContain('is gone')
  for (const path of LEFT) expect(stderr).toContain(`${path}:1:1: `)
  project.configure(`{ render: { out: 'pages' }, strict: true }`)
  await project.fail()
  expect((await project.pass(['-u'])).output).toContain(`Removed what was left of guide "gone": ${LEFT.join(', ')}.`)
  expect([project.list('snapshots'), project.list('pages')]).toEqual([['kept'], ['kept_en.md']])
})

test('the last guide may be the deleted one', async () => {
  const project = await afterDeleting({})
  expect((await project.vitest()).output).toContain(LEFT[0])
  await project.pass(['-u', '--passWithNoTests'])
  expect(leftIn(project)).toEqual([])
})

test('nothing is removed under a filter, even one that selects every guide, nor after a bail', async () => {
  const project = await afterDeleting({ ...guide('kept', ONE), '.gitignore': 'node_modules' })
  execFileSync('git', ['init', '-q'], { cwd: project.root })
  for (const filter of ['-t=kept', 'guides/', '--changed', '--shard=1/1']) {
    await project.pass([filter, '-u'])
    expect(leftIn(project), filter).toEqual(LEFT)
  }
  await project.pass(['-u', 'guides/kept'])
  expect((await project.start('vitest', ['related', '--run', 'guides/kept/en.md', '-u']).ended).status).toBe(0)
  project.write(guide('kept', steps({ a: 'false' })))
  await project.fail(['-u', '--bail=1'])
  expect(leftIn(project)).toEqual(LEFT)
})

test('a rerun in watch mode removes nothing', async () => {
  const project = new Project({ ...guide('gone', ONE), ...guide('kept', ONE) }, PAGES)
  const vitest = project.start('vitest', ['--watch', '-u'])
  await vitest.next(/Waiting for file changes/)
  project.remove('guides/gone')
  project.edit('guides/kept/en.md', '{{', 'Words {{')
  await vitest.next(/RERUN[^]*Waiting for file changes/)
  expect(leftIn(project)).toEqual(LEFT)
})

test('a guide that is deleted file by file does not fail the next run in watch mode', async () => {
  const held = 'touch "$PROJECT_DIR/held"; until [[ -f $PROJECT_DIR/go ]]; do sleep 0.05; done'
  const project = new Project({ ...guide('gone', ONE), ...guide('kept', steps({ a: held })), go: '' })
  const vitest = project.start('vitest', ['--watch', '-u'])
  await vitest.next(/Waiting for file changes/)
  project.remove('go')
  project.remove('held')
  project.write(guide('kept', steps({ a: `true; ${held}` })))
  await eventually(() => expect(project.has('held')).toBe(true))
  // While that run is held up, the script that is left is taken for a test file, and waits for its turn.
  project.remove('guides/gone/en.md')
  await sleep(1000)
  project.remove('guides/gone')
  project.write(guide('new', ONE))
  await sleep(1000)
  project.write({ go: '' })
  expect(await vitest.next(/guides\/new\/en.md \(1 test\)[^]*for file changes/)).not.toContain('Cannot find module')
})

test('two sets of guides may share their folders, and --project removes nothing while it leaves one out', async () => {
  const project = await afterDeleting(guide('kept', ONE))
  const set = (name, dir) =>
    `{ extends: false, plugins: [guides({ dir: '${dir}', render: { out: 'pages' } })], test: { name: '${name}' } }`
  project.write({
    ...guide('../more/second', ONE),
    'vitest.config.js': `import { guides } from 'vitest-guides'
      export default { test: { projects: [${set('a', 'guides')}, ${set('b', 'more')}] } }`,
  })
  expect((await project.pass()).output.match(/this snapshot is of .*,/g)).toEqual(['this snapshot is of guide "gone",'])
  await project.pass(['-u', '--project=a'])
  expect(leftIn(project)).toEqual(LEFT)
  await project.pass(['-u', '--project=a', '--project=b'])
  expect(project.list('snapshots')).toEqual(['kept', 'second'])
  expect(project.list('pages')).toEqual(['kept_en.md', 'second_en.md'])
})

test('a filtered -u keeps the entries of a deleted scenario, so that a whole one can find its page', async () => {
  const script = { ...ONE, Scenarios: { x: { Description: 'x' }, y: { Description: 'y' } } }
  const project = new Project(guide('g', script), PAGES)
  await project.pass()
  project.write(guide('g', { ...steps({ a: 'echo new' }), Scenarios: { x: { Description: 'x' } } }))
  await project.pass(['guides/g', '-u'])
  expect(project.read('snapshots/g/en.snap')).toMatch(/g > x[^]*new[^]*g > y/)
  await project.pass(['-u'])
  expect(project.read('snapshots/g/en.snap')).not.toContain('g > y')
  expect(project.list('pages')).toEqual(['g_x_en.md'])
  await project.pass([], { CI: 'true' })
})

test('a glob that matches nothing is reported though there is no test at all, and fails under strict', async () => {
  const project = new Project({ 'README.md': '' }, `{ markdown: 'REDME.md' }`, '{ passWithNoTests: true }')
  expect((await project.pass()).output).toMatch(/vitest.config.js:2:\d+: the markdown glob "REDME.md" .* "README.md"\?/)
  project.configure(`{ markdown: 'REDME.md', strict: true }`, '{ passWithNoTests: true }')
  expect((await project.fail()).tests).toEqual({})
})
