// Known failures, judged in this process. test/vitest/known-failures.test.ts has what needs Vitest itself.
import fs from 'node:fs'
import { expect, test } from 'vitest'
import { gathering } from '../../../dist/diagnostics/diagnostic.js'
import { report } from '../../../dist/files/report.js'
import { FileJudge } from '../../../dist/judge/file-judge.js'
import { Baseline } from '../../../dist/judge/known/baseline.js'
import { changeKnownFailures, readKnownFailures } from '../../../dist/judge/known/file.js'
import { Runner } from '../../../dist/judge/runner.js'
import { resolveProject } from '../../../dist/model/project.js'
import { discover } from '../../../dist/read/discover.js'
import { Folder } from '../../support/folder'
import { fence, text } from '../../support/pages'

const FILE = 'snapshots/known-failures.json'
const session = (...lines) => fence('console', ...lines)
const ROT = session('$ echo new', 'old')

class Docs extends Folder {
  constructor(files, options = { markdown: '*.md' }) {
    super(files)
    this.configure(options)
  }

  configure(options) {
    this.project = resolveProject(this.root, options)
  }

  get entries() {
    const describe = ({ page, scenario, block, nth, cause }) => [page, scenario, block, nth, cause].filter(Boolean)
    return readKnownFailures(this.project).map((entry) => describe(entry).join(' / '))
  }

  /** @returns what could not be recorded. */
  async baseline(...names) {
    const sources = (await discover(this.project)).filter(({ name }) => !names.length || names.includes(name))
    const baseline = new Baseline(this.project, sources)
    for (const source of sources) await baseline.run(source)
    await baseline.record()
    return report(baseline.faults, this.root)
  }

  /** `kinds` has the cause of each known failure, and the kind of each other verdict. */
  async run(update = 'new', { only, named = [], isStopped } = {}) {
    const runner = new Runner({ project: this.project, update, namedLines: new Map([[this.path('a.md'), named]]) })
    const [kinds, faults] = [[], []]
    for (const source of await discover(this.project)) {
      const file = await FileJudge.open(source.prose[0].file, source, runner)
      if (isStopped) await file.stop()
      for (const [suite, { tests }] of file.judges.entries()) {
        const selected = only ?? [...tests.keys()]
        for (const test of selected) {
          const { kind, cause } = await file.judge(suite, { test, selected })
          kinds.push(cause ?? kind)
        }
      }
      await gathering(faults, file.finish())
    }
    return { kinds: kinds.join(' '), failure: report(faults, this.root), notices: report(runner.notices, this.root) }
  }
}

test('each kind of red block is recorded, stops no later one, and is no fault under strict', async () => {
  const page = text(
    session('$ kept=yes', '$ false'),
    session('$ echo $kept', 'yes'),
    session('$ exit 3'),
    session('$ no-such-program'),
    session('$ echo "open'),
    fence('text file=none.txt edit=check', 'lost'),
    '<!-- guide: run cat nothing -->\n',
    ROT,
    session('$ cat "$PROJECT_DIR/wind"', 'calm'),
  )
  const docs = new Docs({ 'a.md': page, wind: 'calm\n' }, { markdown: '*.md', strict: true })
  expect(await docs.baseline()).toBe('')
  const known = 'exit pass exit program unreadable file file output'
  expect(await docs.run()).toEqual({ kinds: `${known} pass`, failure: '', notices: '' })
  docs.write({ wind: 'gale\n', 'a.md': `# Moved down\n\n${page}` })
  expect((await docs.run()).kinds).toBe(`${known} fail`)
})

test('an entry covers one of two blocks with the same text, and follows it when the other is accepted', async () => {
  const docs = new Docs({ 'a.md': text(ROT) })
  await docs.baseline()
  docs.write({ 'a.md': text(ROT, ROT) })
  expect((await docs.run()).kinds).toBe('output fail')
  await docs.baseline()
  expect((await docs.run('all')).notices).toContain(
    'a known failure. If the new output is right, run "vitest run a.md:6 -u"',
  )
  expect(docs.read('a.md')).toBe(text(ROT, ROT))
  await docs.run('all', { only: [0], named: [1] })
  expect(docs.entries).toEqual(['a.md / echo new / 2 / output'])
  expect(await docs.run()).toEqual({ kinds: 'pass output', failure: '', notices: '' })
})

