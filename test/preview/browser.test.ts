import { expect, test } from 'vitest'
import { openPage } from '../support/browser'
import { eventually, guide, steps } from '../support/folder'
import { previewOf } from '../support/preview'
import { COUNT, Project } from '../support/project'
import { MACHINES } from '../support/stages'
import { IMAGE, need } from '../support/tools'

async function preview(context, ...args) {
  const { page, problems } = await openPage(context)
  const project = new Project(...args)
  const { server, address } = await previewOf(project, project.has('guides/g') ? undefined : 'index.html')
  await page.goto(address.href)
  const screen = (name) => page.getByRole('region', { name: `Terminal ${name}` })
  return {
    page,
    project,
    server,
    problems,
    click: (index) => page.locator('.step .run').nth(index).click(),
    shows: (name, text) =>
      eventually(async () => expect(await screen(name).locator('.xterm-rows').textContent()).toMatch(text)),
    async type(name, line) {
      await screen(name).locator('.screen').click()
      await page.keyboard.type(`${line}\n`)
    },
  }
}

test('a click uploads or runs a step, the reader can type, and reset starts afresh', async (context) => {
  const script = { Steps: { up: { Target: 'a.txt', Source: 'upper' }, run: { Stmts: 'tr a-z A-Z < a.txt' } } }
  const { page, project, problems, click, shows, type } = await preview(context, guide('g', script))
  await page.getByRole('button', { name: 'Start' }).waitFor()
  expect(project.leftovers).toEqual([])
  await click(0)
  await click(1)
  await shows('term1', /UPPER/)
  await type('term1', 'echo files:$(ls | wc -l)')
  await shows('term1', /files:1/)

  await page.getByRole('button', { name: 'Reset' }).click()
  await shows('term1', /^\$\s*$/)
  await type('term1', 'echo files:$(ls | wc -l)')
  await shows('term1', /files:0/)
  expect(problems).toEqual([])
  await page.close()
  await eventually(() => expect(project.leftovers).toEqual([]))
})

test('a save reloads the page, and a fault is shown in place until it is mended', async (context) => {
  const { page, project } = await preview(context, guide('g', steps({ a: 'true' })))
  await page.getByRole('button', { name: 'Run' }).waitFor()
  project.edit('guides/g/en.md', '"a"', '"b"')
  expect(await page.getByRole('alert').textContent()).toContain('guides/g/en.md:1:1: unknown step "b"')
  project.edit('guides/g/en.md', '"b" }}', '"a" }}\n\nMended')
  await page.getByText('Mended').waitFor()
  expect(await page.getByRole('alert').count()).toBe(0)
})

test("each terminal is in the guide's image, and a prestep's value fills the page", async (context) => {
  await need('docker', context)
  const script = {
    Image: IMAGE,
    Presteps: [{ Package: 'p' }],
    Terminals: { left: {}, right: {} },
    Steps: { a: { Terminal: 'right', Stmts: 'echo {{.WHO}}@$HOSTNAME' } },
  }
  const { page, click, shows, type } = await preview(
    context,
    guide('g', script),
    "{ presteps: { p: () => ({ WHO: 'ann' }) } }",
  )
  await click(0)
  await shows('right', /ann@right/)
  await page.locator('kbd', { hasText: 'echo ann@' }).waitFor()
  await type('left', 'echo $WHO@$HOSTNAME')
  await shows('left', /ann@left/)
})

