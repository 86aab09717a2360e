import { expect, test } from 'vitest'
import { guide } from '../support/folder'
import { faults } from '../support/stages'

const IMPORT = 'import "github.com/play-with-go/preguide"\n'
const STEP = 'Steps: a: Stmts: "true"\n'
const SHOW = '{{ step "a" }}\n'

test('a fault has its place, a remedy and a code frame', async () => {
  expect(
    await faults(
      guide('hello', 'Steps: greet: {Stmts: "true", InformationOnly: true}', '# Hi\n\n  {{ step "gret" }}\n'),
    ),
  ).toBe(
    [
      'guides/hello/en.md:3:3: unknown step "gret". Did you mean "greet"?',
      '  2 |',
      '> 3 |   {{ step "gret" }}',
      '    |   ^',
    ].join('\n'),
  )
})

test.for([
  [`${STEP}Defs: {`, '2:7: this "{" is not closed'],
  [`${STEP}Defs: a: "open`, '2:10: this string is not closed'],
  [`${STEP}Defs: {\n\ta: 1\n\tb: "x" "y"\n}`, "4:9: missing ','"],
  [`${STEP}Defs:\u00a01`, '2:6: U+00A0 is an invisible character'],
  [`${STEP}Defs: a: “x”`, '2:10: “ is a typographic quote'],
  [`${STEP}Defs: a: "\\d"`, '2:11: unknown escape \\d'],
  [`${STEP}Defs: name!: string`, '2:11: required fields ("name!:") need a CUE newer than 0.4.3'],
  [`${STEP}_value: 1\nDefs: a: _valeu`, '3:10: Defs.a: reference "_valeu" not found. Did you mean "_value"?'],
  [`${STEP}Defs: a: 1\nDefs: a: 2`, '3:7: Defs.a: conflicting values'],
  [`${STEP}Defs: a: string`, '2:7: Defs.a: '],
  [`import "strngs"\n${STEP}`, '1:8: cannot find the package "strngs". Did you mean "strings"?'],
  [`${STEP}Defs: ${'['.repeat(300)}${']'.repeat(300)}`, '2:208: nesting is over the limit of 200'],
  [`${STEP}Sanitizers: []`, '2:1: unknown field "Sanitizers" in the top level. Did you mean "Sanitisers"?'],
  [
    `${IMPORT}Steps: a: preguide.#Command & {\n\tStmt: "true"\n}`,
    '3:2: unknown field "Stmt" in Steps.a. Did you mean "Stmts"?',
  ],
  [`${STEP}Timeout: "30"`, '2:1: Timeout must be a duration'],
  [`${STEP}Scenarios: "a-b": {}`, '2:12: the name "a-b" in Scenarios must be letters and digits'],
  [`${STEP}Terminals: "my term": {}`, '2:12: the name "my term" in Terminals must be usable as a CSS class'],
  [
    `${STEP}Terminals: one: {}\nTerminals: two: Host: "oen"`,
    '3:17: Host must name a terminal with no Host. Did you mean "one"?',
  ],
  [`${STEP}Steps: a: Terminal: "term2"`, '2:11: unknown terminal "term2"'],
  [`${STEP}Languages: ["en", "fr"]`, '2:1: Languages has "fr", but there is no fr.md'],
  ['Steps: a: Stmts: """\n\techo one\n\techo "two\n\t"""', '3:2: bad shell syntax'],
  ['Steps: a: Stmts: [\n\t"a; b",\n]', '2:2: there are 2 statements where Stmts has 1'],
  ['Steps: a: {}', '1:8: step "a" does nothing'],
  ['Steps: a: {Stmts: "true", Target: "f"}', '1:12: step "a" is an upload, which has no Stmts'],
  ['Steps: a: {Target: "f", Path: "absent"}', '1:25: cannot read '],
  ['Steps: a: Interrupt: true', '1:8: terminal "term1" has nothing to interrupt'],
  ['Steps: a: Stmts: [\n{Cmd: "serve", Until: "x"},\n"next"]', '3:1: terminal "term1" is still running'],
  [`${STEP}Comparators: [\n\t{Pattern: "(?<=a)b"},\n]`, '3:3: bad pattern'],
  [`${STEP}Comparators: ["duration"]`, '2:15: unknown comparator "duration". Did you mean "durations"?'],
  ['Steps: a: Stmts: [{Cmd: "a", RandomReplace: Template: "<word:3>"}]', '1:30: cannot fill <word:3>'],
  ['Steps: a: {Target: "f", Source: "x", Renderer: Pre: -1}', '1:38: Pre is -1, but this target has 0 earlier uploads'],
  ['Steps: a: {Target: "f", Source: "x", Renderer: Lines: [[1, 2]]}', '1:38: [1, 2] goes past the last line'],
  [`${STEP}Steps: a: Only: ["linux"]`, '2:18: "linux" is not a scenario or a language here'],
  [`${STEP}Scenarios: s: {}\nSteps: a: For: {s: Stmts: "x", en: Stmts: "y"}`, '3:36: both "s" and "en" set Stmts'],
])('script %# is refused at its place', async ([script, message]) => {
  expect(await faults(guide('g', script, SHOW))).toContain(`guides/g/guide.cue:${message}`)
})

