import { expect, test } from 'vitest'
import { guides } from '../../src/index.js'
import { resolveProject } from '../../src/model/project.js'
import { discover } from '../../src/read/discover.js'
import { Folder } from '../support/folder'
import { fence, gist, Page } from '../support/page-reading'

const rolesOf = async (lines, style) =>
  (await new Page(lines, style).load()).blocks.map(({ role, target }) => target ?? role)

test.for([
  ['console', ['prompt in console']],
  ['prompts', ['prompt in console', 'prompt in bash', 'prompt in none', 'indented']],
  ['shell', ['prompt in console', 'prompt in bash', 'prompt in none', 'indented', 'script in sh', 'script in console']],
  [
    ['', 'SH'],
    ['prompt in console', 'prompt in bash', 'prompt in none', 'indented', 'script in sh', 'script in none'],
  ],
])('run: %j chooses the blocks', async ([run, commands]) => {
  const lines = [
    fence('console', '$ prompt in console'),
    fence('bash', '# A comment.', '$ prompt in bash'),
    fence('', '$ prompt in none'),
    ['    $ indented', ''],
    fence('sh', '# A comment.', 'script in sh'),
    fence('console', 'script in console'),
    fence('', 'script in none'),
    fence('latex', '% a comment'),
  ]
  expect(gist((await new Page(lines, { run }).load()).steps).flat()).toEqual(commands)
})

test('options come from the fence, a comment before it, and the entry', async () => {
  const lines = [
    fence('js file=src/a.js', 'text'),
    '<!-- guide: next run exit=1,2 retry=1s -->',
    fence('text name="the build" unordered compare=uuids title="x"', 'make'),
  ]
  const [upload, step] = (await new Page(lines, { compare: 'durations', timeout: '30s' }).load()).steps
  expect(upload).toMatchObject({ kind: 'upload', target: 'src/a.js', source: 'text' })
  expect(step).toMatchObject({ name: 'the build', requiredExitCode: 1, otherExitCodes: [2] })
  const comparators = [{ name: 'durations' }, { name: 'uuids' }]
  expect(step.statements).toMatchObject([
    { command: 'make', timeout: 30_000, retry: 1000, unstableLineOrder: true, comparators },
  ])
})

test('a block is output only straight after commands, and never if it starts with a prompt', async () => {
  const style = { run: 'shell', output: /prints/ }
  const lines = [
    fence('sh', 'a'),
    'prints',
    fence('sh', '$ b'),
    fence('output', 'x'),
    fence('sh', 'c'),
    fence('json', '1'),
    'prints',
    fence('', 'y'),
  ]
  const used = async (...page) =>
    (await new Page(...page).load()).blocks.filter(({ skipped }) => !skipped).map(({ role }) => role)
  expect(await used(lines, style)).toEqual(['commands', 'commands', 'output', 'commands'])
  expect(await used([fence('console', '$ a'), fence('output', 'x')])).toEqual(['commands'])
})

test.for([
  ['Docusaurus, Starlight and MkDocs', fence('js title="src/a.js" showLineNumbers', 'x')],
  ['attributes in MkDocs', fence('{ .js title="src/a.js" }', 'x')],
  ['VitePress', fence('js{1} [src/a.js]', 'x')],
  ['Nextra', fence('js filename="src/a.js"', 'x')],
  ["Starlight's comment", fence('js', '// src/a.js', 'x')],
  ['MyST', fence('{code-block} js', ':caption: `src/a.js`', '', 'x')],
  ['MyST with YAML', fence('{code} js', '---', 'filename: src/a.js', '---', 'x')],
])('a title as in %s makes a file', async ([, lines]) => {
  expect((await new Page(lines, { files: true }).load()).steps).toMatchObject([{ target: 'src/a.js', source: 'x' }])
  expect((await new Page(lines, {}).load()).steps).toEqual([])
})

test('no file is made of a title that is no name, an import, or a path that leaves the folder', async () => {
  const lines = [
    'title="Example one"',
    'title=Terminal',
    'file=./a.js#L3-L6',
    'title=/etc/a.conf',
    'title=a/../../b.js',
  ]
  const { steps, leftOut } = await new Page(
    lines.map((words) => fence(`js ${words}`, 'x')),
    { files: true },
  ).load()
  expect([steps, leftOut.map(({ reason }) => reason.split(' ')[0])]).toEqual([[], ['/etc/a.conf', 'a/../../b.js']])
})

test('the text before a block can name its file', async () => {
  const lines = ['Save `a.sh`:', fence('sh', 'x'), fence('sh', 'a'), 'That prints nothing. Save b.txt:', fence('', 'y')]
  expect(await rolesOf(lines, { run: 'shell', files: /Save (\S+):/, output: /prints/ })).toEqual([
    'a.sh',
    'commands',
    'b.txt',
  ])
})

test('the first entry that matches a file has it', async () => {
  const { root } = new Folder({ 'a.md': '', 'b.md': '', 'c.md': '', 'd.md': '' })
  const markdown = [
    'a.md',
    { include: '*.md', exclude: 'c.md', timeout: '1s' },
    { include: ['*.md'], timeout: '2s' },
    '!d.md',
  ]
  const sources = await discover(resolveProject(root, { markdown }))
  expect(sources.map(({ name, style }) => `${name} ${style.timeout}`)).toEqual(['a.md 2m', 'b.md 1s', 'c.md 2s'])
})

test.for([
  [{ include: 'a.md', outptu: /x/ }, 'unknown option "markdown[1].outptu". Did you mean "output"?'],
  [{ include: 'a.md', run: 'prompt' }, '"markdown[1].run" cannot be "prompt". Did you mean "prompts"?'],
  [{ include: 'a.md', skip: ['sudo'] }, '"markdown[1].skip[0]" must be a pattern'],
  [{ include: 'a.md', files: /no group/ }, 'whose first group'],
  [{ include: 'a.md', timeout: 30 }, '"markdown[1].timeout" must be a duration'],
  [{ include: 'a.md', compare: 'duration' }, 'Did you mean "durations"?'],
  [{ include: 'a.md', secrets: ['A=b'] }, 'without its value'],
  [{ run: 'shell' }, '"markdown[1]" has no "include"'],
  [3, '"markdown[1]" must be a glob'],
])('the entry %o is refused', ([entry, message]) => {
  expect(() => guides({ markdown: ['b.md', entry] })).toThrow(message)
})
