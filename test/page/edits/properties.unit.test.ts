import { createPatch } from 'diff'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { type FileEdit, PLACED_EDITS, PLAIN_EDITS } from '../../../src/model/edit.js'
import { applyEdit } from '../../../src/page/edits/apply.js'
import { edited } from './editing.js'

const RUNS = { seed: 7, numRuns: 500 }
const EDITS: FileEdit[] = [
  ...PLAIN_EDITS.map((kind) => ({ kind })),
  ...PLACED_EDITS.map((kind) => ({ kind, pattern: { source: 'a', flags: '' } })),
]

const line = fc.constantFrom('a("x")', 'b()', '  c()', '  d("y")', '    e()', 'f = 1', '')
const text = fc.array(line, { minLength: 1, maxLength: 14 }).map((lines) => `start\n${lines.join('\n')}\n`)
const twoTexts = fc.tuple(text, text).filter(([before, after]) => before !== after)

function diffOf(before: string, after: string, context: number): string[] {
  return createPatch('a.js', before, after, undefined, undefined, { context }).split('\n').slice(0, -1)
}

test('a true diff gives the second file', () => {
  const property = fc.property(twoTexts, fc.nat(3), ([before, after], context) => {
    expect(edited({ kind: 'patch' }, 'a.js', before, diffOf(before, after, context).join('\n'))).toBe(after)
  })
  fc.assert(property, RUNS)
})

test('a loosened diff gives the second file or fails', () => {
  const property = fc.property(twoTexts, fc.boolean(), ([before, after], hasOtherQuotes) => {
    const lines = diffOf(before, after, 2)
      .slice(4)
      .map((row) => (row.startsWith('@@') ? '@@ ... @@' : row.trimEnd()))
      .map((row) => (hasOtherQuotes && row[0] !== '+' ? row.replaceAll('"', "'") : row))
    const result = applyEdit({ kind: 'patch' }, lines, { name: 'a.js', text: before })
    if (result.kind === 'done') expect(result.text).toBe(after)
  })
  fc.assert(property, RUNS)
})

test('merged JSON has the values of both', () => {
  const isObject = (value: unknown): value is object => typeof value === 'object' && !!value && !Array.isArray(value)
  const merged = (old: unknown, fresh: unknown): unknown => {
    if (!isObject(old) || !isObject(fresh)) return fresh
    const values = new Map(Object.entries(old))
    for (const [key, value] of Object.entries(fresh)) values.set(key, merged(values.get(key), value))
    return Object.fromEntries(values)
  }
  const key = fc.constantFrom('a', 'b', 'c"')
  const value = fc.anything({ key, maxDepth: 3, values: [fc.nat(), fc.string(), fc.constant(null)] })
  const object = fc.dictionary(key, value, { minKeys: 1 })
  const property = fc.property(object, object, fc.nat(4), fc.nat(4), (old, fresh, oldStep, step) => {
    const result = edited(
      { kind: 'merge' },
      'a.json',
      JSON.stringify(old, null, oldStep),
      JSON.stringify(fresh, null, step),
    )
    expect(JSON.parse(result)).toEqual(merged(old, fresh))
  })
  fc.assert(property, RUNS)
})

test('no block and no file make an edit throw', () => {
  const piece = fc.constantFrom(
    ...'a|f(|)|{|}|[|]|:|,|"|`|\n|\n|\n  |\n+|\n-|...|// ...|def a|@a|<a>|</a>|end| '.split('|'),
  )
  const noise = fc.array(piece, { maxLength: 16 }).map((pieces) => pieces.join(''))
  const name = fc.constantFrom('a.js', 'a.py', 'a.yml', 'a.json', 'a.toml', 'a.html', 'a.rb', 'a.md')
  const property = fc.property(noise, noise, name, fc.boolean(), (block, file, fileName, isAlike) => {
    for (const edit of EDITS)
      applyEdit(edit, block.split('\n'), { name: fileName, text: isAlike ? block + file : file })
  })
  fc.assert(property, { ...RUNS, numRuns: 2000 })
})

test('a failure in a long file, or on a long line, is short', () => {
  const files = [
    'function f() {\n  a()\n}\n'.repeat(700),
    '// a\n'.repeat(2000),
    ...[' ', '"', '\\"', '/[', '(', '<a ', '#', '.'].map((piece) => `a${piece.repeat(10_000)}a\n`),
  ]
  for (const file of files) {
    const lines = file.split('\n').slice(0, 200)
    for (const edit of EDITS) {
      const block = edit.kind === 'patch' ? [...lines, '+b'] : lines
      const { message = '', detail = '' } = applyEdit(edit, block, { name: 'a.js', text: file })
      expect((message + detail).length).toBeLessThan(2000)
    }
  }
})
