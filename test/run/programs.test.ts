// Servers, and programs with prompts of their own, in plain Markdown.
import { expect, test } from 'vitest'
import { fence, Page } from '../support/pages'
import { IMAGE, need } from '../support/tools'

const LONG = `'${'x'.repeat(150)}'`
const SESSIONS = {
  python3: [
    '$ python3 -q',
    '>>> for n in 1, 2:',
    '...     print(n)',
    '1',
    '2',
    '>>> if n:',
    '...     n',
    '...',
    '2',
    `>>> len(${LONG})`,
    '150',
    '>>> 6 * 7',
    '42',
  ],
  node: ['$ node', '...', '> const a = 6', 'undefined', '> a * 7', '42'],
  sqlite3: ['$ sqlite3', '...', 'sqlite> select', '   ...> 1;', '1', 'sqlite> select 6 * 7;', '42'],
}

test.for(Object.keys(SESSIONS))(
  'lines after its prompt are typed into %s, and -u mends its answers',
  async (program, context) => {
    await need(program, context)
    const page = new Page(fence('console', ...SESSIONS[program], '$ echo after', 'after'))
    const right = page.text
    expect((await page.judge()).failure).toBe('')
    page.edit('README.md', '\n42\n', '\n41\n')
    expect((await page.judge()).kinds).toEqual(['fail'])
    await page.update()
    expect(page.text).toBe(right)
  },
)

test("one of the project's prompts is typed if the program shows it, and is else a command", async () => {
  const program = `$ while read -r -p 'say: ' word; do echo "$word!"; done; true`
  const page = new Page(fence('console', program, 'say: hi', 'hi!', '$ true', 'say: echo shell', 'shell'), {
    prompts: 'say: ',
  })
  expect((await page.judge()).failure).toBe('')
})

test('-u keeps what was to be typed into a program that ended early', async () => {
  const page = new Page(fence('console', '$ echo bye', 'In [1]: 1 + 1', '2'))
  const before = page.text
  expect((await page.update()).failure).toContain('looks like a command')
  expect(page.text).toBe(before)
})

test.for([
  'cat',
  'read -p "Name: " name',
  `node -e 'readline.createInterface(process.stdin, process.stdout).question("Sure? ", () => {})'`,
])('%s is said to wait for input, and does not run out its time', async (command) => {
  const { failure } = await new Page(fence('console', `$ ${command}`)).judge()
  expect(failure).toContain('README.md:2:1: the statement is waiting for input')
})

test('a silent program that waits for something else is left to finish', async () => {
  const page = new Page(
    fence(
      'console',
      `$ node -e 'process.stdout.write("Result: "); setTimeout(console.log, 7000, 1)' | cat`,
      'Result: 1',
    ),
  )
  expect((await page.judge()).failure).toBe('')
})

const SERVE = '$ (sleep 0.3; touch up) & echo listening; sleep 60'

test.for(['host', 'docker'])(
  'a server keeps running in its terminal until a later block needs that: %s',
  async (machine, context) => {
    if (machine === 'docker') await need('docker', context)
    const lines = [
      fence('console terminal=server until=listening', SERVE, 'listening'),
      fence('console retry=30s', '$ ls up 2>/dev/null', 'up'),
      fence('console terminal=server exit=any', '$ echo stopped; false', 'stopped'),
    ]
    const { kinds, failure } = await new Page(lines, machine === 'docker' ? { image: IMAGE } : {}).judge()
    expect([failure, kinds]).toEqual(['', ['pass', 'pass', 'pass']])
  },
)

test('a block that would wait behind a server is told to use another terminal', async () => {
  const { kinds, failure } = await new Page([
    fence('console until=listening', SERVE, 'listening'),
    fence('console', '$ true'),
  ]).judge()
  expect(kinds).toEqual(['pass', 'fail'])
  expect(failure).toContain('busy with the server of line 1')
})

test('one of the listed exit codes must occur', async () => {
  const page = new Page([fence('console exit=1,2', '$ true', '$ (exit 2)'), fence('console exit=1,2', '$ true')])
  expect((await page.judge()).kinds).toEqual(['pass', 'fail'])
})
