// What -u writes into included files, and what it leaves alone.
import fs from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FileJudge } from '../../../dist/judge/file-judge.js'
import { Runner } from '../../../dist/judge/runner.js'
import { resolveProject } from '../../../dist/model/project.js'
import { discover } from '../../../dist/read/discover.js'
import { Folder } from '../../support/folder'
import { fence, indent, Page, text } from '../../support/pages'

const STYLE = { includes: true, output: /prints/, files: true, afterFailure: 'continue', unshown: 'empty' }

function pageWith(files, ...lines) {
  const page = new Page(lines, STYLE)
  page.write(files)
  return page
}

const session = (...lines) => fence('console', ...lines)
const anchored = (name, ...lines) => [`# ANCHOR: ${name}`, lines, `# ANCHOR_END: ${name}`]

test('a mismatch points into the included file, and -u names that file', async () => {
  const page = pageWith({ 'run.txt': text('$ echo new', 'old') }, 'Text.', '', session('{{#include run.txt}}'))
  expect((await page.judge()).failure).toContain('run.txt:2:1: the output is not')
  expect((await page.update()).changes).toMatchObject([{ file: page.path('run.txt'), line: 1, removed: ['old'] }])
})

test.each([
  ['', 'a\nb\n'],
  ['\n', 'a\nb\n\n'],
  ['old', 'a\nb'],
  ['\ufeffold\r\n', '\ufeffa\r\nb\r\n'],
])('a file of nothing but output keeps its form: %j', async (before, after) => {
  const page = pageWith({ out: before }, session("$ printf 'a\\nb\\n'"), 'It prints:', fence('', '{{#include out}}'))
  expect((await page.update()).failure).toBe('')
  expect(page.read('out')).toBe(after)
})

test('UTF-16 stays UTF-16, and a link stays a link', async () => {
  const page = pageWith({ out: Buffer.from('\ufeffold\n', 'utf16le') }, session('$ echo new', '{{#include link}}'))
  fs.symlinkSync('out', page.path('link'))
  expect((await page.update()).failure).toBe('')
  expect([page.read('out', 'utf16le'), fs.readlinkSync(page.path('link'))]).toEqual(['\ufeffnew\n', 'out'])
})

test('a range takes new output of the same length', async () => {
  const page = pageWith({ a: text('x', '$ echo new', 'old', 'y') }, session('{{#include a:2:3}}'))
  expect((await page.update()).failure).toBe('')
  expect(page.read('a')).toBe(text('x', '$ echo new', 'new', 'y'))
})

test.each([
  ['its range would be too short', ['$ seq 2', '1', 'x'], session('{{#include a:1:2}}'), 'README.md:2:1 takes lines'],
  ['its range would be too long', ['$ seq 1', '1', '2'], fence('console file=./a#L1-L3'), 'by their numbers'],
  ['its range ends at the command', ['$ seq 2', 'x'], session('{{#include a:1}}'), 'by their numbers'],
  [
    'a range lies below',
    [anchored('x', '$ seq 2', '1'), 'y'],
    [session('{{#include a:x}}'), fence('', '{{#include a:5}}')],
    'README.md:6:1 takes lines',
  ],
  ['the output lies in two files', ['2'], session('$ seq 3', '1', '{{#include a}}'), 'not one stretch of one file'],
  ['a line is only partly included', ['1'], session('$ echo v2', 'v{{#include a}}'), 'not one stretch of one file'],
  ['it would end the anchor', anchored('x', '$ echo ANCHOR_END:" x"', 'old'), session('{{#include a:x}}'), 'its mark'],
  ['it would be an include', ['$ echo "{{#"include b}}', 'old'], session('{{#include a}}'), 'an include'],
  ['it would end the fence', ["$ echo '```'", 'old'], session('{{#include a}}'), 'end a block'],
  [
    'two includes want different text',
    ['$ echo $((++n))', '1'],
    [session('{{#include a}}'), session('{{#include a}}')],
    'included in several places',
  ],
  [
    'the page also saves it',
    ['old'],
    [fence('text title="b.txt"', '{{#include a}}'), session('$ echo new', '{{#include a}}')],
    'also saves these lines',
  ],
])('nothing is written where %s', async (_, lines, source, message) => {
  const page = pageWith({ a: text(lines) }, source)
  expect((await page.update([1])).failure).toContain(message)
  expect([page.read('a'), page.text]).toEqual([text(lines), text(source)])
})

test('a file that is read-only, or was saved during the run, stays as it is, and others are written', async () => {
  const files = { a: 'old\n', b: 'old\n', c: 'old\n' }
  const blocks = Object.keys(files).map((name) => session('$ echo new', `{{#include ${name}}}`))
  const page = pageWith(files, blocks, session('$ echo saved >>"$PROJECT_DIR/b"'))
  fs.chmodSync(page.path('a'), 0o444)
  const { failure } = await page.update()
  expect(failure).toContain('a:1:1: this file is read-only')
  expect(failure).toContain('b:1:1: this file was saved during the run')
  expect(['a', 'b', 'c'].map((name) => page.read(name))).toEqual(['old\n', 'old\nsaved\n', 'new\n'])
})

