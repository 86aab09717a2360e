// The option `cue`, with a current release of the real program.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { Folder, guide } from '../support/folder'
import { Program } from '../support/project'
import { faults, load, runFiles } from '../support/stages'
import { need } from '../support/tools'

const CUE = { cue: 'cue' }
const IMPORT = 'import "github.com/play-with-go/preguide"\n'
const manifest = (name, rest = '') => `module: "${name}@v0"\nlanguage: version: "v0.14.0"\n${rest}`
const MODULE = { 'cue.mod/module.cue': manifest('example.com/site') }
const show = (...names) => names.map((name) => `{{ step "${name}" }}\n`).join('')
const script = (text) => guide('g', text, show('a'))
const commandsOf = async (files, options) =>
  (await load(files, { ...CUE, ...options })).guide.steps.flatMap(({ statements = [] }) =>
    statements.map(({ command }) => command),
  )

beforeEach((context) => need('cue', context))

const NEWER = [
  ['required fields', '_#A: {n!: string}\n_a: _#A & {n: "hi"}\nSteps: a: Stmts: _a.n'],
  ['matchN', 'Steps: a: Stmts: matchN(1, [string, int]) & "hi"'],
  ['matchIf', 'Steps: a: Stmts: matchIf(string, =~"h", int) & "hi"'],
  ['error', 'Steps: a: Stmts: "hi" | error("no")'],
  ['encoding/toml', 'import "encoding/toml"\nSteps: a: Stmts: toml.Unmarshal("a = \'hi\'").a'],
  ['list.Reverse', 'import "list"\nSteps: a: Stmts: list.Reverse(["hi"])'],
  ['@embed', '@extern(embed)\n_a: _ @embed(file="some text.txt", type=text)\nSteps: a: Stmts: _a'],
  [
    'an import with a version',
    'import "github.com/play-with-go/preguide@v0"\nSteps: a: preguide.#Command & {Stmts: "hi"}',
  ],
]

test.for(NEWER)('%s works with the option, and without it the fault names the option', async ([, text]) => {
  const files = { ...script(text), 'guides/g/some text.txt': 'hi' }
  expect(await commandsOf(files)).toEqual(['hi'])
  expect(await faults(files)).toContain("set the option cue: 'cue'")
})

test.for([
  ['today', MODULE['cue.mod/module.cue'], '@v0'],
  ['the time of preguide', 'module: "example.com/site"', ''],
])('a module of %s has its parent folders, imports and vendored packages', async ([, text, version]) => {
  const files = {
    'cue.mod/module.cue': text,
    ...guide(
      'my café: 1',
      `package p\nimport "example.com/site/lib${version}"\nSteps: a: Stmts: [_up, lib.word]`,
      show('a'),
    ),
    'guides/up.cue': '@extern(embed)\npackage p\n_up: _ @embed(file=data/up.json)',
    'guides/data/up.json': '"up"',
    'guides/other.cue': 'package q\nbroken: {',
    'lib/lib.cue': 'package lib\nimport "other.org/a/v"\nword: v.word',
    'cue.mod/pkg/other.org/a/v/v.cue': 'package v\nword: *"default" | string',
    'cue.mod/usr/other.org/a/v/v.cue': 'package v\nword: "vendored"',
  }
  expect(await commandsOf(files)).toEqual(['up', 'vendored'])
})

test('files with no package clause see each other, in any encoding, and nothing is written beside them', async () => {
  const folder = new Folder({
    ...script('Steps: a: Stmts: "echo \\(_word) \\(Steps.a.Name)"'),
    'guides/g/more.cue': Buffer.from('\ufeff// é\r\n_word: "é"\r\n', 'utf16le'),
    'guides/g/empty.cue': '// nothing',
    'guides/g/ignored.cue': '@ignore()\n_word: 1',
  })
  const listing = () => fs.readdirSync(folder.root, { recursive: true })
  const before = listing()
  expect(await commandsOf(folder)).toEqual(['echo é a'])
  expect(listing()).toEqual(before)
})

