// What the words, the title and the neighbours of a block are taken to mean.
import { expect, test } from 'vitest'
import { testsOf } from '../../src/judge/tests.js'
import { wordsIn } from '../../src/page/meaning/fence-options.js'
import { fence, gist, Page } from '../support/page-reading'

const load = (lines, style?) => new Page(lines, style).load()

test.for([
  ['{name=a}', { name: 'a' }],
  ['{file="a b.js"}', { file: 'a b.js' }],
  ['{exit=1,2,name=a, skip}', { exit: '1,2', name: 'a', skip: '' }],
  ['{until=\\d{2}} name=a}', { until: '\\d{2}', name: 'a}' }],
  ['file=/a name=b/', { file: '/a', name: 'b/' }],
])('the options %s are read', ([text, words]) => {
  expect(Object.fromEntries(wordsIn(text))).toEqual(words)
})

test.for([
  ...[' "npm run a"', " 'npm run a'", '"npm run a"', ' /npm run a/', ' [npm run a]', ' "say \\" run a"', ' "file"'],
  ...[' ins=/npm run a/', ' mark={"then run it": 1}', ' "a title=b.txt"', ' "a [b.txt]"'],
])('marked text as in sh%s is no option', async (words) => {
  const { steps, faults } = await load(fence(`sh${words}`, 'a'), { files: true })
  expect([steps, faults]).toEqual([[], ''])
})

test.for([
  [['sh [Node.js]', 'sh [Deno]'], []],
  [['sh [Next.js]', 'sh [node.js]', 'sh [npm/yarn]', 'sh [.NET]'], []],
  [['js [Node.js]', 'js [Deno]'], []],
  [
    ['js [App.js]', 'js [main.js]'],
    ['App.js', 'main.js'],
  ],
  [
    ['sh [run.sh]', 'sh [.env]', 'js [a.js]', 'sh [Usage]'],
    ['run.sh', '.env', 'a.js'],
  ],
])('of the tabs %j, the files are %j', async ([infos, files]) => {
  const lines = ['::: code-group', infos.map((info) => fence(info, 'a')), ':::']
  const { blocks } = await load(lines, { run: 'shell', files: true })
  expect(blocks.flatMap(({ target }) => target ?? [])).toEqual(files)
})

test('commands with the title Node.js run', async () => {
  expect(gist((await load(fence('sh title="Node.js"', 'a'), { run: 'shell', files: true })).steps)).toEqual([['a']])
})

test.for([
  ['has no commands before it', [fence('output', 'x')], 1],
  ['follows another block', [fence('sh', 'a'), fence('yaml', 'b'), fence('output', 'x')], 9],
  ['follows other output', [fence('sh', 'a'), fence('output', 'b'), fence('output', 'x')], 9],
  ['follows a session that shows its own', [fence('sh', '$ a', 'b'), fence('output', 'x')], 6],
  ['the entry finds, after another block', [fence('sh', 'a'), fence('yaml', 'b'), 'prints', fence('', 'x')], 10],
  ['is in <pre>', [fence('sh', 'a'), 'prints', '', '<pre>x</pre>'], 7],
])('strict fails output that %s', async ([, lines, line]) => {
  const { faults, leftOut } = await load(lines, { run: 'shell', output: /prints/, strict: true })
  expect(faults).toContain(`README.md:${line}:1: this block was not checked`)
  expect(leftOut).toMatchObject([{ isOutput: true }])
})

test('output is not reported if it is skipped, or belongs to skipped commands or to another language', async () => {
  const lines = [
    [fence('output skip', 'x'), fence('sh skip', 'a'), fence('output', 'x')],
    [fence('sh', 'a'), '# In Python', fence('python', 'b'), 'prints', fence('', 'x')],
  ]
  expect((await load(lines, { run: 'shell', output: /prints/, strict: true })).faults).toBe('')
})

test.for([
  ['has a line before its first prompt', fence('console', 'sudo a', '$ b')],
  ['matches after such a line', fence('console', 'Welcome', '$ sudo b')],
  ['has no prompt', fence('console', 'sudo a')],
  ['the style does not run', fence('sh', 'sudo a')],
  ['is in <pre>', ['<pre>$ sudo a</pre>']],
])('skip leaves out a block that %s', async ([, lines]) => {
  const { leftOut } = await load(lines, { skip: /^sudo /, strict: true })
  expect(leftOut).toMatchObject([{ reason: 'matches /^sudo /', faults: [] }])
})

test.for([
  ['$ echo\u00a0a b', '2:7: this command has a no-break space (U+00A0)'],
  ['$ ls "\u00a0" \\\n\u00a0 -l', '3:1: this command has a no-break space'],
  ['$ echo a |\u200bcat', '2:11: this command has an invisible character (U+200B)'],
])('the character that spoils %j is named', async ([command, message]) => {
  expect((await load(fence('console', command))).faults).toContain(`README.md:${message}`)
})

test('a no-break space may be quoted, printed, or in a comment', async () => {
  const lines = fence('console', '$\u00a0ls "a\u00a0b" # c\u00a0d', '$ echo 1\u00a0km', '$ cat <<E', '\u00a0', 'E')
  expect((await load(lines)).steps[0].statements).toHaveLength(3)
})

test('a page with no commands has one test, which is left out even under strict', async () => {
  const { guides } = await load(['Thanks.'], { strict: true })
  expect(testsOf(guides[0], {})).toMatchObject([{ kind: 'left out', faults: [] }])
})
