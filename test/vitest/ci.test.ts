import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { guide, steps } from '../support/folder'
import { COUNT, Project } from '../support/project'

test('shards run each guide once, and their reports merge', async () => {
  const names = ['a', 'b', 'c']
  const project = new Project(
    Object.assign({}, ...names.map((name) => guide(name, steps({ s: [COUNT(name), `test ${name} != b`] })))),
  )
  for (const shard of ['1/2', '2/2'])
    await project.start('vitest', ['run', `--shard=${shard}`, '--reporter=blob']).ended
  const { status, output } = await project.start('vitest', ['--run', '--merge-reports']).ended
  expect(status).toBe(1)
  expect(output).toMatch(/Tests +1 failed \| 2 passed/)
  expect(output).toContain('$ test b != b')
  expect(project.ran.sort()).toEqual(names)
})

test('the JUnit and GitHub reporters name the step and its place in the prose', async () => {
  const project = new Project(guide('g', steps({ fine: 'sleep 0.2', broken: 'sh -c \'echo "<&>"; exit 3\'' })))
  const { stdout } = await project.start('vitest', [
    'run',
    '--reporter=github-actions',
    '--reporter=junit',
    '--outputFile=junit.xml',
  ]).ended
  expect(stdout).toMatch(/^::error file=.*guides\/g\/en.md,title=.*g > broken,line=3,column=1::.*exit code 3/m)
  const report = project.read('junit.xml')
  expect(report).toMatch(/<testcase classname="guides\/g\/en.md" name="g &gt; broken"[^]*<failure[^]*&lt;&amp;&gt;/)
  expect(Number(/name="g &gt; fine" time="([\d.]+)"/.exec(report)[1])).toBeGreaterThanOrEqual(0.2)
})

test('pages are rewritten after a green run, only when they change, and in CI a stale one fails', async () => {
  const options = "{ render: [{ out: 'pages' }, { format: 'html', out: 'site' }] }"
  const project = new Project(
    { ...guide('g', steps({ a: 'cat "$PROJECT_DIR/word"' }), 'Old\n\n{{ step "a" }}\n'), word: 'hi\n' },
    options,
  )
  await project.pass()
  expect(project.read('pages/g_en.md')).toBe('Old\n\n```console\n$ cat "$PROJECT_DIR/word"\nhi\n```\n')
  expect(project.list('site')).toEqual(['g_en.html', 'index.html'])
  const written = project.changedAt('pages/g_en.md')
  await project.pass()
  await project.pass([], { CI: 'true' })

  project.edit('guides/g/en.md', 'Old', 'New')
  expect((await project.fail([], { CI: 'true' })).output).toContain('the page pages/g_en.md is stale')
  project.write({ word: 'other\n' })
  await project.fail()
  expect(project.changedAt('pages/g_en.md')).toBe(written)
  await project.pass(['-u'])
  expect(project.read('pages/g_en.md')).toMatch(/^New\n[^]*\nother\n/)
})

test("a prestep's value reaches no snapshot, page, cache file or message", async () => {
  const script = {
    ...steps({ a: 'echo {{.TOKEN}}', b: '{ echo $TOKEN; test ! -f "$PROJECT_DIR/fail"; }' }),
    Presteps: [{ Package: 'p' }],
  }
  const options =
    "{ cache: 'always', render: { out: 'pages' }, presteps: { p: async () => ({ TOKEN: 'hunter' + 2 }) } }"
  const project = new Project(guide('g', script), options)
  await project.pass()
  expect(project.read('pages/g_en.md')).toContain('$ echo {{.TOKEN}}\n{{.TOKEN}}\n')
  project.write({ fail: '' })
  const { output } = await project.fail([], { PREGUIDE_SKIP_CACHE: 'true' })
  expect(output).toContain('\n{{.TOKEN}}\n')
  expect(output).not.toContain('hunter2')
  expect(execFileSync('sh', ['-c', 'grep -rl hunter2 . || true'], { cwd: project.root, encoding: 'utf8' })).toBe('')
})

test('a misspelt option is refused', async () => {
  const { output } = await new Project({}, "{ snapshot: 'x' }").fail()
  expect(output).toContain('unknown option "snapshot". Did you mean "snapshots"?')
})

test("toMatchTranscript gives a project's own tests the same comparison", async () => {
  const own = (output) => `import { expect, test } from 'vitest'
    import 'vitest-guides/matcher'
    test('own', () => expect({ command: 'build', output: '${output}\\n' }).toMatchTranscript({
      sanitisers: [{ pattern: 'v\\\\d+', replacement: 'vN' }], comparators: ['durations'] }))`
  const project = new Project({ 'own.test.js': own('v1 built in 1s') })
  await project.pass()
  project.write({ 'own.test.js': own('v2 built in 9s') })
  await project.pass(['-u'])
  expect(project.read('__snapshots__/own.test.js.snap')).toContain('$ build\nvN built in 1s\n')
  project.write({ 'own.test.js': own('v2 failed in 9s') })
  await project.fail()
})