test('an entry that no longer holds is reported, fails strict, and is dropped only by a run of it', async () => {
  const reads = (name) => session(`$ cat "$PROJECT_DIR/${name}"`, 'right')
  const blocks = [reads('mended'), reads('changed'), ROT, session('$ echo b', 'c')]
  const docs = new Docs({ 'a.md': text(blocks, session('$ false')) })
  await docs.baseline()
  docs.write({
    mended: 'right\n',
    changed: 'wrong\n',
    'a.md': text(blocks).replace('old', 'new').replace('\nc\n', '\nd\n'),
  })
  const findings = [
    /a.md:1:1: .* passes now/,
    /a.md:6:1: .* was "file", and is "output"/,
    /a.md:11:1: .* has been edited, and passes now/,
    /a.md:16:1: .* has been edited, and so no longer counts/,
    /known-failures.json:13:5: .*"false" is gone/,
  ]
  const lenient = await docs.run()
  expect(lenient).toMatchObject({ kinds: 'pass output pass fail', failure: '' })
  docs.configure({ markdown: '*.md', strict: true })
  const { failure } = await docs.run()
  for (const finding of findings) for (const told of [lenient.notices, failure]) expect(told).toMatch(finding)

  await docs.run('all', { isStopped: true })
  await docs.run('all', { only: [2] })
  docs.configure({ markdown: '*.md', requires: ['no-such-program'] })
  await docs.run('all')
  await docs.baseline()
  expect(docs.entries).toHaveLength(5)
  docs.configure({ markdown: '*.md' })
  await docs.run('all')
  expect(docs.entries).toEqual(['a.md / cat "$PROJECT_DIR/changed" / file'])
})

test('output that varies keeps that cause', async () => {
  const docs = new Docs({ 'a.md': text(ROT) }, { markdown: '*.md', strict: true })
  await docs.baseline()
  docs.edit(FILE, '"output"', '"varies"')
  await docs.baseline()
  expect(await docs.run()).toEqual({ kinds: 'varies', failure: '', notices: '' })
})

test.for([
  [{ setup: 'false' }, 'setup failed'],
  [{ secrets: ['NO_SUCH_SECRET'] }, 'NO_SUCH_SECRET'],
  [{ fixture: 'nowhere' }, 'nowhere'],
])('a run that cannot start is not recorded, and no entry hides that (%#)', async ([settings, message]) => {
  const docs = new Docs({ 'a.md': text(session('$ false'), ROT) })
  await docs.baseline()
  const before = docs.read(FILE)
  docs.configure({ markdown: '*.md', ...settings })
  expect(await docs.baseline()).toContain(message)
  expect((await docs.run('all')).kinds).toBe('fail skip')
  expect(docs.read(FILE)).toBe(before)
})

test('a chapter goes on after the known failure of an earlier one, and a block is known in its own tab', async () => {
  const tab = (name) => [`=== "${name}"`, '', ...session(`$ tab=${name}`).map((line) => `    ${line}`)]
  const docs = new Docs(
    {
      'a.md': text(tab('one'), tab('two'), '<!-- -->\n', session('$ test $tab = one')),
      'b.md': text('--8<-- "rot.txt"'),
      'rot.txt': text(ROT),
    },
    { markdown: { chapters: ['*.md'], includes: true } },
  )
  expect(await docs.baseline('b.md')).toMatch(/^a.md:\d+/)
  expect(await docs.baseline()).toBe('')
  expect(docs.entries).toEqual([
    'a.md / two / test $tab = one / exit',
    'b.md / one / echo new / output',
    'b.md / two / echo new / output',
  ])
  expect(await docs.run()).toEqual({ kinds: 'pass pass pass exit output output', failure: '', notices: '' })
})

test('writers at the same time lose nothing, wait for a lock, and take over one that is stale', async () => {
  const docs = new Docs({})
  const add = (block) =>
    changeKnownFailures(docs.project, (all) => [...all, { page: 'a.md', block, cause: 'exit', hash: block }])
  await changeKnownFailures(docs.project, () => [])
  expect(docs.list('.')).toEqual([])
  const lock = docs.path('snapshots/.known-failures.lock')
  fs.mkdirSync(lock, { recursive: true })
  const writing = Promise.all([add('a'), add('b')])
  expect(docs.entries).toEqual([])
  fs.utimesSync(lock, 1, 1)
  await writing
  expect(docs.entries).toEqual(['a.md / a / exit', 'a.md / b / exit'])
  expect(docs.list('snapshots')).toEqual(['known-failures.json'])
})
