// Code that a site shows, and that must be reported if it does not run. And text that it hides, which must do neither.
import { expect, test } from 'vitest'
import { fence, gist, indent, Page } from '../support/page-reading'

const SHELL = { run: 'shell' }
const MAKE = fence('sh', 'make')
const AFTER = ['', fence('console', '$ after')]
const load = (lines, style = SHELL, name?) => new Page(lines, style, name).load()
const linesOf = (leftOut) => leftOut.map(({ at }) => at.line)

test.for([
  ['a definition', ['Term', ':   Text', '', indent('    ', MAKE)], 4],
  ['a definition that starts with it', ['Term', '', ':   ```sh', '    make', '', '    ls', '    ```'], 3],
  ['a definition in a list', ['- Term', '  ~ Text', '', indent('      ', 'More.', '', MAKE)], 6],
  ['a footnote', ['[^a]: Text', 'goes on', '', indent('    ', MAKE)], 4],
  ['a shortcode', ['{{< note >}}', '', indent('    ', MAKE), '{{< /note >}}'], 3],
  ['a paragraph', ['Text', indent('    ', MAKE)], 2],
  ['a list, indented too far', ['- Text', '', indent('        ', MAKE)], 3],
  ['300 quotes', indent('> '.repeat(300), MAKE), 1],
  ['150 lists', [`${'- '.repeat(150)}Text`, '', indent('  '.repeat(150), MAKE)], 3],
  ['eval-rst', fence('{eval-rst}', '.. code-block:: console', '   :name: a', '', '   $ make'), 2],
  ['eval_rst', fence('eval_rst', '.. prompt:: bash', '', '    make'), 2],
  ['a literal block', fence('{eval-rst}', 'Type::', '', '  $ make'), 2],
  ['prompt', fence('{prompt} bash $', 'make'), 1],
  ['prompt in colons', [':::{prompt}', ':language: bash', '', 'make', ':::'], 1],
  ['terminal', fence('{terminal}', ':user: ann', ':input: make', '', 'done'), 1],
  ['code-tab', ['````{tabs}', fence('{code-tab} bash', 'make'), '````'], 2],
  ['Code', ['<Code code={`make', '', 'ls > a`} lang="sh" />'], 1],
  ['Code over several lines', ['<Code', '  lang="bash"', '  code="make"', '/>'], 1],
  ['CodeBlock', ['<CodeBlock language="bash">', '  {`make`}', '</CodeBlock>'], 1],
  ['Terminal', ["<Terminal cmd={['$ make', '$ ls']} />"], 1],
  ['pre in a table', ['<table><tr><td><pre>$ make', '</pre></td></tr></table>'], 1],
  ["Hexo's tag", ['{% codeblock lang:bash %}', 'make', '{% endcodeblock %}'], 1],
  ["a site's shortcode", ['{{< text bash >}}', '$ make', '{{< /text >}}'], 1],
])('commands in %s are reported at their line, and the page goes on', async ([, lines, line]) => {
  for (const name of ['page.md', 'page.mdx']) {
    const { steps, leftOut } = await load([lines, AFTER], SHELL, name)
    // MDX has no indented code, so there an indented fence is a step like any other.
    const found = [...steps.slice(0, -1), ...leftOut].map((each) => [each.name, each.at.line])
    expect([found, steps.at(-1).name]).toEqual([[['make', line]], 'after'])
    if (name === 'page.md') expect(steps).toHaveLength(1)
  }
})

test('code in other languages is not reported, and neither is a tag in a sentence', async () => {
  const lines = [
    fence('{eval-rst}', '.. code-block:: python', '', '   import a', '', '.. note::', '', '   make tea'),
    ['<Code code={`let a`} lang="js" />', '', '<div lang="en">make tea</div>', ''],
    ['Type <Code lang="sh">make</Code> there.', '', '<code>make all</code> builds it.'],
  ]
  expect(await load(lines)).toMatchObject({ steps: [], leftOut: [] })
})

test('a component around a fence adds no report', async () => {
  const { steps, leftOut } = await load(['<Terminal>', '', MAKE, '</Terminal>'])
  expect([gist(steps), leftOut]).toEqual([[['make']], []])
})

