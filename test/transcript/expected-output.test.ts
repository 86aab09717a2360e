import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fitsExpected, mendExpected } from '../../dist/transcript/expected.js'

const IN_ORDER = { sanitisers: [], comparators: [], unstableLineOrder: false }
const ANY_ORDER = { ...IN_ORDER, unstableLineOrder: true }
const fits = (expected, output, rules = IN_ORDER) => fitsExpected(expected, output, rules, { functions: {} })
const mend = (expected, output, rules = IN_ORDER) => mendExpected(expected, output, rules, { functions: {} })

test.for([
  [['a', '...', 'd'], 'a\nb\nc\nd\n', true],
  [['a', '...', 'd'], 'a\nd\n', true],
  [['a', '...', 'd'], 'a\nd\ne\n', false],
  [['v...-... ok'], 'v1.2-rc ok\n', true],
  [['a...b'], 'a\nb\n', false],
  [['ab...bc'], 'abc\n', false],
  [['a.c'], 'abc\n', false],
  [['a'], 'a  \n\n', true],
  [[], 'a\n', false],
])('%j against %j fits: %s', ([expected, output, result]) => {
  expect(fits(expected, output)).toBe(result)
})

test('without an order, each line needs a line of its own', () => {
  expect(fits(['a...', '...b'], 'ab\nax\n', ANY_ORDER)).toBe(true)
  expect(fits(['a...', '...b'], 'ab\nxx\n', ANY_ORDER)).toBe(false)
})

test('wildcards that would backtrack without end come back', () => {
  expect(fits([...Array(200).fill(['...', 'a']).flat(), 'b'], 'a\n'.repeat(2000))).toBe(false)
  expect(fits([`${'a...'.repeat(200)}b`], `${'a'.repeat(2000)}\n`)).toBe(false)
})

test('mending keeps every wildcard that still matches', () => {
  expect(mend(['pid ...', 'old', '...', 'end'], 'pid 7\nnew\nx\ny\nend\n')).toEqual(['pid ...', 'new', '...', 'end'])
})

test('whatever a fence shows, mending makes it fit, and adds no prompt', () => {
  const lines = fc.array(fc.constantFrom('a', 'b', 'a b', '', ' ', '...', 'a...', '...b', '$ a', '> a', '....', '```'))
  const property = fc.property(lines, lines, fc.constantFrom(IN_ORDER, ANY_ORDER), (before, printed, rules) => {
    const shown = before.filter((line) => !/^[$>] /.test(line))
    const output = printed.map((line) => `${line}\n`).join('')
    const mended = mend(shown, output, rules)
    expect(fits(mended, output, rules)).toBe(true)
    expect(mended.filter((line) => line.startsWith('$ '))).toEqual([])
  })
  fc.assert(property, { seed: 11, numRuns: 3000 })
})
