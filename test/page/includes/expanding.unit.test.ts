import fs from 'node:fs'
import { expect, test } from 'vitest'
import { spanOf } from '../../../src/page/markups/spans.js'
import { withStepsInPlace } from '../../../src/preview/own-page.js'
import { Folder } from '../../support/folder'
import { Page } from '../../support/page-reading'
import { fence, FIVE, indent, Site, text } from './site'

const PART = text('Run:', '', fence('console', '$ echo a', 'a'), '<!-- guide: run true -->')

test('a block and a comment keep their true place, and that of the outermost directive', async () => {
  const site = new Site({ 'docs/a.md': text('', '--8<-- "b.md"'), 'b.md': PART })
  const { found, included } = await site.find(['> Before.', '> {{#include a.md}}', '', fence('sh', 'x')])
  expect(found.map(({ at, includedAt }) => [site.placeOf(at), includedAt && site.placeOf(includedAt)])).toEqual([
    ['b.md:3:1', 'docs/page.md:2:3'],
    ['b.md:8:1', 'docs/page.md:2:3'],
    ['docs/page.md:4:1', undefined],
  ])
  expect(found[0]).toMatchObject({
    span: { line: 4, fence: [3, 6], prefix: '' },
    textBefore: expect.stringMatching(/Before[^]*Run:/),
  })
  expect(included).toEqual({ [site.path('docs/a.md')]: site.read('docs/a.md'), [site.path('b.md')]: PART })
})

test('each line of a block knows its file, and only one stretch of one file can be written', async () => {
  const site = new Site({ 'docs/five': FIVE, 'docs/empty': '' })
  const lines = fence('', '$ a', '{{#include five:2:3}}', '$ b', '{{#include empty}}', '$ c', 'v{{#include five:1}}')
  const [block] = (await site.find(['- item', '', indent('  ', lines)])).blocks
  const at = (index, count) => {
    const span = spanOf(block, index, count)
    return span.whyUnwritable ? 'unwritable' : `${site.placeOf(span)} "${span.prefix}"`
  }
  expect([at(0, 1), at(1, 2), at(4, 0)]).toEqual(['docs/page.md:4 "  "', 'docs/five:2 ""', 'docs/empty:1 ""'])
  expect([at(0, 2), at(6, 1)]).toEqual(['unwritable', 'unwritable'])
})

test('the sets of tabs in a file that is included twice are told apart', async () => {
  const site = new Site({ 'docs/a.md': text('=== "A"', '', indent('    ', fence('sh', 'a')), 'Text.', '') })
  const { blocks } = await site.find(['{{#include a.md}}', '{{#include a.md}}'])
  expect(new Set(blocks.map(({ tabs }) => tabs[0].group)).size).toBe(2)
})

test.each([
  [['<!-- {{#include a.md}} -->']],
  [['Text <!--', '--8<-- "docs/a.md"', '-->']],
  [['<!--', '<!--@include: a.md-->', '<!--@include: a.md-->', '', '<<< ./a.md', '{{#include gone.md}}', '-->']],
  [['Write `{{#include a.md}}` or ``<!--@include: gone.md-->``.']],
  [['---', 'title: x', 'body: {{#include a.md}}', '---']],
  [['{% comment %}', '{{#include b.md}}', '{{#include gone.md}}', '{% endcomment %}']],
])('an include that readers do not see brings in nothing: %j', async (lines) => {
  for (const includes of [true, false]) {
    const site = new Site({ 'docs/a.md': PART, 'docs/b.md': text(fence('sh', 'a')) })
    const { found } = await site.find(lines, { includes })
    expect(found.filter(({ kind, text }) => kind === 'block' || text.startsWith('guide:'))).toEqual([])
  }
})

test('a circle fails where it closes, and repeats no block', async () => {
  const site = new Site({ 'docs/a.md': text('', ' {{#include page.md}}') })
  const { blocks, faults } = await site.find([fence('sh', 'x'), '{{#include a.md}}'])
  expect(faults).toEqual([
    'docs/a.md:2:2: the includes go in a circle: docs/page.md → docs/a.md → docs/page.md. Remove one of them.',
  ])
  expect(blocks).toMatchObject([
    { lines: ['x'] },
    { lines: [], unexpanded: { isProse: true }, includedAt: { line: 5 } },
  ])
})

