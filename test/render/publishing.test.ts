import fs from 'node:fs'
import { expect, test } from 'vitest'
import { checkOptions } from '../../dist/model/options/check.js'
import { resolveProject } from '../../dist/model/project.js'
import { pageName, targetOf } from '../../dist/model/options/page-names.js'
import { discover } from '../../dist/read/discover.js'
import { Folder, guide, steps } from '../support/folder'
import { Project } from '../support/project'

const ONE = steps({ a: 'echo one' })
const TWO = { Scenarios: { x: { Env: ['N=x'] }, y: { Env: ['N=y'] } }, ...steps({ a: 'echo $N' }) }
const SITE = "{ markdown: 'docs/**/*.md', render: { format: 'vitepress', out: 'docs', name: '[guide]/index' } }"
const MINE = '```console\n$ echo mine\nmine\n```\n'
const CI = { CI: 'true' }

test.for([
  ['vitepress', undefined, 'x', 'en.markdown', 'a/g_en.md'],
  ['docusaurus', '[language]/[guide]', 'x', 'en.mdx', 'en/a/g.mdx'],
  ['mkdocs', '[guide]/[scenario]', 'x', 'en.mdx', 'a/g/x.md'],
  ['mkdocs', '[guide]/[scenario]', null, 'en.md', 'a/g.md'],
  ['html', '[guide]/[scenario]/index', null, 'en.md', 'a/g/index.html'],
  ['markdown', '[scenario]-[guide].mdx', null, 'en.md', 'a/g.mdx'],
  ['json', './[guide].[scenario].[language]', null, 'en.md', 'a/g.en.json'],
])('in %s, the name %s with the scenario %s and %s gives %s', ([format, name, scenario, file, expected]) => {
  const named = { name: 'a/g', scenario, language: 'en', prose: { file } }
  expect(pageName(named, targetOf({ format, name, out: '/' }))).toBe(expected)
})

test.for([
  [{ name: '../[guide]' }, 'cannot lead out'],
  [{ name: '/[guide]' }, 'cannot lead out'],
  [{ name: '[guide]/' }, 'must name a file'],
  [{ name: '[guid]' }, 'Did you mean "[guide]"?'],
  [{ titles: 'yes' }, '"render.titles" must be true or false'],
])('the target %j is refused', ([target, message]) => {
  expect(() => checkOptions({ render: { out: 'docs', ...target } })).toThrow(message)
})

test('pictures are copied, kept current and removed with their guide, beside pages that people wrote', async () => {
  const prose = '![a](a.svg) ![b](sub/a.svg#dark) ![c](out.svg) `![d](a.svg)` ![e](/a.svg)\n\n{{ step "a" }}\n'
  const files = { ...guide('g', ONE, prose), 'guides/g/a.svg': 'first', 'guides/g/sub/a.svg': 'second' }
  const project = new Project({ ...files, 'docs/g/mine.md': MINE, 'docs/g/a.svg': 'mine' }, SITE)
  fs.symlinkSync(new Folder({ 'out.svg': 'outside' }).path('out.svg'), project.path('guides/g/out.svg'))
  const { tests } = await project.pass()
  expect(project.read('docs/g/index.md')).toContain(
    '![a](./index.assets/a.svg) ![b](./index.assets/2-a.svg#dark) ![c](out.svg) `![d](a.svg)` ![e](/a.svg)',
  )
  expect(project.list('docs/g/index.assets').map((name) => project.read(`docs/g/index.assets/${name}`))).toEqual([
    'second',
    'first',
  ])
  expect((await project.pass([], CI)).tests).toEqual(tests)

  project.write({ 'guides/g/a.svg': 'changed' })
  project.edit('guides/g/en.md', 'sub/a.svg', 'a.svg')
  const { output } = await project.fail([], CI)
  expect(output).toContain('the picture docs/g/index.assets/a.svg is stale or missing')
  expect(output).toContain('the picture docs/g/index.assets/2-a.svg is no longer used')
  expect(project.read('docs/g/index.assets/a.svg')).toBe('first')
  await project.pass()
  expect(project.list('docs/g/index.assets')).toEqual(['a.svg'])

  project.remove('guides/g')
  await project.pass(['-u'])
  expect(project.list('docs/g')).toEqual(['a.svg', 'mine.md'])
})

test('a page of several scenarios waits until each is green or recorded', async () => {
  const project = new Project(guide('g', TWO), SITE)
  await project.pass(['-t', ' x '])
  expect(project.has('docs')).toBe(false)
  await project.pass(['-t', ' y '])
  const page = project.read('docs/g/index.md')
  expect(page).toContain('```console [x]\n$ echo $N\nx\n```')

  project.edit('guides/g/guide.cue', 'N=y', 'N=z')
  project.write({ 'guides/g/en.md': 'New.\n\n{{ step "a" }}\n' })
  await project.fail()
  expect(project.read('docs/g/index.md')).toBe(page)
})

test('in a run, two guides with one page are a fault, even when only one of them runs', async () => {
  const project = new Project({ ...guide('a', ONE), ...guide('b', ONE) }, "{ render: { out: 'docs', name: 'page' } }")
  const { output } = await project.fail(['guides/a'])
  expect(output).toContain('the page docs/page.md would be that of two guides, "a" and "b". Add [guide]')
  expect(project.has('docs')).toBe(false)
})

test('the render command writes nothing if a name is at fault, and else links by that name', async () => {
  const linking = guide('a', ONE, '[g]({{ link "g" }})\n\n{{ step "a" }}\n')
  const project = new Project({ ...linking, ...guide('g', TWO), 'guides/a/fr.md': '{{ step "a" }}' })
  await project.pass()
  const render = (name, ...more) => project.cli(['render', '--out', 'docs', '--name', name, ...more])
  expect((await render('[language]/[guide]')).output).toContain('two scenarios, "x" and "y". Add [scenario]')
  expect((await render('[guide]-[scenario]')).output).toContain('two languages, "en" and "fr". Add [language]')
  expect((await render('../[guide]')).status).toBe(2)
  expect((await render('[guide]/[language]', '--out', 'guides')).output).toContain('would replace the prose')
  expect(project.has('docs')).toBe(false)

  await render('[language]/[guide]/index', '--format', 'mkdocs')
  expect(project.read('docs/en/a/index.md')).toContain('[g](../g/index.md)')
  await render('[language]/[guide]/[scenario]', '--format', 'html')
  expect(project.read('docs/en/a.html')).toContain('href="g/x.html"')
  expect(project.read('docs/en/g/x.html')).toContain('href="y.html"')
  expect(project.read('docs/index.html')).toContain('href="fr/a.html"')
})

test("a page in a format without a notice is no plain guide, though a person's page with a like name is", async () => {
  const pages = Object.fromEntries(['x', 'y', 'faq'].map((name) => [`docs/g/${name}.md`, MINE]))
  const folder = new Folder({ ...guide('g', TWO), ...pages })
  const options = { markdown: 'docs/**/*.md', render: { out: 'docs', name: '[guide]/[scenario]' } }
  const sources = await discover(resolveProject(folder.root, options))
  expect(sources.map(({ name }) => name)).toEqual(['g', 'docs/g/faq.md'])
})

test('a picture that the prose names is never removed as a stale copy', async () => {
  const prose = '![a](<../../docs/g/index.assets/a b.svg>)\n\n{{ step "a" }}\n'
  const project = new Project({ ...guide('g', ONE, prose), 'docs/g/index.assets/a b.svg': 'drawn' }, SITE)
  await project.pass()
  expect(project.list('docs/g/index.assets')).toEqual(['a b.svg', 'a-b.svg'])
})
