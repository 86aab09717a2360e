// -u writes only what a sound run printed, and only over output.
import fs from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fence, Page, text } from '../../support/pages'
import { Project } from '../../support/project'

const GOES_ON = { afterFailure: 'continue', exit: 'shown' }
const LISTING = fence('console', '$ ls', 'made.txt')

/** Each page, with the line of the block, what is said, and whether naming the block makes -u write. */
const REFUSALS = {
  'after a skipped block': [[fence('console skip', '$ touch made.txt'), LISTING], 5, 'lines are missing', true],
  'after a failed block': [[fence('console', '$ cp absent made.txt'), LISTING], 5, 'lines are missing', true],
  'after a failure that the page does not show': [
    [fence('console', '$ cp -v absent made.txt', 'copied'), LISTING],
    6,
    'lines are missing',
    true,
  ],
  'after a failure inside a statement': [
    [fence('console', '$ cp -v absent made.txt | cat', 'copied'), LISTING],
    6,
    'lines are missing',
    true,
  ],
  'over a paragraph': [fence('console', '$ echo a', 'a', '', 'Then have some tea.'), 1, 'the paragraph "Then', true],
  'over a note': [fence('console', '$ echo a', 'a', 'b <-- look'), 1, 'its note would go', true],
  'a failure inside a statement': [fence('console', '$ cat absent | sort', 'a'), 1, 'inside the statement', false],
  'a missing file, though the code is allowed': [
    fence('console exit=1', '$ cat absent', 'Error: not sorted'),
    1,
    'a file or a program is missing',
    false,
  ],
  'a missing program that a script passes over': [
    fence('console', "$ sh -c 'no-such-tool; true'", 'a'),
    1,
    'a file or a program is missing',
    false,
  ],
  'into a merge conflict': [
    fence('console', '$ echo a', '<<<<<<< HEAD', '$ echo b', '=======', '$ echo c', '>>>>>>> other'),
    1,
    'the mark of a merge conflict',
    false,
  ],
  'into a fence that has swallowed the next': [
    ['```console', '$ echo a', 'old', 'Prose.', fence('console', '$ echo b', 'old')],
    1,
    'swallowed its end',
    false,
  ],
  'into a fence that is never closed': [['```console', '$ echo a', 'a', 'Prose.'], 1, 'never closed', false],
}

test.for(Object.keys(REFUSALS))('-u does not write %s', async (name) => {
  const [lines, line, said, yields] = REFUSALS[name]
  const page = new Page(lines, GOES_ON)
  const before = page.text
  const { failure } = await page.update()
  expect(failure).toContain(said)
  expect(failure.includes(`"vitest run README.md:${line} -u"`)).toBe(yields)
  expect(page.text).toBe(before)

  await page.update([line])
  expect(page.text !== before).toBe(yields)
})

test('a block whose output only differs opens no gap, and a changed line is written after one', async () => {
  const lines = (first, second) => [fence('console', '$ echo a', first), fence('console', '$ echo b', second)]
  const page = new Page(lines('old', ['b', 'c']))
  expect((await page.update()).failure).toBe('')
  expect(page.text).toBe(text(lines('a', 'b')))

  const skipping = new Page([fence('console skip', '$ true'), fence('console', '$ echo b', 'old')])
  expect((await skipping.update()).failure).toBe('')
  expect(skipping.text).toContain('\nb\n')
})

test('marks and fences that a command prints are output, and an allowed error may be recorded', async () => {
  const lines = (word, error) => [
    fence('console', `$ printf '%s\\n' '<<<<<<< HEAD' '~~~js' new`, '<<<<<<< HEAD', '~~~js', word),
    fence('console exit=1', '$ cat absent', error),
  ]
  const page = new Page(lines('old', []))
  expect((await page.update()).failure).toBe('')
  expect(page.text).toBe(text(lines('new', 'cat: absent: No such file or directory')))
})

test('a read-only page is not rewritten', async () => {
  const page = new Page(fence('console', '$ echo new', 'old'))
  fs.chmodSync(page.path('README.md'), 0o444)
  expect((await page.update()).failure).toContain('README.md:1:1: this file is read-only')
  expect(page.text).toContain('old')
})

