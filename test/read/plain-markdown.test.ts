import { expect, test } from 'vitest'
import { faults, load } from '../support/stages'

const OPTIONS = { markdown: 'README.md' }
const stepsIn = async (...lines) => (await load({ 'README.md': lines.join('\n') }, OPTIONS)).guide.steps
const gist = ({ statements }) => statements.map(({ command, expected }) => [command, ...(expected?.lines ?? [])])

test('console fences run wherever they stand, and others do not', async () => {
  const found = await stepsIn(
    ...['- item', '', '  ```console', '  $ one', '  1', '  ```', ''],
    ...['> ~~~shell-session title="x"', '> $ two', '> ~~~', ''],
    ...['```sh-session', '$ three', '```', '```bash', '$ no', '```', '```console skip', 'no', '```', ''],
    ...['````md', '```console', '$ no', '```', '<!-- guide: run no -->', '````', '<!-- guide: run hidden -->'],
  )
  expect(found.flatMap(gist)).toEqual([['one', '1'], ['two'], ['three'], ['hidden']])
})

test('a "> " line continues a statement only while its syntax is incomplete', async () => {
  const [step] = await stepsIn('```console', '$ cat <<E', '> a', '> E', '> output', '$ ls \\', '> -l', '```')
  expect(gist(step)).toEqual([['cat <<E\na\nE', '> output'], ['ls \\\n-l']])
})

test('words after the language set options', async () => {
  const [upload, step] = await stepsIn(
    ...['```js file=src/a.js', 'text', '```'],
    ...['```console name="the build" exit=2 unordered compare=durations,uuids timeout=30s', '$ make', '```'],
  )
  expect(upload).toMatchObject({ kind: 'upload', target: 'src/a.js', source: 'text' })
  expect(step).toMatchObject({ name: 'the build', requiredExitCode: 2 })
  expect(step.statements).toMatchObject([
    { timeout: 30_000, unstableLineOrder: true, comparators: [{ name: 'durations' }, { name: 'uuids' }] },
  ])
})

test.for([
  ['```console\noutput\n$ ls\n```', '2:1: this fence starts with output'],
  ['\n```console unorderd\n$ ls\n```', '2:1: unknown option "unorderd". Did you mean "unordered"?'],
  ['```console exit=many\n$ ls\n```', '1:1: cannot read the option exit'],
  ['```console compare=uuid\n$ ls\n```', '1:1: unknown comparator "uuid". Did you mean "uuids"?'],
  ['```console\n$ ls\n$ echo "open\n```', '3:1: bad shell syntax'],
  ['<!-- guide: rnu ls -->', '1:1: unknown instruction "rnu". Did you mean "run"?'],
])('%j is refused at its line', async ([text, message]) => {
  expect(await faults({ 'README.md': text }, OPTIONS)).toContain(`README.md:${message}`)
})
