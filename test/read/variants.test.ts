import noDuplicateHeadings from 'remark-lint-no-duplicate-headings'
import { expect, test } from 'vitest'
import { guide, steps } from '../support/folder'
import { faults, load } from '../support/stages'

const textOf = ({ prose }) => prose.parts.map(({ text = '' }) => text).join('')
const commandsOf = ({ steps }) => steps.map(({ statements }) => statements[0].command).join()

test('For takes the most specific key, and Only leaves a step out', async () => {
  const script = {
    Scenarios: { one: {}, two: {} },
    Steps: {
      a: { Stmts: 'plain', For: { two: { Stmts: 'two' }, fr: { Stmts: 'fr' }, 'two/fr': { Stmts: 'both' } } },
      b: { Stmts: 'only', Only: ['one/en'], InformationOnly: true },
    },
  }
  const { guides } = await load({ ...guide('g', script), 'guides/g/fr.md': '{{ step "a" }}' })
  expect(guides.map((each) => `${each.scenario}/${each.language} ${commandsOf(each)}`)).toEqual([
    'one/en plain,only',
    'two/en two',
    'one/fr fr',
    'two/fr both',
  ])
})

test('conditions nest, and are not read inside code', async () => {
  const prose = [
    '<!-- if: one -->',
    'A<!-- if: en -->B<!-- else -->C<!-- endif -->',
    '<!-- else -->',
    '{{ .PREGUIDE_SCENARIO }}/{{ .PREGUIDE_LANGUAGE }}',
    '<!-- endif -->',
    '',
    '`<!-- else -->` {{ "{{" }}',
  ].join('\n')
  const { guides } = await load(guide('g', { Scenarios: { one: {}, two: {} } }, prose))
  expect(guides.map(textOf)).toEqual(['AB\n\n`<!-- else -->` {{', 'two/en\n\n`<!-- else -->` {{'])
})

test('a repeatable step runs at each mention', async () => {
  const script = { Steps: { a: { Stmts: 'a', Repeatable: true }, b: { Stmts: 'b' } } }
  const loaded = await load(guide('g', script, '{{ step "a" }} {{ step "b" }} {{ step "a" }}'))
  expect(loaded.guide.steps.map(({ name }) => name)).toEqual(['a', 'b', 'a (2)'])
})

test('a script file may have options for each of its statements', async () => {
  const script = { Steps: { a: { Path: 'run.sh', Stmts: [{}, { Timeout: '1m30s' }] } } }
  const loaded = await load({
    ...guide('g', script),
    'guides/g/run.sh': '#!/bin/bash\n# é\n! one \\\n  x\ntwo # note\n',
  })
  expect(loaded.guide.steps[0].statements).toMatchObject([
    { command: 'one \\\n  x', negated: true, timeout: 120_000, at: { line: 3 } },
    { command: 'two', negated: false, timeout: 90_000, at: { line: 5 } },
  ])
})

test('a shell file may hold 20,000 statements, or a heredoc of 2 MB', async () => {
  const text = `${'echo word\n'.repeat(20_000)}cat <<END\n${'some text\n'.repeat(200_000)}END\n`
  const loaded = await load({ ...guide('g', { Steps: { a: { Path: 'run.sh' } } }), 'guides/g/run.sh': text })
  expect(loaded.guide.steps[0].statements).toHaveLength(20_001)
})

const SAVED = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
}

test.for(Object.keys(SAVED))('files saved with %s give the same guide', async (name) => {
  const script = 'Steps: "café": Stmts: """\n\techo é\n\techo two\n\t"""\n'
  const prose = '---\ntitle: T\n---\nLine\n{{ step "café" }}\n'
  const gist = ({ guide, folder }) => JSON.stringify(guide).replaceAll(folder.root, '')
  const saved = { 'guides/g/guide.cue': SAVED[name](script), 'guides/g/en.md': SAVED[name](prose) }
  expect(gist(await load(saved))).toBe(gist(await load(guide('g', script, prose))))
})

test('decomposed accents and EN.md mean what their plain forms mean', async () => {
  const folder = `guides/${'café'.normalize('NFD')}`
  const loaded = await load({
    [`${folder}/g.cue`]: 'Steps: "é": Stmts: "a"',
    [`${folder}/EN.md`]: '{{ step "é" }}'.normalize('NFD'),
  })
  expect(loaded.guide).toMatchObject({ name: 'café', language: 'en', steps: [{ name: 'é' }] })
})

test("a project's rule reports at the place that it names", async () => {
  const noSudo = ({ steps }) =>
    steps
      .flatMap(({ statements }) => statements.filter(({ command }) => command.startsWith('sudo')))
      .map(({ at }) => ({ at, message: 'no sudo' }))
  const files = guide('g', '\nSteps: a: Stmts: "sudo ls"', '{{ step "a" }}')
  expect(await faults(files, { rules: [noSudo] })).toContain('guides/g/guide.cue:2:18: no sudo')
})

test("a remark-lint rule reports at the prose's own line", async () => {
  const files = guide('g', steps({ a: 'true' }), '---\ntitle: T\n---\n# Same\n\n# Same\n\n{{ step "a" }}\n')
  expect(await faults(files, { remarkPlugins: [noDuplicateHeadings] })).toMatch(
    /en.md:6:1: .*\(no-duplicate-headings\)/,
  )
})
