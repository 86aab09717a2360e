// After `adopt --run`, a block is red if it is out of date, and only then.
import fs from 'node:fs'
import { expect, test } from 'vitest'
import { Folder } from '../support/folder'
import { fence, text } from '../support/pages'
import { Project } from '../support/project'
import { need } from '../support/tools'

const TOOL = `#!/bin/bash
case $1 in
  took) echo "done in $RANDOM.$RANDOM ms" ;;
  limit) echo "time limit: 30 seconds" ;;
  pid) printf 'worker %s-%s\\nstate: %s\\n' $RANDOM $RANDOM ready ;;
  mixed) seq 6 | shuf ;;
  check) echo "3 words are too long"; exit 1 ;;
  quiet) exit 4 ;;
  greet) echo "Hello" ;;
  load) [[ -f $2 ]] || { echo "Could not read '$2'"; exit 1; }; cat "$2" >>.loaded ;;
  list) cat .loaded 2>/dev/null || true ;;
  crash) node -e 'null.x' ;;
  id) printf 'id %s-%s\nlimit: 100\n' $RANDOM $RANDOM; [[ ! -e $PROJECT_DIR/rotten ]] ;;
  query) file=\${2##* }; [[ -f $file ]] && cat "$file" || echo "Error: [$file] does not exist" ;;
  token) echo "TOOL_TOKEN is not set"; exit 1 ;;
  post) echo "Wrote $(date +%F)-post.md" ;;
  log) echo "ERROR in a log"; [[ ! -e $PROJECT_DIR/rotten ]] ;;
  new) : ;;
  save) [[ -e $PROJECT_DIR/rotten ]] || echo kept >saved.txt ;;
  init) echo "Created tool.ini" ;;
  *) echo "unknown command: $1"; exit 2 ;;
esac
`

function unconfigured(files) {
  const project = new Project({
    'package.json': '{ "type": "module", "bin": { "tool": "tool" } }',
    tool: TOOL,
    ...files,
  })
  fs.chmodSync(project.path('tool'), 0o755)
  project.remove('vitest.config.js')
  return project
}

/** Each page is a list of the verdict that a block must have, and its lines. */
const PAGES = {
  examples: [
    ['passes', '$ sort testdata/owls.txt', 'barn', 'tawny'],
    ['passes', '$ wc -l <owls.txt', '2'],
    ['passes', '$ cat testdata/*.csv', 'a,b'],
    ['red', '$ tool gone -i testdata/owls.txt', 'tawny'],
    ['red', '$ head -n 1 testdata/owls.txt', 'snowy'],
    ['red', '$ sort testdata/renamed.txt', 'barn'],
    ['known', '$ sort nowhere.txt >sorted.txt'],
    ['known', '$ wc -l <sorted.txt', '7'],
    ['known', '$ ls', 'holiday.jpg'],
    ['red', '$ sort examples/owls.txt', 'barn'],
    ['red', '$ tool new', '$ wc -l .toolrc', '1 .toolrc'],
  ],
  queries: [['passes', '$ tool query "all from a.csv"', 'a,b']],
  'after a synopsis': [
    ['skipped', '$ tool query [OPTIONS] QUERY'],
    ['skipped', '$ source ~/.bashrc'],
    ['red', '$ tool list', 'first', 'second'],
    ['red', '$ npm install -g tool', '$ tool greet', 'Goodbye'],
    ['passes', '$ tool log', 'ERROR in a log'],
    ['known', '$ tool id', 'id 1-2', 'limit: 100'],
    ['red', '$ tool id 2', 'id 1-2', 'limit: 50'],
    ['known', '$ tool token'],
    ['known', '$ tool post', 'Wrote 2020-01-02-post.md'],
    ['red', '$ tool load nope.txt', 'Error: cannot read nope.txt'],
  ],
  'one name for two files': [
    ['passes', '$ cat in.txt', 'a', '$ wc -l <in.txt', '1'],
    ['passes', '$ cat in.txt', 'x', 'y', '$ wc -l <in.txt', '2'],
    ['passes', '$ tool save', '$ cat saved.txt', 'kept'],
    ['red', '$ sed -i s/nothing/z/ in.txt', '$ cat in.txt', 'z', '$ wc -l <in.txt', '2'],
  ],
  comparing: [
    ['passes', '$ tool took', 'done in 1.5 ms'],
    ['red', '$ tool limit', 'time limit: 10 seconds'],
    ['passes', '$ tool mixed', '1', '2', '3', '4', '5', '6'],
    ['red', '$ seq 2', '2', '1'],
    ['passes', "$ printf 'a\\tb\\n'", 'a b'],
    ['red', "$ echo 'a   b'", 'a b'],
    ['known', '$ tool pid', 'worker 1-2', 'state: ready'],
    ['red', '$ tool pid --all', 'worker 1-2', 'state: idle'],
    ['known', '$ whoami', 'ann'],
  ],
  failures: [
    ['passes', '$ tool check', '3 words are too long'],
    ['passes', '$ tool quiet', '$ echo $?', '4'],
    ['red', '$ tool quiet now'],
    ['known', '$ no-such-tool'],
    ['known', '$ echo "$API_HOST"', 'a.example'],
    ['known', '$ tool load absent.txt'],
    ['known', '$ tool list', 'first', 'second'],
    // None of the failures above excuses these.
    ['red', '$ tool greet', 'Goodbye'],
    ['red', '$ tool gone absent.txt'],
    ['red', '$ tool crash'],
    ['passes', '$ tool init', 'Created tool.ini'],
    ['red', '$ wc -l tool.ini', '2 tool.ini'],
  ],
}

