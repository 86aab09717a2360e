import { expect, test } from 'vitest'
import { guide } from '../support/folder'
import { faults, load } from '../support/stages'

const script = (text) => `package g\nimport "github.com/play-with-go/preguide"\n${text}\n`
const PROSE = '{{ step "a" }}\n'

test.for([
  ['Steps: a: preguide.#Command & {Source: "ls"}', '3:32', 'Steps: a: preguide.#Command & {Stmts: "…"}'],
  ['Steps: a: preguide.#Command & {Source: [{Source: "ls"}]}', '3:32', '{Stmts: [{Cmd: "…"}]}'],
  ['Steps: a: preguide.#Command & {Stmts: [{Source: "ls"}]}', '3:41', 'Stmts: [{Cmd: "…"}]'],
  ['Steps: a: en: preguide.#Command & {Source: "ls"}', '3:11', 'Steps: a: preguide.#Command & {Stmts: "…"}'],
  ['Steps: a: en: preguide.#Upload & {Target: "/a", Source: "b"}', '3:11', 'Steps: a: preguide.#Upload & {'],
  ['Steps: a: fr: preguide.#Command & {Source: "ls"}', '3:11', 'Steps: a: For: fr: {…}'],
  ['Steps: a: preguide.#CommandFile & {Path: "a.sh"}', '3:20', 'preguide.#Command & {Path: "…"}'],
  ['Steps: a: en: preguide.#UploadFile & {Target: "/a", Path: "a"}', '3:24', '#Upload & {Target: "…", Path: "…"}'],
  ['PreStep: Package: "p"\nSteps: a: preguide.#Command & {Stmts: "ls"}', '3:1', 'Presteps: [{Package: "…"}]'],
])('%s is shown the form of today, and nothing else', async ([text, position, form]) => {
  const said = (await faults(guide('g', script(text), PROSE))).match(/^guides.*/gm)
  expect(said).toEqual([expect.stringContaining(`guides/g/guide.cue:${position}: `)])
  expect(said[0]).toContain("preguide's older syntax")
  expect(said[0]).toContain(form)
})

test('RandomReplace on a step is sent to its statement, beside the other older forms', async () => {
  const said = await faults(
    guide('g', script('Steps: a: preguide.#Command & {Source: "ls", RandomReplace: "x"}'), PROSE),
  )
  expect(said).toContain('{Stmts: "…"}')
  expect(said).toContain('Stmts: [{Cmd: "…", RandomReplace: …}]')
})

test("directives in comments are shown in the guide's delimiters, unless the guide is sound", async () => {
  const text = 'Delims: ["{{{", "}}}"]\nSteps: a: Stmts: "ls"'
  const said = await faults(guide('g', text, '<!--step: a -->\n\n<!--ref: name-->\n'))
  expect(said).toMatch(/en.md:1:1: .* Write \{\{\{ step "a" \}\}\}\./)
  expect(said).toMatch(/en.md:3:1: .* Write \{\{\{ ref "name" \}\}\}\./)
  expect((await load(guide('g', text, '<!-- step: one -->\n\n{{{ step "a" }}}\n'))).guide.steps).toHaveLength(1)
})
