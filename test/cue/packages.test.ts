import { expect, test } from 'vitest'
import { loadPackage } from '../../dist/cue/load.js'
import { SCRIPT_SCHEMA } from '../../dist/read/script/shape/schema.js'
import { CHECKOUT, guide } from '../support/folder'
import { faults, load } from '../support/stages'

const IMPORT = 'import "github.com/play-with-go/preguide"\n'
const MODULE = { 'cue.mod/module.cue': 'module: "example.com/site"' }
const show = (...names) => names.map((name) => `{{ step "${name}" }}\n`).join('')
const commandsOf = async (...args) =>
  (await load(...args)).guide.steps.flatMap(({ statements = [] }) => statements.map(({ command }) => command))

test('a package takes files of its name from parent folders, and leaves tool and test files out', async () => {
  const files = {
    ...MODULE,
    ...guide('g', 'package p\nSteps: a: Stmts: "echo \\(_up) \\(_top)"', show('a')),
    'guides/up.cue': 'package p\n_up: "up"',
    'guides/other.cue': 'package q\nbroken: {',
    'top.cue': 'package p\n_top: "top"',
    'guides/g/x_tool.cue': 'package p\nUnknown: 1',
    'guides/g/x_test.cue': 'package p\nUnknown: 1',
  }
  expect(await commandsOf(files)).toEqual(['echo up top'])
})

test('a script with no package clause takes nothing from parent folders', async () => {
  const files = { ...MODULE, ...guide('g', 'Steps: a: Stmts: "true"', show('a')), 'guides/up.cue': 'Unknown: 1' }
  expect(await commandsOf(files)).toEqual(['true'])
})

test('imports reach the module and vendored packages, and their names are scoped to a file', async () => {
  const files = {
    ...MODULE,
    ...guide(
      'g',
      'package p\nimport x "example.com/site/lib"\n_own: "mine"\nSteps: a: Stmts: "echo \\(x.word) \\(_own)"',
      show('a', 'b'),
    ),
    'guides/g/more.cue':
      'package p\nimport (\n\tx "other.org/v"\n\t"strings"\n)\nSteps: b: Stmts: "echo \\(strings.ToUpper(x.word))"',
    'lib/lib.cue': 'package lib\n_own: "lib"\nword: _own',
    'cue.mod/pkg/other.org/v/v.cue': 'package v\nword: string',
    'cue.mod/usr/other.org/v/v.cue': 'package v\nword: "vendored"',
  }
  expect(await commandsOf(files)).toEqual(['echo lib mine', 'echo VENDORED'])
})

test('Go source inside a string is not taken for a package clause or an import', async () => {
  const source = 'package main\n\nimport "fmt"'
  const script = `${IMPORT}Steps: a: preguide.#Upload & {Target: "main.go", Source: """\n${source}\n"""}`
  expect((await load(guide('g', script, show('a')))).guide.steps[0]).toMatchObject({ source, language: 'go' })
})

test('the built-in package wins over a vendored copy, and its definitions are closed', async () => {
  const script = `${IMPORT}Steps: [string]: *(preguide.#Command & {Timeout: "5s"}) | _
    Steps: a: Stmts: "true"
    Steps: b: preguide.#Upload & {Target: "x", Source: ""}`
  const vendored = { 'cue.mod/pkg/github.com/play-with-go/preguide/p.cue': 'package preguide\n#Command: int' }
  const { steps } = (await load({ ...MODULE, ...vendored, ...guide('g', script, show('a', 'b')) })).guide
  expect(steps).toMatchObject([{ statements: [{ timeout: 5000 }] }, { kind: 'upload' }])
})

test('tags fill fields and choose files', async () => {
  const files = {
    ...guide('g', 'package p\n_who: *"all" | string @tag(who)\nSteps: a: Stmts: "echo \\(_who) \\(_mode)"', show('a')),
    'guides/g/on.cue': '@if(fast)\npackage p\n_mode: "fast"',
    'guides/g/off.cue': '@if(!fast)\npackage p\n_mode: "slow"',
  }
  expect(await commandsOf(files)).toEqual(['echo all slow'])
  expect(await commandsOf(files, { tags: { who: 'a"b"', fast: true } })).toEqual(['echo a"b" fast'])
})

test('a vendored package takes files from its parent folders if it came with its cue.mod', async () => {
  const files = {
    ...MODULE,
    ...guide('g', 'import "other.org/a/v"\nSteps: a: Stmts: v.word', show('a')),
    'cue.mod/pkg/other.org/a/v/v.cue': 'package v\nword: *"default" | string',
    'cue.mod/pkg/other.org/a/up.cue': 'package v\nword: "above"',
  }
  expect(await commandsOf(files)).toEqual(['default'])
  const whole = { ...files, 'cue.mod/pkg/other.org/a/cue.mod/module.cue': 'module: "other.org/a"' }
  expect(await commandsOf(whole)).toEqual(['above'])
})

test('cue.mod/usr adds to the built-in package', async () => {
  const usr = {
    ...MODULE,
    'cue.mod/usr/github.com/play-with-go/preguide/p.cue': 'package preguide\n#Command: Timeout: "5s"',
  }
  const files = (fields) => ({ ...usr, ...guide('g', `${IMPORT}Steps: a: preguide.#Command & {${fields}}`, show('a')) })
  expect((await load(files('Stmts: "true"'))).guide.steps[0].statements[0].timeout).toBe(5000)
  expect(await faults(files('Stmts: "true", Timeout: "6s"'))).toMatch(/guide.cue:2:\d+: .*conflicting values/)
})

