import { createHash } from 'node:crypto'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { guide } from '../support/folder'
import { faults, load, runFiles } from '../support/stages'

const IMPORT = 'import "github.com/play-with-go/preguide"\n'
const SHOW = '{{ step "a" }}\n'
const loaded = async (script, prose = SHOW) => (await load(guide('g', script, prose))).guide
const commandsIn = ({ steps }) => steps[0].statements.map(({ command }) => command)
const refsIn = ({ prose }) => prose.parts.filter(({ kind }) => kind === 'ref').map(({ text }) => text)

test('a command in single quotes runs, and so can fail', async () => {
  const { statuses, failure } = await runFiles(guide('g', "Steps: a: Stmts: 'false'", SHOW))
  expect(statuses).toEqual(['failed'])
  expect(failure).toContain('guide.cue:1:18: ')
})

test.for([
  ["Steps: a: Stmts: '''\n\techo é\n\tls\n\t'''", ['echo é', 'ls']],
  [`Steps: a: Stmts: ['ls', "true", {Cmd: #'echo \\n'#}]`, ['ls', 'true', 'echo \\n']],
  ["Defs: c: 'ls'\n_c: Defs.c\nSteps: a: Stmts: _c", ['ls']],
  [`_w: "x"\nSteps: a: Stmts: 'echo \\(_w)'`, ['echo x']],
  [`_w: 'x'\nSteps: a: Stmts: "echo \\(_w)"`, ['echo x']],
  ["Steps: a: Stmts: *'ls' | string", ['ls']],
  [`_w: 'x'\nSteps: a: Stmts: *"true" | bytes`, ['true']],
  [`for name, c in {a: 'ls'} {Steps: "\\(name)": Stmts: c}`, ['ls']],
  ['import "encoding/base64"\nSteps: a: Stmts: base64.Decode(null, "bHM=")', ['ls']],
  ['import "encoding/hex"\nSteps: a: Stmts: hex.Decode("6c73")', ['ls']],
  ['import "strings"\nSteps: a: Stmts: strings.ByteSlice("lsx", 0, 2)', ['ls']],
  [`import "encoding/base64"\nSteps: a: Stmts: base64.Encode(null, 'ls')`, ['bHM=']],
  [`${IMPORT}Steps: a: preguide.#Command & {Stmts: 'ls'}`, ['ls']],
  [`${IMPORT}preguide.#Guide\nSteps: a: Stmts: [{Cmd: 'ls', ExitCode: 'any'}]`, ['ls']],
])('script %# has its bytes as text, and its strings as they are', async ([script, commands]) => {
  expect(commandsIn(await loaded(script))).toEqual(commands)
})

test('bytes are text in every field, and from an import', async () => {
  const script = `import "example.com/m/lib"
    Env: ['A=b']
    Timeout: '5s'
    Defs: "my name": 'ann'
    Presteps: [{Package: 'p', Args: {user: 'ann', key: '\\xff'}}]
    Steps: a: {Target: 'f.txt', Source: lib.text}`
  const { guide: found } = await load({
    ...guide('g', script, `${SHOW}{{ ref "my name" }}`),
    'cue.mod/module.cue': 'module: "example.com/m"',
    'lib/lib.cue': "package lib\ntext: 'hello'",
  })
  expect(found).toMatchObject({
    env: ['A=b'],
    presteps: [{ package: 'p', args: { user: 'ann', key: '/w==' } }],
    steps: [{ target: 'f.txt', source: 'hello' }],
  })
  expect(refsIn(found)).toEqual(['ann'])
})

test("preguide's definitions give a script the same steps with bytes as with strings", async () => {
  const script = `${IMPORT}preguide.#Guide
    Scenarios: s: Env: ["A=b"]
    Presteps: [{Package: "p"}]
    Checks: ["git-clean", {Name: "n", Cmd: "true"}]
    Steps: [string]: *(preguide.#Command & {Timeout: "5s"}) | _
    Steps: a: Stmts: ["ls", {Cmd: "b", Input: [{Prompt: "p", Send: "s"}], RandomReplace: Template: "<hex:2>"}]
    Steps: b: preguide.#Upload & {Target: "f", Source: "x", Renderer: preguide.#RenderLineRanges & {Lines: [[1, 1]]}}`
  const read = async (text) => {
    const { steps, checks, presteps, scenarios } = await loaded(text, `${SHOW}{{ step "b" }}`)
    return JSON.stringify([steps, checks, presteps, scenarios], (key, value) => (key === 'file' ? undefined : value))
  }
  expect(await read(IMPORT + script.slice(IMPORT.length).replaceAll('"', "'"))).toBe(await read(script))
})

test('any text comes back from bytes, and its base64 in a string stays base64', async () => {
  const texts = fc.sample(fc.string({ unit: 'grapheme' }), { seed: 1, numRuns: 50 })
  const escaped = (text) => Buffer.from(text).toString('hex').replace(/../g, '\\x$&')
  const base64 = (text) => Buffer.from(text).toString('base64')
  const list = texts.map((text) => `'${escaped(text)}', "${base64(text)}"`).join(', ')
  const { presteps } = await loaded(`Presteps: [{Package: "p", Args: [${list}]}]`, '')
  expect(presteps[0].args).toEqual(texts.flatMap((text) => [text, base64(text)]))
})

test('bytes that are not text may be kept in Defs and encoded', async () => {
  const script = `import "crypto/md5"\nimport "encoding/hex"\nDefs: sum: md5.Sum("x")\nDefs: shown: hex.Encode(Defs.sum)`
  expect(refsIn(await loaded(script, '{{ .shown }}'))).toEqual([createHash('md5').update('x').digest('hex')])
  expect(await faults(guide('g', script, '{{ .sum }}'))).toContain('en.md:1:1: Defs.sum holds bytes that are not text')
})

test.for([
  [`Steps: a: {Target: "f", Source: '\\xff'}`, /1:25: Steps.a.Source holds bytes that are not UTF-8 text.*Path/],
  ["Steps: a: Stmts: ['\\xff']", /1:19: Steps.a.Stmts.0 holds bytes that are not UTF-8 text/],
  ["Steps: a: Stmts: string\nSteps: a: Stmts: 'x'", /2:11: .*Single quotes make bytes/],
  [`Steps: a: Stmts: *"a" | string\nSteps: a: Stmts: 'x'`, /2:18: .*Single quotes make bytes/],
  [`Steps: a: Stmts: "a" + 'b'`, /1:11: .*Single quotes make bytes/],
])('script %# has bytes that cannot be text, and is refused by name', async ([script, message]) => {
  expect(await faults(guide('g', script, SHOW))).toMatch(message)
})
