import { expect, test } from 'vitest'
import { fence, gist, indent, Page, text } from '../support/pages'

const WRONG = fence('console', '$ echo right', 'wrong').slice(0, -1)

const PLACES = {
  'a list': ['- item', '', indent('  ', WRONG)],
  'the first line of a list item': [`1. ${WRONG[0]}`, indent('   ', WRONG.slice(1))],
  'a quote': [indent('> ', WRONG)],
  'a MkDocs admonition': ['!!! note "Title"', '', indent('    ', WRONG)],
  'a folded admonition, with no blank line': ['Text', '???+ tip', indent('    ', WRONG)],
  'a MkDocs tab in an admonition in a list': [
    '- a',
    '',
    '    !!! note',
    '',
    '        === "A"',
    '',
    indent(' '.repeat(12), WRONG),
  ],
  'a block of PyMdown': ['/// tab | A', WRONG, '///'],
  details: ['<details><summary>More</summary>', WRONG, '</details>'],
  'indented details': ['<details>', '  <summary>More</summary>', '', indent('    ', WRONG), '</details>'],
  'a div': ['<div class="termy">', WRONG, '</div>'],
  'components in .md': [
    '<Tabs',
    '  groupId="a"',
    '>',
    '  <TabItem value="a">',
    indent('    ', WRONG),
    '  </TabItem>',
    '</Tabs>',
  ],
  'a list in a component': ['<Steps>', '', '    1. One', '', indent('       ', WRONG), '', '</Steps>'],
  'a VitePress container': ['::: details Click', WRONG, ':::'],
  'a MyST directive': ['````{note}', WRONG, '````'],
  'MyST directives in colons': ['::::{tab-set}', ':::{tab-item} A', ':sync: a', WRONG, ':::', '::::'],
  'a MyST code-block': ['```{code-block} console', ':caption: Try', '', WRONG.slice(1)],
  'a MyST code-block in colons': [':::{code-block} console', WRONG.slice(1, -1), ':::'],
  'a Hugo shortcode': ['{{< tabs >}}', '{{% tab name="A" %}}', WRONG, '{{% /tab %}}', '{{< /tabs >}}'],
  'a fence that is indented inside': ['```console', '  $ echo right', '  wrong', '```'],
}

test.for(Object.keys(PLACES))('a fence in %s runs, and -u writes into it', async (place) => {
  const page = new Page([PLACES[place], '', 'The end.'])
  const before = page.text
  expect((await page.judge()).kinds).toEqual(['fail'])
  await page.update()
  expect(page.text).toBe(before.replace('wrong', 'right'))
})

test.for([
  ...['shellsession', 'ShellSession', 'sh-session', 'shell-session title="x"', 'console{1}', 'console {1,2}'],
  ...['{.console}', '{ .console .copy }', 'console:no-line-numbers', 'console,ignore', 'console [npm]', ' console'],
])('the language may be spelled %j', async (info) => {
  expect(gist((await new Page(fence(info, '$ a')).load()).steps)).toEqual([['a']])
})

test.for([
  ['a longer fence', ['````md', WRONG, '<!-- guide: run no -->', '````']],
  ['a comment', ['<!--', WRONG, '-->']],
  ['a comment after a tag', ['<div> <!--', '', WRONG, '--> </div>']],
  ['pre', ['<pre>', WRONG, '</pre>']],
  ['indented code', ['Write this:', '', indent('    ', WRONG)]],
  ['indented code after details', ['<details>', '</details>', '', indent('    ', WRONG)]],
  ['a span of code', ['Write `<!-- guide: run no -->` there.']],
  ["MDX's comment in .md", ['{/* guide: run no */}']],
])('nothing in %s runs', async ([, lines]) => {
  expect(await new Page(lines).load()).toMatchObject({ steps: [], leftOut: [] })
})

test('MDX may indent anything, and has comments of its own', async () => {
  const lines = [
    'import X from "x"',
    '',
    '{/* guide: run hidden */}',
    '',
    '{/*',
    WRONG,
    '*/}',
    '',
    indent('      ', WRONG),
  ]
  const { steps } = await new Page(lines, undefined, 'page.mdx').load()
  expect(gist(steps)).toEqual([['hidden'], ['echo right', 'wrong']])
})

test('an instruction counts in a paragraph, a quote and a line of tags, at its own place', async () => {
  const lines = [
    'Text <!-- guide: run a -->',
    '',
    '> <!-- guide: run b',
    '> c -->',
    '',
    '<div><!-- guide: run d --></div>',
  ]
  const { steps } = await new Page(lines).load()
  expect(steps.map(({ at, statements }) => [at.line, at.column, statements[0].command])).toEqual([
    [1, 6, 'a'],
    [3, 3, 'b\nc'],
    [6, 6, 'd'],
  ])
})

test.for([
  ['<!-- guide run x -->', 'Start it with "guide: run"'],
  ['<!-- Guides: image x -->', 'Start it with "guide: image"'],
  ['<!-- guide: rnu ls -->', 'unknown instruction "rnu". Did you mean "run"?'],
  ['<!-- guide: run echo "a -->', 'it needs a closing "'],
  ['<!-- guide: next exti=1 -->', 'Did you mean "exit"?'],
  ['<!-- guide: next skip -->', 'there is no block after'],
  ['<!-- guide: next exit=1 -->\n```json\n1\n```', 'the next block is no step'],
])('%j refuses the page', async ([comment, message]) => {
  await expect(new Page(text(comment)).load()).rejects.toThrow(message)
})

test('a comment that only starts with the word guide is left alone', async () => {
  expect((await new Page(['<!-- guide to the rest -->']).load()).steps).toEqual([])
})
