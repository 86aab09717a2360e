import { expect, test } from 'vitest'
import { fence, Page, text } from '../support/pages'
import { Project } from '../support/project'

const TOUCH = 'touch "$PROJECT_DIR/ran"'
const MIXED = [
  fence('bash', `$ ${TOUCH}`),
  fence('console', '$ true'),
  fence('sh', TOUCH),
  fence('console skip', `$ ${TOUCH}`),
  fence('json', '{}'),
  [`    $ ${TOUCH}`, ''],
  fence('powershell', 'dir'),
]

test('what looks like commands and does not run is skipped, with the reason, in the order of the page', async () => {
  const page = new Page(MIXED)
  const { verdicts } = await page.judge()
  expect(verdicts.map(({ kind, reason }) => reason ?? kind)).toEqual([
    "a bash fence with a prompt: set run: 'prompts'",
    'pass',
    "a sh fence with no prompt: set run: 'shell'",
    'it has the word skip',
    "an indented block with a prompt: set run: 'prompts'",
    'a powershell fence: only bash is run',
  ])
  expect(page.has('ran')).toBe(false)
})

test('strict fails each of them but the one that is skipped on purpose', async () => {
  const page = new Page(MIXED, { strict: true })
  expect([(await page.judge()).kinds, page.has('ran')]).toEqual([
    ['fail', 'pass', 'fail', 'skip', 'fail', 'fail'],
    false,
  ])
})

test('a block that does not run takes no name from one that does', async () => {
  const { steps, leftOut } = await new Page([
    fence('bash', '$ ls'),
    fence('console', '$ ls'),
    fence('console', '$ ls'),
  ]).load()
  expect([...steps, ...leftOut].map(({ name }) => name)).toEqual(['ls', 'ls (2)', 'ls (3)'])
})

test('every block that cannot be read fails by itself', async () => {
  const page = new Page([
    fence('console', 'output', '$ ls'),
    fence('console unorderd', '$ ls'),
    fence('console exit=many', '$ ls'),
    fence('console compare=uuid', '$ ls'),
    fence('js flie=a.js', 'a'),
    fence('console', '$ true'),
  ])
  const { kinds, failure } = await page.judge()
  expect(kinds).toEqual(['fail', 'fail', 'fail', 'fail', 'fail', 'pass'])
  expect(failure.match(/^README.*?\./gm)).toHaveLength(5)
  for (const message of [
    '2:1: this fence starts with output',
    '6:1: unknown option "unorderd". Did you mean "unordered"?',
    '10:1: cannot read the option exit',
    '14:1: unknown comparator "uuid". Did you mean "uuids"?',
    '18:1: unknown option "flie". Did you mean "file"?',
  ])
    expect(failure).toContain(`README.md:${message}`)
})

test.for([
  ['no-such-tool', 'the command "no-such-tool" was not found'],
  ['./no-such-file', 'there is no file ./no-such-file'],
  ['touch a; ./a', 'chmod +x'],
])('%s gets its own remedy, and not an exit code to allow', async ([command, remedy]) => {
  const { failure } = await new Page(fence('console', `$ ${command}`)).judge()
  expect(failure).toContain(remedy)
  expect(failure).not.toContain('exit=')
})

test('a statement that never ends is told how to be a server', async () => {
  expect((await new Page(fence('console timeout=200ms', '$ sleep 60')).judge()).failure).toContain('until=PATTERN')
})

test('Vitest lists them at their lines, prints notices, and check counts them', async () => {
  const project = new Project(
    { 'README.md': text(fence('console', '$ echo wait...'), fence('sh', 'ls')) },
    "{ markdown: 'README.md' }",
  )
  const { results, output } = await project.pass(['-u'])
  expect(results.map(({ status, location }) => [status, location.line])).toEqual([
    ['passed', 1],
    ['skipped', 5],
  ])
  expect(output).toContain('README.md:3:1: the output has "..."')

  const { stdout, status } = await project.cli(['check'])
  expect([status, stdout.split('\n')]).toEqual([
    0,
    [
      "README.md:6: will not run: a sh fence with no prompt: set run: 'shell'",
      'Checked 1 guide: no faults.',
      '1 of 2 blocks of commands will run.',
      '',
    ],
  ])

  project.configure("{ markdown: ['README.md', 'REDME.md'], strict: true }")
  const strict = await project.cli(['check', '--json'])
  expect(strict.status).toBe(1)
  expect(strict.stderr).toMatch(/"REDME\.md" matches no file[^]*README\.md:6:1: this block did not run/)
  expect(JSON.parse(strict.stdout).pages).toEqual([
    {
      file: 'README.md',
      blocks: [
        { line: 1, role: 'commands', commands: ['echo wait...'] },
        { line: 6, role: 'unread', reason: "a sh fence with no prompt: set run: 'shell'" },
      ],
    },
  ])
})
