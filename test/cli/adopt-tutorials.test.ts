import { expect, test } from 'vitest'
import { findDocuments } from '../../dist/adopt/documents.js'
import { guessStyle } from '../../dist/adopt/guess/guess.js'
import { resolveProject } from '../../dist/model/project.js'
import { Folder } from '../support/folder'
import { fence, text } from '../support/pages'
import { Project } from '../support/project'
import { need } from '../support/tools'

const run = (...commands) =>
  fence(
    'console',
    commands.map((command) => `$ ${command}`),
  )
const inDocs = (pages) =>
  Object.fromEntries(Object.entries(pages).map(([name, lines]) => [`docs/${name}`, text(lines)]))
const guess = async (pages) =>
  guessStyle(await findDocuments(resolveProject(new Folder(inDocs(pages)).root, {}), []), () => false)

test.for([
  [
    'a numbered series',
    {
      '1-set.md': run('git config a b'),
      '2-make.md': run('echo a >a.txt'),
      '10-use.md': run('cat a.txt'),
      '11-other.md': run('ls'),
    },
    ['1-set', '2-make', '10-use'],
  ],
  [
    'a folder that only one page makes',
    { 'start.md': run('cargo new shop'), 'build.md': run('cd shop'), 'faq.md': run('ls') },
    ['start', 'build'],
  ],
  [
    'a page that refers back',
    { 'a.md': ['As in the previous part:', run('cat x.csv')], 'b.md': run('touch x.csv') },
    ['b', 'a'],
  ],
  [
    'a project that a tool fills',
    { '1.md': run('gen startproject site', 'cd site', 'python manage.py'), '2.md': run('python manage.py') },
    ['1', '2'],
  ],
  [
    'a diff of an earlier file',
    { '1.md': run('touch a.js'), '2.md': [fence('diff title="a.js"', '+a'), run('ls')] },
    ['1', '2'],
  ],
  ['an example file that pages share', { 'a.md': run('touch x.csv'), 'b.md': run('cat x.csv') }, undefined],
  [
    'pages that each start afresh',
    { '1.md': run('mkdir app', 'cd app'), '2.md': run('mkdir app', 'cd app') },
    undefined,
  ],
  ['a file that only a later page makes', { '1.md': run('cat x.csv'), '2.md': run('touch x.csv') }, undefined],
])('chapters, for %s', async ([, pages, chain]) => {
  expect((await guess(pages)).chapters).toEqual(chain ? [chain.map((name) => `docs/${name}.md`)] : [])
})

const whole = fence('js title="a.js"', 'const a = 1', 'log(a)')
test.for([
  ['a new version', ['Now it is:', fence('js title="a.js"', 'const a = 1', 'log(a + 1)')], true],
  ['a diff', [fence('diff title="a.js"', '-log(a)', '+log(2)')], true],
  ['dots', [fence('js title="a.js"', '// ...', 'log(2)')], undefined],
  ['lines to add', ['Add this at the end:', fence('js title="a.js"', 'log(2)')], undefined],
  ['a key by itself', [fence('json title="package.json"', '"type": "module"')], undefined],
])('files, where a page goes on with %s', async ([, lines, files]) => {
  expect((await guess({ 'a.md': [whole, lines, run('node a.js')] })).style.files).toBe(files)
})

test('only the page with fragments goes without files', async () => {
  const { style } = await guess({
    'a.md': [whole, run('node a.js')],
    'b.md': [fence('js title="b.js"', '// ...', 'b()'), run('node b.js')],
  })
  expect(style).toMatchObject({ files: true, blocks: [{ when: { page: ['docs/b.md'] }, file: false }] })
})

test('includes are proposed only where one leads to a file, and what is included is no page', async () => {
  const pages = { 'a.md': ['{{#include part.md}}', '', run('ls')] }
  expect((await guess(pages)).style.includes).toBeUndefined()
  expect((await guess({ ...pages, 'part.md': run('pwd') })).style).toMatchObject({
    includes: true,
    exclude: ['docs/part.md'],
  })
})

test('a tutorial passes with the config that adopt --run writes', async (context) => {
  await need('sandbox', context)
  const project = new Project(
    inDocs({
      '1-start.md': [run('mkdir shop', 'cd shop', 'nano list.txt'), fence('text', '{{#include list.txt}}')],
      '2-read.md': fence('console', '$ cd ~/shop', '$ echo "$(cat list.txt) in ${RANDOM}ms"', 'kale in 5ms'),
      'list.txt': 'kale',
    }),
  )
  project.remove('vitest.config.js')
  const { output } = await project.cli(['adopt', '--run'])
  expect(output).toMatch(/^All +2 +2 +0 +0 +0 +0$/m)
  expect(project.read('vitest.config.mjs')).toMatch(
    /files: \['editors'\][^]*compare: \['durations'\][^]*chapters: \['docs\/1-start\.md', 'docs\/2-read\.md'\]/,
  )
  expect(Object.values((await project.pass()).tests)).toEqual(['passed', 'passed', 'passed'])
})

test('the config that adopt writes checks what each style shows, and -u writes only over that', async () => {
  const page = (wrong) =>
    text(
      fence('', 'ann:~$ mkdir shop; cd shop', 'ann:~/shop$ echo a', 'a', 'ann:~/shop$ echo b', wrong ?? 'b'),
      fence('sh', ' $ curl -O https://a.example/x.csv', ' $ echo c', wrong ?? 'c'),
      fence('sh', `expr 2 + 2 # => ${wrong ?? 4}`),
      fence('sh', 'expr 2 + 3', '', wrong ?? '5'),
      fence('sh', 'expr 3 + 3'),
      fence('json', wrong ?? '6'),
      fence('sh', 'echo d'),
      fence('js', 'plugin()'),
      fence('sh', 'seq [OPTIONS] LAST'),
    )
  const project = new Project({ 'README.mkd': page('0') })
  project.remove('vitest.config.js')
  await project.cli(['adopt'])
  const { results } = await project.fail()
  expect(results.map(({ status }) => status).join(' ')).toBe(`${'failed '.repeat(5)}passed skipped`)
  await project.pass(['-u'])
  expect(project.read('README.mkd')).toBe(page())
})
