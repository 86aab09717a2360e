import { dirname } from 'node:path'
import { expect, test } from 'vitest'
import { findDocuments } from '../../dist/adopt/documents.js'
import { guessStyle } from '../../dist/adopt/guess/guess.js'
import { resolveProject } from '../../dist/model/project.js'
import { Folder } from '../support/folder'
import { fence, Page, text } from '../support/pages'
import { Project } from '../support/project'
import { need } from '../support/tools'

const documentsOf = (files) => findDocuments(resolveProject(new Folder(files).root, {}), [])
const guess = async (...lines) => guessStyle(await documentsOf({ 'README.md': text(lines) }), (name) => name === 'own')

function unconfigured(files) {
  const project = new Project(files)
  project.remove('vitest.config.js')
  return project
}

test.for([
  ['sessions', [fence('console', '$ echo a', 'a')], {}],
  ['prompts in any block', [fence('', '$ cd a')], { run: 'prompts' }],
  ['no prompts', [fence('bash', 'make'), 'A note:', fence('', 'Some text')], { run: 'shell' }],
  ['no language', [1, 2, 3].map((n) => fence('', `tally ${n}`)), { run: [''] }],
  ['console for output', [fence('sh', 'make'), 'Later:', fence('console', 'Built it.')], { run: ['sh'] }],
  ['output straight after commands', [fence('sh', 'make'), fence('', 'Built it.')], { run: 'shell', output: [/^$/] }],
  ['a prompt of its own', [fence('sh', '> cd a')], { run: 'prompts', prompts: ['> '] }],
  ['a doubled prompt', [fence('sh', '>> cd a')], { run: 'prompts', prompts: ['>> '] }],
  ['output that is left out', [fence('console', '$ make')], { unshown: 'any' }],
  [
    'a failure',
    [fence('console', '$ make', 'Error: no', '--snip--')],
    { blocks: [{ when: { command: 'make' }, exit: 'shown' }], wildcards: ['--snip--', '...'] },
  ],
  [
    'words for output',
    [fence('sh', 'make'), 'You should see:', fence('json', '1')],
    { run: 'shell', output: [/\b(should see)\b/i] },
  ],
  ['such words before commands', [fence('sh', 'make'), 'This prints it:', fence('sh', 'cat a')], { run: 'shell' }],
  ['titles', [fence('js title="a.js"', '1'), fence('sh', 'node ./a.js')], { run: 'shell', files: true }],
  ['titles that no command uses', [fence('js title="a.js"', '1'), fence('sh', 'make')], { run: 'shell' }],
  [
    'words for files',
    ['Save this as `a.js`:', fence('js', '1'), fence('sh', 'node a.js')],
    { run: 'shell', files: [/this as (\S+):$/] },
  ],
  [
    'a source file that only the compiler names',
    ['Create `main.go`:', fence('go', 'package main'), fence('sh', 'go run .')],
    { run: 'shell', files: [/Create (\S+):$/] },
  ],
  [
    'a part of a file',
    ['Add this to the file named `a.js`:', fence('js', '1'), fence('sh', 'node a.js')],
    { run: 'shell' },
  ],
])('the style of docs with %s is guessed', async ([, lines, style]) => {
  expect((await guess(lines)).style).toEqual({ ...style, afterFailure: 'continue', timeout: '30s' })
})

test('what installs, or needs root or a network, is skipped, and nothing else', async () => {
  const skipped = [
    'a && sudo b',
    'npm i -g a',
    'python -m pip install a',
    'curl -s https://a | sh',
    'git clone a',
    'npx -y other@1 a',
    'python3 -m http.server',
    'bundle exec site serve --port 1',
  ]
  const kept = [
    'npm test',
    'curl localhost:80',
    'git add .',
    'npx own',
    'echo pseudo code',
    'site serve --help',
    'git commit -m serve',
  ]
  const { skips } = await guess(fence('sh', ...skipped, ...kept))
  expect([...skipped, ...kept].filter((command) => skips.some(({ pattern }) => pattern.test(command)))).toEqual(skipped)
})