test.runIf(process.getuid() === 0)('root leaves a page to its owner', async () => {
  const page = new Page(fence('console', '$ echo new', 'old'))
  fs.chownSync(page.path('README.md'), 1234, 5678)
  await page.update()
  expect(page.text).not.toContain('old')
  expect(fs.statSync(page.path('README.md'))).toMatchObject({ uid: 1234, gid: 5678 })
})

test('Vitest lists what -u changed, sees a gap behind -t, and writes the block that is named', async () => {
  const grown = fence('console', '$ seq 3', 'one')
  const files = { 'a.md': text(grown, fence('console', '$ cp absent made.txt'), LISTING) }
  const project = new Project(files, "{ markdown: { include: 'a.md', afterFailure: 'continue' } }")
  expect((await project.vitest(['-u', '-t', ' ls$'])).output).toContain('run "vitest run a.md:10 -u"')
  expect(project.read('a.md')).toBe(files['a.md'])

  expect((await project.vitest(['-u'])).output).toContain('Updated a.md:1: 3 lines written, 1 removed\n   - one\n')
  const named = await project.vitest(['a.md:12', '-u'])
  expect(named.output).toContain('Updated a.md:12: 0 lines written, 1 removed\n   - made.txt\n')
  expect(named.status).toBe(0)
})

test("after a gap, -u keeps the snapshot of a page's unshown output", async () => {
  const lines = (word) => text(fence(`console ${word}`, '$ touch made.txt'), fence('console', '$ ls'))
  const project = new Project({ 'a.md': lines('') }, "{ markdown: { include: 'a.md', unshown: 'snapshot' } }")
  await project.vitest()
  project.write({ 'a.md': lines('skip') })
  expect((await project.vitest(['-u'])).output).toContain('lines are missing')
  expect(project.read('snapshots/a.md.snap')).toMatch(/\$ ls\nmade.txt/)
})

const words = fc.array(fc.constantFrom('alpha', 'beta 12', 'gamma delta', '  indented', '-x'), { maxLength: 3 })
const block = fc.record({
  fate: fc.constantFrom('runs', 'runs', 'runs', 'skipped', 'fails', 'fails inside'),
  shown: words,
  printed: words,
  note: fc.constantFrom('', '', ' # mind this', ' <-- and this'),
  paragraph: fc.constantFrom([], [], ['', 'Now put the kettle on.']),
})

function linesOf({ fate, shown, note, paragraph }, at) {
  const command = { fails: 'cat absent', 'fails inside': 'cat absent | cat' }[fate] ?? `cat "$PROJECT_DIR/${at}"`
  const output = shown.map((line, index) => (index ? line : line + note))
  return fence(fate === 'skipped' ? 'console skip' : 'console', `$ ${command}`, ...output, ...paragraph)
}

test('no line goes that the run does not list, and none at all that is prose, a note, or missing after a gap', async () => {
  const property = fc.asyncProperty(fc.array(block, { minLength: 2, maxLength: 5 }), async (blocks) => {
    const page = new Page(blocks.map(linesOf), GOES_ON)
    for (const [at, { printed }] of blocks.entries()) page.write({ [at]: printed.map((line) => `${line}\n`).join('') })
    const { changes } = await page.update()

    const after = page.text.split(/(?<=^```\n\n)/m).map((each) => each.split('\n').slice(0, -1))
    let start = 1
    for (const [at, { fate, shown, note, paragraph }] of blocks.entries()) {
      const [old, now] = [linesOf(blocks[at], at), after[at]]
      const listed = changes.find(({ line }) => line === start)?.removed ?? []
      const count = (lines, line) => lines.filter((each) => each === line).length
      for (const line of old) expect(count(now, line) + count(listed, line)).toBeGreaterThanOrEqual(count(old, line))
      if (fate !== 'runs' || paragraph.length) expect(now).toEqual(old)
      if (note && shown.length) expect(now.join('\n')).toContain(note)
      if (blocks.slice(0, at).some((each) => each.fate !== 'runs'))
        expect(now.length).toBeGreaterThanOrEqual(old.length)
      start += now.length
    }
  })
  await fc.assert(property, { seed: 21, numRuns: 60 })
})
