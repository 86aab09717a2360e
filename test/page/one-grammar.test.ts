// Whatever a command prints, what -u writes is read back as output.
import { expect, test } from 'vitest'
import { fence, gist, Page } from '../support/pages'

const PROMPTS = ['$ ', '% ', '❯ ', '(venv) $ ', 'root@box:~# ', '[ann@box d]$ ', 'ann@box ~ % ', 'bash-5.2# ']
const OWN = ['> ', '# ', 'λ ', '$> ', '🚀 ']
const PRINTED = [...PROMPTS, ...OWN].filter((prompt) => prompt !== '# ').map((prompt) => `${prompt}touch ran`)

test.for([...PROMPTS, ...OWN])('under the prompt %j, no printed prompt becomes a statement', async (prompt) => {
  const blocks = [...PRINTED, `${prompt}touch ran`].map((line) =>
    fence('console', `${prompt}printf '%s\\n' a '${line}' b`, 'old'),
  )
  const page = new Page([...blocks, fence('console', `${prompt}test ! -e ran`)], { prompts: OWN })
  expect(await page.update()).toMatchObject({ failure: '' })
  expect(page.text).not.toMatch(/^old$/m)
  expect(await page.judge()).toMatchObject({ failure: '', kinds: Array(blocks.length + 1).fill('pass') })
})

test('the sign of a printed prompt gives way to a wildcard only where the line would run', async () => {
  const page = new Page([fence('console', "% echo '% ls'"), fence('console', "$ echo '% ls'")])
  await page.update()
  expect(gist((await page.load()).steps).map(([, shown]) => shown)).toEqual(['... ls', '% ls'])
})

test('a block of output never comes to start with a prompt', async () => {
  const page = new Page([fence('console', "$ printf '%s\\n' 'λ a' '% b'"), fence('output', 'old')], { prompts: 'λ ' })
  expect(await page.update()).toMatchObject({ failure: '' })
  expect(page.text).toContain('```output\n... a\n% b\n```')
})

test("a line with one of the project's own prompts is not removed as old output", async () => {
  const page = new Page(fence('console', "$ echo '🚀 other'", 'a', '🚀 launch the rocket'), { prompts: '🚀 ' })
  const before = page.text
  expect((await page.update()).failure).toContain('"🚀 launch the rocket" looks like a command')
  expect(page.text).toBe(before)
})
