// Ways in which a page could be green with nothing checked.
import { expect, test } from 'vitest'
import { fence, Page } from '../support/pages'

const LENIENT = { run: 'shell', exit: 'shown', unshown: 'any', afterFailure: 'continue' }

test('a missing command fails though a pipe hides its exit code, and -u does not record it', async () => {
  const lines = [
    fence('sh', 'no-such-tool | cat'),
    fence('console', '$ no-such-tool | cat'),
    fence('console', '$ no-such-tool | cat', 'the answer'),
    fence('console', '$ no-such-tool | cat', 'bash: no-such-tool: command not found'),
    fence('sh', 'no-such-tool || true'),
    fence('sh', 'echo "bash: a: command not found"'),
  ]
  const page = new Page(lines, LENIENT)
  const before = page.text
  const { kinds, failure } = await page.update()
  expect([kinds, page.text]).toEqual([['fail', 'fail', 'fail', 'pass', 'pass', 'pass'], before])
  expect(failure).toContain('the command "no-such-tool" was not found')
})

test('-u writes an error only where the page shows a failure, or allows its exit code', async () => {
  const command = '$ echo error: new; false'
  const lines = (second, third) => [
    fence('console', command, 'the answer'),
    fence('console', command, second),
    fence('console exit=1', command, third),
  ]
  const page = new Page(lines('error: old', 'the answer'), LENIENT)
  expect((await page.judge()).failure).toContain('the command failed, and the page shows no failure')
  expect((await page.update()).kinds).toEqual(['fail', 'pass', 'pass'])
  expect(page.text).toBe(new Page(lines('error: new', 'error: new')).text)
})