test('a tag that no guide uses is a notice, and a fault under strict', async () => {
  const files = {
    ...MODULE,
    ...guide('g', 'Steps: a: Stmts: *"true" | string @tag(command)', show('a')),
    ...guide('h', 'package h\nimport "example.com/site/lib"\nDefs: lib\n_a: _ @tag(commands,short=brief)', ''),
    'guides/h/out/defs.cue': 'package out\nDefs: a: _ @tag(shown)',
    'lib/lib.cue': '@if(!slow)\npackage lib',
  }
  const noticesFor = async (tags) => (await load(files, { tags })).guide.notices.map(({ message }) => message)
  expect(await noticesFor({ commands: 'a', brief: true, slow: false, shown: 1 })).toEqual([])
  expect(await noticesFor({ unheard: 1 })).toEqual([expect.stringMatching(/"unheard", but no script .* remove it/)])
  expect(await faults(files, { tags: { comand: 'a' }, strict: true })).toMatch(
    /g\/guide.cue:1:35: the option "tags" gives "comand", .* Did you mean "command"\?/,
  )
})

test('steps run in source order: by file name, then first mention, whatever their names', async () => {
  const files = {
    ...guide(
      'g',
      'package p\nSteps: z: _\nSteps: "2": Stmts: "two"\nSteps: "1": Stmts: "one"\nSteps: z: Stmts: "zed"',
      show('first', 'z', '2', '1'),
    ),
    'guides/g/a.cue': 'package p\nSteps: first: Stmts: "first"',
  }
  expect(await commandsOf(files)).toEqual(['first', 'zed', 'two', 'one'])
})

test('steps that a comprehension makes run where the prose names them', async () => {
  const script = 'Steps: a: Stmts: "a"\nfor n in ["x", "y"] {Steps: "\\(n)": Stmts: n}\nSteps: b: Stmts: "b"'
  expect(await commandsOf(guide('g', script, show('a', 'x', 'y', 'b')))).toEqual(['a', 'x', 'y', 'b'])
})

test('after the evaluator has crashed, another guide still loads', async () => {
  const deep = `import "encoding/json"\nimport "strings"\nDefs: json.Unmarshal(strings.Repeat("[", 9000) + strings.Repeat("]", 9000))`
  expect(await faults(guide('g', deep, ''))).toMatch(/guide.cue:1:1: the CUE evaluator crashed/)
  expect(await commandsOf(guide('g', 'Steps: a: Stmts: "alive"', show('a')))).toEqual(['alive'])
})

test('after a script has gone past the time limit, another guide still loads', async () => {
  const endless = 'import "list"\n_n: list.Range(0, 2000, 1)\nDefs: [for a in _n for b in _n for c in _n if a < 0 {a}]'
  expect(await faults(guide('g', endless, ''))).toContain('past the time limit of 30 s')
  expect(await commandsOf(guide('g', 'Steps: a: Stmts: "alive"', show('a')))).toEqual(['alive'])
})

test('the CUE package and the JSON Schema name the same fields', async () => {
  const { Steps, Scenarios, Terminals, Presteps, Checks, Sanitisers, Comparators } = SCRIPT_SCHEMA.properties
  const step = Steps.additionalProperties
  const statement = step.properties.Stmts.items
  const pairs = [
    [['Guide'], SCRIPT_SCHEMA],
    [['Command', 'Upload'], step],
    [['Stmt'], statement],
    [['Answer'], statement.properties.Input.items],
    [['RenderFull', 'RenderLineRanges', 'RenderDiff'], step.properties.Renderer],
    [['Scenario'], Scenarios.additionalProperties],
    [['Terminal'], Terminals.additionalProperties],
    [['Prestep'], Presteps.items],
    [['Check'], Checks.items],
    [['Pattern', 'Sanitiser'], Sanitisers.items],
    [['Pattern'], Comparators.items],
  ]
  const { outline } = loadPackage(CHECKOUT, [`${CHECKOUT}/dist/cue/preguide/preguide.cue`])
  for (const [definitions, schema] of pairs) {
    const fields = definitions.flatMap((name) => outline.fieldsOf(`#${name}`).map((field) => field.name))
    expect(new Set(fields), definitions[0]).toEqual(new Set(Object.keys(schema.properties)))
  }
})

test('#Guide accepts a script that uses every kind of field', async () => {
  const script = `${IMPORT}preguide.#Guide
    Scenarios: s: Env: ["A=b"]
    Terminals: t: Scenarios: s: Image: "i"
    Comparators: ["uuids", {Name: "ports", Command: "go run"}]
    Checks: ["git-clean", {Name: "n", Cmd: "true"}]
    Steps: a: Stmts: ["a", {Cmd: "b", ExitCode: [1], Input: [{Prompt: "p", Send: "s"}], RandomReplace: Template: "<hex:2>"}]
    Steps: b: {Target: "f", Source: "", Mode: "755", Renderer: preguide.#RenderDiff & {Pre: ""}}`
  expect(await commandsOf(guide('g', script, show('a', 'b')))).toEqual(['a', 'b'])
})

test("preguide's constants for the kinds of step and renderer are there", async () => {
  const script = `import "github.com/play-with-go/preguide"
Steps: a: preguide.#Upload & {StepType: preguide.#StepTypeUpload, Target: "a", Source: "b", Renderer: RendererType: preguide.#RendererTypeFull}`
  expect((await load(guide('g', script, '{{ step "a" }}'))).guide.steps).toMatchObject([
    { kind: 'upload', renderer: { kind: 'full' } },
  ])
})
