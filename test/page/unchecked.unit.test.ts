// Ways in which a page could be green with nothing checked.
import { expect, test } from 'vitest'
import { fence, Page } from '../support/page-reading'

const LENIENT = { run: 'shell', exit: 'shown', unshown: 'any', afterFailure: 'continue' }
const blocksOf = async (lines, style) => (await new Page(lines, style).load()).blocks

test.for([
  ['no language', fence('', 'pip install a'), "list '' in run"],
  ['text after an order to run it', ['Then run:', fence('text', 'tally up')], "list 'text' in run"],
  ['<pre>', ['<pre>', '$ echo &lt;a&gt;', '</pre>'], 'commands in <pre>'],
  ['bold type in <pre>', ['<pre class="a">', '<b>tally up</b>', '</pre>'], 'commands in <pre>'],
  ["Jekyll's tag", ['{% highlight console %}', '$ ls', '', 'a', '{% endhighlight %}'], 'a highlight tag'],
  ["Hugo's shortcode", ['{{< highlight sh "linenos=true" >}}', 'make', '{{< /highlight >}}'], 'a highlight tag'],
])('commands in %s are reported', async ([, lines, reason]) => {
  expect(await blocksOf(lines, LENIENT)).toMatchObject([{ role: 'unread', reason: expect.stringContaining(reason) }])
})

test('other text in such places is not', async () => {
  const lines = [
    ['Running it prints:', fence('text', 'hello world')],
    fence('', 'go = 1'),
    ['<pre>', 'a,b', '</pre>', ''],
    ['{% highlight ruby %}', 'puts 1', '{% endhighlight %}', ''],
    fence('{note}', '$ x $ is the price.'),
  ]
  expect(await blocksOf(lines, LENIENT)).toEqual([])
})

test("a session in a site's own directive is reported, and runs if prompts do", async () => {
  const lines = fence('{my-cli}', '$ echo a')
  expect(await blocksOf(lines)).toMatchObject([{ role: 'unread' }])
  expect(await blocksOf(lines, { run: 'prompts' })).toMatchObject([{ role: 'commands', commands: ['echo a'] }])
})

test('indented HTML is no block of code', async () => {
  const lines = [
    '<p>',
    '  <a href="a"><img',
    '    src="b"',
    '  /></a>',
    '  <a>',
    '    Some words',
    '  </a>',
    '</p>',
    '',
  ]
  expect(await blocksOf([lines, '    make'], { run: [''] })).toMatchObject([{ line: 10, commands: ['make'] }])
})

test('a title that starts with a variable makes no folder of that name', async () => {
  const [block] = await blocksOf(fence('yaml title="$HOME/a.yml"', 'a: 1'), { files: true })
  expect(block.skipped).toContain('is not written')
})
