import { execFileSync } from 'node:child_process'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { scriptLines } from '../../dist/bash/script-lines.js'
import { steps } from '../support/folder'
import { fence, Page } from '../support/pages'
import { outputsOf } from '../support/stages'
import { WHOLE } from './whole-statements'

const session = (...lines) => new Page(fence('console', ...lines))

test('statements end where bash says that they do', () => {
  const wrappers = [
    (a) => a,
    (a) => `{\n${a}\n}`,
    (a) => `if true\nthen ${a}\nfi`,
    (a) => `echo "$(\n${a}\n)"`,
    (a) => `true |\n${a}`,
  ]
  const statement = fc
    .tuple(fc.constantFrom(...WHOLE), fc.array(fc.constantFrom(...wrappers), { maxLength: 3 }))
    .map(([command, wraps]) => wraps.reduce((inner, wrap) => wrap(inner), command))
  fc.assert(
    fc.property(fc.array(statement, { minLength: 1, maxLength: 4 }), (commands) => {
      execFileSync('bash', ['-n'], { input: commands.join('\n'), stdio: 'pipe' })
      const found = scriptLines(commands.join('\n# between\n').split('\n'))
      expect(found.map(({ command, lack }) => lack ?? command)).toEqual(commands)
    }),
    { seed: 12, numRuns: 150 },
  )
})

test.for([
  [['$ git clean -f \\'], 'it ends with \\'],
  [['$ git clean -f \\', '$ ls'], 'it ends with \\'],
  [['$ git clean -f \\ ', '  --dry-run'], 'has a space after it'],
  [['$ git clean -f \\ # first look', '  --dry-run'], 'has a space after it'],
  [['$ git clean -f \\', '', '  --dry-run'], 'a blank line or a comment follows'],
  [['$ ls |'], 'it ends with |'],
  [['$ echo "open', '$ echo "x'], 'it needs a closing "'],
  [['$ for a in b; do', '> echo'], 'it needs a closing done'],
  [['$ cat <<E', 'a', '  E'], 'needs a line with only E'],
  [['$ if true; then', '> done; fi'], 'unexpected token "done"'],
])('half a statement fails its block, of which nothing runs: %j', async ([lines, message]) => {
  const page = new Page([fence('console', '$ touch "$PROJECT_DIR/ran"', ...lines), fence('console', '$ true')])
  const before = page.text
  const { kinds, failure } = await page.update()
  expect(failure).toMatch(/^README\.md:[34]:1: bad shell syntax/)
  expect(failure).toContain(message)
  expect([kinds, page.has('ran'), page.text]).toEqual([['fail', 'pass'], false, before])
})

test('a script may hold what bash takes and the parser does not', async () => {
  expect(await outputsOf(steps({ a: 'x=$(cat <<E 2>&1\na\nE\n)\ncat <<$E\nb\n$E\necho $x' }))).toEqual([
    '',
    'b\n',
    'a\n',
  ])
})

test("comments are the author's, and output that looks like one is checked", async () => {
  const page = session(
    '# First.',
    '$ echo one',
    'uno',
    '',
    '// Second.',
    '$ echo "# Title"',
    '# Title',
    '# Third.',
    '$ true',
  )
  const before = page.text
  await page.update()
  expect(page.text).toBe(before.replace('uno', 'one'))
  page.edit('README.md', '"# Title"', '"# Other"')
  expect((await page.judge()).kinds).toEqual(['fail'])
})

test.for(['(venv) $ ', 'ann@host:~/a$ ', 'root@1f2e:/# ', '[ann@host a]$ ', '(v) ann@host ~ % ', '❯ '])(
  'the prompt %j starts a statement, unless it was printed',
  async (prompt) => {
    const touch = `${prompt}touch "$PROJECT_DIR/ran"`
    const printed = session(`$ printf '%s\\n' a '${touch}' b`, 'a', touch, 'stale', '$ true')
    const before = printed.text
    await printed.update()
    expect([printed.text, printed.has('ran')]).toEqual([before.replace('stale', 'b'), false])

    for (const typed of [session('$ echo a', 'a', touch), session(`${prompt}echo a`, 'a', touch)])
      expect([(await typed.judge()).kinds, typed.has('ran')]).toEqual([['pass'], true])
  },
)

test('-u keeps a "> " line after a whole statement, says why, and writes the rest', async () => {
  const page = session('$ mkdir d', '> cd d', '$ echo new', 'old')
  const before = page.text
  expect((await page.update()).failure).toMatch(/README\.md:3:1: .*looks like a command/)
  expect(page.text).toBe(before.replace('old', 'new'))
})
