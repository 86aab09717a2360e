// One test for each export of src/vitest/private-parts.ts, named after it. Each fails when Vitest changes under it.
import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import * as privateParts from '../../dist/vitest/private-parts.js'
import { guide, steps } from '../support/folder'
import { COUNT, COVERAGE, hitsIn, Project, TALLY } from '../support/project'

/** The published package has it only inside its bundles. */
const PRIVATE_PARTS = new URL('../../dist/vitest/private-parts.js', import.meta.url)

const passed = ({ tests }) => Object.keys(tests).filter((name) => tests[name] === 'passed')

/** A project with no guides, whose plugin calls private parts as a run starts. What `code` returns is kept. */
function probing(files, code, settings = '{}') {
  const config = `
    import fs from 'node:fs'
    import * as parts from '${PRIVATE_PARTS}'
    const probe = (project, specifications) => { ${code} }
    function configureVitest({ vitest, project }) {
      const onTestRunStart = (all) => fs.writeFileSync('probed.json', JSON.stringify({ value: probe(project, all) }))
      parts.addReporter(vitest, { onTestRunStart })
    }
    export default { plugins: [{ name: 'probe', configureVitest }], test: { globals: true, ...${settings} } }`
  const project = new Project({ ...files, 'vitest.config.js': config })
  return async (args) => {
    await project.pass(args)
    return JSON.parse(project.read('probed.json')).value
  }
}

const STORED =
  '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html\n\nexports[`broken > fails 1`] = `\n$ false\nold\n`;\n'

async function runInWorker() {
  const project = new Project({
    ...guide('broken', steps({ fails: 'false' }), 'Words.\n\n  {{ step "fails" }}\n'),
    'snapshots/broken/en.snap': STORED,
    ...guide('slow', steps({ sleeps: [COUNT('slept'), 'sleep 0.5'] })),
    'guides/slow/de.md': '{{ step "sleeps" }}',
  })
  const result = await project.fail(['-u', '--maxWorkers=1', '--reporter=github-actions'])
  return { ...result, ran: project.ran, snapshot: project.read('snapshots/broken/en.snap') }
}

let workerRun

/** One run serves the tests of what a worker does. */
const sharedRun = () => (workerRun ??= runInWorker())

test('every export has a test', ({ task }) => {
  const tested = task.file.tasks.flatMap(({ name }) => /^(\w+): /.exec(name)?.[1] ?? [])
  expect(tested.sort()).toEqual(Object.keys(privateParts).sort())
})

test('addReporter: the reporter is called, though --reporter replaces those of the config', async () => {
  const run = probing({ 'a.test.js': "test('a', () => {})" }, 'return specifications.length', "{ reporters: ['tap'] }")
  expect(await run(['--reporter=dot'])).toBe(1)
})

test('selectProject: --project with the name of the project that has the plugin runs its guides', async () => {
  const project = new Project(guide('g', steps({ one: 'true' })), '{}', "{ name: 'site' }")
  expect(passed(await project.pass(['--project=site']))).toEqual(['g > one'])
})

test('addWatchTrigger: saving a file runs the tests that the trigger names', async () => {
  const config = `
    import { addWatchTrigger } from '${PRIVATE_PARTS}'
    const testsToRun = (file) => (file.endsWith('data.txt') ? ['a.test.js'] : undefined)
    export default { plugins: [{ name: 'probe', configureVitest: ({ vitest }) => addWatchTrigger(vitest, testsToRun) }] }`
  const files = { 'a.test.js': "import { test } from 'vitest'\ntest('a', () => {})", 'data.txt': 'old' }
  const project = new Project({ ...files, 'vitest.config.js': config })
  const watching = project.start('vitest', ['watch'])
  await watching.next(/Waiting for file changes/)
  project.write({ 'data.txt': 'new' })
  expect(await watching.next(/Waiting for file changes/)).toMatch(/RERUN[^]*1 passed/)
})

