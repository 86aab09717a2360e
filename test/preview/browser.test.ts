import { expect, test } from 'vitest'
import { openPage } from '../support/browser'
import { eventually, guide, steps } from '../support/folder'
import { previewOf } from '../support/preview'
import { Project } from '../support/project'
import { IMAGE, need } from '../support/tools'

async function preview(context, ...args) {
  const { page, problems } = await openPage(context)
  const project = new Project(...args)
  await page.goto((await previewOf(project)).address.href)
  const screen = (name) => page.getByRole('region', { name: `Terminal ${name}` })
  return {
    page,
    project,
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