test.for([
  ['', '1:1: step "a" is not in the prose'],
  [SHOW + SHOW, '2:1: step "a" is named twice'],
  ['{{ step “a” }}', '1:1: “ is a typographic quote'],
  ['{{ stpe "a" }}', '1:1: unknown directive "stpe". Did you mean "step"?'],
  ['x {{ step "a"', '1:3: this directive is not closed'],
  ['{{ step a }}', '1:1: cannot read this directive'],
  ['{{ step "a" | haed 2 }}', '1:1: unknown decorator "haed". Did you mean "head"?'],
  ['{{ step "a" | diff }}', '1:1: diff shows an upload'],
  [`${SHOW}{{ .nmae }}`, '2:1: Defs has no "nmae". Did you mean "name"?'],
  [`${SHOW}{{ .count }}`, '2:1: Defs.count is not a string'],
  [`${SHOW}{{ link "absent" }}`, '2:1: unknown guide "absent"'],
  [`${SHOW}<!-- if: en -->`, '2:1: this if is not closed'],
  [`${SHOW}<!-- else -->`, '2:1: this else has no if'],
  [`---\ntitle: x\nlang: fr\n---\n${SHOW}`, '3:1: "lang" is filled in'],
  [`---\ntitle: a: b\n---\n${SHOW}`, '2:8: bad front matter'],
  [Buffer.from(`${SHOW}caf\xe9`, 'latin1'), '2:4: the encoding is not UTF-8'],
  [SHOW.padEnd(4 * 2 ** 20 + 1), '1:1: this file is over the limit of 4 MiB'],
])('prose %# is refused at its place', async ([prose, message]) => {
  expect(await faults(guide('g', `${STEP}Defs: {name: "x", count: 1}`, prose))).toContain(`guides/g/en.md:${message}`)
})

test('every fault of order is reported at once', async () => {
  const script = ['a', 'b', 'c'].map((name) => `Steps: ${name}: Stmts: "true"\n`).join('')
  const found = await faults(guide('g', script, '{{ step "b" }}\n{{ step "a" }}\n{{ step "zzz" }}\n'))
  expect(found.match(/^guides.*?"\w+"/gm).sort()).toEqual([
    'guides/g/en.md:1:1: step "b"',
    'guides/g/en.md:2:1: step "a"',
    'guides/g/en.md:3:1: unknown step "zzz"',
    'guides/g/en.md:4:1: step "c"',
  ])
})

test('a script needs prose, and prose with directives needs a script', async () => {
  expect(await faults({ 'guides/g/guide.cue': STEP })).toContain('has a script but no prose')
  expect(await faults({ 'guides/g/en.md': SHOW })).toContain('has directives but no script')
})

test('an upload may not be over 16 MiB', async () => {
  const files = {
    ...guide('g', 'Steps: a: {Target: "f", Path: "big"}', SHOW),
    'guides/g/big': Buffer.alloc(2 ** 24 + 1),
  }
  expect(await faults(files)).toMatch(/guide.cue:1:25: .*big is over the limit of 16 MiB/)
})