test('red is what is out of date, what cannot be judged is known, and -u and a second adopt keep to that', async (context) => {
  await need('sandbox', context)
  const pages = Object.entries(PAGES).map(([name, blocks]) => [
    `docs/${name}.md`,
    text(...blocks.map(([, ...lines]) => fence('console', ...lines))),
  ])
  const files = { 'testdata/owls.txt': 'tawny\nbarn\n', 'testdata/a.csv': 'a,b\n', ...Object.fromEntries(pages) }
  const project = unconfigured(files)
  const { stdout, status } = await project.cli(['adopt', '--run'])
  expect(status, stdout).toBe(0)
  for (const [name, content] of pages) expect(project.read(name)).toBe(content)

  const { results, output } = await project.fail()
  const verdicts = { passed: 'passes', failed: 'red', skipped: 'skipped' }
  for (const [name, blocks] of Object.entries(PAGES)) {
    const own = results.filter(({ ancestorTitles }) => ancestorTitles[0] === `docs/${name}.md`)
    const got = own.map(
      ({ status, meta }, index) =>
        `${status === 'skipped' && meta.cause ? 'known' : verdicts[status]} ${blocks[index][1]}`,
    )
    expect.soft(got).toEqual(blocks.map(([verdict, command]) => `${verdict} ${command}`))
  }
  expect(output).not.toMatch(/matches no block|another cause/)
  const count = (verdict) => Object.values(PAGES).flatMap((blocks) => blocks.filter(([own]) => own === verdict)).length
  expect(stdout).toMatch(
    new RegExp(`^All +\\d+ +${count('passes')} +${count('red')} +4 +${count('known') - 4} +2$`, 'm'),
  )
  expect(stdout).toContain(
    `${count('known')} blocks that cannot be judged here went into snapshots/known-failures.json`,
  )

  // What baseline has added stays, and a plain adopt does not throw away what was learnt.
  const config = project.read('vitest.config.mjs')
  expect((await project.cli(['baseline'])).status).toBe(0)
  const known = project.read('snapshots/known-failures.json')
  await project.cli(['adopt', '--run'])
  expect((await project.cli(['adopt'])).stdout).toContain('is left as it is')
  expect([project.read('vitest.config.mjs'), project.read('snapshots/known-failures.json')]).toEqual([config, known])

  // Nothing that was learnt hides new rot: a file that is no longer written, or a command that starts to fail.
  project.write({ rotten: '' })
  const later = await project.fail(['one name', 'synopsis'])
  const red = later.results.flatMap(({ status, title }) => (status === 'failed' ? title : []))
  expect(red.sort()).toEqual(['tool log', 'tool save'])
  expect(later.output).toContain('it was "varies", and is "exit"')

  project.write({ 'vitest.config.mjs': `${config}// mine\n` })
  expect((await project.cli(['adopt'])).stdout).toContain('Add these lines to vitest.config.mjs')
  expect(project.read('vitest.config.mjs')).toContain('// mine')
})

