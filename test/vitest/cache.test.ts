import { randomUUID } from 'node:crypto'
import { expect, onTestFinished, test } from 'vitest'
import { eventually, guide, steps } from '../support/folder'
import { COUNT, Project } from '../support/project'
import { docker, IMAGE, need } from '../support/tools'

const CACHE = 'node_modules/.cache/vitest-guides'
const wasCached = async (project, args, env) => /steps? (was|were) cached/.test((await project.pass(args, env)).output)

test("'auto' caches a Docker guide, but not in CI, under -u or when told to skip", async (context) => {
  await need('docker', context)
  const project = new Project(guide('boxed', { Image: IMAGE, ...steps({ a: 'echo a', b: 'echo b' }) }))
  expect(await wasCached(project)).toBe(false)
  expect((await project.pass([], { PREGUIDE_SKIP_CACHE: '^other' })).output).toContain('2 steps were cached')
  expect(await wasCached(project, [], { PREGUIDE_SKIP_CACHE: '^box' })).toBe(false)
  expect(await wasCached(project, [], { CI: 'true' })).toBe(false)
  expect(await wasCached(project, ['-u'])).toBe(false)
})

test('a Docker guide is cached until a mounted file changes, and not from one process to the next with a volume', async (context) => {
  await need('docker', context)
  const mounting = (source) => `{ docker: { runArgs: { term1: '-v ${source}:/data' } } }`
  const files = { ...guide('g', { Image: IMAGE, ...steps({ a: 'ls /data' }) }), 'data/a': '' }
  const project = new Project(files, mounting('./data'))
  await project.pass()
  expect(await wasCached(project)).toBe(true)
  project.write({ 'data/b': '' })
  await project.fail()

  const Name = `guides-test-${randomUUID()}`
  await docker.createVolume({ Name })
  onTestFinished(() => eventually(() => docker.getVolume(Name).remove()))
  project.configure(mounting(Name))
  project.remove('snapshots')
  await project.pass()
  expect(await wasCached(project)).toBe(false)
})

test("'auto' never caches a host guide from one process to the next", async () => {
  const project = new Project(guide('g', steps({ a: COUNT('a') })))
  await project.pass()
  await project.pass()
  expect(project.ran).toHaveLength(2)
})

test('prose does not count for the cache, and the snapshot does', async () => {
  const project = new Project(guide('g', steps({ a: [COUNT('a'), 'echo out'] })), "{ cache: 'always' }")
  await project.pass()
  project.write({ 'guides/g/en.md': 'New words\n\n{{ step "a" | head 1 }}' })
  expect(await wasCached(project)).toBe(true)
  expect(project.ran).toHaveLength(1)
  project.edit('snapshots/g/en.snap', '\nout\n', '\nedited\n')
  await project.fail()
})

test('a failed run evicts, a part of a run is not cached, and a damaged entry is a miss', async () => {
  const project = new Project(
    guide('g', steps({ first: 'true', last: 'test ! -f "$PROJECT_DIR/fail"' })),
    "{ cache: 'always' }",
  )
  await project.pass()
  project.write({ fail: '' })
  await project.fail([], { PREGUIDE_SKIP_CACHE: 'true' })
  await project.pass(['-t', 'first'])
  await project.fail()

  project.remove('fail')
  await project.pass()
  for (const name of project.list(CACHE))
    project.write({ [`${CACHE}/${name}`]: project.read(`${CACHE}/${name}`).slice(0, -1) })
  expect(await wasCached(project)).toBe(false)
})
