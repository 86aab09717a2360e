import { expect, test } from 'vitest'
import { previewOf } from '../support/preview'
import { Project } from '../support/project'
import { IMAGE, need } from '../support/tools'
import { ReleasedProject, succeed } from './fixture'

const FORMATS = ['markdown', 'json', 'log', 'jekyll', 'github', 'hugo', 'html']
const FOLDERS = ['--dir', 'moved/guides', '--snapshots', 'moved/snapshots']
const GEN_FLAGS = ['-config', 'presteps.cue', '-t', 'fruit=pear']
const GEN_ALL = ['gen', '-dir', 'guides', '-package', 'site', ...GEN_FLAGS]

/** Puts a folder where only a flag can find it. */
function move(project, from, to) {
  for (const [name, bytes] of Object.entries(project.files(from)))
    project.write({ [`${to}/${name}`]: Buffer.from(bytes, 'latin1') })
  project.remove(from)
}

/** A recording's `Hash` is its cache key, which every version changes. */
const withoutHash = (text) => text.replace(/^Hash: "\w+"$/gm, 'Hash')
const withoutHashes = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, withoutHash(text)]))

/** The project for `gen`, with no config to stand in for a flag. */
function preguideProject() {
  const project = new ReleasedProject('preguide')
  project.remove('vitest.config.js')
  project.recorded = project.files()
  return project
}

test('every command has its help, and wrong usage ends with 2', async () => {
  const project = new Project({})
  const { stdout } = await succeed(project, ['--help'])
  for (const command of ['init', 'check', 'render', 'preview', 'import', 'gen']) {
    expect(stdout).toMatch(new RegExp(`^ +${command} `, 'm'))
    expect((await succeed(project, [command, '--help'])).stdout).toMatch(new RegExp(`^Usage: .*${command}`))
  }
  expect((await succeed(project, ['--version'])).stdout).toMatch(/^\d+\.\d+\.\d+/)
  expect((await project.cli(['check', '--unheard-of'])).status).toBe(2)
})

test('init adds a guide that passes, under the name and in the folders that it is given', async () => {
  const project = new Project({})
  project.remove('vitest.config.js')
  await succeed(project, ['init', 'first', ...FOLDERS])
  await succeed(project, ['init'])
  await project.pass()
  expect(project.list('moved/guides')).toEqual(['first', 'hello'])
  expect(project.list('moved/snapshots')).toEqual(['first', 'hello'])
})

test('check accepts the project, and applies its rules and remark plugins to the guides that it is given', async () => {
  const project = new ReleasedProject('host')
  await succeed(project, ['check'])
  expect(project.files()).toEqual(project.recorded)

  project.write({
    'tutorials/faulty/guide.cue': 'Steps: untitled: Stmts: "true"',
    'tutorials/faulty/en.md': 'It is obviously so.\n\n{{ step "untitled" }}\n',
  })
  move(project, 'tutorials', 'moved/guides')
  await succeed(project, ['check', 'marks', 'uploads', ...FOLDERS])
  const { status, stderr } = await project.cli(['check', 'faulty', ...FOLDERS])
  expect(status).toBe(1)
  expect(stderr).toMatch(/en.md:1:1: .*give the guide a title/)
  expect(stderr).toMatch(/guide.cue:1:8: .*name this step/)
  expect(stderr).toContain('do not say obviously')
})

test("render writes the config's pages as they were", async () => {
  const project = new ReleasedProject('host')
  project.remove('pages')
  await succeed(project, ['render'])
  expect(project.files()).toEqual(project.recorded)
})

test.for(FORMATS)('render --format %s --out writes the pages as they were', async (format) => {
  const project = new ReleasedProject('host')
  await succeed(project, ['render', '--format', format, '--out', 'site'])
  expect(project.files('site')).toEqual(project.files(`pages/${format}`))
})

test('render takes the name of a guide, --dir and --snapshots, and writes Markdown by default', async () => {
  const project = new ReleasedProject('host')
  move(project, 'tutorials', 'moved/guides')
  move(project, 'goldens', 'moved/snapshots')
  await succeed(project, ['render', 'marks', '--out', 'site', ...FOLDERS])
  expect(project.files('site')).toEqual({ 'marks_en.md': project.recorded['pages/markdown/marks_en.md'] })
})

