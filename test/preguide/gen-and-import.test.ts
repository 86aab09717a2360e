import { createServer } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { guide, steps } from '../support/folder'
import { COUNT, Project } from '../support/project'
import { IMAGE, need } from '../support/tools'

const RECORDING = 'guides/g/out/gen_out.cue'
const gen = (project, args = [], env = {}) => project.cli(['gen', '-dir', 'guides', ...args], env)

test('gen writes its files silently, takes its recording as a cache, and is stable when run again', async () => {
  const random = { Cmd: 'echo took ${RANDOM}ms', Comparators: ['durations'] }
  const project = new Project(guide('g', { Scenarios: { go: {} }, ...steps({ a: [COUNT('a'), random] }) }))
  expect(await gen(project, ['-package', 'site'])).toMatchObject({ status: 0, output: '' })
  expect(project.list('guides/g')).toEqual(['en.md', 'g_go_en.md', 'go_en_log.txt', 'guide.cue', 'out'])
  expect(project.read('guides/gen_guide_structures.cue')).toMatch(/^package site\n\ng: \{\n/)
  const files = () => [RECORDING, 'guides/g/g_go_en.md', 'guides/g/go_en_log.txt'].map((name) => project.read(name))
  const first = files()

  expect((await project.cli(['-debug', 'gen', 'guides/g'])).stderr).toContain('g: cache hit: will not re-run script')
  expect(project.ran).toHaveLength(1)
  await gen(project, ['--skipcache'])
  await gen(project, [], { PREGUIDE_SKIP_CACHE: '^g$' })
  expect(project.ran).toHaveLength(3)
  expect(files()).toEqual(first)
})

test('gen takes -run, -t, -out, -config and PREGUIDE_PROGRESS, and only -mode raw shows real values', async () => {
  const script = '_word: string @tag(word)\nPresteps: [{Package: "p"}]\nSteps: a: Stmts: "echo \\(_word) {{.TOKEN}}"'
  const project = new Project({
    ...guide('g', script, '{{ step "a" }}'),
    ...guide('other', steps({ a: COUNT('other') })),
    'presteps.cue': 'p: Endpoint: "file://vars.json"',
    'vars.json': '{"Vars": ["TOKEN=hunter2"]}',
  })
  const flags = ['-run', '^g', '-t', 'word=hi', '-out', 'site']
  const raw = await gen(project, [...flags, '-mode', 'raw', '-config', 'presteps.cue'])
  expect(raw.stdout).toMatch(/^package out\n[^]*hi hunter2/)
  expect(project.has(RECORDING)).toBe(false)

  const { stdout } = await gen(project, [...flags, '-mode=github'], {
    PREGUIDE_CONFIG: 'presteps.cue',
    PREGUIDE_PROGRESS: 'true',
  })
  expect(stdout).toBe('g: hi {{.TOKEN}}\n')
  expect(project.read('site/g_en.md') + project.read(RECORDING)).not.toContain('hunter2')
  expect(project.ran).toEqual([])
})

test('gen takes -image and -runargs', async (context) => {
  await need('docker', context)
  const project = new Project(guide('g', { Image: 'absent', ...steps({ a: 'echo $A $(whoami)' }) }))
  expect((await gen(project, ['-image', IMAGE, '-runargs', 'term1=-e A=b', '-runargs', 'term1=-u root'])).status).toBe(
    0,
  )
  expect(project.read('guides/g/en_log.txt')).toContain('\nb root\n')
})

test('gen takes -run and -debug from variables too, and a flag overrules its variable', async () => {
  const project = new Project({ ...guide('g', steps({ a: COUNT('g') })), ...guide('h', steps({ a: COUNT('h') })) })
  const env = { PREGUIDE_RUN: 'g', PREGUIDE_DEBUG: 'true', PREGUIDE_SKIP_CACHE: 'true' }
  expect((await gen(project, [], env)).stderr).toBe('guides/g: running script\n')
  expect((await gen(project, [], env)).stderr).toBe('guides/g: running script\n')
  expect((await gen(project, ['-skipcache=false'], env)).stderr).toContain('guides/g: cache hit')
  expect((await gen(project, ['-run', 'h', '-debug=false'], env)).stderr).toBe('')
  expect(project.ran).toEqual(['g', 'g', 'h'])
})

test('gen -debugcache writes what the hash is made of', async () => {
  const project = new Project(guide('g', steps({ a: 'echo rhubarb' })))
  await gen(project, ['-debugcache'])
  const [name] = project.list('.').filter((each) => /^g_\d+\.txt$/.test(each))
  expect(project.read(name)).toContain('echo rhubarb')
})

test('gen -parallel says how many guides run at once', async () => {
  const both = (command) => ({ ...guide('g', steps({ a: command })), ...guide('h', steps({ a: command })) })
  const together = 'touch "$PROJECT_DIR/in-$$"; until [ $(ls "$PROJECT_DIR" | grep -c ^in-) = 2 ]; do sleep 0.05; done'
  expect((await gen(new Project(both(together)), ['-parallel', '2'])).status).toBe(0)
  const alone = 'mkdir "$PROJECT_DIR/lock"; sleep 0.5; rmdir "$PROJECT_DIR/lock"'
  expect((await gen(new Project(both(alone)), ['-parallel', '1'])).status).toBe(0)
})

test('gen pulls an absent image only with -pull or PREGUIDE_PULL_IMAGE', async (context) => {
  await need('docker', context)
  const registry = createServer((_, response) => response.writeHead(404).end())
  await new Promise((resolve) => registry.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => registry.close().closeAllConnections())
  const project = new Project(
    guide('g', { Image: `127.0.0.1:${registry.address().port}/absent`, ...steps({ a: 'true' }) }),
  )
  expect((await gen(project)).stderr).toContain('Docker has no image')
  expect((await gen(project, ['-pull', 'missing'])).stderr).toContain('could not pull')
  expect((await gen(project, [], { PREGUIDE_PULL_IMAGE: 'missing' })).stderr).toContain('could not pull')
})

test('a value in the option "tags" selects files, until -t gives that tag a value', async () => {
  const project = new Project(
    {
      ...guide(
        'g',
        '_stage: *"draft" | string\n_prod: string @tag(prod)\nSteps: a: Stmts: "echo \\(_stage) \\(_prod)"',
        '{{ step "a" }}',
      ),
      'guides/g/prod.cue': '@if(prod)\n\n_stage: "published"\n',
    },
    '{ tags: { prod: "yes" } }',
  )
  const printed = async (args) => (await gen(project, args, { PREGUIDE_PROGRESS: 'true' })).output
  expect(await printed([])).toBe('g: published yes\n')
  expect(await printed(['-t', 'prod=no'])).toBe('g: draft no\n')
  expect(await printed(['-t', 'prod=a=b', '-t', 'prod'])).toBe('g: published a=b\n')
})

test.for([
  [['-mode', 'jekyl'], 'Did you mean "jekyll"?'],
  [['-pull', 'always'], 'The only value is "missing".'],
  [['-parallel', '0'], '-parallel must be a number above 0.'],
  [['-package', 'a-b'], '-package must be a CUE package name.'],
  [['-run', '('], 'bad argument passed to -run'],
  [['-runargs', 'other=-u root'], 'no guide has a terminal "other"'],
  [['guides/g'], 'give -dir or guide folders, not both.'],
])('gen refuses %j', async ([args, message]) => {
  const project = new Project(guide('g', steps({ a: 'true' })))
  expect(await gen(project, args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) })
})

