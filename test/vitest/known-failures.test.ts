import { expect, test } from 'vitest'
import { guide, steps } from '../support/folder'
import { fence, text } from '../support/pages'
import { Project } from '../support/project'

const FILE = 'snapshots/known-failures.json'
const reads = (name) => fence('console', `$ cat "$PROJECT_DIR/${name}"`, 'right')
const pagesIn = (project) => JSON.parse(project.read(FILE)).failures.flatMap(({ page }) => page ?? [])

test('baseline makes pages and scripts green, and only a run of an entry drops it', async () => {
  const project = new Project(
    {
      'a.md': text(reads('a')),
      'b.md': text(reads('b')),
      'c.md': text(fence('console', '$ echo new', 'old')),
      ...guide('g', steps({ first: 'test ! -e "$PROJECT_DIR/broken"', second: 'cat "$PROJECT_DIR/word"' })),
      word: 'old\n',
    },
    `{ markdown: '*.md' }`,
  )
  await project.pass(['guides/g'])
  const snapshot = project.read('snapshots/g/en.snap')
  project.write({ broken: '', word: 'new\n', 'bad.md': '<!-- guide: nonsense -->\n' })
  const { status, stdout, stderr } = await project.cli(['baseline'])
  expect(stdout).toMatch(
    /output \(2\): .*likely out of date\n {2}c.md:1: echo new \(new\)\n {2}guides\/g\/en.md:3: second/,
  )
  expect(stdout).toContain('3 blocks ran and went wrong, which looks like true rot')
  expect(stderr).toMatch(/bad.md:1:[^]*could not be recorded/)
  expect(status).toBe(1)
  project.remove('bad.md')

  const { output, results } = await project.pass(['-u'], { CI: 'true' })
  expect(output).toContain('Guides: 5 known failures (2 on output, 1 on exit code, 2 for a missing file)\n')
  expect(results.map(({ meta }) => meta.cause).sort()).toEqual(['exit', 'file', 'file', 'output', 'output'])
  expect([project.read('c.md'), project.read('snapshots/g/en.snap')]).toEqual([
    expect.stringContaining('old'),
    snapshot,
  ])

  project.write({ a: 'right\n', b: 'right\n' })
  project.remove('c.md')
  const shards = [1, 2].map((each) => project.start('vitest', ['run', `--shard=${each}/2`, '-u']).ended)
  expect((await Promise.all(shards)).map(({ status }) => status)).toEqual([0, 0])
  expect(pagesIn(project)).toEqual(['c.md', 'guides/g/en.md', 'guides/g/en.md'])
  await project.pass(['guides/g/en.md:3', '-u'])
  expect(project.read('snapshots/g/en.snap')).toBe(snapshot.replace('old', 'new'))
  expect((await project.pass()).output).toMatch(/known-failures.json:\d+:5: .* c.md, which is gone/)
  await project.pass(['-u'])
  expect(pagesIn(project)).toEqual(['guides/g/en.md'])
})

test('a damaged file fails all that reads it, and stays as it is', async () => {
  const project = new Project({ 'a.md': text(reads('a')), [FILE]: '{\n<<<<<<< HEAD\n' }, `{ markdown: '*.md' }`)
  const runs = [project.vitest(['-u', '-t', 'other']), project.cli(['baseline']), project.cli(['check'])]
  for (const { status, output } of await Promise.all(runs)) {
    expect(output).toContain(`${FILE}:2:1: the known failures have a merge conflict`)
    expect(status).toBe(1)
  }
  expect(project.read(FILE)).toBe('{\n<<<<<<< HEAD\n')
})

test('watch mode follows the file as it comes and changes', async () => {
  const project = new Project({ 'a.md': text(reads('a')) }, `{ markdown: '*.md' }`)
  const vitest = project.start('vitest', ['--watch'])
  await vitest.next(/Tests failed\. Watching/)
  await project.cli(['baseline'])
  await vitest.next(/Guides: 1 known failure[^]*Waiting for file changes/)
  project.write({ [FILE]: '{ "version": 1, "failures": [] }' })
  await vitest.next(/Guides: 1 failed/)
})