test.for(MACHINES)(
  'on $machine, a click has the fixture, env, setup and the hidden steps before it, each once',
  async ({ machine, on, options: machineOptions }, context) => {
    await need(machine, context)
    const hidden = (Stmts, Terminal) => ({ Stmts, Terminal, InformationOnly: true })
    const Steps = {
      ask: hidden([{ Cmd: 'read -p "Who? " WHO', Input: [{ Prompt: 'Who\\? $', Send: 'ann\n' }] }, 'COUNT+=x']),
      serve: hidden([{ Cmd: '(sleep 0.5; touch ~/up; echo serving; sleep 500)', Until: 'serving' }], 'two'),
      show: { Stmts: 'greet $COUNT $(ls ~/up | wc -l)' },
      later: hidden('ls /no-such'),
      last: { Stmts: 'echo $((6 * 7))' },
    }
    const Terminals = { one: {}, two: machine === 'docker' ? { Host: 'one' } : {} }
    const options = {
      ...machineOptions,
      fixture: 'fx',
      env: ['WORD=hello'],
      setup: 'cd sub; greet() { echo "[$WORD $WHO $(cat file) $*]"; }',
    }
    const files = { ...guide('g', { ...on, Terminals, Steps }), 'fx/sub/file': 'copied' }
    const { page, click, shows, problems } = await preview(context, files, JSON.stringify(options))
    await click(0)
    await click(0)
    await shows('one', /^\$ greet[^[]*\[hello ann copied x 1\]\s*\$ greet[^[]*\[hello ann copied x 1\]/)
    await click(1)
    await page
      .getByRole('status')
      .getByText(/in the hidden step "later", the statement failed[^]*no-such/)
      .waitFor()
    await click(1)
    await shows('one', /42/)
    expect(problems).toEqual([])
  },
)

test('teardown runs on a reset, when the tab closes and when the preview is stopped, and its failure is shown', async (context) => {
  const options = { setup: `STEP=none; ${COUNT('up')}`, teardown: `${COUNT('$STEP')}; false` }
  const { page, project, server, click, shows } = await preview(
    context,
    guide('g', steps({ a: 'STEP=clicked; echo $((6 * 7))' })),
    JSON.stringify(options),
  )
  const address = page.url()
  await click(0)
  await shows('term1', /42\s*\$/)
  await page.getByRole('button', { name: 'Reset' }).click()
  await page.getByRole('status').getByText('teardown failed').waitFor()
  await page.goto('about:blank')
  await eventually(() => expect([project.ran, project.leftovers]).toEqual([['up', 'clicked', 'up', 'none'], []]))

  await page.goto(address)
  await click(0)
  await shows('term1', /42\s*\$/)
  server.child.kill('SIGINT')
  await server.ended
  expect([project.ran.slice(4), project.leftovers]).toEqual([['up', 'clicked'], []])
})

test.for([
  [{ setup: 'ls /no-such' }, /setup failed[^]*no-such/],
  [{ requires: ['no-such-tool'] }, /it requires no-such-tool/],
  [{ secrets: ['NO_SUCH_TOKEN'] }, /NO_SUCH_TOKEN is not set/],
])('with %j, the preview says why it cannot start', async ([options, reason], context) => {
  const { page, project, click } = await preview(context, guide('g', steps({ a: 'true' })), JSON.stringify(options))
  await click(0)
  await page.getByRole('status').getByText(reason).waitFor()
  await eventually(() => expect(project.leftovers).toEqual([]))
})

const PLAIN = `---
title: Front
---

# Plain page

See [the other](other.md).

<!-- guide: run export WHO=ann -->

1. Save this:

   ~~~text file=note.txt
   upper
   ~~~

2. Done.

=== "Pip & co"

    ~~~console
    $ echo pip-$WHO
    pip-ann
    ~~~

=== "Conda"

    ~~~console
    $ echo conda-$WHO
    conda-ann
    ~~~

~~~console skip
$ echo never
~~~

~~~console terminal=second
$ tr a-z A-Z < note.txt # <b>loud</b>
UPPER
~~~
`

test('plain Markdown is listed, and has a button on each block that runs in its scenario', async (context) => {
  const files = { 'docs/a.md': PLAIN, 'docs/other.md': '# Other page\n' }
  const { page, project, problems, click, shows } = await preview(
    context,
    files,
    "{ markdown: { include: 'docs/*.md' } }",
  )
  await page.getByRole('link', { name: 'Plain page' }).click()
  await page.getByRole('navigation', { name: 'Scenario' }).getByRole('link', { name: 'Conda' }).click()
  await page.locator('.step', { hasText: 'conda-' }).getByRole('button', { name: 'Run' }).waitFor()
  expect(await page.locator('.step pre').allTextContents()).toEqual([
    'upper',
    '$ echo conda-$WHO\nconda-ann',
    '$ tr a-z A-Z < note.txt # <b>loud</b>\nUPPER',
  ])
  expect(await page.locator('ol > li .step').count()).toBe(1)
  await click(0)
  await click(1)
  await shows('term1', /conda-ann/)
  await click(2)
  await shows('second', /UPPER/)

  project.edit('docs/a.md', 'Done.', 'Edited.')
  await page.getByText('Edited.').waitFor()
  await page.getByRole('link', { name: 'the other' }).click()
  await page.getByRole('heading', { name: 'Other page' }).waitFor()
  expect(problems).toEqual([])
})
