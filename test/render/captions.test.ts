import { expect, test } from 'vitest'
import { behaviourOf, behaviourOfStep } from '../../dist/judge/cache-key.js'
import { targetOf } from '../../dist/model/options/page-names.js'
import { renderPage } from '../../dist/render/render.js'
import { guide, steps } from '../support/folder'
import { load, run, runFiles } from '../support/stages'

const pageOf = (ran, target) => renderPage([ran], targetOf({ out: '/', ...target }), ran.project)

test('comments are shown once, where the script has them', async () => {
  const text = [
    '#!/bin/bash\n# First.\n\n  # Second.',
    'echo a; echo "echo a #b" # beside',
    'cat <<A; cat <<B\n# one\nA\n# two\nB',
    '# Between.\nif true; then\n  # inside\n  printf c\nfi # closed',
    '# Last.',
  ].join('\n')
  expect(await pageOf(await run(steps({ a: text })), { comments: true })).toBe(
    [
      '```console\n# First.\n# Second.',
      '$ echo a\na\n$ echo "echo a #b" # beside\necho a #b',
      '$ cat <<A\n> # one\n> A\n# one\n$ cat <<B\n> # two\n> B\n# two',
      '# Between.\n$ if true; then\n>   # inside\n>   printf c\n> fi # closed\nc',
      '# Last.\n```\n',
    ].join('\n'),
  )
})

test('a comment is in no key', async () => {
  const keysOf = async (text) => {
    const loaded = await load(guide('g', steps({ a: text })))
    return [behaviourOf(loaded.guide), behaviourOfStep(loaded.guide.steps[0])]
  }
  expect(await keysOf('# Above.\necho a # beside\n# Below.')).toEqual(await keysOf('echo a'))
})

test.for([
  ['markdown', '```js title="a.js"\n'],
  ['hugo', '```js {title="a.js"}\n'],
  ['github', '<strong>a.js</strong>'],
  ['jekyll', '<strong>a.js</strong>'],
  ['html', '<span>a.js</span>'],
])('%s has comments and titles when they are asked for', async ([format, title]) => {
  const ran = await run({ Steps: { up: { Target: 'a.js', Source: 'x' }, run: { Stmts: '# Said.\necho a' } } })
  const [plain, full] = [await pageOf(ran, { format }), await pageOf(ran, { format, comments: true, titles: true })]
  expect(full).toContain('# Said.\n')
  expect(full).toContain(title)
  expect(plain).not.toContain('Said')
  expect(plain.includes(title)).toBe(format === 'html')
})

test('prose in MDX has conditions in its own comments, and keeps the imports that it has', async () => {
  const { 'guides/g/guide.cue': script } = guide('g', { Scenarios: { x: {}, y: {} }, ...steps({ a: 'true' }) })
  const prose =
    'import Tabs from \'@theme/Tabs\'\n\n{/* if: x */}\nX\n{/* else */}\nY\n{/* endif */}\n\n{{ step "a" }}\n'
  const ran = await runFiles({ 'guides/g/guide.cue': script, 'guides/g/en.mdx': prose })
  const recordings = ran.guides.map((guide) => ({ guide, transcripts: ran.transcripts }))
  const page = await renderPage(recordings, targetOf({ format: 'docusaurus', out: '/' }), ran.project)
  expect(page.match(/^import \w+/gm)).toEqual(['import TabItem', 'import Tabs'])
  expect(page).toContain('label="x">\n\nX\n\n</TabItem>\n<TabItem value="y" label="y">\n\nY\n\n</TabItem>')
})
