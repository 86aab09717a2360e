import { describe, expect, test } from 'vitest'
import { eventually } from '../support/folder'
import { fence, text } from '../support/pages'
import { COUNT, Project } from '../support/project'

import { IMAGE, need } from '../support/tools'

const WAITING = /Waiting for file changes|Watching for file changes/
const PAGES = {
  '1-sow.md': text(fence('console name=sow', `$ ${COUNT('sow')}`, '$ mkdir plot && cd plot', '$ SEED=kale')),
  '2-water.md': text(fence('console name=water', `$ ${COUNT('water')}`, '$ echo "$SEED" | tee row', 'kale')),
  '10-reap.md': text(fence('console name=reap', `$ ${COUNT('reap')}`, '$ cat ../plot/row', 'kale')),
}
const projectOf = (files = {}, entry = '', options = '') =>
  new Project({ ...PAGES, ...files }, `{ markdown: { chapters: '*.md', ${entry} }, ${options} }`)
const statesOf = ({ results }) => Object.fromEntries(results.map(({ title, status }) => [title, status]))

test.for([
  [[], ['sow', 'water', 'reap'], ['sow', 'water', 'reap']],
  [['--maxWorkers=1'], ['sow', 'water', 'reap'], ['sow', 'water', 'reap']],
  [
    ['--retry=1', '--maxWorkers=3'],
    ['sow', 'water', 'reap'],
    ['sow', 'water', 'reap'],
  ],
  [['2-water'], ['sow', 'water'], ['water']],
  [
    ['1-sow', '10-reap'],
    ['sow', 'water', 'reap'],
    ['sow', 'reap'],
  ],
  [
    ['-t', 'water|sow'],
    ['sow', 'water'],
    ['sow', 'water'],
  ],
  [['2-water.md:1'], ['sow', 'water'], ['water']],
])('with %j the chapters run once, as far as is needed', async ([args, ran, passed]) => {
  const project = projectOf()
  const { results } = await project.pass(args)
  expect(project.ran).toEqual(ran)
  expect(results.flatMap(({ title, status }) => (status === 'passed' ? title : [])).sort()).toEqual(passed.toSorted())
  expect(project.leftovers).toEqual([])
})

test('each shard runs what its own chapters need', async () => {
  const project = projectOf()
  const reported = []
  for (const shard of [1, 2, 3]) {
    const [{ title }, ...others] = (await project.pass([`--shard=${shard}/3`])).results
    expect([project.ran.at(-1), others]).toEqual([title, []])
    reported.push(title)
  }
  expect([reported.sort(), project.ran.length]).toEqual([['reap', 'sow', 'water'], 6])
})

test.for([
  ['sandbox', 'sandbox: true'],
  ['docker', `image: '${IMAGE}'`],
])('chapters share one %s', async ([machine, entry], context) => {
  await need(machine, context)
  const pages = Object.entries(PAGES).map(([name, page]) => [name, page.replace(/.*ran\.log.*\n/, '')])
  expect(statesOf(await projectOf(Object.fromEntries(pages), entry).pass())).toEqual({
    sow: 'passed',
    water: 'passed',
    reap: 'passed',
  })
})

describe('a failure in an earlier chapter', () => {
  const broken = { '1-sow.md': text(fence('console name=sow', '$ false')) }

  test('is reported once, by its own test', async () => {
    expect(statesOf(await projectOf(broken).fail())).toEqual({ sow: 'failed', water: 'skipped', reap: 'skipped' })
  })

  test.for([['10-reap'], ['-t', 'reap']])('fails a later chapter that is selected alone, by %s', async (args) => {
    const result = await projectOf(broken).fail(args)
    expect(statesOf(result).reap).toBe('failed')
    expect(result.output).toMatch(/needs step "sow", which failed\.\n1-sow\.md:2:1/)
  })

  test('fails the run though that chapter has passed from the cache', async () => {
    const project = projectOf(
      { '1-sow.md': PAGES['1-sow.md'].replace('$ mkdir', '$ test ! -e "$PROJECT_DIR/frost"\n$ mkdir') },
      '',
      "cache: 'always'",
    )
    await project.pass()
    project.write({ frost: '' })
    project.edit('10-reap.md', 'cat ../plot/row', 'cat row')
    expect((await project.fail()).output).toMatch(/1-sow\.md:3:1: the statement failed/)
  })

  test('is a gap for -u in a later one', async () => {
    const project = projectOf({
      '1-sow.md': text(fence('console skip', '$ SEED=kale')),
      '2-water.md': text(fence('console', '$ printf "$SEED"', 'kale')),
    })
    await project.fail(['2-water', '-u'])
    expect(project.read('2-water.md')).toContain('kale')
  })

  test('that cannot be read stops the later ones, and not the earlier', async () => {
    const result = await projectOf({ '2-water.md': '<!-- guide: rn ls -->\n' }).fail()
    expect(statesOf(result)).toEqual({ sow: 'passed' })
    expect(result.output).toMatch(/FAIL.*10-reap\.md/)
  })
})

