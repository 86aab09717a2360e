import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { openPage } from '../support/browser'
import { eventually, guide } from '../support/folder'
import { Project } from '../support/project'

const MARKUP = '<img src=x onerror=alert(1)></script>'

async function site(context, options) {
  const opened = await openPage(context, options)
  const script = {
    Scenarios: { one: { Description: MARKUP }, two: {} },
    Steps: {
      old: { Target: 'a.js', Source: 'let a = 1', InformationOnly: true },
      run: { Stmts: [`echo '${MARKUP}'`, `echo ${'wide'.repeat(50)}`] },
      up: { Target: 'a.js', Source: 'let a = 2' },
    },
  }
  const prose = `---\ntitle: ${MARKUP}\n---\n{{ step "run" }}\n\n{{ step "up" | diff }}\n\n![far](https://example.com/a.png)\n\n<script>alert(2)</script>\n`
  const project = new Project(
    { ...guide('g', script, prose), 'guides/g/fr.md': prose },
    "{ render: { format: 'html', out: 'site' } }",
  )
  await project.pass()
  await opened.page.goto(pathToFileURL(project.path('site/index.html')).href)
  await opened.page.getByRole('link', { name: MARKUP }).click()
  await opened.page.waitForURL(/g_one_en/)
  return opened
}

test('output, names and front matter are text, diffs are marked, and nothing is asked of the outside', async (context) => {
  const { page, problems, requests } = await site(context)
  expect([await page.title(), await page.textContent('h1')]).toEqual([MARKUP, MARKUP])
  expect(await page.locator('samp').first().textContent()).toBe(`${MARKUP}\n`)
  expect(await page.locator('body img, body script').count()).toBe(0)
  expect([await page.textContent('del'), await page.textContent('ins')]).toEqual(['let a = 1\n', 'let a = 2\n'])
  expect(await page.textContent('ins .hljs-keyword')).toBe('let')
  expect(requests.filter((address) => !address.startsWith('file:'))).toEqual([])
  expect(problems).toEqual([])
})

test('by keyboard, a reader copies only the commands, and switches scenario and language', async (context) => {
  const { page } = await site(context)
  await page.getByRole('button', { name: 'Copy the commands' }).press('Enter')
  await eventually(async () =>
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
      `echo '${MARKUP}'\necho ${'wide'.repeat(50)}`,
    ),
  )
  await page.getByRole('link', { name: 'two' }).press('Enter')
  await page.waitForURL(/g_two_en/)
  await page.getByRole('link', { name: 'français' }).press('Enter')
  await page.waitForURL(/g_two_fr/)
})

test('on a dark phone the page is dark and no wider than the screen, and can be made light', async (context) => {
  const { page } = await site(context, { colorScheme: 'dark', viewport: { width: 360, height: 640 } })
  const red = () => page.evaluate(() => parseInt(getComputedStyle(document.body).backgroundColor.slice('rgb('.length)))
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360)
  expect(await red()).toBeLessThan(64)
  await page.getByRole('button', { name: 'Switch between light and dark' }).click()
  expect(await red()).toBe(255)
})