test('the word run runs a fence in a definition', async () => {
  const { steps } = await load(['Term', ':   ```console run', '    $ echo a', '    a', '    ```'])
  expect(gist(steps)).toEqual([['echo a', 'a']])
  expect(steps[0].statements[0].expected).toMatchObject({ line: 4, prefix: '    ' })
})

test('strict names a way to skip that the block has', async () => {
  const lines = ['<Code code="make" lang="sh" />']
  const strict = { ...SHELL, strict: true }
  expect((await load(lines, strict, 'a.mdx')).faults).toContain('put {/* guide: next skip */} before it')
  expect((await load(['{/* guide: next skip */}', lines], strict, 'a.mdx')).faults).toBe('')
})

test.for([
  ['the next fence', ['```yaml', 'a: 1', '', MAKE], [4]],
  ['the rest of the page', ['~~~yaml', '', MAKE, fence('json', '1'), fence('js file=a.js', '1')], [3, 11]],
  ['fences up to one like itself', ['~~~yaml', MAKE, '~~~sh', 'ls', '~~~'], [2, 6]],
  ['a fence, though it is skipped', ['```sh skip', 'ls', '', MAKE], [1, 4]],
  ['a fence, though it is a file', ['```js file=a.js', '', MAKE], [3]],
  ['a long fence', ['```yaml', fence('sh', Array(600).fill('make'))], [2]],
])('an unclosed fence that swallows %s is reported', async ([, lines, expected]) => {
  const { leftOut } = await load(lines)
  expect(linesOf(leftOut)).toEqual(expected)
  expect(leftOut.at(-1).reason).toContain('the fence of line 1 is not closed')
})

test('so is a session that it leaves outside any fence', async () => {
  expect(linesOf((await load(['```yaml', 'a: 1', '', fence('', '$ make')])).leftOut)).toEqual([5])
})

test('an unclosed script runs none of the prose below it', async () => {
  const { steps, faults } = await load(['```sh', 'ls', '', 'rm is next.', '', MAKE])
  expect(steps).toEqual([])
  expect(faults).toContain('README.md:1:1: this fence is not closed, and takes the block of line 6')
})

test.for([
  ['a longer fence', ['````md', '```sh', 'make', '````']],
  ['a docstring', fence('python', '"""', indent('    ', MAKE), '"""')],
])('a fence that %s shows is not swallowed', async ([, lines]) => {
  expect((await load(lines)).leftOut).toEqual([])
})

test.for([
  ['YAML front matter', ['---', '# A note', 'a: |', indent('  ', MAKE), '---']],
  ['TOML front matter', ['+++', 'a = """', MAKE, '"""', '+++']],
  ["Liquid's comment", ['{%- comment -%}', '<!-- guide: next skip -->', MAKE, '{%- endcomment -%}']],
  ['a comment that starts after text', ['Text {% comment %}', MAKE, '{% endcomment %}']],
  ["Jinja's comment", ['{# Old:', MAKE, '#}']],
  ["Go's comment", ['{{/*', MAKE, '*/}}']],
  ["Hugo's comment", ['{{< comment >}}', MAKE, '{{< /comment >}}']],
  ["Handlebars' comment", ['{{!--', MAKE, '--}}']],
  ["MDX's comment in .md", ['{/*', MAKE, '*/}']],
])('a fence in %s is no block', async ([, lines]) => {
  const { steps, leftOut } = await load([lines, AFTER])
  expect([gist(steps), leftOut]).toEqual([[['after']], []])
})

test.for([
  ['horizontal rules', ['---', 'Note: this builds it.', MAKE, '---']],
  ["a heading's id", ['{#build}', MAKE, 'Counts are ${#}.']],
  ['talk of comments', ['Start with `{% comment %}`', MAKE, 'and end with `{% endcomment %}`']],
])('a fence between %s still runs', async ([, lines]) => {
  expect(gist((await load(lines)).steps)).toEqual([['make']])
})

test("MyST's comment gives instructions", async () => {
  const { steps, leftOut } = await load(['% Any note', '% guide: run ls', '', '% guide: next skip', MAKE])
  expect([gist(steps), leftOut]).toMatchObject([[['ls']], [{ isOnPurpose: true }]])
})
