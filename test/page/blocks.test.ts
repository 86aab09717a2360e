import { expect, test } from 'vitest'
import { fence, indent, Page } from '../support/pages'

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