test('a server is learnt, and so is an exit code that the prose names', async (context) => {
  await need('sandbox', context)
  const page = text(
    fence('sh', 'tool quiet'),
    'That exits with code 4.',
    'Given a file called `a.ini` with this content:',
    fence('ini', 'a=1'),
    fence('console', '$ cat *.ini', 'a=1'),
    fence('console', '$ git config a.b c'),
    fence('console timeout=1s', '$ echo Listening on 80; sleep 60', 'Listening on 80'),
  )
  const project = unconfigured({ 'README.md': page })
  expect((await project.cli(['adopt', '--run'])).stdout).toMatch(/^README.md +4 +3 +0 +0 +1 +0$/m)
  expect(project.read('vitest.config.mjs')).toMatch(/exit: \[4\][^]*server: \/Listening on\//)
  await project.pass()
})

test("a page does not get the user's files through a link in a folder of examples", async (context) => {
  await need('sandbox', context)
  const page = text(
    fence('console', '$ cat sub/a.txt sub/key', 'a', 'secret'),
    fence('console', '$ sort key', 'secret'),
  )
  const project = unconfigured({ 'README.md': page, 'examples/sub/a.txt': 'a\n' })
  const key = new Folder({ key: 'secret\n' }).path('key')
  for (const link of ['examples/sub/key', 'examples/key']) fs.symlinkSync(key, project.path(link))
  expect((await project.cli(['adopt', '--run'])).stdout).toMatch(/^README.md +2 +0 +0 +0 +2 +0$/m)
  expect(project.read('vitest.config.mjs')).not.toContain('fixture')
})

test("a tool's build is proposed, runs only with --build, and nothing is recorded without it", async (context) => {
  await need('sandbox', context)
  await need('go', context)
  const project = unconfigured({
    'go.mod': 'module a.example/birds/v2\n\ngo 1.18\n',
    'main.go': 'package main\n\nfunc main() { println("wren") }\n',
    'cmd/unused/main.go': 'package main\n\nthis does not compile\n',
    'README.md': text(fence('console', '$ birds', 'wren'), fence('console', '$ birds --all', 'heron')),
  })
  const { stdout } = await project.cli(['adopt', '--run'])
  expect(stdout).toMatch(/"birds" was not built.*adopt --run --build/)
  expect(project.read('vitest.config.mjs')).toContain(`build: 'GOBIN="$BIN_DIR" go install .'`)
  expect((await project.cli(['adopt', '--run', '--build'])).stdout).toMatch(/^README.md +2 +1 +1 +0 +0 +0$/m)
  expect(project.has('snapshots')).toBe(false)

  project.write({ 'main.go': 'package main\n\nfunc main() { gone() }\n' })
  const config = project.read('vitest.config.mjs')
  const broken = await project.cli(['adopt', '--run', '--build'])
  expect([broken.status, project.has('snapshots'), project.read('vitest.config.mjs')]).toEqual([1, false, config])
  expect(broken.stderr).toContain('undefined: gone')
})

test("the config runs the project's Vitest tests as before, and no other runner's", async () => {
  const other = "require('node:fs').writeFileSync('touched', '')\nrequire('node:test')('a', () => {})\n"
  const own = "import { test } from 'vitest'\ntest('own', () => {})\n"
  for (const files of [{}, { 'src/own.test.js': own }]) {
    const page = text(fence('console', '$ echo a', 'a'))
    const project = unconfigured({ 'README.md': page, 'test/[other].test.cjs': other, ...files })
    await project.cli(['adopt'])
    const { tests } = await project.pass()
    expect([project.has('touched'), 'own' in tests]).toEqual([false, 'src/own.test.js' in files])
  }
})
