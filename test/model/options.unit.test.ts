import { runInNewContext } from 'node:vm'
import { describe, expect, test } from 'vitest'
import { guides } from '../../src/index.js'
import { resolveProject } from '../../src/model/project.js'
import { checkOptions } from '../../src/model/options/check.js'

const same = (text) => text
const page = (fields) => ({ markdown: [{ include: 'a.md', ...fields }] })
const moduleOf = (fields) => Object.assign(Object.create(null), fields, { [Symbol.toStringTag]: 'Module' })

class Serializer {
  test() {}
  print() {}
}

const MISTAKES = [
  [{ render: { out: 'a', nmae: 'a' } }, 'unknown option "render.nmae". Did you mean "name"?'],
  [{ render: [{ out: 'a' }, { out: 'b', name: '[guid]' }] }, '"render[1].name" has the unknown placeholder [guid].'],
  [{ render: { out: 'a', format: 'htm' } }, '"render.format" cannot be "htm". Did you mean "html"?'],
  [{ render: { out: undefined } }, '"render" has no "out". Add the folder for its pages.'],
  [{ render: 'site' }, '"render" must be an object with "out", or a list of them.'],
  [{ docker: { image: 5 } }, `"docker.image" must be an image's name.`],
  [{ docker: { pull: true } }, '"docker.pull" must be one of: missing.'],
  [{ docker: { runArgs: ['-e', 'A=b'] } }, '"docker.runArgs" must be arguments by terminal name'],
  [{ docker: { runArgs: { term1: ['-u', 1000] } } }, '"docker.runArgs.term1[1]" must be a string.'],
  [{ presteps: { a: 5 } }, '"presteps.a" must be a function, or an object with "Endpoint".'],
  [{ presteps: { a: {} } }, '"presteps.a" must be a function, or an object with "Endpoint".'],
  [{ presteps: { 'a.com/b': { Endpoint: 'http://a', Env: ['=b'] } } }, `"presteps['a.com/b'].Env[0]" must be 'NAME=`],
  [{ tags: { a: {} } }, '"tags.a" must be a string, a number, true or false.'],
  [{ tags: ['a'] }, '"tags" must be values by name.'],
  [{ rules: [same, undefined] }, '"rules[1]" must be a function.'],
  [{ rules: { a: 'b' } }, '"rules.a" must be a function.'],
  [{ remarkPlugins: ['remark-gfm'] }, '"remarkPlugins[0]" must be an imported plugin'],
  [{ sanitisers: new Map([['a', same]]) }, '"sanitisers" must be functions by name.'],
  [{ unshown: 'any' }, 'It goes in an entry, as in markdown: [{ unshown: … }].'],
  [{ markdown: { include: 'a.md', serializers: [] } }, 'It goes at the top, beside "markdown".'],
  [{ comparators: { a: /b/ } }, '"comparators.a" must be a function, or a snapshot serializer'],
  [{ serializers: [{ test: same }] }, '"serializers[0]" must be a snapshot serializer'],
  [{ serializers: [null] }, '"serializers[0]" must be a snapshot serializer'],
  [{ sandbox: { netwrok: true } }, 'unknown option "sandbox.netwrok". Did you mean "network"?'],
  [{ sandbox: 'yes' }, '"sandbox" must be true, false or { network: true }.'],
  [{ cue: '' }, '"cue" must be the name or the path of a program, or be left out.'],
  [{ constructor: undefined }, 'unknown option "constructor".'],
  [{ markdown: /a/ }, '"markdown" must be a glob, or an object with "include".'],
  [page({ include: [] }), '"markdown[0].include" must be the globs of its pages.'],
  [page({ exit: 'show' }), '"markdown[0].exit" cannot be "show". Did you mean "shown"?'],
  [page({ run: 5 }), `"markdown[0].run" must be 'console', 'prompts', 'shell' or a list of languages.`],
  [page({ files: [/(a)/, /b/] }), '"markdown[0].files[1]" must be a pattern whose first group'],
  [page({ replace: { '': 'a' } }), '"markdown[0].replace" must be placeholders that are not empty'],
  [{ ...page({ compare: ['uuids', 'mien'] }), comparators: { mine: same } }, 'Did you mean "mine"?'],
  ['docs', 'the options must be an object.'],
  [null, 'the options must be an object.'],
]