test('the built-in package wins over a vendored copy, and takes additions', async () => {
  const files = {
    ...MODULE,
    ...guide(
      'g',
      `${IMPORT}Steps: a: preguide.#Command & {Stmts: "true"}\nSteps: b: preguide.#Upload & {Target: "f", Source: "x"}`,
      show('a', 'b'),
    ),
    'cue.mod/pkg/github.com/play-with-go/preguide/p.cue': 'package preguide\n#Command: int',
    'cue.mod/usr/github.com/play-with-go/preguide/p.cue': 'package preguide\n#Command: Timeout: "5s"',
  }
  expect((await load(files, CUE)).guide.steps).toMatchObject([{ statements: [{ timeout: 5000 }] }, { kind: 'upload' }])
})

test('tags fill fields and choose files, and those of other guides do no harm', async () => {
  const fields =
    '_who: *"all" | string @tag(who)\n_n: *1 | int @tag(n,type=int)\n_env: *"dev" | string @tag(env,short=prod|test)'
  const files = {
    ...script(`package p\n${fields}\nSteps: a: Stmts: "echo \\(_who) \\(_n+1) \\(_env) \\(_mode)"`),
    'guides/g/on.cue': '@if(fast && !(slow || off))\npackage p\n_mode: "fast"',
    'guides/g/off.cue': '@if(!fast)\npackage p\n_mode: "slow"',
  }
  expect(await commandsOf(files)).toEqual(['echo all 2 dev slow'])
  const tags = { who: '"$a,b=c"', n: 4, prod: true, fast: true, off: false, other: 1 }
  expect(await commandsOf(files, { tags })).toEqual(['echo "$a,b=c" 5 prod fast'])
})

test('bytes are text, and a string that looks like base64 stays as it is', async () => {
  const text = `@extern(embed)\n${IMPORT}_file: _ @embed(file=f.bin, type=binary)
    Steps: a: preguide.#Command & {Stmts: ['echo one', "true", {Cmd: '''\n\techo two\n\t'''}]}
    Steps: "b c": preguide.#Upload & {Target: "f", Source: _file}`
  const files = { ...guide('g', text, show('a', 'b c')), 'guides/g/f.bin': 'a\nb\n' }
  expect(await commandsOf(files)).toEqual(['echo one', 'true', 'echo two'])
  expect((await load(files, CUE)).guide.steps[1].source).toBe('a\nb\n')
})

test('steps keep their order and their lines', async () => {
  const text = 'Steps: z: _\nSteps: "2": Stmts: "two"\nSteps: "1": Stmts: "one"\nSteps: z: Stmts: "zed"'
  const { steps } = (await load(guide('g', text, show('z', '2', '1')), CUE)).guide
  expect(steps.map(({ name, statements }) => [name, statements[0].at.line])).toEqual([
    ['z', 4],
    ['2', 2],
    ['1', 3],
  ])
  expect(await faults(guide('g', text, show('2', 'z', '1')), CUE)).toContain('is out of order')
})

test.for([
  ['Defs: {"é": nope}', 'guides/g/guide.cue:1:13: Defs.é: reference "nope" not found. Declare it'],
  ['Defs: a: 1\n\nDefs: a: 2', 'guides/g/guide.cue:3:10: Defs.a: conflicting values'],
  ['\nDefs: a: string', 'guides/g/guide.cue:2:10: Defs.a: incomplete value string. Give it a concrete value.'],
  ['\nDefs: {a!: int}', 'guides/g/guide.cue:2:8: Defs.a: field is required but not present. Give it a value.'],
  ['\nDefs: a: (1 | 2) & 3', /guide.cue:2:\d+: Defs.a: the value fits none/],
  ['\nDefs: a: 1 +* / 2', /guide.cue:2:\d+: expected .* Check the CUE syntax/],
  ['\nDefs: my-name: 1', 'guide.cue:2:7: this name needs double quotes'],
  ['\nimport "x.invalid/y"\nDefs: y.z', /guide.cue:2:8: .*cannot find package "x.invalid\/y".*cue mod tidy/],
  ['import "example.com/site/lib"\nDefs: lib.a', /^lib\/lib.cue:2:\d+: .*conflicting values/],
  ['@extern(embed)\nDefs: _ @embed(file=no.json)', /guide.cue:2:9: .*no\.json/],
  ['@extern(embed)\nDefs: _ @embed(file="../up.json")', /guide.cue:2:9: .*parent directory/],
  [`${IMPORT}Steps: a: preguide.#Command & {\n\tStmt: "true"\n}`, /guide.cue:3:2: .*Did you mean "Stmts"/],
])('an error has its line: %j', async ([text, expected]) => {
  const found = await faults({ ...MODULE, ...guide('g', text, ''), 'lib/lib.cue': 'package lib\na: 1 & 2' }, CUE)
  expect(found).toMatch(expected)
  expect(found).not.toMatch(/vitest-guides-cue-|main_package/)
})

