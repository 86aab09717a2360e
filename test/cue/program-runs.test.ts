// When the `cue` program is run, and how it is ended.
import fs from 'node:fs'
import { beforeEach, expect, onTestFinished, test } from 'vitest'
import { LIMITS } from '../../dist/files/limits.js'
import { eventually, Folder, guide, isAlive, steps } from '../support/folder'
import { Project } from '../support/project'
import { faults, load } from '../support/stages'
import { need } from '../support/tools'

const GREEN = /Waiting for file changes/
const PROSE = '{{ step "a" }}'
const ENDLESS = 'import "list"\n_n: list.Range(0, 2000, 1)\nDefs: [for a in _n for b in _n for c in _n if a < 0 {a}]'
const EMBEDDING = {
  'cue.mod/module.cue': 'module: "example.com/m@v0"\nlanguage: version: "v0.14.0"',
  ...guide(
    'g',
    `@extern(embed)\npackage g\nimport "example.com/m/lib@v0"
    _one: _ @embed(file=one.txt)
    _many: _ @embed(glob=parts/*.txt)
    Steps: a: Stmts: ["echo \\(_one) \\(lib.word) \\(len(_many)) >> $PROJECT_DIR/ran.log"]`,
    PROSE,
  ),
  'guides/g/one.txt': 'a',
  'guides/g/parts/1.txt': '',
  'lib/lib.cue': '@extern(embed)\npackage lib\nword: _ @embed(file=word.json)',
  'lib/word.json': '"x"',
}
const SAVES = [
  [{ 'guides/g/one.txt': 'b' }, 'b x 1'],
  [{ 'lib/word.json': '"y"' }, 'b y 1'],
  [{ 'guides/g/parts/2.txt': '' }, 'b y 2'],
  [{ 'lib/lib.cue': 'package lib\nword: "z"' }, 'b z 2'],
]

/** Puts bin/cue in a folder: it notes each call, and starts the program that bin/choice names. */
function addLauncher(folder) {
  folder.write({
    'bin/cue': '#!/bin/sh\necho "$1 $$" >> "${0%/*}/calls"\nexec "$(cat "${0%/*}/choice")" "$@"\n',
    'bin/choice': 'cue',
  })
  fs.chmodSync(folder.path('bin/cue'), 0o755)
  return () =>
    [...(folder.has('bin/calls') ? folder.read('bin/calls') : '').matchAll(/^export (\d+)/gm)].map(([, id]) => id)
}

beforeEach((context) => need('cue', context))

test('a program that is missing, or is not CUE, gets the remedy', async () => {
  const files = guide('g', steps({ a: 'true' }))
  expect(await faults(files, { cue: 'no-such-cue' })).toMatch(
    /guide.cue:1:1: .*"no-such-cue", which is not on PATH. Install CUE/,
  )
  expect(await faults(files, { cue: 'guides/g/en.md' })).toContain('which is not an executable file')
  expect(await faults(files, { cue: 'true' })).toContain('does not answer "version" as CUE does')
})

test('the store serves a script until something that it reads has changed', async (context) => {
  await need('cue-0.4.3', context)
  const folder = new Folder({ ...EMBEDDING, 'node_modules/.keep': '' })
  const exports = addLauncher(folder)
  const command = async () => (await load(folder, { cue: 'bin/cue' })).guide.steps[0].statements[0].command
  expect(await command()).toContain('a x 1')
  folder.write({ 'guides/g/parts/other.json': '1' })
  expect(await command()).toContain('a x 1')
  expect(exports()).toHaveLength(1)
  for (const [files, words] of SAVES) {
    folder.write(files)
    expect(await command()).toContain(words)
  }
  folder.write({ 'bin/choice': 'cue-0.4.3' })
  await expect(command()).rejects.toThrow(/guide.cue:\d+/)
})

test('watch mode follows embedded files and imports, also those of the output package', async () => {
  const project = new Project(
    {
      ...EMBEDDING,
      'guides/g/en.md': `${PROSE}\n\n{{ outref "word" }}\n`,
      'guides/g/out/defs.cue': '@extern(embed)\npackage out\nDefs: word: _ @embed(file=word.txt)',
      'guides/g/out/word.txt': 'before',
    },
    "{ cue: 'cue', render: { out: 'site' } }",
  )
  const vitest = project.start('vitest', ['--watch', '--update'])
  await vitest.next(GREEN)
  for (const [files, words] of SAVES) {
    project.write(files)
    await vitest.next(GREEN)
    expect(project.ran.at(-1)).toBe(words)
  }
  project.write({ 'guides/g/out/word.txt': 'after' })
  await eventually(() => expect(project.read(`site/${project.list('site')[0]}`)).toContain('after'))
})

test('the time limit ends the program', async () => {
  const { cueMilliseconds } = LIMITS
  onTestFinished(() => void Object.assign(LIMITS, { cueMilliseconds }))
  Object.assign(LIMITS, { cueMilliseconds: 3000 })
  const folder = new Folder(guide('g', ENDLESS, ''))
  const exports = addLauncher(folder)
  await expect(load(folder, { cue: 'bin/cue' })).rejects.toThrow('guide.cue:1:1: evaluation went past the time limit')
  await eventually(() => expect(exports().map(isAlive)).toEqual([false]))
})

test('a run that is killed leaves neither the program nor its folder', async () => {
  const project = new Project(guide('g', ENDLESS, ''), "{ cue: './bin/cue' }")
  const exports = addLauncher(project)
  const check = project.start('vitest-guides', ['check'])
  await eventually(() => expect(exports().map(isAlive)).toEqual([true]))
  expect(project.leftovers).toHaveLength(1)
  check.child.kill('SIGKILL')
  await eventually(() => expect([exports().map(isAlive), project.leftovers]).toEqual([[false], []]))
})
