import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { need } from '../support/tools'
import { failedIn, projectOf02, succeed } from './fixture'

const WORKFLOW = '.github/workflows/guides.yml'

/** The pages that `adopt` was given, before it wrote their config. */
function unadoptedProject() {
  const project = projectOf02('adopted')
  project.remove('vitest.config.mjs')
  project.recorded = project.files()
  return project
}

/** Matches a block of `check --json` that has at least these fields. A reason may be put in any words. */
function blockLike(block) {
  const reasons = ['skipped', 'reason'].filter((field) => field in block).map((field) => [field, expect.any(String)])
  return expect.objectContaining({ ...block, ...Object.fromEntries(reasons) })
}

test('adopt takes a page, and writes a config that checks that page alone', async () => {
  const project = unadoptedProject()
  await succeed(project, ['adopt', 'README.md'])
  expect(project.files()).toMatchObject(project.recorded)

  project.edit('README.md', 'cherry\nplum', 'cherry\nfig')
  const { tests } = await project.fail()
  expect(failedIn(tests)).toEqual(['README.md > sort fruit.txt'])
  expect(Object.keys(tests).filter((name) => !name.startsWith('README.md'))).toEqual([])
})

test('adopt --run finds the pages, and writes a config with which they pass', async (context) => {
  await need('sandbox', context)
  const project = unadoptedProject()
  await succeed(project, ['adopt', '--run'])
  expect(project.files()).toMatchObject(project.recorded)

  const { tests } = await project.pass([], { CI: 'true' })
  const recorded = project.read('passed.txt').trimEnd().split('\n')
  expect(tests).toMatchObject(Object.fromEntries(recorded.map((name) => [name, 'passed'])))
})

test("adopt has its help, and leaves the user's config alone", async () => {
  const project = projectOf02('markdown')
  expect((await succeed(project, ['adopt', '--help'])).stdout).toMatch(/^Usage: .*adopt/)
  await succeed(project, ['adopt', 'docs/shell.md'])
  expect(project.files()).toEqual(project.recorded)
})

test('init --ci adds only a workflow with a schedule, and never overwrites it', async () => {
  const project = projectOf02('started')
  await succeed(project, ['init', '--ci'])
  expect(project.files()).toEqual({ ...project.recorded, [WORKFLOW]: expect.stringContaining('vitest') })
  expect(parse(project.read(WORKFLOW)).on).toHaveProperty('schedule')

  project.write({ [WORKFLOW]: 'mine' })
  await succeed(project, ['init', '--ci'])
  expect(project.read(WORKFLOW)).toBe('mine')
})

test('check --json still gives each block the fields that it had', async () => {
  const project = projectOf02('markdown')
  const { pages } = JSON.parse((await succeed(project, ['check', '--json'])).stdout)
  const recorded = JSON.parse(project.read('check.json')).pages
  const filesOf = (list) => list.map(({ file }) => file).sort()
  expect(filesOf(pages)).toEqual(filesOf(recorded))
  for (const { file, blocks } of recorded)
    expect(pages.find((page) => page.file === file).blocks, file).toEqual(expect.arrayContaining(blocks.map(blockLike)))
  expect(project.files()).toEqual(project.recorded)
})

test('check needs no secrets, takes a nested guide, and under strict fails on a block that would not run', async () => {
  const project = projectOf02('scripts')
  await succeed(project, ['check'])

  project.edit('site/vitepress/about.md', '```console', '```bash')
  await succeed(project, ['check', 'howto/deliver'])
  const { status, stdout } = await project.cli(['check', '--json'])
  expect(status).toBe(1)
  expect(JSON.parse(stdout).pages).toMatchObject([{ blocks: [{ line: 3, role: 'unread' }] }])
})

test("render writes the config's pages and pictures as they were", async () => {
  const project = projectOf02('scripts')
  project.remove('site')
  project.restore('site/vitepress/about.md')
  await succeed(project, ['render'])
  expect(project.files()).toEqual(project.recorded)
})

test.for([
  ['vitepress', ['--name', '[guide]/index']],
  ['docusaurus', []],
  ['mkdocs', ['--name', '[language]/[guide]']],
])('render --format %s %j writes the pages as they were', async ([format, flags]) => {
  const project = projectOf02('scripts')
  await succeed(project, ['render', '--format', format, '--out', 'other', ...flags])
  const rendered = project.files(`site/${format}`)
  delete rendered['about.md']
  expect(project.files('other')).toEqual(rendered)
})
