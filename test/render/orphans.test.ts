import fs from 'node:fs'
import { expect, test } from 'vitest'
import { report } from '../../dist/files/report.js'
import { snapshotKey } from '../../dist/judge/goldens/snapshots.js'
import { FORMATS } from '../../dist/model/options/options.js'
import { resolveProject } from '../../dist/model/project.js'
import { discover } from '../../dist/read/discover.js'
import { loadGuides } from '../../dist/read/load.js'
import { describeOrphan, findOrphans } from '../../dist/render/orphans/find.js'
import { removeOrphan } from '../../dist/render/orphans/remove.js'
import { applyChanges, changesOfPage } from '../../dist/render/publishing/changes.js'
import { jobsFor } from '../../dist/render/publishing/files.js'
import { renderIndex } from '../../dist/render/render.js'
import { asEntry, writeSnapshotFile } from '../../dist/transcript/snapshot-file.js'
import { writeTranscript } from '../../dist/transcript/text.js'
import { Folder, guide, steps } from '../support/folder'
import { resultOf, start } from '../support/stages'

const ONE = steps({ a: 'echo one' })
const PAGES = { render: { out: 'pages' } }
const EVERY_FORMAT = { render: FORMATS.map((format) => ({ format, out: `pages/${format}` })) }

/** A folder in which the guides have been run, and have their snapshots and pages. */
async function recorded(files, options = PAGES) {
  const folder = new Folder(files)
  const project = resolveProject(folder.root, options)
  const snapshots = new Map()
  const write = (path, text) => folder.write({ [path.slice(folder.root.length)]: text })
  for (const source of await discover(project)) {
    const guides = await loadGuides(source, project)
    const recordings = new Map()
    for (const guide of guides) {
      const { transcripts } = await resultOf(start({ guide, project }), { guide, folder })
      const entries = guide.steps.map((step, at) => [
        snapshotKey(guide, step),
        asEntry(writeTranscript(transcripts[at])),
      ])
      snapshots.set(guide.snapshotFile, [...(snapshots.get(guide.snapshotFile) ?? []), ...entries])
      recordings.set(guide, { guide, transcripts })
    }
    for (const job of jobsFor(guides, project.render)) {
      const shown = job.guides.map((guide) => recordings.get(guide))
      applyChanges(await changesOfPage(job, shown, project), project)
    }
  }
  for (const [path, entries] of snapshots) write(path, writeSnapshotFile(new Map(entries)))
  for (const target of project.render)
    if (target.format === 'html') write(`${target.out}/index.html`, await renderIndex(project, target))
  return folder
}

/** Removes the orphans, and gives what would have been reported of them. */
async function sweep(folder, ...options) {
  const orphans = await findOrphans(
    (options.length ? options : [PAGES]).map((each) => resolveProject(folder.root, each)),
  )
  const reported = report(orphans.flatMap(describeOrphan), folder.root)
  orphans.forEach(removeOrphan)
  return reported
}

test('the last guide goes with its pages in every format, the index, and the folders that held them', async () => {
  const script = {
    Steps: { up: { Target: 'a', Source: 'x' }, run: { Stmts: 'for x in "<a>" "" "> b"; do\n  echo "$x"\ndone' } },
  }
  const folder = await recorded(guide('howto/g', script, '{{ step "up" }}\n\n> 1. {{ step "run" }}\n'), EVERY_FORMAT)
  folder.write({ 'pages/hugo/howto/g_en.md': folder.read('pages/hugo/howto/g_en.md').replaceAll('\n', '\r\n') })
  folder.remove('guides')
  const reported = await sweep(folder, EVERY_FORMAT)
  expect(reported).toContain('snapshots/howto/g/en.snap:1:1: this snapshot is of guide "howto/g", which is gone.')
  expect(reported).toContain('pages/json/howto/g_en.json:1:1: this page is of guide "howto/g"')
  expect(folder.list('pages')).toEqual([])
  expect(folder.has('snapshots')).toBe(false)
})

test("a person's file with the name of a page stays, in every format", async () => {
  const folder = await recorded(guide('g', ONE), EVERY_FORMAT)
  const pages = FORMATS.flatMap((format) => folder.list(`pages/${format}`).map((name) => `pages/${format}/${name}`))
  folder.write(Object.fromEntries(pages.map((page) => [page, 'Now just run:\n\n```console\n$ echo one\n```\n'])))
  folder.remove('guides/g')
  expect(await sweep(folder, EVERY_FORMAT)).toContain("pages/hugo/g_en.md may be a person's page")
  expect(pages.filter((page) => !folder.has(page))).toEqual([])
})

