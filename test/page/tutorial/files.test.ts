// The ways in which blocks make and change files, in a real run.
import { describe, expect, test } from 'vitest'
import { fence, Page, text } from '../../support/pages'
import { MACHINES } from '../../support/stages'
import { need } from '../../support/tools'

const checks = ({ verdicts }) => verdicts.map(({ kind, checked }) => checked ?? kind)

test.for(MACHINES)('on the $machine, a file grows in pieces in the folder of the shell', async (each, context) => {
  await need(each.machine, context)
  const lines = [
    fence('sh title="it works.sh" file="it works.sh" before="mkdir app && cd app"', 'hi() {', '  echo "hé"', '}'),
    fence('console', '$ chmod +x it*'),
    fence('sh file="it works.sh" edit=append', 'hi'),
    fence('diff file="it works.sh"', " echo 'hé'", '+echo there'),
    fence('sh file="it works.sh" edit=check', '# ...', 'hi'),
    fence('console', '$ ../app/it*', 'hé', 'there', '$ cat new.txt', 'made'),
  ]
  const result = await new Page(lines, { files: 'cat', image: each.on.Image, ...each.options }).judge()
  expect([result.failure, checks(result)]).toEqual(['', ['file', 'exit', 'file', 'file', 'file', 'output']])
})

test('a failed edit points at its line, shows the file, and changes nothing', async () => {
  const lines = [
    fence('text file=a.txt', 'one', 'two'),
    fence('diff file=a.txt', ' one', '-too', '+three'),
    fence('console', '$ cat a.txt', 'one', 'two'),
  ]
  const { kinds, failure } = await new Page(lines, { afterFailure: 'continue' }).update()
  expect(kinds).toEqual(['pass', 'fail', 'pass'])
  expect(failure).toMatch(/^README\.md:8:1: a\.txt does not have `too`[^]*> 2 \| two/)
})

test('a failed check holds up no later block, and a missing file is told apart', async () => {
  const lines = [
    fence('text file=a.txt', 'one'),
    fence('text file=a.txt edit=check', 'two'),
    fence('json file=b.json edit=merge', '{"a": 1}'),
  ]
  const { verdicts } = await new Page(lines).judge()
  expect(verdicts.map(({ faults }) => faults?.[0].code)).toEqual([undefined, 'mismatch', 'missing-file'])
})

test('a diff takes its file from its headers only when asked, and a .patch is saved', async () => {
  const diff = ['--- a/a.txt', '+++ b/a.txt', '-one', '+two']
  const lines = [
    fence('text file=a.txt', 'one'),
    fence('diff', diff),
    fence('diff edit=patch', diff),
    fence('diff file=a.patch', diff),
    fence('console', '$ cat a.txt a.patch', 'two', diff),
  ]
  expect(checks(await new Page(lines).judge())).toEqual(['file', 'file', 'file', 'output'])
  const outside = await new Page(fence('diff edit=patch', '+++ b/../a.txt', '+one')).judge()
  expect(outside.verdicts).toMatchObject([{ kind: 'skip', reason: expect.stringContaining('outside') }])
})

describe('a block with a comment of dots', () => {
  const lines = (words) => [
    fence('ini title="a.ini"', 'a=1'),
    fence(`ini title="a.ini" ${words}`, '# ...', 'b=2'),
    fence('console', '$ cat a.ini', 'a=1', 'b=2'),
  ]

  test('does not replace a file, and -u takes what follows for a gap', async () => {
    const page = new Page(lines(''), { files: true })
    const { verdicts } = await page.update()
    expect(verdicts).toMatchObject([
      {},
      { kind: 'skip', reason: expect.stringContaining('only a part of a.ini') },
      { faults: [{ code: 'gap' }] },
    ])
    expect(page.text).toBe(text(lines('')))
    expect((await new Page(lines(''), { files: true, strict: true }).judge()).kinds[1]).toBe('fail')
  })

  test('is used once it has an edit', async () => {
    expect((await new Page(lines('edit=append'), { files: true }).judge()).kinds).toEqual(['pass', 'pass', 'pass'])
  })
})

describe("'editors'", () => {
  const judge = (lines, style) => new Page(lines, { files: ['editors'], run: 'shell', ...style }).judge()

  test.for([
    ['alone', [fence('console', '$ nano a.txt'), fence('output', 'one')], ['file']],
    ['with flags and no prompt', [fence('sh', 'vim +3 "a.txt" # edit it'), fence('', 'one')], ['file']],
    [
      'among statements',
      [
        fence('console', '$ mkdir d && cd d', '$ $EDITOR a.txt', '$ tac a.txt'),
        fence('', 'one'),
        fence('output', 'one'),
      ],
      ['exit', 'file', 'output'],
    ],
    ['with cat in its block', [fence('console', '$ echo old >a.txt', '$ nano a.txt', '$ cat a.txt', 'one')], ['file']],
    ['with cat and a block of output', [fence('console', '$ nano a.txt', '$ cat a.txt'), fence('', 'one')], ['file']],
    [
      'with cat in the next block',
      [fence('console', '$ nano a.txt'), fence('console', '$ cat a.txt', 'one')],
      ['file'],
    ],
    [
      'with a rule for its text',
      [fence('console before="touch a.txt"', '$ nano a.txt'), fence('text edit=append', 'one')],
      ['file'],
    ],
    [
      'after its before',
      [fence('console before="mkdir d; cd d"', '$ nano a.txt', '$ true'), fence('', 'one')],
      ['file', 'exit'],
    ],
  ])('gives the file its text: %s', async ([, lines, wanted]) => {
    const result = await judge([lines, fence('console', '$ tac a.txt', 'one')])
    expect([result.failure, checks(result)]).toEqual(['', [...wanted, 'output']])
  })

  test('saves a script, and does not run it', async () => {
    const result = await judge([
      fence('sh', 'nano a.sh'),
      fence('sh', 'echo ran'),
      fence('console', '$ sh a.sh', 'ran'),
    ])
    expect(checks(result)).toEqual(['file', 'output'])
  })

  test('reports an editor with no text, and takes no commands or output for one', async () => {
    const result = await judge([
      fence('console', '$ nano a.txt', '$ echo hi'),
      fence('output', 'hi'),
      fence('console', '$ vi b.txt'),
      fence('console', '$ ls'),
    ])
    expect(checks(result)).toEqual(['skip', 'output', 'skip', 'exit'])
    expect(result.verdicts[0].reason).toContain('no block shows what to put there')
  })
})

