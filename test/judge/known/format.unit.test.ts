import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { readEntries, writeEntries } from '../../../src/judge/known/format'
import { Folder } from '../../support/folder'

const FILE = 'known-failures.json'
const entry = (block, more = {}) => ({ page: 'README.md', block, cause: 'exit', hash: `of ${block}`, ...more })
const blocksIn = (text) => readEntries(text, FILE).map(({ block }) => block)

function changed(text, dropped, added = []) {
  const old = readEntries(text, FILE)
  return writeEntries([...old.filter(({ block }) => !dropped.includes(block)), ...added], old, text)
}

test('entries are sorted, each on a line, and come back as they were', () => {
  const odd = entry('echo "a\\b" ]} \u2028', { nth: 2, scenario: 'Mac' })
  const text = writeEntries([entry('z'), odd, entry('a', { page: 'docs/a.md' }), entry('z')])
  expect(JSON.parse(text)).toEqual({
    version: 1,
    failures: [odd, entry('z'), entry('a', { page: 'docs/a.md' }), 'end'],
  })
  expect(readEntries(text, FILE).map(({ at }) => `${at.line}:${at.column}`)).toEqual(['5:5', '7:5', '9:5'])
})

test('a new entry takes the place of an old one, and a file that was laid out anew is still read', () => {
  const text = writeEntries(['a', 'c', 'e'].map((block) => entry(block)))
  expect(changed(changed(text, ['c']), [], [entry('d')])).toBe(
    writeEntries(['a', 'd', 'e'].map((block) => entry(block))),
  )
  expect(changed(JSON.stringify(JSON.parse(text), null, 4), ['c'])).toBe(writeEntries([entry('a'), entry('e')]))
})

const SOUND = writeEntries([entry('a'), entry('b', { cause: 'file' })])

test.for([
  ['', /:1:1: .*not valid JSON/],
  [SOUND.replace('"of a" },', '"of a" }'), /:7:5: .*not valid JSON/],
  [SOUND.replace('"file"', 'file'), /:7:52: .*not valid JSON/],
  [SOUND.replace('"end"', ''), /:10:3: .*not valid JSON/],
  [SOUND.slice(0, SOUND.indexOf('"b"')), /:7:36: .*not valid JSON/],
  [SOUND.replace('\n\n', '\n<<<<<<< HEAD\n'), /:4:1: .*merge conflict/],
  [SOUND.replace('1', '2'), /:2:3: .*version 2.*Upgrade/],
  ['[]', /:1:1: .*"version": 1/],
  ['null', /:1:1: .*"version": 1/],
  ['{ "version": 1, "failures": {} }', /:1:17: .*a list/],
  ['{ "version": 1, "failures": [], "more": [] }', /:1:33: .*unknown field "more"/],
  ['{ "version": 1, "failures": ["end", 7] }', /:1:37: .*must be an object/],
  [SOUND.replace('"file"', '"fiel"'), /:7:42: .*unknown cause "fiel". Did you mean "file"/],
  [SOUND.replace('"of b"', '3'), /:7:59: .*a string for "hash"/],
  [SOUND.replace('"of b"', '"b", "nth": 0'), /:7:72: .*"nth"/],
  [SOUND.replace('"of b"', '"b", "line": 3'), /:7:5: .*unknown field "line"/],
])('damage is reported at its place (%#)', ([text, message]) => {
  expect(() => readEntries(text, FILE)).toThrow(message)
})

test('git merges branches that drop other entries, also after earlier drops', () => {
  const folder = new Folder()
  const env = { PATH: process.env.PATH, HOME: folder.root, GIT_CONFIG_NOSYSTEM: '1' }
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.org', ...args], {
      cwd: folder.root,
      env,
      stdio: 'pipe',
    })
  let seed = 23
  const random = (below) => (seed = (seed * 48271) % 2147483647) % below
  // What becomes of each entry: "o" and "t" are dropped by our branch and theirs, "-" was dropped before, "." stays.
  const plans = ['ot', 'to', 'ot.', '.ot', 'o.t', '.ot.', 'o-t', 'oott', 'otot']
  while (plans.length < 100) plans.push(Array.from({ length: 2 + random(30) }, () => 'ot-..'[random(5)]).join(''))
  const blocksOf = (plan, signs) => [...plan].flatMap((sign, at) => (signs.includes(sign) ? `b${100 + at}` : []))
  const commit = (signs) => {
    for (const [index, plan] of plans.entries()) {
      const all = writeEntries(blocksOf(plan, 'ot-.').map((block) => entry(block)))
      folder.write({ [`${index}.json`]: changed(all, blocksOf(plan, signs)) })
    }
    git('add', '.')
    git('commit', '-m', 'drop')
  }
  git('init')
  commit('-')
  git('branch', 'theirs')
  commit('-o')
  git('branch', 'ours')
  git('checkout', 'theirs')
  commit('-t')
  for (const how of [[], ['-srecursive', '-Xdiff-algorithm=myers']]) {
    git('checkout', '--detach', 'ours')
    git('merge', '--no-edit', ...how, 'theirs')
    expect(plans.map((_, index) => blocksIn(folder.read(`${index}.json`)))).toEqual(
      plans.map((plan) => blocksOf(plan, '.')),
    )
  }
})