test('a failed gen leaves the recording as it was', async () => {
  const project = new Project(guide('g', steps({ a: 'echo one' })))
  await gen(project)
  const before = project.read(RECORDING)
  project.write(guide('g', steps({ a: ['echo two', 'false'] })))
  expect(await gen(project)).toMatchObject({ status: 1, stderr: expect.stringContaining('exit code 1') })
  expect(project.read(RECORDING)).toBe(before)
})

test('outref reads the recorded output, under gen and from snapshots alike', async () => {
  const project = new Project({
    ...guide('g', steps({ a: 'echo v$((6 * 7))' }), '{{ step "a" }}\n\nIt is {{ outref "version" }}.\n'),
    'guides/g/out/defs.cue':
      'package out\nimport "strings"\nSteps: _\nDefs: version: strings.TrimSpace(Steps.a.Stmts[0].Output)',
  })
  await gen(project)
  expect(project.read('guides/g/g_en.md')).toContain('It is v42.')
  project.remove(RECORDING)
  await project.pass()
  await project.cli(['render', '--out', 'pages'])
  expect(project.read('pages/g_en.md')).toContain('It is v42.')
})

test('import turns a recording into snapshots that a run accepts, and guards those that differ', async () => {
  const awkward = String.raw`printf '%s\n' '"""' '\(x)' '$ y' $'\t'`
  const project = new Project(
    guide('g', steps({ a: [COUNT('a'), 'for i in 1; do\n  echo one\ndone', awkward, '! false'] })),
  )
  await gen(project)
  expect((await project.cli(['import'])).status).toBe(0)
  expect(project.ran).toHaveLength(1)
  await project.pass([], { CI: 'true' })

  project.edit('snapshots/g/en.snap', '\none\n', '\nedited\n')
  expect(await project.cli(['import'])).toMatchObject({ status: 1, stderr: expect.stringContaining('add --force') })
  expect(project.read('snapshots/g/en.snap')).toContain('edited')
  await project.cli(['import', '--force'])
  expect(project.read('snapshots/g/en.snap')).not.toContain('edited')

  project.edit('guides/g/guide.cue', 'echo one', 'echo two')
  expect((await project.cli(['import'])).stderr).toMatch(/gen_out.cue:\d+:\d+: the recording no longer fits the script/)
})
