import { expect, test } from 'vitest'
import { guide, steps } from '../support/folder'
import { Project } from '../support/project'

const OWN = "import { test } from 'vitest'\ntest('own', () => {})"
const configOf = (body) => `import { guides } from 'vitest-guides'\nexport default { ${body} }`
const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]))

test('vitest list is right after a run, and after an edit of the script alone', async () => {
  const project = new Project(
    guide('g', { Steps: { a: { Stmts: 'true' }, first: { Stmts: 'true', InformationOnly: true } } }),
  )
  const list = async () => (await project.start('vitest', ['list']).ended).output
  await project.pass()
  expect(await list()).toContain('g > first')
  project.edit('guides/g/guide.cue', 'first', 'second')
  expect(await list()).toContain('g > second')
})

test('--exclude leaves guides out, and -u then keeps their snapshots', async () => {
  const project = new Project({ ...guide('a', steps({ s: 'true' })), ...guide('b', steps({ s: 'true' })) })
  await project.pass()
  expect((await project.pass(['--exclude', 'guides/a/**', '-u'])).tests).toEqual({ 'b > s': 'passed' })
  expect(project.has('snapshots/a/en.snap')).toBe(true)
})

test('-t takes names that are joined as the reporter shows them', async () => {
  const project = new Project(guide('g', steps({ a: 'true', b: 'true' })))
  expect((await project.pass(['-t', 'g > b'])).tests).toEqual({ 'g > a': 'skipped', 'g > b': 'passed' })
})

const G = guide('g', steps({ s: 'true' }))

test.for([
  ['guides', { ...G, 'vitest.config.js': configOf('plugins: [guides()]') }],
  [
    'guide steps',
    { ...G, 'vitest.config.js': configOf("plugins: [guides()], test: { projects: [{ test: { name: 'unit' } }] }") },
  ],
  [
    'docs guides',
    { ...G, 'vitest.config.js': configOf("test: { projects: [{ plugins: [guides()], test: { name: 'docs' } }] }") },
  ],
  [
    '@a/b guides',
    {
      'vitest.config.js': configOf("test: { projects: ['packages/*'] }"),
      ...within('packages/b', {
        ...G,
        'own.test.js': OWN,
        'package.json': '{ "name": "@a/b", "type": "module" }',
        'vitest.config.js': configOf('plugins: [guides()]'),
      }),
    },
  ],
])('--project takes the name %j that the reporter prints, and runs the guides alone', async ([name, files]) => {
  const project = new Project({ ...files, 'own.test.js': OWN })
  expect((await project.pass()).output).toContain(`|${name}|`)
  const { tests, output } = await project.pass(['--project', name])
  expect(tests).toEqual({ 'g > s': 'passed' })
  expect(output).toContain(`|${name}|`)
})

test.for([
  ['listed as projects', { 'vitest.config.js': configOf("test: { projects: ['packages/*'] }") }],
  [
    'in a workspace',
    { 'vitest.config.js': 'export default {}', 'package.json': '{ "type": "module", "workspaces": ["packages/*"] }' },
  ],
])('check and render reach the guides of packages that are %s', async ([, top]) => {
  const own = {
    'package.json': '{ "type": "module" }',
    'vitest.config.js': configOf("plugins: [guides({ render: { out: 'pages' } })]"),
  }
  const prose = guide('g', 'Defs: a: "text"', '{{ .a }}')
  const project = new Project({
    ...top,
    ...within('packages/a', { ...own, ...prose }),
    ...within('packages/b', { ...own, ...prose }),
  })
  expect((await project.cli(['check'])).stdout).toContain('Checked 2 guides')
  expect((await project.cli(['render'])).stdout).toBe('Rendered 2 pages.\n')
  expect(project.read('packages/b/pages/g_en.md')).toBe('text\n')
  expect((await project.cli(['render', '--out', 'all'])).stderr).toContain('two packages have a guide "g"')
  project.write({ 'packages/b/guides/g/en.md': '{{ .b }}' })
  expect(await project.cli(['check'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('packages/b/guides/g/en.md:1:1'),
  })
})

test("a folder of guides inside another's belongs to its own plugin", async () => {
  const project = new Project({
    ...G,
    ...guide('advanced/deep', steps({ s: 'true' })),
    'vitest.config.js': configOf("plugins: [guides(), guides({ dir: 'guides/advanced' })]"),
  })
  expect(Object.keys((await project.pass()).tests).sort()).toEqual(['deep > s', 'g > s'])
  expect((await project.cli(['check'])).stdout).toContain('Checked 2 guides')
})
