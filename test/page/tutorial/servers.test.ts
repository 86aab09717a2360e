// Commands that do not end by themselves.
import { describe, expect, test } from 'vitest'
import { isAlive } from '../../support/folder'
import { fence, Page, text } from '../../support/pages'
import { MACHINES } from '../../support/stages'
import { need } from '../../support/tools'

/** It answers on a pipe, and holds a lock as a real one holds a port. */
const SERVE = fence(
  'sh file=serve.sh',
  'mkdir lock || exit 3',
  "trap 'rmdir lock; exit' INT",
  'rm -f pipe; mkfifo pipe; echo "up $1"',
  'while :; do echo "$WORD" >pipe; sleep 0.1; done',
)

describe('server', () => {
  test.for(MACHINES)(
    "on the $machine, starts as the page's shell is, and again in place of the first",
    async (each, context) => {
      await need(each.machine, context)
      const start = fence('console', '$ serve $NAME', 'up ann')
      const lines = [
        fence(
          'console',
          '$ mkdir app && cd app',
          "$ export WORD='a  b'; NAME=ann",
          '$ serve() { bash serve.sh "$@"; }',
        ),
        SERVE,
        start,
        fence('console', '$ head -n 1 pipe', 'a  b', '$ WORD=c'),
        start,
        fence('console', '$ head -n 1 pipe', 'c'),
        fence('console', '^C', '$ ls', 'pipe  serve.sh'),
      ]
      const blocks = [{ when: { command: /^serve / }, server: /^UP/i }]
      const { failure, kinds } = await new Page(lines, { blocks, image: each.on.Image, ...each.options }).judge()
      expect([failure, kinds.length]).toEqual(['', 7])
    },
  )

  test('may show nothing, or lines after the one that says it is ready, and is stopped at the end', async () => {
    const command = (name) =>
      `$ sh -c 'echo $$ >"$PROJECT_DIR/${name}"; echo up; sleep 0.3; echo on port 1; exec sleep 600'`
    const page = new Page([
      fence('console server=up', command('a')),
      fence('console server=up', command('b'), 'up', 'on port 1'),
    ])
    expect((await page.judge()).verdicts.map(({ checked }) => checked)).toEqual(['exit', 'output'])
    expect([isAlive(page.read('a')), isAlive(page.read('b'))]).toEqual([false, false])
  })

  test('is held to what the page shows, which -u mends', async () => {
    const lines = (shown) => fence('console server=up', '$ echo up on 2; sleep 600', shown)
    const page = new Page(lines('up on 1'))
    expect((await page.judge()).kinds).toEqual(['fail'])
    await page.update()
    expect(page.text).toBe(text(lines('up on 2')))
  })

  test.for([
    ['ends first', 'echo no; false', 'the server ended with exit code 1'],
    ['ends well first', 'true', 'the server ended with exit code 0'],
    ['ends well as soon as it is ready', 'echo up', 'the server ended with exit code 0'],
    ['is never ready', 'sleep 600', 'without printing /up/'],
  ])('fails if it %s', async ([, command, message]) => {
    const page = new Page([fence('console server=up timeout=1s', `$ ${command}`), fence('console', '$ true')], {
      afterFailure: 'continue',
    })
    const { kinds, failure } = await page.judge()
    expect([kinds, failure]).toEqual([['fail', 'pass'], expect.stringContaining(message)])
  })

  test('fails if it crashes just after the last step', async () => {
    const { failure } = await new Page(fence('console server=up', '$ echo up; sleep 0.2; false')).judge()
    expect(failure).toContain('the server ended with exit code 1')
  })

  test.for([
    ['crashes', 'exit 3', 'fail'],
    ['is told to stop', 'exit 0', 'pass'],
  ])('when it later %s, the block then running ends in %s: %s', async ([, end, kind]) => {
    const server = `$ sh -c 'echo $$ >pid; echo up; until [ -e stop ]; do sleep 0.05; done; ${end}'`
    const stop = fence('console', '$ touch stop; while kill -0 $(cat pid) 2>/dev/null; do sleep 0.05; done; sleep 0.5')
    expect((await new Page([fence('console server=up', server), stop]).judge()).kinds).toEqual(['pass', kind])
  })
})

describe('^C', () => {
  test.for(MACHINES)('on the $machine, is pressed once the output above has come', async (each, context) => {
    await need(each.machine, context)
    const lines = fence(
      'console',
      '$ set -e',
      '$ sh -c "echo one; sleep 0.7; echo two; sleep 600"',
      'one',
      'two',
      '^C',
      '$ echo on',
      'on',
    )
    expect((await new Page(lines, { image: each.on.Image, ...each.options }).judge()).failure).toBe('')
  })

  const bye = `$ bash -c 'trap "echo bye; exit 1" INT; echo up; while :; do sleep 0.1; done'`
  test.for([
    ['nothing above it', ['$ sleep 600', '^C'], 'pass'],
    ['more printed than is shown', ['$ while :; do echo tick; sleep 0.01; done', 'tick', 'tick', '^C'], 'pass'],
    ['last words that are not shown', [bye, 'up', '^C'], 'pass'],
    ['last words on its line', [bye, 'up', '^Cbye'], 'pass'],
    ['last words below it', [bye, 'up', '^C', 'bye'], 'pass'],
    ['other last words', [bye, 'up', '^C', 'farewell'], 'fail'],
    [
      'the prompt of a program',
      ['$ python3 -q', '>>> 6 * 7', '42', '>>> ^C', 'KeyboardInterrupt', '>>> 1', '1'],
      'pass',
    ],
    ['a program that prints it', ["$ echo '^C'", '^C'], 'pass'],
    ['a command that has ended', ['$ echo up', 'up', '^C'], 'fail'],
    ['a command that has crashed', ['$ echo up; false', 'up', '^C'], 'fail'],
  ])('with %s', async ([, lines, kind]) => {
    const { kinds, failure } = await new Page(fence('console', lines)).judge()
    expect(kinds, failure).toEqual([kind])
  })

  test('is pressed for a block of output too', async () => {
    const page = new Page([fence('sh', 'echo first', 'echo up; sleep 600'), fence('output', 'first', 'up', '^C')], {
      run: 'shell',
    })
    expect((await page.judge()).failure).toBe('')
  })

  test('-u mends the lines above it, and never removes it', async () => {
    const lines = (shown) => [
      fence('console', '$ echo new; sleep 600', shown, '^C'),
      fence('console', '$ echo up', 'up', '^C'),
    ]
    const page = new Page(lines('old'))
    expect((await page.update()).kinds).toEqual(['pass', 'fail'])
    expect(page.text).toBe(text(lines('new')))
  })
})
