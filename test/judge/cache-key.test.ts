import fs from 'node:fs'
import { afterEach, expect, test, vi } from 'vitest'
import { recordingKey } from '../../dist/judge/runner.js'
import { cacheInputs } from '../../dist/judge/cache-key.js'
import { Presteps } from '../../dist/run/presteps/presteps.js'
import { Folder, guide } from '../support/folder'
import { load } from '../support/stages'
import { docker, IMAGE, need } from '../support/tools'

const SCRIPT = `Env: ["PASSED"]
Inputs: ["data/*"]
Presteps: [{Package: "p", Args: 1}]
Sanitisers: ["own"]
Steps: a: Stmts: [{Cmd: "one", Timeout: "1s", Comparators: [{Pattern: "x"}]}]
Steps: b: {Target: "f", Path: "upload.txt"}
`
const PROSE = 'Words {{ step "a" }} {{ step "b" }}'
const OPTIONS = { sanitisers: { own: (output) => output }, presteps: { p: () => ({}) } }

const fresh = () => new Folder({ ...guide('g', SCRIPT, PROSE), 'guides/g/upload.txt': 'one', 'guides/g/data/a': 'one' })

async function keyOf(folder, options) {
  const { guide, project } = await load(folder, { ...OPTIONS, ...options })
  return cacheInputs(guide, project, new Presteps(project))
}

afterEach(() => vi.unstubAllEnvs())

test.for([
  ['a command', 'guide.cue', '"one"', '"two"', true],
  ['a "!"', 'guide.cue', '"one"', '"! one"', true],
  ['an option', 'guide.cue', '1s', '2s', true],
  ['a comparator', 'guide.cue', '"x"', '"y"', true],
  ['a target', 'guide.cue', '"f"', '"g"', true],
  ["a prestep's arguments", 'guide.cue', 'Args: 1', 'Args: 2', true],
  ['an uploaded file', 'upload.txt', 'one', 'two', true],
  ['an input', 'data/a', 'one', 'two', true],
  ['a comment', 'guide.cue', 'Env', '// note\nEnv', false],
  ['the prose', 'en.md', 'Words', 'Other\nwords', false],
  ['a decorator', 'en.md', '"a"', '"a" | tail 1', false],
])('%s in %s, from %j to %j, changes the key: %s', async ([, file, from, to, changes]) => {
  const folder = fresh()
  const before = await keyOf(folder)
  folder.edit(`guides/g/${file}`, from, to)
  expect((await keyOf(folder)) !== before).toBe(changes)
})

test("a passed-through value and the project's functions change the key, and the value is not in it", async () => {
  const folder = fresh()
  const keys = [
    await keyOf(folder),
    await keyOf(folder, { sanitisers: { own: (output) => output.trim() } }),
    await keyOf(folder, { presteps: { p: () => ({ A: 'b' }) } }),
  ]
  vi.stubEnv('PASSED', 'hunter2')
  keys.push(await keyOf(folder))
  expect(new Set(keys).size).toBe(4)
  expect(keys.at(-1)).not.toContain('hunter2')
})

test("the image's ID and the run arguments are in the key", async (context) => {
  await need('docker', context)
  const folder = fresh()
  folder.edit('guides/g/guide.cue', 'Env', `Image: "${IMAGE}"\nEnv`)
  const key = await keyOf(folder)
  expect(key).toContain((await docker.getImage(IMAGE).inspect()).Id)
  expect(await keyOf(folder, { docker: { runArgs: { term1: '-u root' } } })).not.toBe(key)
})

test('every setting changes the key, and the key by which languages share a run', async () => {
  const folder = fresh()
  folder.write({ 'fx/a': '' })
  const settings = [
    {},
    { env: ['A=1'] },
    { secrets: ['A'] },
    { fixture: 'fx' },
    { setup: ':' },
    { teardown: ':' },
    { requires: ['ls'] },
    { inputs: ['x'] },
    { sandbox: true },
    { strict: true },
  ]
  const [keys, shared] = [new Set(), new Set()]
  for (const each of settings) {
    keys.add(await keyOf(folder, each))
    shared.add(recordingKey((await load(folder, { ...OPTIONS, ...each })).guide))
  }
  expect([keys.size, shared.size]).toEqual([settings.length, settings.length])
})

test("a secret's value and a fixture's content change the key, and the project's place does not", async () => {
  const [folder, twin] = [fresh(), fresh()]
  const options = { fixture: 'fx', secrets: ['TOKEN'] }
  for (const each of [folder, twin]) each.write({ 'fx/a': 'one' })
  const keys = [await keyOf(folder, options)]
  expect(await keyOf(twin, options)).toBe(keys[0])
  const changes = [
    () => folder.write({ 'fx/a': 'two' }),
    () => fs.chmodSync(folder.path('fx/a'), 0o755),
    () => fs.mkdirSync(folder.path('fx/empty')),
    () => vi.stubEnv('TOKEN', 'hunter2'),
  ]
  for (const change of changes) {
    change()
    keys.push(await keyOf(folder, options))
  }
  expect(new Set(keys).size).toBe(5)
  expect(keys.join()).not.toContain('hunter2')
})

test.for([
  '-v ./data:/data',
  '--volume=ROOT/data:/data:ro',
  '-v .:/project',
  '-v ./data/deep/a:/a',
  '-v ./link:/data',
  '--mount type=bind,src=./data,dst=/data',
  '--mount=target=/data,source=ROOT/data,type=bind,readonly',
])('what %s mounts is in the key', async (given, context) => {
  await need('docker', context)
  const folder = fresh()
  folder.edit('guides/g/guide.cue', 'Env', `Image: "${IMAGE}"\nEnv`)
  folder.write({ 'data/deep/a': 'one', 'node_modules/a/index.js': '' })
  fs.symlinkSync('data', folder.path('link'))
  const key = () => keyOf(folder, { docker: { runArgs: { term1: given.replace('ROOT', folder.root) } } })
  const keys = [await key()]
  folder.write({ 'data/deep/a': 'one', 'node_modules/.vite/results.json': '{}' })
  expect(await key()).toBe(keys[0])
  const changes = [
    () => folder.write({ 'data/deep/a': 'two' }),
    () => fs.chmodSync(folder.path('data/deep/a'), 0o755),
    () => fs.renameSync(folder.path('data/deep/a'), folder.path('data/deep/b')),
  ]
  for (const change of changes) {
    change()
    keys.push(await key())
  }
  expect(new Set(keys).size).toBe(4)
})
