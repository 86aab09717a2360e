import { describe, expect, test } from 'vitest'
import { SCRIPT_WORDING } from '../../src/read/script/wording.js'
import { compare } from '../../src/transcript/compare.js'
import { excerptsOf } from '../../src/transcript/excerpt.js'
import { hintText } from '../../src/transcript/advice.js'
import { replaceValues } from '../../src/files/replace-values.js'
import { replacePattern } from '../../src/transcript/replace.js'

const NONE = { sanitisers: [], comparators: [], unstableLineOrder: false }
const transcriptOf = (outputs) => ({
  kind: 'command',
  exchanges: Object.entries(outputs).map(([command, output]) => ({ command, output, exitCode: 0 })),
})
const compared = (stored, actual, rules) =>
  compare(
    transcriptOf(stored),
    transcriptOf(actual),
    Object.keys(actual).map(() => ({ ...NONE, ...rules })),
    { functions: {} },
  )

describe("patterns follow Go's rules", () => {
  test.for([
    ['a1b22', { pattern: '(\\d+)' }, '<${1}>', 'a<1>b<22>'],
    ['a1', { pattern: '(\\d)' }, '$1x', 'a'],
    ['a1', { pattern: '(?P<n>\\d)' }, '$n$$', 'a1$'],
    ['a\nb\n', { pattern: '(?ms)^a.*b$' }, 'x', 'x\n'],
    ['a\nb\n', { pattern: '^.', lineWise: true }, 'x', 'x\nx\n'],
    ['abc', { pattern: 'a|ab' }, 'x', 'xbc'],
    ['abc', { pattern: 'a|ab', longest: true }, 'x', 'xc'],
    ['baac', { pattern: 'a*' }, '-', '-b-c-'],
    ['a', { pattern: 'a' }, '$&', '$&'],
  ])('%j with %j and %j', ([text, pattern, replacement, expected]) => {
    expect(replacePattern(text, pattern, replacement)).toBe(expected)
  })

  test('a pattern that would backtrack without end comes back', () => {
    expect(replacePattern(`${'a'.repeat(5000)}!`, { pattern: '^(a+)+$' }, '')).toHaveLength(5001)
  })
})

test('a replacement is not itself replaced', () => {
  expect(
    replaceValues(
      'abc b',
      new Map([
        ['b', '1'],
        ['abc', 'bb'],
      ]),
    ),
  ).toBe('bb 1')
})

test('equal neighbours of a changed statement keep their stored text', () => {
  const { equal, merged, differences } = compared(
    { a: 'took 1s\n', b: 'old\n' },
    { new: '', a: 'took 2s\n', b: 'new\n' },
    { comparators: [{ name: 'durations' }] },
  )
  expect(equal).toBe(false)
  expect(merged).toEqual(transcriptOf({ new: '', a: 'took 1s\n', b: 'new\n' }))
  expect(differences.map(({ index }) => index)).toEqual([0, 2])
})

test('a statement that is removed or moved is a difference', () => {
  expect(compared({ a: '', b: '' }, { a: '' }).equal).toBe(false)
  expect(compared({ a: '', b: '' }, { b: '', a: '' }).equal).toBe(false)
})

test('lines are sorted after comparators have marked them, and each must still be there', () => {
  const rules = { comparators: [{ pattern: '\\d' }], unstableLineOrder: true }
  expect(compared({ a: '1 x\n2 y\n' }, { a: '3 y\n4 x\n' }, rules).equal).toBe(true)
  expect(compared({ a: 'x\nx\ny\n' }, { a: 'x\ny\ny\n' }, rules).equal).toBe(false)
})

test.for([
  ['took 1.5s\n', 'took 20ms\n', 'Comparators: ["durations"]'],
  ['a\nb\n', 'b\na\n', 'UnstableLineOrder: true'],
  ['a 1s\nb localhost:80\n', 'b localhost:81\na 2s\n', 'Comparators: ["durations", "ports"], UnstableLineOrder: true'],
  ['ok  \tm\t0.1s\n', 'ok  \tm\t(cached)\n', 'Comparators: ["go-test"]'],
  ['a  b\n', 'a\tb\n', 'Comparators: ["whitespace"]'],
  ['a  9s\n', 'a 10s\n', 'Comparators: ["durations", "whitespace"]'],
  ['passed in 1s\n', 'failed in 2s\n', undefined],
])('%j against %j gives the hint %j', ([stored, actual, text]) => {
  const [{ hint }] = compared({ a: stored }, { a: actual }).differences
  expect(hint && hintText(hint, SCRIPT_WORDING)).toBe(text)
})

test('a difference deep in a long output is shown, and little else', () => {
  const lines = Array.from({ length: 100_000 }, (_, index) => `line ${index}`)
  const { expected, actual } = excerptsOf(lines.join('\n'), lines.with(70_000, 'changed').join('\n'))
  expect(expected).toContain('line 69999\nline 70000\n')
  expect(actual).toContain('line 69999\nchanged\n')
  expect(actual.length).toBeLessThan(5000)
})
