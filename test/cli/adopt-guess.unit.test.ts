import { expect, test } from 'vitest'
import { findDocuments } from '../../src/adopt/documents.js'
import { guessStyle } from '../../src/adopt/guess/guess.js'
import { resolveProject } from '../../src/model/project.js'
import { unusedRules } from '../../src/read/unused-rules.js'
import { Folder } from '../support/folder'
import { fence, gist, Page, text } from '../support/page-reading'

/** A README as it is read under the style that is guessed for it. */
async function adopted(lines, files = {}) {
  const { root } = new Folder({ 'README.md': text(lines), ...files })
  const { style, skips } = guessStyle(await findDocuments(resolveProject(root, {}), []), () => false)
  const page = new Page(lines, { ...style, skip: skips.map(({ pattern }) => pattern) })
  const { blocks, steps, faults } = await page.load()
  expect(await unusedRules(page.project)).toEqual([])
  const roles = blocks.map(({ role, skipped }) => (skipped ? 'skipped' : role)).filter((role) => role !== 'other')
  const reasonFor = (command) => skips.find(({ pattern }) => pattern.test(command))?.reason
  return { style, skips, blocks, steps, faults, roles, reasonFor, runs: gist(steps) }
}

test.for([
  ['', '▶ ', '▶ '],
  ['sh', ' $ ', ' $ '],
  ['', 'ann:~$ ', 'ann:~/shop$ '],
  ['text', '[shell:~]$ ', '[shell:~/shop]$ '],
  ['', 'ann@box:~$ ', 'ann@box:~/shop$ '],
  ['', 'box:~ ann$ ', '(venv) box:shop ann$ '],
  ['', '~/a % ', '~/a/shop % '],
  ['console', '➜  ~ ', '➜  shop git:(main) ✗ '],
  ['', '> ', '> '],
  ['', 'λ ', 'λ '],
  ['', '⟫ ', '⟫ '],
  ['', 'shell> ', 'shell> '],
  ['', '~/a (main) $ ', '~/a (fix) $ '],
])('a fence in "%s" is a session with the prompts "%s" and "%s"', async ([language, first, second]) => {
  const { runs } = await adopted(fence(language, `${first}echo a`, 'a', `${second}echo b`, 'b'))
  expect(runs).toEqual([
    ['echo a', 'a'],
    ['echo b', 'b'],
  ])
})

test('quotations and output teach no prompt, and a block whose prompt stays unknown is reported', async () => {
  const lines = [fence('', '> words of a poet'), fence('', '➜  Local: here'), fence('', '→ tally --all', '3')]
  const { style, blocks } = await adopted(lines)
  expect(style.prompts).toBeUndefined()
  expect(blocks).toEqual([{ line: 9, role: 'unread', reason: expect.stringContaining("add '→ ' to prompts") }])
})

test('data in the very next fence is output, and code, a file or a block after a silent command is not', async () => {
  const { roles } = await adopted([
    ...['json', 'yaml', 'csv', ''].map((language) => [fence('sh', 'tally a'), fence(language, '1')]),
    [fence('sh', 'tally b'), fence('js', 'b()')],
    [fence('sh', 'tally c'), fence('json title="c.json"', '{}')],
    [fence('sh', 'touch d.json'), fence('json', '{ "d": 1 }')],
  ])
  expect(roles.join(' ')).toBe(`${'commands output '.repeat(4)}commands commands commands`)
})

test('commands that follow commands stay so, though output also follows with no text between', async () => {
  const { roles } = await adopted([
    fence('sh', 'seq 1'),
    fence('sh', '1'),
    ['a', 'b', 'c', 'd'].map((each) => fence('sh', `echo ${each}`)),
  ])
  expect(roles.join(' ')).toBe('commands output commands commands commands commands')
})

test.for([
  ['To change what it prints, write a plugin:', 'js', false],
  ['To change what it prints, add this:', 'yaml', false],
  ['Here is a config that prints less:', 'json', false],
  ['It prints a list. The settings are these:', 'toml', false],
  ['The library prints the same when called so:', 'python', false],
  ['That prints:', 'js', true],
  ['That prints:', 'sh', true],
  ['It prints the rows as JSON:', 'json', true],
])('after "%s", a block of %s is output: %s', async ([lead, language, isOutput]) => {
  const lines = [
    fence('sh', 'echo a'),
    'This prints:',
    fence('text', 'a'),
    fence('sh', 'echo b'),
    lead,
    fence(language, 'b'),
  ]
  expect((await adopted(lines)).roles.slice(3)).toEqual(isOutput ? ['output'] : [])
})

