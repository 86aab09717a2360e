// The built-in evaluator and the shipped schema, held against the real programs.
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { openPackage } from '../../dist/cue/program/open.js'
import { cueFilesIn, PREGUIDE } from '../../dist/cue/packages.js'
import { CHECKOUT, Folder } from '../support/folder'
import { need } from '../support/tools'

const IMPORT = /^import ".*"$/gm

/** Each package imports only later ones. Its files may lie in any of its folders, of which the first has one. */
const PACKAGES = [
  { name: 'main', folders: ['guides/g', 'guides', '.', 'guides/g/below'] },
  { name: 'lib', path: 'example.com/m/x/lib', folders: ['x/lib', 'x', '.', 'guides'] },
  { name: 'other', path: 'example.com/m/x/lib:other', folders: ['x/lib', 'x'] },
  {
    name: 'v',
    path: 'other.org/a/v',
    folders: ['pkg', 'gen', 'usr']
      .flatMap((kind) => ['/other.org/a/v', '/other.org/a', '/other.org', ''].map((rest) => `cue.mod/${kind}${rest}`))
      .concat('.'),
  },
]

/** Declarations that are right in any file, and whose values show which files were taken and how names were bound. */
const PIECES = [
  (id) => `let L = "${id}"\nlets: ${id}: L`,
  (id) => `_hidden: ${id}: true\nhidden: _hidden`,
  (id) => `_own: string | *"default"\nown: ${id}: "\\(_own)"`,
  (_, name) => `_own: "${name}"`,
  (id) => `_#Hidden: {${id}: 1, ...}\ndefined: ${id}: _#Hidden`,
  (id) => `looped: ${id}: [for dep in [1, 2] {dep}]`,
  (id) => `aliased: ${id}: {A="a-b": 1, seen: A}`,
  (id) => `patterned: ${id}: {[N=string]: {name: N}, a: {}}`,
  (id) => `bound: ${id}: [for n in [1] let dep = n + 1 {dep}]`,
  (id) => `selected: ${id}: {_inner: 1}._inner`,
  (id) => `tagged: ${id}: *"none" | string @tag(who)`,
]

const fileOf = (index) =>
  fc.record({
    folder: fc.constantFrom(...PACKAGES[index].folders),
    suffix: fc.constantFrom('', '', '', '', '_tool', '_test'),
    condition: fc.constantFrom('', '', '', 'on', '!on', 'off', 'on && !off', 'off || on'),
    imported: fc.constantFrom(undefined, ...PACKAGES.slice(index + 1)),
    pieces: fc.subarray(PIECES, { maxLength: 5 }),
  })

/** Where a vendored module may have a `cue.mod` of its own. */
const INNER_MODULES = ['pkg/other.org/a', 'pkg/other.org', 'gen/other.org/a/v', 'usr/other.org/a']

function moduleOf([innerModules, ...packages]) {
  const files = { 'cue.mod/module.cue': 'module: "example.com/m"' }
  for (const folder of innerModules) files[`cue.mod/${folder}/cue.mod/module.cue`] = 'module: "other.org/a"'
  packages.forEach((specs, index) => {
    const { name, folders } = PACKAGES[index]
    const first = { ...specs[0], folder: folders[0], suffix: '', condition: '', imported: PACKAGES[index + 1] }
    for (const [number, { folder, suffix, condition, imported, pieces }] of [first, ...specs.slice(1)].entries()) {
      const id = name + number
      files[join(folder, `${id}${suffix}.cue`)] = [
        condition && `@if(${condition})`,
        `package ${name}`,
        imported ? `import dep "${imported.path}"\nimported: ${id}: dep` : '',
        `files: ${id}: true`,
        ...pieces.map((piece) => piece(id, name)),
      ].join('\n')
    }
  })
  // The real program refuses a tag that nothing uses.
  return { ...files, 'guides/g/tags.cue': '@if(on)\npackage main\nwho: string @tag(who)' }
}

test.for([
  ['cue-0.4.3', 'the built-in evaluator', undefined, 40],
  ['cue', 'its own run on a copy', 'cue', 55],
])('%s exports generated modules as %s does', async ([real, , program, numRuns], context) => {
  await need(real, context)
  const modules = fc.tuple(
    fc.subarray(INNER_MODULES, { maxLength: 2 }),
    ...PACKAGES.map((_, index) => fc.array(fileOf(index), { minLength: 1, maxLength: 5 })),
  )
  const agrees = fc.asyncProperty(modules.map(moduleOf), async (files) => {
    const folder = new Folder(files)
    if (program) folder.write({ 'cue.mod/module.cue': 'module: "example.com/m"\nlanguage: version: "v0.14.0"' })
    const cwd = folder.path('guides/g')
    const { stdout, stderr } = spawnSync(real, ['export', '.:main', '-t', 'on', '-t', 'who=me'], {
      cwd,
      encoding: 'utf8',
    })
    expect(stderr).toBe('')
    const own = cueFilesIn(cwd).filter((path) => !/lib\d/.test(path))
    const cue = await openPackage(program, cwd, own, { tags: { on: true, who: 'me' } })
    expect(await cue.evaluate()).toEqual(JSON.parse(stdout))
  })
  await fc.assert(agrees, { seed: 16, numRuns, endOnFailure: true })
})

test.for(['cue-0.4.3', 'cue'])('%s vets scripts against the shipped schema', async (program, context) => {
  await need(program, context)
  const folder = new Folder({ 'cue.mod/module.cue': 'module: "example.com/m"\n' })
  if (program === 'cue') folder.edit('cue.mod/module.cue', '\n', '\nlanguage: version: "v0.14.0"')
  fs.cpSync(join(CHECKOUT, 'dist/cue/preguide'), folder.path(`cue.mod/pkg/${PREGUIDE}`), { recursive: true })
  const vet = (script) => {
    const imports = [`import "${PREGUIDE}"`, `import "${PREGUIDE}/out"`, ...(script.match(IMPORT) ?? [])]
    const fields = `script: preguide.#Guide & {\n${script.replace(IMPORT, '')}\n}\noutput: out.#GuideOutput`
    folder.write({ 'g/guide.cue': ['package g', ...imports, fields].join('\n') })
    const { status, stderr } = spawnSync(program, ['vet', '-c', './g'], { cwd: folder.root, encoding: 'utf8' })
    return status === 0 ? 'accepted' : stderr
  }
  for (const name of fs.readdirSync(join(CHECKOUT, 'guides')).filter((each) => each !== 'seed-library'))
    expect(vet(fs.readFileSync(join(CHECKOUT, 'guides', name, 'guide.cue'), 'utf8')), name).toBe('accepted')
  expect(vet('Steps: a: Stmt: "true"')).toContain('not allowed')
  expect(vet('Steps: a: Stmts: [{Cmd: "true", ExitCode: "some"}]')).toContain('conflicting values')
})
