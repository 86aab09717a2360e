// Output that a note states, values that are carried, and blocks that show only the end.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { fence, indent, Page, text } from '../../support/pages'

describe('notes', () => {
  const style = { run: 'shell', notes: [/#=>/, /# Output:/] }

  test.for([
    ['beside', ['echo 1 #=> 1'], ['echo 1 #=> 2']],
    ['below', ['seq 2', '#=> 1', '#=> 2'], ['seq 2', '#=> 1']],
    [
      'under a heading',
      ['seq 2', '', '# Output:', '# 1', '# 2', '', '# Next:', 'true'],
      ['seq 2', '', '# Output:', '# 3', '', '# Next:', 'true'],
    ],
    ['beside, and going on', ['seq 2 #=> 1', '#=> 2'], ['seq 2 #=> 5']],
    ['after quotes with a mark', ['echo "a #=> b" #=> a #=> b'], ['echo "a #=> b" #=> c']],
    ['after a prompt', ['$ echo 1 # Output: 1', '$ echo 2', '#=> 2'], ['$ echo 1 # Output: 0', '$ echo 2', '#=> 0']],
    ['that are gone', ['true #=>'], ['true #=> 1']],
  ])('%s state the output, and -u mends them', async ([, right, wrong]) => {
    const inList = (lines) => ['- Run:', '', indent('  ', fence('sh', lines))]
    expect((await new Page(inList(right), style).judge()).failure).toBe('')
    const page = new Page(inList(wrong), style)
    expect((await page.judge()).kinds).toEqual(['fail'])
    expect((await page.update()).failure).toBe('')
    expect(page.text).toBe(text(inList(right)))
  })

  test('are only comments without the option', async () => {
    expect((await new Page(fence('sh', 'echo 1 #=> 2'), { run: 'shell' }).judge()).verdicts).toMatchObject([
      { checked: 'exit' },
    ])
  })

  test('-u removes no comment that may be about the next command', async () => {
    const page = new Page(fence('sh', 'echo 1', '# Output:', '# 1', '# Now clean up', 'true'), style)
    const before = page.text
    expect((await page.update()).failure).toContain('Put a blank line where the output ends')
    expect(page.text).toBe(before)
  })

  test('after -u the commands are the same, and the page passes', async () => {
    const words = fc.array(fc.constantFrom('a', 'b c', '  d', '# e', '$ f'), { maxLength: 3 })
    const property = fc.asyncProperty(
      words,
      words,
      fc.constantFrom('beside', 'below', 'heading'),
      async (printed, shown, form) => {
        const command = `printf '${printed.map((line) => `${line}\\n`).join('')}'`
        const notes =
          form === 'heading' || !shown.length
            ? ['# Output:', shown.map((line) => `# ${line}`)].flat()
            : shown.map((line) => `#=> ${line}`)
        const lines = form === 'beside' ? [`${command} ${notes[0]}`, notes.slice(1)] : [command, notes]
        const page = new Page(fence('sh', lines, '', 'true # last'), style)
        const { kinds } = await page.update()
        expect((await page.load()).steps[0].statements.map((each) => each.command)).toEqual([command, 'true # last'])
        expect((await page.judge()).kinds).toEqual(kinds)
      },
    )
    await fc.assert(property, { seed: 22, numRuns: 20 })
  })
})

describe('carry', () => {
  const setup =
    'git init -q . && git config user.name R && git config user.email r@example.com && git commit -q --allow-empty -m sow'
  const style = { setup, carry: true, compare: ['git-hashes', 'uuids', 'ports'] }
  const LONG = '4a5b6c7d8e9f0a1b2c3d4e5f6a7b8c9d0e1f2a3b'

  test.for([
    ['a short hash for a long one', [`$ git rev-parse HEAD`, LONG], ['$ git show -s --format=%s 4a5b6c7', 'sow']],
    ['a long hash for a short one', [`$ git log --format=%h`, '4a5b6c7'], [`$ git show -s --format=%s ${LONG}`, 'sow']],
    [
      'a UUID',
      ['$ tee id </proc/sys/kernel/random/uuid', '123e4567-e89b-12d3-a456-426614174000'],
      ['$ grep -c 123e4567-e89b-12d3-a456-426614174000 id', '1'],
    ],
    [
      'a port',
      ['$ echo localhost:41873 | tee url', 'localhost:3000'],
      ['$ grep -c localhost:3000 url', '1', '$ echo 13000 3000.5', '13000 3000.5'],
    ],
  ])('puts in %s', async ([, first, second]) => {
    const lines = [fence('console', first), fence('console', second)]
    expect((await new Page(lines, style).judge()).failure).toBe('')
    expect((await new Page(lines, { ...style, carry: false }).judge()).kinds).toEqual(['pass', 'fail'])
  })

  test('turns a value back where no comparator covers it, and carries none that no comparator paired', async () => {
    const lines = (words) => [
      fence(`console ${words}`, '$ git log --format=%h', '4a5b6c7'),
      fence('console', '$ git log --format=%h -1 HEAD', '4a5b6c7'),
    ]
    expect((await new Page(lines('compare=git-hashes'), { setup, carry: true }).judge()).kinds).toEqual([
      'pass',
      'pass',
    ])
    expect((await new Page(lines(''), { setup, carry: true }).judge()).kinds).toEqual(['fail', 'fail'])
  })

  test('a hash that the page has not shown is left alone', async () => {
    const lines = [fence('console', '$ git log --format=%h', '4a5b6c7'), fence('console', '$ git show -s 9c1d2e3')]
    expect((await new Page(lines, style).judge()).kinds).toEqual(['pass', 'fail'])
  })

  test("-u keeps the page's hash in a line that has changed, so that later commands still fit", async () => {
    const lines = (word) => [
      fence('console', "$ git log --format='%h %s'", `4a5b6c7 ${word}`),
      fence('console', '$ git show -s --format=%s 4a5b6c7', 'sow'),
    ]
    const page = new Page(lines('plant'), style)
    expect((await page.update()).failure).toBe('')
    expect(page.text).toBe(text(lines('sow')))
  })
})

test("under unshown: 'any', a block of output may start at a later command, but not after a failure", async () => {
  const lines = (first, shown) => [fence('console', `$ ${first}`, '$ echo two'), fence('output', shown)]
  const kindsOf = async (first, shown, style) => (await new Page(lines(first, shown), style).judge()).kinds
  expect(await kindsOf('echo one', 'two', { unshown: 'any' })).toEqual(['pass'])
  expect(await kindsOf('echo one', ['six', 'two'], { unshown: 'any' })).toEqual(['fail'])
  expect(await kindsOf('echo one', 'two', {})).toEqual(['fail'])
  expect(await kindsOf('ls absent', 'two', { unshown: 'any', exit: 'shown' })).toEqual(['fail'])
})

test.for([
  ['json', `echo '{"b":[1.0,{}],"a":"é"}'`, ['{ "a": "\\u00e9",', '  "b": [1, {}] }'], 'pass'],
  ['json', `printf 'HTTP 200\\n\\n{"a":1}'`, ['HTTP 200', '', '{', '  "a": 1', '}'], 'pass'],
  ['durations,json', `echo '{"took":"5ms","a":1}'`, ['{ "a": 1, "took": "12ms" }'], 'pass'],
  ['ports,json', `echo '{"x":"port 41873","a":1}'`, ['{ "a": 1, "x": "port 80" }'], 'pass'],
  ['json', `echo '[1,2]'`, ['[2, 1]'], 'fail'],
  ['json', `echo '{"a":1}'`, ['{ "a": "1" }'], 'fail'],
  ['json', `echo '{"a":"x  y"}'`, ['{ "a": "x y" }'], 'fail'],
  ['json', `echo '[12345678901234567890]'`, ['[12345678901234567891]'], 'fail'],
  ['blank-lines', `printf '\\na\\n \\n\\nb\\n'`, ['a', 'b'], 'pass'],
  ['blank-lines', `printf 'a\\nb\\n'`, ['a', '', 'b'], 'pass'],
  ['blank-lines', `printf 'a b\\n'`, ['a', 'b'], 'fail'],
])('compare=%s: %s', async ([names, command, shown, kind]) => {
  const { kinds, failure } = await new Page(fence(`console compare=${names}`, `$ ${command}`, shown)).judge()
  expect(kinds, failure).toEqual([kind])
})

test('output=below takes what follows a blank line for the output, and -u mends only that', async () => {
  const lines = (shown) => [
    '1. Run:',
    '',
    indent(
      '   ',
      fence('sh', '# Say it', '', 'cat <<END', 'built (ok)', '', 'END', 'echo two files', '', 'built (ok)', '', shown),
    ),
  ]
  const page = new Page(lines('one files'), { blocks: [{ when: { command: /^cat/ }, output: 'below' }] })
  expect((await page.judge()).failure).toMatch(/^README\.md:14:4: the output is not/)
  expect((await page.update()).failure).toBe('')
  expect(page.text).toBe(text(lines('two files')))
})

test('a gap is named, and lines that have only moved are in none', async () => {
  const after = (...shown) =>
    new Page([fence('console skip', '$ make'), fence('console', "$ printf 'id: 4\\nname: ann\\n'", shown)]).judge()
  expect((await after('name: ann', 'id: 3')).verdicts[1].faults[0].code).toBe('mismatch')
  expect((await after('id: 4', 'name: ann', 'role: chef')).failure).toContain(
    'was skipped or has failed is at README.md:1:1',
  )
})

test('any order is not advised where a line of dots would then hide new lines', async () => {
  const { failure } = await new Page(
    fence('console', "$ printf '%s\\n' top a b extra end", 'top', '...', 'b', 'a', 'end'),
  ).judge()
  expect(failure).toContain('the output is not')
  expect(failure).not.toContain('unordered')
})

test('an entry with rules is told of remedies as rules', async () => {
  const blocks = [{ when: {}, timeout: '9s' }]
  const lines = [fence('console', '$ echo 5ms', '7ms'), fence('console', '$ false')]
  expect((await new Page(lines, { blocks }).judge()).failure).toMatch(
    /to a rule for the block of line 1:\n {2}compare: \['durations'\][^]*a rule with exit: \[1\]/,
  )
})
