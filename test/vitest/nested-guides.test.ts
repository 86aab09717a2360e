import { expect, test } from 'vitest'
import { openPage } from '../support/browser'
import { eventually, guide, steps } from '../support/folder'
import { previewOf } from '../support/preview'
import { Project } from '../support/project'

const FILES = {
  ...guide('top', steps({ a: 'echo top' }), '[Go deep]({{ link "howto/deep" }})\n\n{{ step "a" }}'),
  ...guide('howto/deep', steps({ a: 'echo $((6 * 7))' }), '[Go up]({{ link "top" }})\n\n{{ step "a" }}'),
}

test('a guide in a folder of folders is tested, selected, checked and rendered under its path', async () => {
  const project = new Project(FILES, `{ render: { format: 'html', out: 'pages' } }`)
  expect((await project.pass()).tests).toEqual({ 'howto/deep > a': 'passed', 'top > a': 'passed' })
  expect(project.read('snapshots/howto/deep/en.snap')).toContain('howto/deep > a 1')
  expect(project.read('pages/index.html')).toContain('href="howto/deep_en.html"')
  expect(project.read('pages/howto/deep_en.html')).toMatch(/href="\.\.\/index.html"[^]*href="\.\.\/top_en.html"/)
  expect((await project.cli(['check', 'guides/howto/deep'])).status).toBe(0)
  await project.cli(['render', 'howto/deep', '--out', 'site'])
  expect(project.read('site/howto/deep_en.md')).toContain('[Go up](../top_en.md)')

  expect((await project.pass(['-t', 'howto/deep'])).tests).toEqual({ 'howto/deep > a': 'passed', 'top > a': 'skipped' })
  project.write({ 'guides/howto/deep/guide.cue': 'Steps: {' })
  expect((await project.fail(['-t', 'howto/deep unknown'])).output).toContain('is not closed')
})

test('gen looks only as deep as preguide did, and import takes what it recorded of a deeper guide', async () => {
  const script = steps({ a: 'echo a' })
  const project = new Project({ ...guide('top', script), ...guide('howto/deep', script) })
  expect((await project.cli(['gen', '-dir', 'guides'])).status).toBe(0)
  expect([project.has('guides/top/out'), project.has('guides/howto/deep/out')]).toEqual([true, false])
  await project.cli(['gen', '-dir', 'guides/howto'])
  expect((await project.cli(['import'])).output).toContain('Imported 2 guides.')
  await project.pass([], { CI: 'true' })
})

test('watch mode notices a new guide in a folder of folders, and a save of the package above it', async () => {
  const project = new Project({
    ...guide('top', steps({ a: 'true' })),
    'cue.mod/module.cue': 'module: "example.com/m"',
  })
  const vitest = project.start('vitest', ['--watch'])
  await vitest.next(/Waiting for file changes/)
  project.write({
    ...guide('howto/deep', 'package howto\nSteps: a: Stmts: _command', '{{ step "a" }}'),
    'guides/howto/shared.cue': 'package howto\n_command: "true"',
  })
  await vitest.next(/✓.*howto\/deep[^]*Waiting for file changes/)
  project.edit('guides/howto/shared.cue', 'true', 'false')
  await vitest.next(/FAIL.*howto\/deep > a/)
})

test('the preview leads to a deeper guide and back, and runs its steps', async (context) => {
  const { page, problems } = await openPage(context)
  await page.goto((await previewOf(new Project(FILES), 'index.html')).address.href)
  await page.getByRole('link', { name: 'howto/deep' }).click()
  await page.locator('.step .run').click()
  await eventually(async () => expect(await page.locator('.xterm-rows').textContent()).toContain('42'))
  await page.getByRole('link', { name: 'Go up' }).click()
  await page.getByRole('link', { name: 'Go deep' }).click()
  await page.getByRole('link', { name: 'All guides' }).click()
  await page.getByRole('heading', { name: 'Guides' }).waitFor()
  expect(problems).toEqual([])
})