test('a deleted language or scenario takes only its own pages and entries', async () => {
  const scenarios = (...names) => ({
    ...ONE,
    Scenarios: Object.fromEntries(names.map((name) => [name, { Description: name }])),
  })
  const folder = await recorded({ ...guide('g', scenarios('x', 'y')), 'guides/g/fr.markdown': '{{ step "a" }}' })
  folder.remove('guides/g/fr.markdown')
  folder.write(guide('g', scenarios('x')))
  const reported = await sweep(folder)
  expect(reported).toContain('snapshots/g/en.snap:8:1: this snapshot is of scenario "y" of guide "g"')
  expect(reported).toContain('snapshots/g/fr.snap:1:1: this snapshot is of language "fr" of guide "g"')
  expect(folder.list('pages')).toEqual(['g_x_en.md'])
  expect(folder.list('snapshots/g')).toEqual(['en.snap'])
  expect(folder.read('snapshots/g/en.snap').match(/g > ./g)).toEqual(['g > x'])
})

test('a guide that has moved to a deeper folder leaves orphans under its old name', async () => {
  const folder = await recorded(guide('g', ONE))
  folder.remove('guides/g')
  folder.write(guide('howto/g', ONE))
  expect(await sweep(folder)).toContain('guide "g", which is gone')
})

test.for([
  ['has a fault in its script', (folder) => folder.write({ 'guides/g/guide.cue': 'Steps: {' })],
  ['has lost its script', (folder) => folder.remove('guides/g/guide.cue')],
  ['has lost its prose', (folder) => folder.remove('guides/g/en.md')],
  ['may belong to another config', (folder) => fs.renameSync(folder.path('guides'), folder.path('manual'))],
  [
    'lies behind a broken link',
    (folder) => {
      folder.remove('guides')
      fs.symlinkSync('unmounted', folder.path('guides'))
    },
  ],
  ['is as it was, with " > " in the name of a step', () => {}],
])('nothing is an orphan when the guide %s', async ([, change]) => {
  const folder = await recorded(guide('g', steps({ 'a > b': 'echo one' })))
  change(folder)
  expect(await sweep(folder)).toBe('')
})

test('snapshots that are not ours stay', async () => {
  const entry = (key, text) => `exports[\`${key}\`] = \`${text}\`;\n`
  const folder = new Folder({
    'snapshots/unit/ui.snap': entry('unit > renders 1', '"text"'),
    'snapshots/unit/a.test.ts.snap': entry('unit > prints 1', '\n$ ls\n'),
    'snapshots/second/g/en.snap': entry('g > a 1', '\n$ ls\n'),
    'snapshots/damaged/en.snap': `${entry('damaged > a 1', '\n$ ls\n')}<<<<<<< HEAD\n`,
  })
  expect(await sweep(folder)).toBe('')
})

test('a page stays when another set of guides now makes it, or it runs as plain Markdown', async () => {
  const folder = await recorded({ ...guide('moved', ONE), ...guide('plain', ONE) })
  folder.remove('guides/plain')
  fs.renameSync(folder.path('guides'), folder.path('more'))
  await sweep(folder, { ...PAGES, markdown: 'pages/plain*' }, { ...PAGES, dir: 'more', snapshots: 'more-snapshots' })
  expect(folder.has('snapshots')).toBe(false)
  expect(folder.list('pages')).toEqual(['moved_en.md', 'plain_en.md'])
})

test('pages go under their own names, with comments, titles and pictures', async () => {
  const options = { render: { out: 'pages', name: '[guide]/index', comments: true, titles: true, assets: true } }
  const script = { Terminals: { a: {}, b: {} }, ...steps({ a: '# Above.\necho one # beside' }) }
  const files = { ...guide('g', script, '![a](a.svg)\n\n{{ step "a" }}\n'), 'guides/g/a.svg': '' }
  const folder = await recorded(files, options)
  expect(folder.list('pages/g')).toEqual(['index.assets', 'index.md'])
  folder.remove('guides')
  expect(await sweep(folder, options)).toContain('pages/g/index.assets/a.svg:1:1: this picture is of guide "g"')
  expect(folder.has('pages')).toBe(false)
})

test('a page that scenarios share stays when one of them is deleted', async () => {
  const options = { render: { format: 'mkdocs', out: 'pages' } }
  const folder = await recorded(guide('g', { ...ONE, Scenarios: { x: {}, y: {} } }), options)
  folder.write(guide('g', { ...ONE, Scenarios: { x: {} } }))
  expect(await sweep(folder, options)).toContain('scenario "y"')
  expect(folder.list('pages')).toEqual(['g_en.md'])
})