test('a language that is too new is blamed on the manifest', async () => {
  const files = { ...script('Defs: 1'), 'cue.mod/module.cue': 'module: "a.com/b"\nlanguage: version: "v0.999.0"' }
  expect(await faults(files, CUE)).toMatch(/v0\.999\.0.*Check language.version in cue.mod\/module.cue/)
})

test('the output package is evaluated by the program too', async () => {
  const files = {
    ...guide('g', 'Steps: a: Stmts: "echo hi"', `${show('a')}\nIt said {{ outref "said" }}.`),
    'guides/g/out/defs.cue': 'package out\nDefs: said: matchN(1, [string]) & "<\\(Steps.a.Stmts[0].CmdStr)>"',
  }
  expect(await (await runFiles(files, CUE)).page('markdown')).toContain('<echo hi>')
})

test('a module comes from a registry, at the version that the manifest names, or from a folder that replaces it', async () => {
  const registry = new Program('cue', ['mod', 'registry', '127.0.0.1:0'])
  const [address] = /127\.0\.0\.1:\d+/.exec(await registry.next(/127\.0\.0\.1:\d+\n/))
  const cache = new Folder()
  onTestFinished(() => {
    execFileSync('chmod', ['-R', 'u+w', cache.root])
    vi.unstubAllEnvs()
  })
  vi.stubEnv('CUE_REGISTRY', `${address}+insecure`)
  vi.stubEnv('CUE_CACHE_DIR', cache.root)
  const library = new Folder({ 'cue.mod/module.cue': manifest('example.com/words', 'source: kind: "self"') })
  for (const version of ['v0.1.0', 'v0.2.0']) {
    library.write({ 'words.cue': `package words\nword: 'echo ${version}'` })
    execFileSync('cue', ['mod', 'publish', version], { cwd: library.root })
  }
  const files = {
    ...script('import "example.com/words@v0"\nSteps: a: Stmts: words.word'),
    'cue.mod/module.cue': manifest('example.com/site', 'deps: "example.com/words@v0": v: "v0.1.0"'),
  }
  const site = new Folder({ ...files, 'node_modules/.keep': '' })
  expect(await commandsOf(site)).toEqual(['echo v0.1.0'])
  site.edit('cue.mod/module.cue', 'v0.1.0', 'v0.2.0')
  expect(await commandsOf(site)).toEqual(['echo v0.2.0'])

  site.edit('cue.mod/module.cue', 'v0.14.0', 'v0.17.0')
  site.write({
    'cue.mod/local-module.cue': 'deps: "example.com/words@v0": replaceWith: "./local"',
    'local/cue.mod/module.cue': manifest('example.com/words'),
  })
  for (const word of ['one', 'two']) {
    site.write({ 'local/words.cue': `package words\nword: "${word}"` })
    expect(await commandsOf(site)).toEqual([word])
  }

  const unpublished = { ...files, 'cue.mod/module.cue': files['cue.mod/module.cue'].replace('v0.1.0', 'v0.3.0') }
  expect(await faults(unpublished, CUE)).toMatch(/v0\.3\.0.*Check the/)
  expect(await faults({ ...files, ...script('import "example.com/words"\nDefs: words') })).toContain(
    "option cue: 'cue'",
  )
})
