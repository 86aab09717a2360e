import fs from 'node:fs'
import { expect, test } from 'vitest'
import { FORMATS } from '../../dist/model/options/options.js'
import { guide, steps } from '../support/folder'
import { Project } from '../support/project'

const ONE = steps({ a: 'echo one' })
const MINE = '# Mine\n\n```console\n$ echo mine\nmine\n```\n'
const EVERY_FORMAT = JSON.stringify({ render: FORMATS.map((format) => ({ format, out: `pages/${format}` })) })
const SITE = "{ render: { format: 'vitepress', out: 'docs', name: '[guide]' } }"
const WITH_PICTURE = { ...guide('g', ONE, '![a](a.svg)\n\n{{ step "a" }}\n'), 'guides/g/a.svg': 'first' }
const REFUSED = "may be a person's, so rendering does not replace it"

const pagesIn = (project) =>
  FORMATS.flatMap((format) => project.list(`pages/${format}`).map((name) => `pages/${format}/${name}`))
const loseStore = (project) => project.remove('node_modules/.cache')

test("a person's file with the name of a page is reported and stays, in every format, under -u and from the command", async () => {
  const project = new Project(guide('g', ONE), EVERY_FORMAT)
  await project.pass()
  const pages = pagesIn(project)
  project.write(Object.fromEntries(pages.map((page) => [page, MINE])))
  const { output } = await project.fail(['-u'])
  const command = await project.cli(['render'])
  expect(command.status).toBe(1)
  for (const page of pages.filter((each) => !each.endsWith('index.html')))
    for (const report of [output, command.output]) expect(report).toContain(`${page}:1:1: this file ${REFUSED}`)
  expect(pages.filter((page) => project.read(page) !== MINE)).toEqual([])
})

test("a person's index.html, and a file behind a link, stay", async () => {
  const project = new Project(
    { ...guide('g', ONE), 'site/index.html': MINE },
    "{ render: { format: 'html', out: 'site' } }",
  )
  expect((await project.fail()).output).toContain(`site/index.html:1:1: this file ${REFUSED}`)
  expect((await project.cli(['render'])).status).toBe(1)
  expect(project.read('site/index.html')).toBe(MINE)

  project.write({ 'README.md': MINE })
  fs.symlinkSync('../README.md', project.path('site/g_en.md'))
  expect((await project.cli(['render', '--out', 'site'])).output).toContain(`this link to ../README.md ${REFUSED}`)
  expect(project.read('README.md')).toBe(MINE)
})

test.for([
  ['its only command and its prose', ONE, '{{ step "a" }}', steps({ b: 'echo two' }), 'New {{ step "b" }}'],
  [
    'the prose around cut output',
    steps({ a: 'seq 9' }),
    'Old\n\n{{ step "a" | head 2 }}',
    steps({ a: 'seq 9' }),
    'New\n\n{{ step "a" | head 2 }}',
  ],
  [
    'its only upload',
    { Steps: { a: { Target: 'a', Source: 'x' } } },
    'Words\n\n{{ step "a" }}',
    { Steps: { a: { Target: 'a', Source: 'y' } } },
    'Words\n\n{{ step "a" }}',
  ],
])(
  'with no store, the pages of every format are replaced when a guide changes %s',
  async ([, script, prose, newScript, newProse]) => {
    const project = new Project(guide('g', script, prose), EVERY_FORMAT)
    await project.pass()
    const before = project.read('pages/markdown/g_en.md')
    loseStore(project)
    project.write(guide('g', newScript, newProse))
    await project.pass(['-u'])
    expect(project.read('pages/markdown/g_en.md')).not.toBe(before)
    await project.pass([], { CI: 'true' })
  },
)

test('a page that shows no step is known by its hash', async () => {
  const hidden = { Steps: { a: { Stmts: 'true', InformationOnly: true } } }
  const project = new Project(guide('g', hidden, 'Old words\n'), "{ render: { out: 'docs' } }")
  await project.pass()
  project.write(guide('g', hidden, 'New words\n'))
  await project.pass()
  expect(project.read('docs/g_en.md')).toBe('New words\n')
})

test("with no store, a copy is replaced and removed, and a person's picture beside it is reported and stays", async () => {
  const project = new Project({ ...WITH_PICTURE, 'docs/g.assets/mine.png': 'mine' }, SITE)
  expect((await project.pass()).output).toContain("docs/g.assets/mine.png:1:1: this picture may be a person's")
  loseStore(project)
  project.write({ 'guides/g/a.svg': 'second' })
  await project.pass()
  expect(project.read('docs/g.assets/a.svg')).toBe('second')
  loseStore(project)
  project.write(guide('g', ONE))
  await project.pass()
  expect(project.list('docs/g.assets')).toEqual(['mine.png'])
})

test("a copy does not replace a person's picture, on the second try either", async () => {
  const project = new Project({ ...WITH_PICTURE, 'docs/g.assets/a.svg': 'mine' }, SITE)
  for (let time = 0; time < 2; time++)
    expect((await project.fail()).output).toContain(`a.svg:1:1: this file ${REFUSED}`)
  expect(project.read('docs/g.assets/a.svg')).toBe('mine')
})

test("a person's picture among the copies stays when the prose stops naming it", async () => {
  const prose = '![a](../../docs/g.assets/a.svg) ![b](./g.assets/b.svg)\n\n{{ step "a" }}\n'
  const project = new Project(
    { ...guide('g', ONE, prose), 'docs/g.assets/a.svg': 'a', 'docs/g.assets/b.svg': 'b' },
    SITE,
  )
  await project.pass()
  project.write(guide('g', ONE))
  await project.pass()
  expect(project.list('docs/g.assets')).toEqual(['a.svg', 'b.svg'])
})

test('a deleted guide takes no page or picture along that a person has edited or added', async () => {
  const project = new Project({ ...WITH_PICTURE, ...guide('edited', ONE) }, SITE)
  await project.pass()
  project.edit('docs/edited.md', 'one\n', 'one\nMy words\n')
  project.write({ 'docs/g.assets/a.svg': 'retouched', 'docs/g.assets/mine.png': 'mine' })
  project.remove('guides')
  project.write(guide('other', ONE))
  const { output } = await project.pass(['-u'])
  expect(output).toContain("docs/edited.md may be a person's page")
  expect(output).toContain("docs/g.assets/mine.png may be a person's picture")
  expect(project.list('docs')).toEqual(['edited.md', 'g.assets', 'other.md'])
  expect(project.list('docs/g.assets')).toEqual(['a.svg', 'mine.png'])
})

test("gen replaces its own page in any mode with no store, and no person's page or log", async () => {
  const project = new Project(guide('g', ONE))
  const gen = (mode) => project.cli(['gen', '-dir', 'guides', '-out', 'site', '-mode', mode])
  for (const [index, mode] of ['jekyll', 'raw', 'github', 'jekyll'].entries()) {
    project.write(guide('g', steps({ a: `echo round${index}` })))
    expect((await gen(mode)).status).toBe(0)
    expect(project.read('site/g_en.md')).toContain(`round${index}`)
    loseStore(project)
  }
  for (const file of ['guides/g/en_log.txt', 'site/g_en.md']) {
    project.write({ [file]: MINE })
    expect((await gen('jekyll')).stderr).toContain(`${file}:1:1: this file ${REFUSED}`)
    expect(project.read(file)).toBe(MINE)
  }
})
