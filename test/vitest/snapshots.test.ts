import fs from 'node:fs'
import { expect, test } from 'vitest'
import { Folder, guide, steps } from '../support/folder'
import { COUNT, Project } from '../support/project'

const SNAPSHOT = 'snapshots/g/en.snap'
const SHOW = (name) => `cat "$PROJECT_DIR/${name}"`

test('a snapshot is written, holds the output to account, and is updated by -u', async () => {
  const project = new Project({
    ...guide('g', steps({ greet: SHOW('word') }), '\n\n  {{ step "greet" }}'),
    word: 'old\n',
  })
  const first = await project.pass()
  expect(first.results).toMatchObject([{ ancestorTitles: ['g'], title: 'greet', location: { line: 3, column: 3 } }])
  expect(project.read(SNAPSHOT)).toContain('exports[`g > greet 1`] = `\n$ cat "$PROJECT_DIR/word"\nold\n`;')

  project.write({ word: 'new\n' })
  const { output } = await project.fail()
  expect(output).toMatch(/guide.cue:\d+:\d+: step "greet" does not match its snapshot[^]*\n- old\n\+ new\n/)
  expect(output).not.toMatch(/dist\//)
  expect(project.read(SNAPSHOT)).toContain('\nold\n')

  await project.pass(['-u'])
  expect(project.read(SNAPSHOT)).toContain('\nnew\n')
})

test('in CI a missing snapshot fails, and none is written', async () => {
  const project = new Project(guide('g', steps({ a: 'echo a' })))
  expect((await project.fail([], { CI: 'true' })).output).toContain('step "a" has no snapshot')
  expect(project.has('snapshots')).toBe(false)
})

test('-u keeps text that compares equal, and removes the snapshot of a step that is gone', async () => {
  const timed = { Cmd: SHOW('took'), Comparators: ['durations'] }
  const project = new Project({
    ...guide('g', steps({ a: [timed, SHOW('word')], b: 'true' })),
    took: '1s\n',
    word: 'old\n',
  })
  await project.pass()
  project.write({ ...guide('g', steps({ a: [timed, SHOW('word')] })), took: '2s\n', word: 'new\n' })
  await project.pass(['-u'])
  expect(project.read(SNAPSHOT)).toMatch(/\n1s\n.*\nnew\n/)
  expect(project.read(SNAPSHOT)).not.toContain('g > b')
})

test('a failed step skips the later ones, and costs no golden even under -u', async () => {
  const project = new Project({ ...guide('g', steps({ a: 'echo a', b: SHOW('needed'), c: 'echo c' })), needed: '' })
  await project.pass()
  const before = project.read(SNAPSHOT)
  project.remove('needed')
  const { tests, output } = await project.fail(['-u', '--reporter=verbose'])
  expect(tests).toEqual({ 'g > a': 'passed', 'g > b': 'failed', 'g > c': 'skipped' })
  expect(output).toContain('step "b" failed')
  expect(project.read(SNAPSHOT)).toBe(before)
})

test('a run that --bail cancels costs no golden under -u, in the failed guide or in another', async () => {
  const failing = `[[ ! -f $PROJECT_DIR/fail ]] || { until [[ -f $PROJECT_DIR/ran.log ]]; do sleep 0.05; done; false; }`
  const slow = `[[ ! -f $PROJECT_DIR/fail ]] || { ${COUNT('slow')}; sleep 500; }`
  const project = new Project({
    ...guide('g', steps({ a: 'echo a', failing, c: 'echo c' })),
    ...guide('other', steps({ a: 'echo a', slow, c: 'echo c' })),
  })
  await project.pass()
  const goldens = () => ['g', 'other'].map((name) => project.read(`snapshots/${name}/en.snap`))
  const before = goldens()
  project.write({ fail: '' })
  await project.fail(['--bail=1', '-u'])
  expect(goldens()).toEqual(before)
})

test('a guide that cannot be loaded fails alone, and keeps its goldens under -u', async () => {
  const project = new Project({ ...guide('g', steps({ a: 'echo a' })), ...guide('sound', steps({ a: 'true' })) })
  await project.pass()
  const before = project.read(SNAPSHOT)
  project.write({ 'guides/g/guide.cue': 'Steps: {' })
  const { tests, output } = await project.fail(['-u'])
  expect(tests).toEqual({ 'sound > a': 'passed' })
  expect(output).toContain('guides/g/guide.cue:1:8: this "{" is not closed')
  expect(project.read(SNAPSHOT)).toBe(before)
})

test('a snapshot file with CRLF is read, and a damaged one is never overwritten', async () => {
  const project = new Project(guide('g', steps({ a: String.raw`printf 'a\n\n'` })))
  await project.pass()
  project.write({ [SNAPSHOT]: project.read(SNAPSHOT).replaceAll('\n', '\r\n') })
  await project.pass([], { CI: 'true' })
  const conflicted = `${project.read(SNAPSHOT)}<<<<<<< HEAD\n`
  project.write({ [SNAPSHOT]: conflicted })
  expect((await project.fail(['-u'])).output).toContain('this snapshot file is damaged')
  expect(project.read(SNAPSHOT)).toBe(conflicted)
})

test('a mismatch that a comparator would end says what to add', async () => {
  const project = new Project({ ...guide('g', steps({ a: SHOW('out') })), out: 'done in 1.2s\n' })
  await project.pass()
  project.write({ out: 'done in 80ms\n' })
  expect((await project.fail()).output).toContain('\n  Comparators: ["durations"]')
})

test('names and output that look like code stay text', async () => {
  const [name, step] = ['it\'s "a" `g` ${x} [1] (2)', '`+process.exit(3)+`${a}\\ */']
  const project = new Project(guide(name, steps({ [step]: "echo '`;throw 1;` ${x} \\'" }), undefined))
  await project.pass()
  expect((await project.start('vitest', ['list']).ended).status).toBe(0)
  expect((await project.pass([], { CI: 'true' })).tests).toEqual({ [`${name} > ${step}`]: 'passed' })
})

test('a guide may be a link, or lie outside the root', async () => {
  const elsewhere = new Folder(guide('far', steps({ a: 'true' })))
  const project = new Project({ 'guides/.keep': '' })
  fs.symlinkSync(elsewhere.path('guides/far'), project.path('guides/linked'))
  expect((await project.pass()).tests).toEqual({ 'linked > a': 'passed' })
  project.configure(JSON.stringify({ dir: elsewhere.path('guides') }))
  expect((await project.pass()).tests).toEqual({ 'far > a': 'passed' })
})

test('a guide of 500 steps passes, and a 10 MiB mismatch is reported briefly, under a memory cap', async () => {
  const long = steps(Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`s${index}`, `echo ${index}`])))
  const project = new Project({
    ...guide('long', long),
    ...guide('g', steps({ a: `seq $(${SHOW('from')}) 1500000` })),
    from: '1',
  })
  const capped = { NODE_OPTIONS: '--max-old-space-size=400' }
  await project.pass([], capped)
  project.write({ from: '2' })
  const { tests, output } = await project.fail([], capped)
  expect(Object.values(tests).filter((state) => state === 'passed')).toHaveLength(500)
  expect(output).toContain('\n- 1\n')
  expect(output.length).toBeLessThan(30_000)
})

test('two runs at once in one checkout both pass, and leave whole files', async () => {
  const project = new Project(guide('g', steps({ a: [COUNT('a'), 'seq 20000'] })))
  const runs = await Promise.all([1, 2].map(() => project.start('vitest', ['run']).ended))
  expect(runs.map(({ status }) => status)).toEqual([0, 0])
  await project.pass([], { CI: 'true' })
  expect(project.ran).toHaveLength(3)
  expect(project.list('snapshots/g')).toEqual(['en.snap'])
})
