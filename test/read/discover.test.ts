import fs from 'node:fs'
import { expect, test } from 'vitest'
import { report } from '../../dist/files/report.js'
import { resolveProject } from '../../dist/model/project.js'
import { discover } from '../../dist/read/discover.js'
import { loadGuides } from '../../dist/read/load.js'
import { unmatchedGlobs } from '../../dist/read/find-pages.js'
import { renderGuide } from '../../dist/render/render.js'
import { Folder, guide, steps } from '../support/folder'
import { faults } from '../support/stages'

const ONE = steps({ a: 'true' })
const namesIn = async ({ root }) => (await discover(resolveProject(root, {}))).map(({ name }) => name)

test('a guide at any depth is named by its path, and what lies inside a guide is no guide', async () => {
  const names = ['top', 'howto/deep', 'howto/a/b', 'top/upload', 'howto/deep/out', 'howto/_draft', 'testdata/x']
  const folder = new Folder(Object.assign({}, ...names.map((name) => guide(name, ONE))))
  expect(await namesIn(folder)).toEqual(['howto/a/b', 'howto/deep', 'top'])
})

test('shared CUE packages and templates are no guides, but half a guide is one', async () => {
  const folder = new Folder({
    ...guide('howto/deep', ONE),
    'guides/howto/shared.cue': 'package howto\nSteps: [string]: {}',
    'guides/lib/base/guide.cue': 'package base\nSteps: a: Stmts: "true"',
    'guides/lib/data/values.cue': 'a: 1',
    'guides/lib/chart/en.md': '{{ .Values.x }}',
    'guides/half/script/guide.cue': 'Steps: a: Stmts: "true"',
    'guides/half/prose/en.md': '{{ step "a" }}',
    'guides/packaged/guide.cue': 'package packaged\nSteps: a: Stmts: "true"',
  })
  expect(await namesIn(folder)).toEqual(['half/prose', 'half/script', 'howto/deep', 'packaged'])
})

test('links to folders are followed, each guide is found once, and loops end', async () => {
  const folder = new Folder({ ...guide('howto/deep', ONE), ...guide('../far/away', ONE) })
  const links = {
    'guides/alias': 'howto',
    'guides/howto/self': '.',
    'guides/howto/up': '..',
    'guides/root': '..',
    'guides/knot': 'knot',
    'guides/more': '../far',
    'far/back': '../guides/more',
  }
  for (const [path, target] of Object.entries(links)) fs.symlinkSync(target, folder.path(path))
  expect(await namesIn(folder)).toEqual(['howto/deep', 'more/away'])
})

test.for([
  ['a', 'z/deep', 'z/deep_en.md'],
  ['a/b/c', 'top', '../../top_en.md'],
  ['a/b', 'z/deep', '../z/deep_en.md'],
  ['z/a', 'z/deep', 'deep_en.md'],
  ['z/a', 'deep', 'deep_en.md'],
  ['z/a', 'top', '../top_en.md'],
])('in the guide %s, a link to %s is %s', async ([from, to, address]) => {
  const others = { ...guide('top', ONE), ...guide('z/deep', ONE), ...guide('z/top', ONE) }
  const project = resolveProject(new Folder({ ...guide(from, {}, `{{ link "${to}" }}`), ...others }).root, {})
  const source = (await discover(project)).find(({ name }) => name === from)
  const [linking] = await loadGuides(source, project)
  expect(await renderGuide(linking, [], 'markdown', project)).toBe(`${address}\n`)
})

test('a link to what is no guide suggests a name by its path', async () => {
  const others = { ...guide('howto/deep', ONE), ...guide('howto/deep/upload', ONE) }
  const faultOf = (name) => faults({ ...guide('a', {}, `{{ link "${name}" }}`), ...others })
  expect(await faultOf('howto/dep')).toContain('unknown guide "howto/dep". Did you mean "howto/deep"?')
  expect(await faultOf('howto/deep/upload')).toContain('unknown guide')
  expect(await faultOf('../guides/howto/deep')).toContain('unknown guide')
})

test.for([
  ['REDME.md', 'Did you mean "README.md"?'],
  ['install.md', 'Did you mean "docs/start/install.md"?'],
  ['docs', 'Did you mean "docs/**/*.md"?'],
  ['doc/**/*.md', 'The nearest file is "docs/start/install.md".'],
  ['docs/*.md', 'The nearest file is "docs/start/install.md".'],
  ['manual/*.md', 'Globs are relative to the Vitest root.'],
])('the glob %s is reported where the config has it: %s', async ([glob, remedy]) => {
  const folder = new Folder({ 'README.md': '', 'docs/start/install.md': '', 'config.js': `\n  '${glob}'` })
  const project = resolveProject(folder.root, { markdown: ['README.md', '!draft.md', glob] })
  const found = await unmatchedGlobs({ ...project, configFile: folder.path('config.js') })
  expect(found).toHaveLength(1)
  expect(report(found, folder.root)).toContain(`config.js:2:3: the markdown glob "${glob}" matches no file. ${remedy}`)
})