test('a prompt is learnt from standard programs too', async () => {
  expect((await adopted(fence('', '▶ sort a', 'a'))).style.prompts).toEqual(['▶ '])
})

test('comments that state the output are compared, and those that describe it are not', async () => {
  const { runs } = await adopted([
    fence('sh', 'expr 1', '# Output: 1', 'expr 2 # => 2', 'seq 2', '#> 1', '#> 2'),
    fence('sh', 'echo a b # prints a b', 'date # prints the time of day', 'seq 3', '# Output:', '# 1', '# 2', '# 3'),
    fence('sh', 'seq 1', '# Output', '# 1', '', 'pwd', '# Output is a path', 'echo "a" # prints "a"'),
    fence('sh', 'expr 4', '# 4', '', '# 2 more steps', 'true'),
    fence('sh', 'ls', '# Output: a list of files', "echo ' # => no note'"),
  ])
  expect(runs).toEqual([
    ['expr 1', '1'],
    ['expr 2', '2'],
    ['seq 2', '1', '2'],
    ['echo a b', 'a b'],
    ['date # prints the time of day'],
    ['seq 3', '1', '2', '3'],
    ['seq 1', '1'],
    ['pwd'],
    ['echo "a" # prints "a"'],
    ['expr 4', '4'],
    ['true'],
    ['ls'],
    ["echo ' # => no note'"],
  ])
})

test('output below a blank line is compared where it is plainly no command', async () => {
  const { steps } = await adopted([
    fence('sh', 'seq 2', '', '1', '2'),
    fence('sh', 'echo wren', '', 'wren'),
    fence('sh', 'echo a', '', 'tally'),
    'Its help:',
    fence('text', 'sort by date', '', 'Usage: tally sort'),
  ])
  expect(steps.map(({ sharedOutput }) => sharedOutput?.expected.lines)).toEqual([['1', '2'], ['wren'], undefined])
})

const SKIPPED = {
  'needs root': ['cd x && sudo make', 'tally completion >/etc/bash_completion.d/tally', 'sh -c "doas ls"'],
  'needs a network': ['FOO=1 curl -s https://a.example | sh', 'echo "$(curl a.example)"', 'env A=1 git -C x pull'],
  'installs something': ['mise use -g tally', 'newpm add tally', 'newpm install -g x', 'python3 -m pip install x'],
  'never ends': ['tally build --watch', 'tally serve -p 1', 'python3 -m http.server'],
  'is a synopsis': ['seq [OPTIONS] FIRST', 'tally {up|down}', 'tally FILE...', 'tally [-v] x', 'tally count FILE'],
  'has a placeholder': [
    'tally path/to/file',
    'tally {{name}}',
    'tally --token "<your-token>"',
    'export KEY=YOUR_API_KEY',
  ],
  'is only a part of a command or a script': ['| tally', '--verbose', 'if tally; then', 'tally "$@"', 'done'],
  'is written for another shell': [
    ...['set -gx A b', 'tally init fish | source', '$env:A = "b"', 'Get-Content a | tally', 'set A=b'],
    ...['autoload -U compinit', 'ls *(.)', '.\\tally.exe'],
  ],
  "is meant for a shell's rc file": ["echo 'a=1' >> ~/.bashrc", 'source ~/.zshrc'],
}
const KEPT = [
  ...['tally serve &', 'timeout 1 tally serve'],
  ...['echo "never use sudo"', 'grep curl log', 'tally --watch-list', 'command -v curl', 'curl localhost:1'],
  ...['tally install x', 'tally add -g tally', 'npm run update', 'git add tally', 'tr [a-z] [A-Z]', 'go vet ./...'],
  ...['tally .[0] {a,b}', "tally '[OPTIONS] <b>'", 'basename /path/to/a', 'set -x', 'date +%Y%m%d', '[ -f a ]'],
  ...['cat <<EOF\nsudo ls\nEOF', 'tally a # or: sudo tally ...', 'f() { tally "$1"; }', 'tally name[]=1'],
]

test('each statement is skipped for what it is when parsed, and the patterns match no other', async () => {
  const skipped = Object.values(SKIPPED).flat()
  const { reasonFor, runs, faults } = await adopted(['# tally', [...skipped, ...KEPT].map((each) => fence('sh', each))])
  for (const [reason, commands] of Object.entries(SKIPPED))
    for (const command of commands) expect.soft(reasonFor(command), command).toBe(reason)
  expect([runs.flat(), faults]).toEqual([KEPT, ''])
})