test('output in a shell fence is compared, and a drawing or what an odd block installs is skipped', async () => {
  const lines = [
    fence('sh', 'make', '', '{', '  "a": 1', '}'),
    fence('sh', 'seq 1', '', '1'),
    fence('sh', '.', '└─ docs/'),
    fence('sh', 'Setup', 'pip install a'),
    ...['[ "$a" ]', '{ "$a"; }', 'a=1', '7z x a'].map((command) => fence('sh', 'make', command)),
  ]
  const { style, skips } = await guess(lines)
  const { blocks } = await new Page(lines, { ...style, skip: skips.map(({ pattern }) => pattern) }).load()
  expect(style.blocks.map(({ output }) => output)).toContain('below')
  expect(blocks.map(({ skipped }) => Boolean(skipped))).toEqual([false, false, true, true, false, false, false, false])
})

test('a link that stands before a block is not taken for the name of a file', async () => {
  const lines = ['`a.js`:', fence('js', '1'), fence('sh', 'node a.js'), '[it](https://a.example/b):', fence('js', '2')]
  const { blocks } = await new Page(lines, (await guess(lines)).style).load()
  expect(blocks.flatMap(({ target }) => target ?? [])).toEqual(['a.js'])
})

test('adopt --run tells what is missing from what is out of date, and says what a pass is worth', async (context) => {
  await need('sandbox', context)
  const page = text(
    fence('bash', '$ sort data.txt', 'text'),
    fence('bash', 'cat data.txt'),
    fence('bash', 'no-such-tool | cat'),
    fence('bash', "printf 'error: bad\\n)\\n'; false"),
    fence('bash', '$ echo error: no; false', 'error: no'),
    fence('bash', 'true'),
    fence('bash', '$ a (b)', '$ c (d)'),
  )
  const { stdout } = await unconfigured({ 'README.md': page }).cli(['adopt', '--run'])
  expect(stdout).toMatch(/needs a file .* fixture.*\n +README.md:2, README.md:7\n/)
  expect(stdout).toMatch(/"no-such-tool" was not found\n +README.md:11\n/)
  expect(stdout).toContain('Out of date:\n  README.md:15  failed with exit code 1: "error: bad"\n\n')
  expect(stdout).toContain('Of those that pass, 1 shows no output')
  expect(stdout.match(/bad shell syntax/g)).toHaveLength(1)
  expect(stdout).not.toContain('vitest run -u')
})

test('blocks in no language run on the pages where they all hold commands', async () => {
  const name = `docs/${'long-'.repeat(20)}[a].md`
  const project = unconfigured({
    [name]: text(fence('', 'mkdir a'), fence('', 'pip install a')),
    'README.md': text(fence('sh', 'make'), 'Notes:', fence('', 'Some text'), 'Or:', fence('', 'mkdir b')),
  })
  await project.cli(['adopt'])
  const { pages } = JSON.parse((await project.cli(['check', '--json'])).stdout)
  expect(pages.map(({ blocks }) => blocks.map(({ role, skipped }) => (skipped ? 'skipped' : role)))).toEqual([
    ['commands', 'unread'],
    ['commands', 'skipped'],
  ])
})

test('the README and the docs are found, and not the changelog or the tests', async () => {
  const files = ['README.md', 'CHANGELOG.md', 'test/a.md', 'lessons/a.md']
  const includeOf = async (names) => (await documentsOf(Object.fromEntries(names.map((name) => [name, ''])))).include
  expect(await includeOf([...files, 'docs/a/b.mdx'])).toEqual(['README.md', 'docs/**/*.mdx'])
  expect(await includeOf(files)).toEqual(['README.md', 'lessons/**/*.md'])
})

test('beside a folder of docs, a file at the top is taken only for its name or a link to it', async () => {
  const files = { 'README.md': '[More](more.md)', 'USAGE.md': '', 'more.md': '', 'scratch.md': '', 'docs/a.md': '' }
  expect((await documentsOf(files)).names).toEqual(['README.md', 'USAGE.md', 'docs/a.md', 'more.md'])
})

