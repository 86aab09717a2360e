// Each site is built once, for real, and then read in a browser.
import fs from 'node:fs'
import { expect, test } from 'vitest'
import { openPage } from '../../support/browser'
import { eventually, Folder, guide } from '../../support/folder'
import { Project } from '../../support/project'
import { need } from '../../support/tools'
import { buildAndServe, GENERATORS } from './generators'

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20"><rect width="30" height="20"/></svg>'
const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
)

/** Each is a file of its own, since one line that a fence cannot hold changes how all the others are written. */
const TEXTS = [
  '<nil> &amp; </code></pre><script>document.write("ran")</script> {a} *b* _c_ \\d $e',
  '{{ x }} {% raw %} {# y #}',
  '```\n\n~~~~\n````js\n    indented\n> quoted\n=== "tab"\n!!! note\n<<< ./secret.txt\nimport a from "b"',
  'a\n:::\n::: tip\n:::note Title\n{{ b }} <c> *d* `e` [f](g) __h__ :smile: \\*',
  'a\n--8<-- "secret.txt"\n;--8<--\n# --8<-- [start:a]',
  '<!--@include: ./secret.txt-->',
  'a // [!code --]\nb // [!code focus]\nc // [\\!code ++]',
  '// highlight-next-line\na\n// highlight-start\nb',
  '# Heading {#id}\n```mdx-code-block\n<b>\n```\n// highlight-end',
  'all:\n\ttab',
]
const NAMES = ['__init__.js', '[id] {1,2} active.js', `{{a}} <b> "c" 'd' &amp; \`e\`.js`]
const LABEL = '{{ b }} <i> "c" [d] *e* &amp;'
const PRINTED = '{{ a }} <b> {c} *d* `e` :::'

function guidesFor({ note }) {
  const start = {
    Scenarios: { npm: { Env: ['TOOL=npm'] }, pnpm: { Env: ['TOOL=pnpm'] } },
    Terminals: { client: {}, server: {} },
    Steps: {
      file: { Target: 'src/app.js', Source: 'let a = 1' },
      run: { Stmts: '# Say which.\necho "using $TOOL" # aloud\nfor a in "<b>"; do\n  echo "$a"\ndone' },
      same: { Stmts: 'echo same', Terminal: 'server' },
      extra: { Stmts: 'echo approved', Only: ['pnpm'] },
      listed: { Stmts: 'echo "listed $TOOL"' },
      noted: { Stmts: 'echo "noted $TOOL"' },
    },
  }
  const startProse = [
    '# Start',
    '![drawn](./a%20b.svg) ![shared][ref] <img src="a%20b.svg" alt="tag" /> <img src="../../art/dot.png" alt="dot" />',
    '[ref]: ../../art/dot.png',
    '{{ step "file" }}\n{{ step "run" }}',
    'Both go on.',
    '{{ step "same" }}',
    '<!-- if: pnpm -->\nOnly **pnpm** asks.\n\n{{ step "extra" }}\n<!-- endif -->',
    '1.  First:\n    {{ step "listed" }}\n2.  Second.',
    note('{{ step "noted" }}'),
    'See [the texts]({{ link "texts" }}).\n',
  ].join('\n\n')
  const uploads = [...TEXTS, ...NAMES].map((each, at) => [
    `up${at}`,
    TEXTS.includes(each) ? { Target: `${at}.js`, Source: each } : { Target: each, Source: 'named' },
  ])
  const texts = {
    Scenarios: { one: { Env: ['N=1'] }, two: { Description: LABEL, Env: ['N=2'] } },
    Steps: {
      ...Object.fromEntries(uploads),
      ...Object.fromEntries(TEXTS.map((_, at) => [`cat${at}`, { Stmts: `cat ${at}.js; echo $N` }])),
      print: { Stmts: `printf %s '${PRINTED}'`, InformationOnly: true },
    },
  }
  const shown = Object.keys(texts.Steps).slice(0, -1)
  const textsProse = [
    '---\ntitle: Texts\n---',
    ...shown.map((name) => `{{ step "${name}" }}`),
    'Plain {{ outref "said" }} and `{{ outref "said" }}`.',
    '```text\n{{ outref "said" }}\n```\n',
  ].join('\n\n')
  return {
    ...guide('start', start, startProse),
    'guides/start/a b.svg': SVG,
    'art/dot.png': PNG,
    ...guide('texts', texts, textsProse),
    'guides/texts/out/defs.cue': 'package out\nSteps: _\nDefs: said: Steps.print.Stmts[0].Output\n',
  }
}

