// Real output, judged against a page or a snapshot.
import { describe, expect, test } from 'vitest'
import { report } from '../../dist/files/report.js'
import { Goldens } from '../../dist/judge/goldens/goldens.js'
import { editFences } from '../../dist/page/markups/markdown/edit-fences.js'
import { varyingIn } from '../../dist/transcript/varying.js'
import { run, runFiles } from '../support/stages'

const CONTEXT = { functions: {}, variables: {} }
const text = (...lines) => `${lines.join('\n')}\n`
const fence = (...lines) => text('```console', ...lines, '```')

async function judged(page, update = 'all') {
  const { guide, transcripts, folder } = await runFiles({ 'README.md': page }, { markdown: 'README.md' })
  const goldens = new Goldens(guide, [], update)
  const verdicts = guide.steps.map((step, index) => goldens.judge(step, transcripts[index], CONTEXT))
  return {
    failure: report(
      verdicts.flatMap(({ faults = [] }) => faults),
      folder.root,
    ),
    notices: verdicts.flatMap(({ notices = [] }) => notices.map(({ at, message }) => `${at.line}: ${message}`)),
    page: editFences(page, goldens.pages.edits),
  }
}

describe('a statement that cannot be mended', () => {
  const page = (first) => fence('$ echo one', first, '$ echo real', '...', 'Tests passed', '...')

  test('fails under -u with its output, while the others are written', async () => {
    const result = await judged(page('uno'))
    expect(result.page).toBe(page('one'))
    expect(result.failure).toMatch(/^README.md:6:1: .*nothing was written for it: "Tests passed" was not printed/)
    expect(result.failure).toContain('The statement printed:\nreal')
  })

  test('gets no advice to use -u', async () => {
    const { failure } = await judged(page('one'), 'new')
    expect(failure).toContain('it must be mended by hand')
    expect(failure).not.toContain('-u')
  })
})

test('a failure shows the output that gaps hide, within limits', async () => {
  const { failure } = await judged(fence('$ seq 5000; echo Tests 3; echo end', '...', 'Tests 2', '...'), 'new')
  expect(failure).toContain('accept it with "vitest -u"')
  expect(failure).toContain('5000\nTests 3\nend')
  expect(failure.length).toBeLessThan(2000)
})

test('thousands of unordered wildcard lines get a hint', async () => {
  const lines = Array.from({ length: 3000 }, (_, index) => `test ${index + 1} took ... ms`)
  const page = text(
    '```console unordered',
    "$ seq -f 'test %g took 5 ms' 3000 -1 1",
    ...lines.with(7, 'test 8 took 6 ms'),
    '```',
  )
  expect((await judged(page, 'new')).failure).toMatch(/compare=durations$/)
})

test.for([
  ['an indented closing mark', '```console|$ echo "  $F"|```', '````console|$ echo "  $F"|  ```|````'],
  ['a closing mark in a list', '- ```console|  $ echo "$F "|  ```', '- ````console|  $ echo "$F "|  ``` |  ````'],
  ['a closing mark of tildes', '~~~console|$ echo "~~~~"|~~~', '~~~~~console|$ echo "~~~~"|~~~~|~~~~~'],
  ['indented output in a tight quote', '>```console|>$ echo " a"|>```', '>```console|>$ echo " a"|>  a|>```'],
  [
    'a mark that was there',
    '```console|$ echo "    $F"; echo b|    ```|a|```',
    '```console|$ echo "    $F"; echo b|    ```|b|```',
  ],
])('%s is written so that it reads back', async ([, before, after]) => {
  const page = (lines) => text("<!-- guide: run F='```' -->", '', ...lines.split('|'))
  expect((await judged(page(before))).page).toBe(page(after))
  expect((await judged(page(after), 'none')).failure).toBe('')
})

describe('a notice', () => {
  test('names dots, a last comment and varying text, at their lines in the new page', async () => {
    const { notices } = await judged(
      fence('$ seq 2', '$ echo Loading...', "$ echo '# Title'") + fence('$ echo a; echo "took $((3 + 4))ms"'),
    )
    expect(notices).toEqual([
      expect.stringMatching(/^6: the output has "...", which will now stand for any text/),
      expect.stringMatching(/^8: the output ends in what looks like a comment/),
      expect.stringMatching(/^13: "7ms" was recorded.* add compare=durations after the fence's language in line 10\.$/),
    ])
  })

  test("is not given for the author's wildcards, or for what is covered", async () => {
    const { notices, page } = await judged(
      fence('$ echo "built v2 in $$ ms"', 'built v1 in ... ms', "$ echo '$ x'") +
        text('```console compare=durations', '$ echo "took $$ms"', '```'),
    )
    expect(page).toContain('built v2 in ... ms')
    expect(notices).toEqual([])
  })

  test('is given once for a snapshot, and not for its dots', async () => {
    const { guide, transcripts } = await run({ Steps: { a: { Stmts: ['echo wait...', 'date +%FT%T.%N'] } } })
    const goldens = new Goldens(guide, [], 'new')
    const { notices } = goldens.judge(guide.steps[0], transcripts[0], CONTEXT)
    expect(notices.map(({ message }) => message)).toEqual([
      expect.stringContaining('add Comparators: ["timestamps"] to'),
    ])
    expect(goldens.judge(guide.steps[0], transcripts[0], CONTEXT).notices).toEqual([])
  })

  test.for([
    ['added 1 package in 2s', 'npm i', ['durations']],
    ['real\t0m0.004s', 'time ls', ['durations']],
    ['ok  \tm\t0.012s', 'go test', ['go-test']],
    ['[main 1a2b3c4] one', 'git commit', ['git-hashes']],
    ['12:30:01 on localhost:41234', 'serve', ['timestamps', 'ports']],
    ['123e4567-e89b-12d3-a456-426614174000', 'uuidgen', ['uuids']],
    ['on localhost:8080', 'serve'],
    ['wait 5 minutes, timeout: 500ms', 'help'],
    ['released 2024-01-02', 'tool --version'],
    [`${'1a'.repeat(32)}  a.txt`, 'sha256sum a.txt'],
    ['slept 0.5s', 'nap 0.5s'],
    ['a   b\tc', 'ls'],
  ])('on %j from `%s` names %j', ([output, command, comparators]) => {
    const rules = { sanitisers: [], comparators: [] }
    expect(varyingIn(output, rules, { ...CONTEXT, command }, () => command)?.comparators).toEqual(comparators)
  })
})
