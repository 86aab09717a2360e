import { expect, test } from 'vitest'
import { guide } from '../support/folder'
import { faults, load } from '../support/stages'

const SHOW = '{{ step "a" }}\n'
const STEP = 'Steps: a: Stmts: "true"\n'
const IGNORED = /guides\/g\/extra.cue:1:1: this file is ignored.*Start it with "package p"/
const withExtra = (script, extra, prose = SHOW) => ({ ...guide('g', script, prose), 'guides/g/extra.cue': extra })

test.for(['Steps: b: Stmts: "false"', 'package _\nSteps: b: Stmts: "false"', 'broken: {'])(
  'beside a package, the file %j is ignored with a notice',
  async (extra) => {
    const files = withExtra(`package p\n${STEP}`, extra)
    const { guide: found, folder } = await load(files)
    expect(found.steps.map(({ name }) => name)).toEqual(['a'])
    expect(found.notices).toMatchObject([{ at: { file: folder.path('guides/g/extra.cue'), line: 1 } }])
    expect(await faults(files, { strict: true })).toMatch(IGNORED)
  },
)

test('the notice of an ignored file comes with the faults that it may have caused', async () => {
  const unknownStep = await faults(withExtra('package p', STEP))
  expect(unknownStep).toContain('unknown step "a"')
  expect(unknownStep).toMatch(IGNORED)
  const unknownName = await faults(withExtra('package p\nSteps: a: Stmts: _c', '_c: "true"'))
  expect(unknownName).toContain('reference "_c" not found')
  expect(unknownName).toMatch(IGNORED)
})

test('files that all lack a package clause make one script', async () => {
  const { guide: found } = await load(withExtra('Steps: a: Stmts: _c', '_c: "ls"'))
  expect(found).toMatchObject({ notices: [], steps: [{ statements: [{ command: 'ls' }] }] })
})

test('a mistake before the package clause is a fault, and does not hide the clause', async () => {
  expect(await faults(withExtra(`package p\n${STEP}`, '# More\npackage p'))).toContain('extra.cue:1:1: "#" does not')
})

test.for([
  ...['Cmd', 'Command', 'Commands', 'Run', 'run', 'Script'].map((field) => [
    `Steps: a: ${field}: "ls"`,
    `1:11: unknown field "${field}" in Steps.a. Did you mean "Stmts"?`,
  ]),
  ['Steps: a: Stmts: [{Run: "ls"}]', '1:20: unknown field "Run" in Steps.a.Stmts.0. Did you mean "Cmd"?'],
  ['Steps: a: {Target: "f", Content: ""}', '1:25: unknown field "Content" in Steps.a. Did you mean "Source"?'],
  ['Steps: a: {Stmts: "ls", ExitCode: 1}', 'Write Stmts: [{Cmd: "…", ExitCode: …}]'],
  ['Steps: a: "ls"', '1:8: Steps.a must be a struct, such as {Stmts: "ls"}'],
])('%s is told the right field', async ([script, message]) => {
  expect(await faults(guide('g', script, SHOW))).toContain(message)
})

test.for([
  '{{ .Values.x }}',
  '{{ .Values.x | quote }}',
  '{{ secrets.TOKEN }}',
  '{{- end }}',
  '{{ include "chart.name" . }}',
  '{{json .}}',
  '{{ . }}',
  '{{',
])('%s in prose is told of Delims, which then shows it', async (template) => {
  expect(await faults(guide('g', STEP, `${SHOW}Use ${template}`))).toMatch(/en.md:2:5: .*Delims: \["{{{", "}}}"\]/)
  const { guide: found } = await load(guide('g', `${STEP}Delims: ["{{{", "}}}"]`, `{{{ step "a" }}}\nUse ${template}`))
  expect(found.prose.parts.at(-1)).toEqual({ kind: 'text', text: `\nUse ${template}` })
})