/** The text of each block of code that can be seen. */
function blocksOn(page) {
  return page.locator('pre code:visible').evaluateAll((all) =>
    all.map((code) => {
      // Docusaurus has an element for each line.
      const lines = [...code.querySelectorAll('.token-line')].map((line) => line.textContent.replace(/\n$/, ''))
      return (lines.length ? lines.join('\n') : code.textContent).trimEnd()
    }),
  )
}

test.for(Object.keys(GENERATORS))('what a reader sees on a %s site', { timeout: 600_000 }, async (format, context) => {
  await need('sites', context)
  const { page, problems } = await openPage(context)
  const generator = GENERATORS[format]
  const project = new Project(guidesFor(generator), `{ render: { format: '${format}', out: 'docs' } }`)
  await project.pass()
  const site = new Folder({ 'docs/index.md': '# Home\n', 'docs/secret.txt': 'included', 'secret.txt': 'included' })
  fs.cpSync(project.path('docs'), site.path('docs'), { recursive: true })
  const address = await buildAndServe(format, site)
  const choose = async (label) => {
    for (const tab of await page.locator(generator.tab).filter({ hasText: label }).all()) await tab.click()
  }
  const seen = (text) => page.getByText(text).filter({ visible: true }).count()

  await page.goto(`${address}/start_en${format === 'mkdocs' ? '/' : ''}`, { waitUntil: 'networkidle' })
  expect(await page.title()).toMatch(/^Start [-|] /)
  expect(await seen('vitest-guides')).toBe(0)
  const widths = []
  for (const picture of await page.locator('main img').all()) {
    await picture.scrollIntoViewIfNeeded()
    widths.push(await picture.evaluate((img) => img.decode().then(() => img.naturalWidth)))
  }
  expect(widths).toEqual([30, 1, 30, 1])

  const blocksFor = (tool, ...extra) => [
    'let a = 1',
    `# Say which.\n$ echo "using $TOOL" # aloud\nusing ${tool}\n$ for a in "<b>"; do\n>   echo "$a"\n> done\n<b>`,
    '$ echo same\nsame',
    ...extra,
    `$ echo "listed $TOOL"\nlisted ${tool}`,
    `$ echo "noted $TOOL"\nnoted ${tool}`,
  ]
  expect(await blocksOn(page)).toEqual(blocksFor('npm'))
  expect([await seen('asks.'), await seen('Nothing here for npm.'), await seen('Both go on.')]).toEqual([0, 1, 1])
  expect(await page.locator(`${generator.title}:visible`).allTextContents()).toEqual(
    expect.arrayContaining(['client · src/app.js', 'server']),
  )
  // A block that is the same in both scenarios has no tabs.
  expect(await page.locator(generator.tab).filter({ hasText: /^pnpm/ }).count()).toBe(4)
  await choose(/^pnpm/)
  await eventually(async () => expect(await blocksOn(page)).toEqual(blocksFor('pnpm', '$ echo approved\napproved')))
  expect([await seen('asks.'), await seen('Nothing here'), await seen(':::')]).toEqual([1, 0, 0])
  expect(await page.locator('main ol > li').count()).toBe(2)

  const copies = async (index, text) => {
    await page.locator(`${generator.copy}:visible`).nth(index).click()
    await eventually(async () => expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(text))
  }
  if (generator.copy) await copies(1, 'echo "using $TOOL"\nfor a in "<b>"; do\n  echo "$a"\ndone')

  await page.getByRole('link', { name: 'the texts' }).click()
  await page.getByText('Plain').waitFor()
  await page.waitForLoadState('networkidle')
  const textsFor = (number) => [
    ...TEXTS,
    ...NAMES.map(() => 'named'),
    ...TEXTS.map((text, at) => `$ cat ${at}.js\n${text}\n$ echo $N\n${number}`),
    PRINTED,
  ]
  expect(await blocksOn(page)).toEqual(textsFor(1))
  expect(await page.locator(generator.title).allTextContents()).toEqual(expect.arrayContaining(NAMES))
  expect(await page.getByText('Plain').textContent()).toBe(`Plain ${PRINTED} and ${PRINTED}.`)
  await choose(LABEL)
  await eventually(async () => expect(await blocksOn(page)).toEqual(textsFor(2)))
  if (generator.copy)
    for (const at of TEXTS.keys()) await copies(TEXTS.length + NAMES.length + at, `cat ${at}.js\necho $N`)
  expect(problems).toEqual([])
})
