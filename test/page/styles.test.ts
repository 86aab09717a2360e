import { expect, test } from 'vitest'
import { fence, gist, indent, Page } from '../support/pages'

test('a block of its own holds the output of all the statements that show none', async () => {
  const lines = [
    fence('sh', '$ echo a', 'a', '$ echo b', '$ echo "# c"', '$ echo "$ d"'),
    'It prints:',
    fence('', 'b', '# old'),
  ]
  const page = new Page(lines, { run: 'prompts', output: /prints/ })
  const before = page.text
  expect((await page.judge()).failure).toContain('README.md:12:1')
  await page.update()
  expect(page.text).toBe(before.replace('# old', () => '# c\n$ d'))
  expect((await page.judge()).kinds).toEqual(['pass'])
})

test('output that is not shown must be empty, unless the entry allows any', async () => {
  const lines = [fence('console', '$ echo a', '# Next.', '$ true'), fence('console', '$ echo "# New"', '# Old')]
  expect((await new Page(lines, {}).judge()).kinds).toEqual(['fail', 'fail'])
  const page = new Page(lines, { unshown: 'any' })
  expect((await page.judge()).kinds).toEqual(['pass', 'fail'])
  await page.update()
  expect(page.text).toContain('$ echo a\n# Next.')
})

test("exit: 'shown' allows a failure only where the page shows it, and a missing command not by a wildcard", async () => {
  const lines = [
    fence('console', '$ echo no; false', 'no'),
    fence('console', '$ echo other; false', 'error: no'),
    fence('console', '$ echo no; false'),
    fence('console', '$ false', '...'),
    fence('console', '$ no-such-tool', '...'),
  ]
  const page = new Page(lines, { exit: 'shown', unshown: 'any', afterFailure: 'continue' })
  expect((await page.judge()).kinds).toEqual(['pass', 'fail', 'fail', 'fail', 'fail'])
  expect((await page.update()).notices).toContain('a command that failed, with exit code 1')
})

test("afterFailure: 'continue' keeps the shell if it can, and else starts another", async () => {
  const lines = [
    fence('console', '$ a=1', '$ false', '$ a=2'),
    fence('console timeout=300ms', '$ sleep 60'),
    fence('console', '$ echo $a', '1'),
    fence('console', '$ exit 3'),
    fence('console', '$ echo "[$a]"', '[]'),
  ]
  expect((await new Page(lines, { afterFailure: 'continue' }).judge()).kinds).toEqual([
    'fail',
    'fail',
    'pass',
    'fail',
    'pass',
  ])
  expect((await new Page(lines, {}).judge()).kinds).toEqual(['fail', 'skip', 'skip', 'skip', 'skip'])
})

test('placeholders are filled in and turned back, and one with no value skips its block', async () => {
  const lines = [
    fence('console', '$ echo <you> planning <you>s | tee f', '<you> planning <you>s', '$ echo hi ann', 'old'),
    fence('console', '$ cp <the source> f'),
    fence('console', '$ cat <f >g; cat <f 2>g >g; echo "<b>" >g # <c>'),
    fence('console', '$ true', '$ sudo true'),
  ]
  const page = new Page(lines, { replace: { '<you>': 'ann' }, skip: /^sudo /g })
  const before = page.text
  const { verdicts } = await page.update()
  expect(verdicts.map(({ kind, reason }) => reason ?? kind)).toEqual([
    'pass',
    '<the source> is a placeholder: give it a value in replace',
    'pass',
    'matches /^sudo /',
  ])
  expect(page.text).toBe(before.replace('old', 'hi <you>'))
})

test('wildcards are those of the entry', async () => {
  const lines = [fence('console', '$ seq 3', '1', '--snip--'), fence('console', '$ echo ab', 'a...')]
  expect((await new Page(lines, { wildcards: ['--snip--'] }).judge()).kinds).toEqual(['pass', 'fail'])
})