test("forcePool: guides keep their pool under --pool, and take the config's retry", async () => {
  const flaky = [COUNT('run'), '[[ $(grep -c . "$PROJECT_DIR/ran.log") == 2 ]]']
  const project = new Project(guide('g', steps({ flaky })), '{}', '{ retry: 1 }')
  expect(passed(await project.pass(['--pool=forks', '--isolate']))).toEqual(['g > flaky'])
})

test('setWorkers: a number that is set as a run starts holds for that run', async () => {
  const meet = (own, other) => `import fs from 'node:fs'
    test('meets', { timeout: 0 }, async () => {
      fs.writeFileSync('${own}', '')
      await vi.waitUntil(() => fs.existsSync('${other}'), 60_000)
    })`
  const files = { 'a.test.js': meet('a', 'b'), 'b.test.js': meet('b', 'a') }
  const run = probing(files, 'parts.setWorkers(project, 2); return specifications.length', '{ maxWorkers: 1 }')
  expect(await run()).toBe(2)
})

test("chosenWorkers: the user's number is told from Vitest's default", async () => {
  const run = probing({ 'a.test.js': "test('a', () => {})" }, 'return parts.chosenWorkers(project.config)')
  expect(await run()).toBeUndefined()
  expect(await run(['--maxWorkers=3'])).toBe(3)
  expect(await run(['--no-file-parallelism'])).toBe(1)
})

test('setTestFiles: watch mode notices a new guide, and a deleted one', async () => {
  const project = new Project(guide('a', steps({ s: 'true' })))
  const vitest = project.start('vitest', ['--watch'])
  await vitest.next(/Waiting for file changes/)
  project.write(guide('new', steps({ s: 'false' })))
  await vitest.next(/new > s[^]*Watching/)
  project.remove('guides/new')
  project.edit('guides/a/en.md', '{{', 'Words {{')
  await vitest.next(/Waiting for file changes/)
})

test('isNarrowed: it knows every filter that a specification can hold', async () => {
  const run = probing(
    { 'a.test.js': "test('a', () => {})" },
    `const [given] = specifications
    const filters = Object.keys(given).filter((key) => key.startsWith('test'))
    const unknown = filters.filter((key) => !parts.isNarrowed({ [key]: ['any'] }))
    return { isNarrowed: parts.isNarrowed(given), filters, unknown }`,
  )
  expect(await run()).toEqual({ isNarrowed: false, filters: expect.arrayContaining(['testLines']), unknown: [] })
  expect(await run(['a.test.js:1'])).toMatchObject({ isNarrowed: true })
})

test('hasFileFilter: a filter is seen even when it matches every file', async () => {
  const run = probing({ 'a.test.js': "test('a', () => {})" }, 'return parts.hasFileFilter(project.vitest)')
  expect([await run(), await run(['a.test'])]).toEqual([false, true])
})

test('extendChangedFiles: --changed and related run the guides whose files have changed', async () => {
  const project = new Project({
    ...guide('a', steps({ s: COUNT('a') })),
    ...guide('b', steps({ s: COUNT('b') })),
    '.gitignore': 'node_modules\nran.log',
  })
  await project.pass()
  execFileSync(
    'sh',
    ['-c', 'git init -q && git add . && git -c user.name=a -c user.email=a@example.com commit -qm all'],
    { cwd: project.root },
  )
  project.edit('guides/b/guide.cue', '"Steps"', 'Env: ["A=b"]\nSteps')
  expect((await project.pass(['--changed'])).tests).toEqual({ 'b > s': 'passed' })
  project.remove('ran.log')
  await project.start('vitest', ['related', '--run', 'guides/a/guide.cue']).ended
  expect(project.ran).toEqual(['a'])
})

test('withoutPragmas: prose may show the comments that choose an environment or a tag', async () => {
  // Vitest searches this file for them too, so they are written in pieces.
  const prose = `{{ step "s" }}\n\n// @vitest-${'environment'} absent\n// @module-${'tag'} undeclared\n`
  const project = new Project(guide('g', steps({ s: 'true' }), prose))
  expect(passed(await project.pass())).toEqual(['g > s'])

  // Vitest 5 lists tests without a worker, and then does take such a tag for its own.
  project.edit('guides/g/en.md', '@module', 'module')
  expect(await project.start('vitest', ['list']).ended).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('g > s'),
  })
})