test('preview serves a page with its recorded output, and takes --port, --dir and --snapshots', async () => {
  const project = new ReleasedProject('host')
  async function expectPage(address) {
    const response = await fetch(address)
    expect(response.status).toBe(200)
    expect(await response.text()).toContain('hello you')
  }
  await expectPage((await previewOf(project, 'uploads_en.html')).address)

  move(project, 'tutorials', 'moved/guides')
  move(project, 'goldens', 'moved/snapshots')
  const server = project.start('vitest-guides', ['preview', '--port', '0', ...FOLDERS])
  const [index] = /http:\S+/.exec(await server.next(/http:\S+\n/))
  await expectPage(new URL('uploads_en.html', index))
})

test('import writes the snapshots as they were, and takes a name, --force, --dir and --snapshots', async () => {
  const project = new ReleasedProject('preguide')
  project.remove('snapshots')
  await succeed(project, ['import'])
  expect(project.files()).toEqual(project.recorded)

  const recorded = project.files('snapshots')
  project.edit('snapshots/harvest/en.snap', '\nOctober\n', '\nMay\n')
  move(project, 'guides', 'moved/guides')
  move(project, 'snapshots', 'moved/snapshots')
  await succeed(project, ['import', 'scales', ...FOLDERS])
  expect((await project.cli(['import', ...FOLDERS])).status).toBe(1)
  await succeed(project, ['import', '--force', ...FOLDERS])
  expect(project.files('moved/snapshots')).toEqual(recorded)
})

test('gen writes the files of each mode as they were', async () => {
  const project = preguideProject()
  const written = ['harvest_early_en.md', 'harvest_late_en.md', 'early_en_log.txt', 'late_en_log.txt', 'out']
  for (const name of written) project.remove(`guides/harvest/${name}`)
  for (const name of ['raw', 'github', 'guides/gen_guide_structures.cue']) project.remove(name)

  const raw = await succeed(project, ['gen', ...GEN_FLAGS, '-mode', 'raw', '-out', 'raw', 'guides/harvest'])
  expect(withoutHash(raw.stdout)).toBe(withoutHash(project.read('raw.txt')))
  await succeed(project, [...GEN_ALL, '-mode', 'jekyll', '-skipcache', '-parallel', '1'])
  await succeed(project, [...GEN_ALL, '--mode=github', '--out', 'github'])
  expect(withoutHashes(project.files())).toEqual(withoutHashes(project.recorded))
})

test('gen takes the flags and variables that choose what runs', async () => {
  const project = preguideProject()
  const debug = async (flags, env) => (await succeed(project, ['-debug', ...GEN_ALL, ...flags], env)).output
  const cached = 'guides/scales: cache hit: will not re-run script\n'
  const ran = 'guides/scales: running script\n'
  await succeed(project, ['gen', '-dir', 'guides', '-t', 'fruit=pear'], { PREGUIDE_CONFIG: 'presteps.cue' })

  expect(await debug(['-run', '^sc'])).toBe(cached)
  expect(await debug(['-run', '^sc', '-skipcache'])).toBe(ran)
  const variables = { PREGUIDE_RUN: '^sc', PREGUIDE_SKIP_CACHE: 'true', PREGUIDE_PROGRESS: 'true' }
  expect(await debug([], variables)).toMatch(new RegExp(`^${ran}scales: took \\d+ms\n$`))
  expect(withoutHashes(project.files())).toEqual(withoutHashes(project.recorded))

  await debug(['-run', '^sc', '-debugcache'])
  expect(project.list('.')).toContainEqual(expect.stringMatching(/^scales_\d+\.txt$/))
})

test.for([
  ['flags', ['-image', IMAGE, '-pull', 'missing'], {}],
  ['variables', [], { PREGUIDE_IMAGE_OVERRIDE: IMAGE, PREGUIDE_PULL_IMAGE: 'missing' }],
])('gen takes -runargs, and its image from %s', async ([, flags, env], context) => {
  await need('docker', context)
  const project = preguideProject()
  for (const name of ['out', 'crate_en.md', 'en_log.txt']) project.remove(`contained/crate/${name}`)
  const runArgs = ['-runargs', 'term1=-u root', '-runargs', 'term1=-e GIVEN=yes']
  await succeed(project, ['gen', ...flags, ...runArgs, 'contained/crate'], env)
  expect(withoutHashes(project.files())).toEqual(withoutHashes(project.recorded))
})