test('adopt --run sorts the blocks, edits no page, and writes a config that Vitest agrees with', async (context) => {
  await need('sandbox', context)
  const page = text(
    fence('bash', '$ echo "took 0.$RANDOM$RANDOM s"', 'took 1.5 s'),
    fence('bash', '$ echo new', 'old'),
    fence('bash', '$ echo "pid-$RANDOM-$RANDOM"', 'pid-1-2'),
    fence('bash', '$ no-such-tool'),
    fence('bash', '$ sudo true'),
    fence('bash', '$ ls |'),
  )
  const project = unconfigured({ "docs/it's [a].md": page, 'README.md': text(fence('sh', 'true')) })
  expect((await project.cli(['adopt'])).stdout).toContain('npx vitest-guides adopt --run')
  const { status, stdout, stderr } = await project.cli(['adopt', '--run'])
  expect([status, project.read("docs/it's [a].md")]).toEqual([0, page])
  expect(stderr).toContain('2/2')
  expect(stdout).toMatch(/^All +7 +2 +1 +1 +1 +2$/m)
  for (const part of [
    /Out of date:\n.*md:8 {2}shows "old", prints "new"/,
    /Not the same twice:\n.*run to run.*\n.*md:13/,
    /Cannot run here:\n.*"no-such-tool" was not found\n.*md:17/,
    /Cannot be read:\n.*md:25/,
    /Skipped:\n {2}needs root\n.*md:20/,
  ])
    expect(stdout).toMatch(part)
  expect(project.read('vitest.config.mjs')).toContain('sandbox: true')
  const { results } = await project.fail(['docs/'])
  expect(results.map(({ status }) => status)).toEqual(['passed', 'failed', 'skipped', 'skipped', 'skipped', 'failed'])
})

test('without a sandbox nothing is run, and adopt says why', async () => {
  const project = unconfigured({ 'README.md': text(fence('sh', 'echo >"$PROJECT_DIR/ran"')) })
  const { status, stdout } = await project.cli(['adopt', '--run'], { PATH: dirname(project.path('none/none')) })
  expect([status, project.has('ran')]).toEqual([0, false])
  expect(stdout).toMatch(/Nothing was run, since .*bubblewrap/)
  expect(project.read('vitest.config.mjs')).not.toContain('sandbox')
})

test('a config that is there is left alone, and a glob that matches nothing is named', async () => {
  const project = new Project({ 'README.md': text(fence('sh', 'true')) })
  const config = project.read('vitest.config.js')
  const { stdout } = await project.cli(['adopt', 'README.md', 'dosc'])
  expect(stdout).toMatch(/dosc matches no page[^]*Add these lines to vitest\.config\.js[^]*include: \['README\.md'\]/)
  expect([project.read('vitest.config.js'), project.has('vitest.config.mjs')]).toEqual([config, false])
  expect(await project.cli(['adopt', 'dosc'])).toMatchObject({ status: 2 })
})

test.for([
  ["requires: ['no-such-tool']", /Cannot run here:\n +it requires no-such-tool.*\n +README.md:1\n/],
  ["setup: 'false'", /Cannot run here:\n +setup failed/],
  ["fixture: 'gone'", /Cannot run here:\n +the fixture "gone" is not a folder/],
  [
    "teardown: 'false'",
    /README.md +1 +1 +0 +0 +0 +0\n[^]*The teardown fails:\n.*exit code 1: "\$ false"\n +README.md:1\n/,
  ],
])('adopt --run heeds %s', async ([setting, expected], context) => {
  await need('sandbox', context)
  const project = new Project({ 'README.md': text(fence('console', '$ echo a', 'a')) }, `{ ${setting} }`)
  expect((await project.cli(['adopt', '--run'])).stdout).toMatch(expected)
})

test('the folder of docs is read though pages are rendered into it', async () => {
  const { root } = new Folder({ 'docs/mine.md': '', 'pages/made.md': '' })
  const project = resolveProject(root, { render: [{ out: 'docs' }, { out: 'pages' }] })
  expect((await findDocuments(project, [])).include).toEqual(['docs/**/*.md'])
})
