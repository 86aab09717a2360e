import { expect, test } from 'vitest'
import { guide } from '../support/folder'
import { COUNT, Project } from '../support/project'
import { faults, runFiles } from '../support/stages'

test('a skipped statement is shown, reported and marked, and does not run', async () => {
  const Steps = {
    install: { Skip: 'needs root', Stmts: COUNT('install') },
    use: { Stmts: [{ Cmd: COUNT('fetch'), Skip: 'needs a network' }, 'echo used'] },
  }
  const project = new Project(
    guide('g', { Steps }),
    "{ strict: true, render: [{ out: 'pages' }, { format: 'json', out: 'pages' }] }",
  )
  const { tests } = await project.pass()
  expect(tests).toEqual({ 'g > install': 'skipped', 'g > use': 'passed', [`g > use: ${COUNT('fetch')}`]: 'skipped' })
  expect(project.read('pages/g_en.md')).toContain(`$ ${COUNT('install')}\n\`\`\``)
  const statements = JSON.parse(project.read('pages/g_en.json')).steps.flatMap((step) => step.statements)
  expect(statements.map(({ skipped, exitCode }) => skipped ?? exitCode)).toEqual(['needs root', 'needs a network', 0])
  await project.pass([], { CI: 'true' })
  expect((await project.cli(['gen', '-dir', 'guides', '-mode', 'github'])).status).toBe(0)
  expect([project.ran, project.read('guides/g/en_log.txt')]).toEqual([[], expect.stringContaining('install')])
})

test('a file that a command wrote is shown with no cat, and is checked', async () => {
  const Steps = { make: { Stmts: `echo 'a: 1' >"it's.yml"` }, see: { Show: "~/it's.yml" } }
  const project = new Project(guide('g', { Steps }), "{ render: { out: 'pages' } }")
  await project.pass()
  expect(project.read('pages/g_en.md')).toMatch(/```\n\n```yml\na: 1\n```\n$/)
  project.edit('guides/g/guide.cue', 'a: 1', 'a: 2')
  expect((await project.fail()).tests['g > see']).toBe('failed')
})

test('a shown file takes sanitisers and decorators, and CUE is highlighted', async () => {
  const Steps = {
    make: { Stmts: `printf '#A: {b: "x"} // %s\\nc: 1\\n' $$ >a.cue`, InformationOnly: true },
    see: { Show: 'a.cue', Sanitisers: [{ Pattern: '// \\d+', Replacement: '// pid' }] },
  }
  const { page } = await runFiles(guide('g', { Steps }, '{{ step "see" | head 1 }}\n'))
  expect(await page('markdown')).toBe('```cue\n#A: {b: "x"} // pid\n...\n```\n')
  expect(await page('html')).toMatch(/<span>a\.cue<\/span>.*hljs-attr">b<.*hljs-string">.*hljs-comment">\/\/ pid/s)
  expect(JSON.parse(await page('json')).steps[1]).toMatchObject({
    kind: 'show',
    content: '#A: {b: "x"} // pid\nc: 1\n',
  })
})

test('a file that is not there, and a field that does not belong, get their remedies', async () => {
  expect((await runFiles(guide('g', { Steps: { see: { Show: 'none.txt' } } }))).failure).toMatch(
    /cannot show none\.txt.*Check the path/,
  )
  expect(await faults(guide('g', { Steps: { a: { Show: 'a', Stmts: 'b' } } }))).toContain(
    'is a file to show, which has no Stmts',
  )
  expect(await faults(guide('g', { Steps: { a: { Skip: true, Stmts: 'b' } } }))).toContain('must be the reason')
})