test('takeFiles: guides that have ended are reported while any number of slow ones still run', async () => {
  const wait = 'until [[ -f $PROJECT_DIR/go ]]; do sleep 0.1; done'
  // Vitest starts with the largest files.
  const slow = (name) => guide(name, steps({ wait }), `{{ step "wait" }}\n\n${'Words. '.repeat(100)}`)
  const quick = (name) => guide(name, steps({ s: 'true' }))
  const project = new Project(Object.assign(slow('slow1'), slow('slow2'), slow('slow3'), quick('one'), quick('two')))
  const vitest = project.start('vitest', ['run', '--reporter=default'])
  expect(await vitest.next(/(✓.*guides\/(one|two)\/en.md[^]*){2}/)).not.toContain('slow')
  project.write({ go: '' })
  expect(await vitest.ended).toMatchObject({ status: 0, output: expect.stringMatching(/Tests +5 passed/) })
})

test('matchNamesWith: -t takes a space for " > "', async () => {
  // Only Vitest 5 joins names with " > ". A name that holds one shows that Vitest 4 asks the pattern too.
  const project = new Project(guide('g', steps({ one: 'true', two: 'true', 'in > out': 'true' })))
  expect(passed(await project.pass(['-t', 'g one|g in out']))).toEqual(['g > one', 'g > in > out'])
})

test('withoutStackLocations: lines still select a guide and a step', async () => {
  const project = new Project(guide('g', steps({ one: 'true', two: 'true' }), '\n{{ step "one" }}\n\n{{ step "two" }}'))
  expect(passed(await project.pass(['guides/g/en.md:1']))).toEqual(['g > one', 'g > two'])
  expect(passed(await project.pass(['guides/g/en.md:4']))).toEqual(['g > two'])
})

test('setLocation: a test is where the prose shows its step', async () => {
  const { results } = await sharedRun()
  expect(results.find(({ title }) => title === 'fails').location).toEqual({ line: 3, column: 3 })
})

test('setDuration: a test has the time of its step, even if that had ended before the test began', async () => {
  const { results, ran } = await sharedRun()
  const durations = results.filter(({ title }) => title === 'sleeps').map(({ duration }) => duration)
  // The two languages share one run, and with one worker the second has nothing to wait for.
  expect([ran, durations.length]).toEqual([['slept'], 2])
  expect(Math.min(...durations)).toBeGreaterThanOrEqual(500)
})

test('keepSnapshot: -u does not take the snapshot of a failed step for obsolete', async () => {
  const { snapshot, output } = await sharedRun()
  expect(snapshot).toBe(STORED)
  expect(output).not.toMatch(/obsolete|removed/)
})

test('pointTo: reporters point to the prose, with no stack of ours and no second code frame', async () => {
  const { output } = await sharedRun()
  expect(output).toMatch(/^::error file=.*guides\/broken\/en.md,title=.*,line=3,column=3::/m)
  expect(output).not.toContain('dist/')
  expect(output).not.toContain('Words.')
})

test('v8ProviderOf: the provider is found while coverage is on', async () => {
  const run = probing({ 'a.test.js': "test('a', () => {})" }, 'return parts.v8ProviderOf(project.vitest)?.name')
  expect(await run()).toBeUndefined()
  expect(await run(COVERAGE)).toBe('v8')
})

test("addCoverage: the report has what the project's command ran", async () => {
  const page = '```console\n$ tally a b\n2 words\n$ tally c\n1 words\n```\n'
  const project = new Project({ ...TALLY, 'README.md': page }, "{ markdown: 'README.md' }")
  await project.pass(COVERAGE)
  expect(hitsIn(project, 'src/count.js')).toEqual({ 2: 2, 3: 0, 4: 2 })
})
