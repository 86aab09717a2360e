import { expect, test } from 'vitest'
import { fence, gist, indent, Page, text } from '../support/page-reading'

const WRONG = fence('console', '$ echo right', 'wrong').slice(0, -1)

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