test('a missing file fails, and is an input in each place where it was sought', async () => {
  const site = new Site()
  const { faults, included } = await site.find(fence('', '--8<-- "a.txt"'))
  expect(faults).toEqual([
    'docs/page.md:2:1: the included file does not exist: there is no a.txt or docs/a.txt. Correct the path, or make the file.',
  ])
  expect(included).toEqual({ [site.path('a.txt')]: '', [site.path('docs/a.txt')]: '' })
})

test('nothing outside the project is read, by a path, a link or a URL', async () => {
  const [site, other] = [new Site({ 'docs/own': 'own' }), new Folder({ a: 'private' })]
  fs.symlinkSync(other.root, site.path('docs/link'))
  fs.symlinkSync('own', site.path('docs/near'))
  for (const path of ['../../gone', other.path('a'), 'link/a']) {
    const { faults, included } = await site.find(fence('', `{{#include ${path}}}`))
    expect([faults, included]).toEqual([[expect.stringContaining(`2:1: ${path} leads outside the project`)], {}])
  }
  expect(await site.shown('--8<-- "https://example.invalid/a.md"')).toContain('is a URL, and is never fetched')
  expect(await site.shown(fence('', '{{#include near}}'))).toBe('own')
})

test('depth, number and size have limits', async () => {
  const chain = (count, times) =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [`docs/${n}`, `{{#include ${n + 1}}}\n`.repeat(times)]))
  const page = fence('', '{{#include 0}}')
  expect(await new Site(chain(30, 1)).shown(page)).toContain('nested more than 16 deep')
  expect(await new Site({ ...chain(9, 10), 'docs/9': '' }).shown(page)).toMatch(/^[^\n]*limit of 2000 includes[^\n]*$/)
  expect(await new Site({ ...chain(1, 5), 'docs/1': 'x'.repeat(2 ** 20) }).shown(page)).toContain('limit of 4 MiB')
})

test('where includes are not asked for, each that keeps something from being tested is marked', async () => {
  const site = new Site({
    'docs/a.md': PART,
    'docs/b.md': '{{#include a.md}}',
    'docs/words.md': '*[A]: An a',
    'docs/out': 'a',
  })
  const lines = [
    fence('console', '$ a', '{{#include out}}'),
    '<<< ./a.sh [Title]',
    fence('js file=./a.js#L1'),
    fence('js file=./a.js#L1', 'filled in'),
    fence('js file=./a.js'),
    fence('', '\\{{#include out}}'),
    ['{{#include b.md}}', '', '--8<-- "docs/words.md"', '', fence('{include} gone.md')],
  ]
  const { blocks, faults } = await site.find(lines, { includes: null })
  expect(faults).toEqual([])
  expect(blocks).toMatchObject([
    { lines: ['$ a', '{{#include out}}'], unexpanded: { directive: '{{#include out}}', isProse: false } },
    { lines: [], language: 'sh', title: 'Title', at: { line: 6 }, unexpanded: { isProse: false } },
    { lines: [], language: 'js', words: '', unexpanded: { isProse: false } },
    { lines: ['filled in'], words: 'file=./a.js#L1', span: { line: 11, fence: [10, 12] }, unexpanded: undefined },
    { lines: [], words: 'file=./a.js', unexpanded: undefined },
    { lines: ['\\{{#include out}}'], unexpanded: undefined },
    { lines: [], unexpanded: { directive: '{{#include b.md}}', isProse: true } },
    { lines: [], unexpanded: { directive: '```{include} gone.md', isProse: true } },
  ])
})

test('the preview has the expanded page, with each step of an include in its place', async () => {
  const page = new Page(['First.', '', '{{#include two.md}}', '', 'Last.'], { includes: true })
  const part = text('Run:', '', fence('console', '$ echo a', 'a', '$ echo b', 'b'))
  page.write({ 'two.md': '{{#include part.md}}\n{{#include part.md}}', 'part.md': part })
  const [guide] = (await page.load()).guides
  const shownAt = { file: page.path('README.md'), line: 3, column: 1 }
  const steps = guide.steps.flatMap((step) => step.statements.map((each) => ({ ...step, shownAt, statements: [each] })))
  const { guide: shown, asWritten } = await withStepsInPlace({ ...guide, steps })
  const prose = shown.prose.parts.map(({ text, index }) => text ?? `[${index}]`).join('')
  expect(prose.replace(/\s+/g, ' ')).toBe('First. Run: [0] [1] Run: [2] [3] Last. ')
  expect([...asWritten.values()]).toEqual(['$ echo a\na', '$ echo b\nb', '$ echo a\na', '$ echo b\nb'])
})