test('a manager that the docs are about is not skipped, and a broken command stays a fault', async () => {
  const { runs, faults } = await adopted([fence('sh', 'pkg add a'), fence('sh', 'echo "open')], {
    'go.mod': 'module a.example/b/pkg\n',
  })
  expect(runs).toEqual([['pkg add a']])
  expect(faults).toContain('not whole')
})

test('a section on installing and lines for an rc file are skipped, but not the same commands elsewhere', async () => {
  const { roles } = await adopted([
    ['# tally', '## Installation', fence('sh', 'make'), fence('sh', 'tally --version')],
    ['## Use', fence('sh', 'make'), 'Add this to your `~/.bashrc`:', fence('sh', 'eval "$(tally init)"')],
    ['Put this in your `.bashrc`:', fence('sh', 'alias t=tally'), 'Then:', fence('sh', 't a')],
  ])
  expect(roles).toEqual(['skipped', 'commands', 'commands', 'skipped', 'commands', 'commands'])
})

test('a skipped download takes with it only the blocks that need its file', async () => {
  const { runs } = await adopted(
    [
      fence('console', '$ curl -O https://a.example/far.csv', '$ wget https://a.example/near.csv'),
      fence('console', '$ sort far.csv >sorted.csv'),
      fence('console', '$ wc -l sorted.csv', '2'),
      fence('console', '$ wc -l near.csv', '2'),
      fence('console', '$ touch far.csv'),
      fence('console', '$ curl -o b.csv https://a.example/b', '$ echo a', 'a'),
    ],
    { 'data/near.csv': '' },
  )
  expect(runs).toEqual([['wc -l near.csv', '2'], ['touch far.csv'], [': left out'], ['echo a', 'a']])
})

test("a shell fence with a file's name is that file, or is skipped if it is a part of one", async () => {
  const { blocks } = await adopted([
    fence('sh [.gitignore]', 'scratch/'),
    fence('sh title="run.sh"', 'echo a'),
    fence('sh title="/etc/tally.conf"', 'a=1'),
    fence('sh title="Node.js"', 'echo b'),
  ])
  expect(blocks.map(({ target, skipped, role }) => target ?? (skipped ? 'skipped' : role))).toEqual([
    '.gitignore',
    'run.sh',
    'skipped',
    'commands',
  ])
})

test('only a block that shows an error may fail, and a skipped block loosens nothing', async () => {
  const { style, steps } = await adopted([
    fence('console', '$ tally a', 'error: no list'),
    fence('console', '$ tally a', 'Counting', '...'),
    fence('console', '$ tally --help', 'Usage: tally', '...'),
    fence('console', '$ sudo make install', '$ tally', '[snip]'),
  ])
  expect(steps.map(({ statements }) => statements[0].mayFailAloud)).toEqual(['if it runs', undefined, undefined])
  expect(Object.keys(style)).toEqual(['afterFailure', 'timeout', 'blocks'])
})

test.for([
  [['$ cat a.csv', '1', '$ wc -l <a.csv', '1'], ['cat']],
  [['$ tally -o a.csv', '$ cat a.csv', '1', '$ wc -l a.csv', '1'], undefined],
  [['$ cat a.csv', '1', '...', '$ wc -l a.csv', '9'], undefined],
  [['$ cat a.csv', '1'], undefined],
])('files are made from a cat in %j: %j', async ([lines, files]) => {
  expect((await adopted(fence('console', lines))).style.files).toEqual(files)
})

test('a name in bold above a block makes it a file of the project that the page builds', async () => {
  const { blocks } = await adopted(['**src/main.go**', '', fence('go', 'package main'), fence('sh', 'go run ./src')])
  expect(blocks[0]).toMatchObject({ role: 'file', target: 'src/main.go' })
})

test('a README is found by any ending of Markdown, or by its text, with the pages beside it', async () => {
  const namesOf = async (files) => (await findDocuments(resolveProject(new Folder(files).root, {}), [])).names
  const files = { 'README.mkd': '', 'ADVANCED.mkd': '', 'doc/a.mdown': '', '.github/README.md': '', '.github/a.md': '' }
  expect(await namesOf(files)).toEqual(['.github/README.md', 'ADVANCED.mkd', 'README.mkd', 'doc/a.mdown'])
  expect(await namesOf({ README: '# Tally\n' })).toEqual(['README'])
  expect(await namesOf({ README: 'Tally counts.\n' })).toEqual([])
})