test('-u writes only the selected chapters, and keeps the snapshots of each apart', async () => {
  const own = (word) => text(fence('console name=say', `$ echo ${word} "$SEED"`))
  const project = projectOf({ '3-a.md': own('a'), '4-b.md': own('b') }, "unshown: 'snapshot'")
  await project.pass()
  project.edit('1-sow.md', 'kale', 'leek')
  await project.pass(['10-reap', '4-b', '-u'])
  expect([project.read('2-water.md'), project.read('10-reap.md')]).toEqual([
    PAGES['2-water.md'],
    PAGES['10-reap.md'].replace('kale', 'leek'),
  ])
  expect([project.read('snapshots/3-a.md.snap'), project.read('snapshots/4-b.md.snap')]).toEqual([
    expect.stringContaining('a kale'),
    expect.stringContaining('b leek'),
  ])
})

test('the cache holds for a chapter until it, or one before it, changes', async () => {
  const project = projectOf({}, '', "cache: 'always'")
  await project.pass()
  await project.pass()
  expect(project.ran).toEqual(['sow', 'water', 'reap'])
  project.edit('2-water.md', 'tee row', 'tee other')
  const { results } = await project.fail()
  expect(
    Object.fromEntries(results.map(({ title, meta }) => [title, meta.cached ?? meta.cause ?? meta.checked])),
  ).toEqual({ sow: true, water: 'output', reap: 'file' })
})

test('the tabs of one chapter are scenarios of all, each with one run and one teardown', async () => {
  const tab = (label) => [
    `=== "${label}"`,
    '',
    ...fence('console', `$ TOOL=${label}`).map((line) => line && `    ${line}`),
  ]
  const last = text(fence('console name=use', `$ ${COUNT('$TOOL')}`))
  const project = projectOf(
    { '3-choose.md': text(tab('hoe'), tab('rake')), '10-reap.md': last },
    `teardown: '${COUNT('end')}'`,
  )
  const { tests } = await project.pass(['--maxWorkers=3'])
  expect(project.ran).toEqual(['sow', 'water', 'hoe', 'end', 'sow', 'water', 'rake', 'end'])
  expect(Object.keys(tests)).toContain('1-sow.md > rake > sow')
})

test('in watch mode a save runs that chapter and the later ones, and resumes', async () => {
  const project = projectOf(
    { 'part.txt': `$ ${COUNT('part')}\n`, '3-part.md': text(fence('console', '{{#include part.txt}}')) },
    'includes: true',
  )
  const vitest = project.start('vitest', ['--watch'])
  await vitest.next(WAITING)
  project.write({ '10-reap.md': PAGES['10-reap.md'] + text(fence('console', `$ ${COUNT('eat')}`)) })
  expect(await vitest.next(WAITING)).toMatch(/4 steps, up to "reap", were not run again[^]*2 passed/)
  expect(project.ran).toEqual(['sow', 'water', 'part', 'reap', 'eat'])

  project.write({ 'part.txt': '$ echo leek >row\n' })
  expect(await vitest.next(WAITING)).toMatch(/Test Files +1 failed \| 1 passed \(2\)/)
  project.write({ '4-mend.md': text(fence('console', '$ echo kale >row')) })
  await eventually(() => expect(vitest.output).toMatch(/Test Files +5 passed/))
})

test('a rule that matches nothing is reported at its place, and fails under strict', async () => {
  const blocks = "blocks: [{ when: { command: /SEED=/ }, timeout: '9s' }, { when: { within: 'Homework' }, skip: true }]"
  const { output } = await projectOf({}, blocks).pass(['10-reap'])
  expect(output).toMatch(/vitest\.config\.js:2:\d+: the rule blocks\[1\] \{ within: 'Homework' \} matches no block/)
  expect(output).not.toContain('the rule blocks[0]')
  const strict = projectOf({}, `${blocks}, strict: true`)
  await strict.fail()
  expect(await strict.cli(['check'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('1-sow.md:1: commands, by blocks[0] { command: /SEED=/ }'),
  })
})