const ACCEPTED = [
  false,
  { dir: undefined, render: { out: '', name: undefined }, sandbox: { network: undefined }, rules: { a: undefined } },
  { tags: null, sanitisers: null, comparators: null, presteps: null, render: null, docker: null, rules: null },
  { markdown: null, dir: '', snapshots: '', setup: '' },
  ...[undefined, null, false, ''].map((unset) => ({
    docker: { image: unset, runArgs: unset },
    presteps: { a: unset },
  })),
  { docker: { entrypoint: null, runArgs: { a: '', b: ['--privileged', undefined], c: false } } },
  { docker: { runArgs: [] } },
  { presteps: { a: same, b: { Endpoint: undefined }, c: { Endpoint: '', Networks: [undefined], Env: undefined } } },
  { tags: { a: 1.5, b: false, c: '', d: undefined, e: null, f: new URL('https://example.com') } },
  { remarkPlugins: [same, [same, false], { plugins: [same] }, { settings: {} }] },
  { sanitisers: moduleOf({ same }), rules: moduleOf({ same }) },
  { serializers: [new Serializer(), moduleOf({ test: same, serialize: same, other: 1 })] },
  { ...page({ compare: 'a', unshown: 'snapshot' }), comparators: { a: new Serializer(), b: same } },
  { markdown: ['!a.md', { include: 'b.md', run: [''], files: false, replace: { '<a>': '' } }] },
  Object.freeze({ render: Object.freeze([Object.freeze({ out: 'a' })]) }),
  runInNewContext(`({ markdown: [{ include: ['a.md'], skip: /a/, files: [/(a)/g], replace: { a: 'b' } }] })`),
]

describe.for([
  ['built', guides],
  ['from the source', checkOptions],
])('the check, %s,', ([, check]) => {
  test.for(MISTAKES)('refuses %o in one line', ([options, message]) => {
    expect(() => check(options)).toThrow(message)
    expect(() => check(options)).toThrow(/^vitest-guides: .*$/)
  })

  test.for(ACCEPTED)('accepts %o', (options) => {
    expect(() => check(options)).not.toThrow()
  })

  test.each(['/etc', '../x', 'a/../b', '.', '~', '$HOME/x', '.cache/*'])('caches cannot name %s', (name) => {
    expect(() => check({ caches: [name] })).toThrow('"caches[0]" must be a folder in the guide\'s home')
  })

  test('cache: true is taken for a slip of caches', () => {
    expect(() => check({ cache: true })).toThrow('write "caches"')
  })

  test('lists all mistakes at once, and quotes no secret', () => {
    expect(() => check({ secrets: ['TOKEN=hunter2'], cache: 'alway', docker: { imgae: 'a' } })).toThrow(
      new TypeError(`vitest-guides: the options have 3 mistakes:
  the option "secrets[0]" must be the name of a variable, without its value, such as 'TOKEN'.
  the option "cache" cannot be "alway". Did you mean "always"?
  unknown option "docker.imgae". Did you mean "image"?`),
    )
  })
})

test('a name with no value counts as left out', () => {
  const options = { ...page({ replace: { a: undefined, b: '' } }), docker: { runArgs: { a: false } }, rules: null }
  const { pages, docker, rules } = resolveProject('/', options)
  expect([pages[0].replace, docker.runArgs, rules]).toStrictEqual([{ b: '' }, {}, {}])
})

test('a tag from a variable that is not set is left out, and a false one is not', () => {
  expect(resolveProject('/', { tags: { a: undefined, b: false } }).tags).toStrictEqual({ b: false })
})