test('a file that is included twice is written once', async () => {
  const page = pageWith({ 'a.md': text(session('$ seq 2', 'old')) }, '{{#include a.md}}', '<!--@include: ./a.md-->')
  expect(await page.update()).toMatchObject({ failure: '', changes: [{ added: 2 }] })
  expect(page.read('a.md')).toBe(text(session('$ seq 2', '1', '2')))
})

/** Runs all the pages under `-u` before any is written. */
async function updateTogether(folder) {
  const project = resolveProject(folder.root, { markdown: { include: '*.md', ...STYLE } })
  const runner = new Runner({ project, update: 'all' })
  const sources = await discover(project)
  const files = await Promise.all(sources.map((source) => FileJudge.open(source.prose[0].file, source, runner)))
  for (const file of files) await file.judges[0].judgeAll()
  for (const file of files) await file.finish()
}

test('pages that share a file, or include each other, each write their part of it', async () => {
  const parts = (one, both, two) =>
    text(anchored('one', '$ seq 3', one), anchored('both', '$ seq 2', both), anchored('two', '$ echo x', two))
  const folder = new Folder({
    parts: parts('old', 'old', 'old'),
    'a.md': text(session('{{#include parts:one}}', '{{#include parts:both}}'), '{{#include c.md}}'),
    'b.md': text(session('{{#include parts:both}}', '{{#include parts:two}}')),
    'c.md': text(session('$ seq 2', 'old')),
  })
  await updateTogether(folder)
  expect(folder.read('parts')).toBe(parts(['1', '2', '3'], ['1', '2'], 'x'))
  expect(folder.read('c.md')).toBe(text(session('$ seq 2', '1', '2')))
})

test('a page does not write over what another has just written', async () => {
  const page = (word) => text(session(`$ echo ${word}`, '{{#include out}}'))
  const folder = new Folder({ out: 'old\n', 'a.md': page('a'), 'b.md': page('b') })
  await expect(updateTogether(folder)).rejects.toThrow('included in several places')
  expect(folder.read('out')).toBe('a\n')
})

/** Each gives the page's lines, and those of the file `name`, for a command and its output. */
const WAYS = [
  (name, command, output) => [session(command, output), ['unused']],
  (name, command, output) => [session(`{{#include ${name}}}`), [command, output]],
  (name, command, output) => [session(command, `--8<-- "${name}"`), output],
  (name, command, output) => [[session(command), 'It prints:', fence('', `{!> ./${name}!}`)], output],
  (name, command, output) => [session(`{{#include ${name}:x}}`), ['a', anchored('x', command, output), 'b']],
  (name, command, output) => [session(`--8<-- "${name}:2"`), ['a', command, output]],
  (name, command, output) => [
    `{{#include ${name}}}`,
    ['Text.', '', '1. item', '', indent('   ', session(command, output))],
  ],
  (name, command, output) => [fence(`{include} ${name}`), ['Text.', '', session(command, output)]],
  (name, command, output) => [fence(`console file=./${name}`), [command, output]],
  (name, command, output) => [
    `<<< @/${name}#x{console}`,
    ['a', indent('    ', '# region x', command, output, '# endregion'), 'b'],
  ],
  (name, command, output) => [
    fence(`{literalinclude} ${name}`, ':language: console', ':start-after: FROM', ':end-before: UNTIL'),
    ['FROM', command, output, 'UNTIL', 'b'],
  ],
]
const PLACES = [
  (lines) => lines,
  (lines) => ['- item', '', indent('  ', lines)],
  (lines) => ['!!! note', '', indent('    ', lines)],
]

test('-u changes nothing but output in any file, and the next run is green', async () => {
  const lines = fc.array(fc.constantFrom('alpha', 'beta 12', '  indented', 'ünï', '* item', 'a\tb'), { maxLength: 3 })
  const [way, place] = [fc.constantFrom(...WAYS), fc.constantFrom(...PLACES)]
  const blocks = fc.array(fc.record({ way, place, shown: lines, printed: lines }), { minLength: 1, maxLength: 5 })
  const property = fc.asyncProperty(blocks, fc.constantFrom('\n', '\r\n'), async (all, lineEnd) => {
    const filesWith = (pick) => {
      const parts = all.map((each, n) => each.way(`part${n}`, `$ cat "$PROJECT_DIR/printed${n}"`, each[pick]))
      const own = parts.map(([lines], n) => ['Text.', '', all[n].place([lines]), ''])
      const entries = [['README.md', own], ...parts.map(([, lines], n) => [`part${n}`, lines])]
      // An empty file has no line ends to follow.
      const endOf = (n) => (n && !all[n - 1].shown.length ? '\n' : lineEnd)
      const saved = (lines, n) => lines.flat(9).map((line) => line + endOf(n))
      return Object.fromEntries(entries.map(([name, lines], n) => [name, saved(lines, n).join('')]))
    }
    const page = new Page('', STYLE)
    page.write(filesWith('shown'))
    for (const [n, { printed }] of all.entries())
      page.write({ [`printed${n}`]: printed.map((line) => `${line}\n`).join('') })

    expect((await page.update()).failure).toBe('')
    const wanted = filesWith('printed')
    expect(Object.fromEntries(Object.keys(wanted).map((name) => [name, page.read(name)]))).toEqual(wanted)
    expect(new Set((await page.judge()).kinds)).toEqual(new Set(['pass']))
  })
  await fc.assert(property, { seed: 23, numRuns: 40 })
})