describe("'cat'", () => {
  const judge = (lines) => new Page(lines, { files: ['cat'] }).judge()

  test('makes only a file that is missing, which then checks no output', async () => {
    const lines = [
      fence('console', '$ cat in/a.txt', 'one'),
      fence('console', '$ cat in/a.txt', 'one'),
      fence('console', '$ cat in/a.txt', 'two'),
    ]
    expect(checks(await judge(lines))).toEqual(['file', 'output', 'fail'])
  })

  test.for([
    ['a part', ['$ cat a.txt', 'one', '...']],
    ['two files', ['$ cat a.txt b.txt', 'one']],
    ['a file outside', ['$ cat ../a.txt', 'one']],
  ])('makes nothing of %s', async ([, lines]) => {
    expect((await judge(fence('console', lines))).failure).toContain('No such file')
  })
})

describe('customBlocks', () => {
  const customBlocks = [
    /<File name="(?<title>.*?)">\n(?<code>[^]*?)<\/File>/,
    /<Run as="(?<language>\w+)">(?<code>[^]*?)<\/Run>/,
  ]
  const lines = (shown) => [
    ['<File name="a.md">', '```sh', 'rm -r no', '```', '</File>', ''],
    fence('html', '<Run as="console">', '$ false', '</Run>'),
    ['<!--', '<Run as="console">$ false</Run>', '-->', ''],
    ['- Then:', '  <Run as="console">', '  $ grep rm a.md', shown, '  </Run>'],
  ]

  test('finds them outside fences and comments, and -u writes into them', async () => {
    const page = new Page(lines(['  rm -r yes', '  twice']), { customBlocks, files: true, strict: true })
    expect((await page.judge()).kinds).toEqual(['pass', 'fail'])
    expect((await page.update()).failure).toBe('')
    expect(page.text).toBe(text(lines('  rm -r no')))
  })

  test('-u leaves one whose code shares a line with its markup', async () => {
    const page = new Page(['<Run as="console">$ echo new', 'old</Run>'], { customBlocks })
    const before = page.text
    expect((await page.update()).failure).toContain('shares a line with its markup')
    expect(page.text).toBe(before)
  })
})

test('a page that writes an include of its own reader is run as it stands', async () => {
  const lines = fence('console', "$ echo '{{#include part.md}}' | tee page.md", '{{#include part.md}}')
  const page = new Page(lines, {})
  expect((await page.judge()).kinds).toEqual(['pass'])
  page.write({ 'part.md': 'text' })
  expect((await page.judge()).verdicts).toMatchObject([
    { kind: 'skip', reason: expect.stringContaining('set includes: true') },
  ])
  const literal = new Page(lines, { includes: false })
  literal.write({ 'part.md': 'text' })
  expect((await literal.judge()).kinds).toEqual(['pass'])
})

test('output that is an unread include is reported, and -u writes none in its place', async () => {
  const lines = [fence('console', '$ echo hi'), fence('output', '{{#include out.txt}}')]
  const page = new Page(lines, {})
  expect((await page.update()).kinds).toEqual(['pass', 'skip'])
  expect(page.text).toBe(text(lines))
})

test('a diff that does not fit blames the line that differs, and no comment that it leaves out', async () => {
  const lines = [
    fence('js file=a.js', 'one()', '// why', 'two()', 'extra()', 'three()'),
    fence('diff file=a.js', ' one()', ' two()', '+added()', ' three()'),
  ]
  expect((await new Page(lines).judge()).failure).toMatch(/does not have `three\(\)`[^]*> 4 \| extra/)
})

test('an edit fails that would give JSON a key twice', async () => {
  const lines = [
    fence('json file=a.json', '{', '  "main": "a",', '  "type": "commonjs"', '}'),
    fence('diff file=a.json', '-  "main": "a",', '+  "type": "module",'),
  ]
  expect((await new Page(lines).judge()).failure).toMatch(/the key "type" twice[^]*> 3 \|/)
})

test('rustdoc_include gives a whole file, though that has a comment of dots', async () => {
  const page = new Page(
    [
      fence('rust file=a.rs', 'old'),
      fence('rust file=a.rs', '{{#rustdoc_include b.rs:2}}'),
      fence('console', '$ grep -c . a.rs', '3'),
    ],
    { includes: true },
  )
  page.write({ 'b.rs': text('fn main() {', '    // --snip--', '}') })
  expect(checks(await page.judge())).toEqual(['file', 'file', 'output'])
})