const run = (label) => fence('console', `$ echo ${label}`)
const TABS = {
  VitePress: ['::: code-group', fence('console [A]', '$ echo A'), fence('console [B]', '$ echo B'), ':::'],
  Docusaurus: [
    '<Tabs>',
    ['A', 'B'].map((label) => [`<TabItem value="x" label="${label}" default>`, '', run(label), '</TabItem>']),
    '</Tabs>',
  ],
  Starlight: [
    '<Tabs syncKey="a">',
    ['A', 'B'].map((label) => [`  <TabItem label="${label}">`, indent('    ', run(label)), '  </TabItem>']),
    '</Tabs>',
  ],
  MkDocs: ['A', 'B'].map((label) => [`=== "${label}"`, '', indent('    ', run(label))]),
  PyMdown: ['A', 'B'].map((label) => [`/// tab | ${label}`, run(label), '///', '']),
  MyST: ['`````{tab-set}', ['A', 'B'].map((label) => [`\`\`\`\`{tab-item} ${label}`, run(label), '````']), '`````'],
  'MyST code': [
    '````{tab-set-code}',
    fence('{code-block} console', ':caption: A', '$ echo A'),
    fence('{code-block} console', ':caption: B', '$ echo B'),
    '````',
  ],
}
const scenariosOf = async (lines, style) =>
  Object.fromEntries(
    (await new Page(lines, style).load()).guides.map(({ scenario, steps }) => [scenario, gist(steps).join()]),
  )

test.for(Object.keys(TABS))('tabs as in %s are scenarios, but not in a plain glob', async (site) => {
  const lines = [run('start'), TABS[site], '', run('end')]
  expect(await scenariosOf(lines, {})).toEqual({ A: 'echo start,echo A,echo end', B: 'echo start,echo B,echo end' })
  expect(await scenariosOf(lines)).toEqual({ null: 'echo start,echo A,echo B,echo end' })
})

test('a set of tabs that lacks the label gives its first, and tabs with no commands are no alternatives', async () => {
  const tab = (label, ...lines) => [`=== "${label}"`, '', indent('    ', lines.length ? lines : run(label))]
  const files = ['::: code-group', fence('js [a.js]', 'x'), fence('js [b.js]', 'x'), ':::']
  const lines = [tab('A'), tab('B'), 'Text', '', tab('C'), tab('D', tab('E'), tab('F')), files]
  expect(await scenariosOf(lines, { files: true })).toEqual({
    ...{ A: 'echo A,echo C', B: 'echo B,echo C', C: 'echo A,echo C' },
    ...{ D: 'echo A,echo E', E: 'echo A,echo E', F: 'echo A,echo F' },
  })
  const {
    guides: [only, ...others],
  } = await new Page(lines, { files: true, tabs: ['B'] }).load()
  expect([others, only.steps.map(({ name }) => name)]).toEqual([[], ['echo B', 'write a.js', 'write b.js']])
  expect(only.leftOut.map(({ name, isOnPurpose }) => isOnPurpose && name)).toEqual([
    'echo A',
    'echo C',
    'echo E',
    'echo F',
  ])
})

test('-u writes a block that tabs share once, and not at all if they disagree', async () => {
  const tabs = ['A', 'B'].map((label) => [`=== "${label}"`, '', indent('    ', fence('console', `$ x=${label}`))])
  const page = new Page([tabs, fence('console', '$ echo same', 'old', '$ echo $x', 'A')], {})
  const before = page.text
  expect((await page.update()).failure).toContain('not the same in all tabs')
  expect(page.text).toBe(before.replace('old', 'same'))
})

test('-u writes nothing that would change how the page is read', async () => {
  const lines = ['````{note}', fence('console', "$ echo '```'"), '````', fence('console', '$ echo new', 'old')]
  const page = new Page(lines)
  const before = page.text
  expect((await page.update()).failure.match(/nothing was written here/g)).toHaveLength(1)
  expect(page.text).toBe(before.replace('old', 'new'))
})

test("exit: 'shown' allows a command that is not found where the page shows just that", async () => {
  const lines = [fence('console', '$ no-such-tool', 'bash: no-such-tool: command not found')]
  expect((await new Page(lines, { exit: 'shown' }).judge()).kinds).toEqual(['pass'])
})
