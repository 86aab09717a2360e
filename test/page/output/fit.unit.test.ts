import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fits, split } from './shown'

const unordered = true

test.for([
  ['a|...|d', 'a|b|c|d', true],
  ['a|...|d', 'a|d', true],
  ['a|...|d', 'a|d|e', false],
  ['v...-... ok', 'v1.2-rc ok', true],
  ['a...b', 'a|b', false],
  ['ab...bc', 'abc', false],
  ['a ...', 'a', true],
  ['a.c', 'abc', false],
  ['a', 'a  |', true],
  ['', 'a', false],
  ['a||# one|# two', 'a', true],
  ['a||# one|# two', 'a||# one', true],
  ['a||# one|# two', 'a||# one|# two', true],
  ['a||# one|# two', 'a||# two', false],
  ['# Title', '# Other', false],
  ['# one|a', 'a', false],
  ['a|b|# one', 'b|a', true, { unordered }],
  ['a|b|# one', 'b|# one|a', true, { unordered }],
  ['a...|...b', 'ab|ax', true, { unordered }],
  ['a...|...b', 'ab|xx', false, { unordered }],
  ['a|--snip--|pid …', 'a|b|c|pid 7', true, { wildcards: ['...', '…', '--snip--'] }],
  ['pid …', 'pid 7', false],
  ['...', 'a', false, { wildcards: [] }],
  ['a...', 'ab', false, { wildcards: [] }],
  ['a...|...', 'a...|...', true, { wildcards: [] }],
  ['in ... ms|took 1s|# next', 'in 5 ms|took 2s', true, { compare: ['durations'] }],
  ['a  b', 'a\tb', true, { compare: ['whitespace'] }],
])('%j against %j fits: %s (%j)', ([shown, printed, result, options]) => {
  expect(fits(split(shown), split(printed), options)).toBe(result)
})

test('wildcards that would backtrack without end come back', () => {
  expect(fits([...Array(200).fill(['...', 'a']).flat(), 'b'], Array(2000).fill('a'))).toBe(false)
  expect(fits([`${'a...'.repeat(200)}b`], ['a'.repeat(2000)])).toBe(false)
})

test('without an order, lines fit just when they do in some order', () => {
  const orders = (lines) =>
    lines.length ? lines.flatMap((line, at) => orders(lines.toSpliced(at, 1)).map((rest) => [line, ...rest])) : [[]]
  const four = (...lines) => fc.array(fc.constantFrom(...lines), { minLength: 4, maxLength: 4 })
  const property = fc.property(
    four('a...', '...b', '...a...', 'ab', '...b...'),
    four('ab', 'aa', 'bb', 'ba'),
    (shown, printed) => {
      expect(fits(shown, printed, { unordered })).toBe(orders(printed).some((order) => fits(shown, order)))
    },
  )
  fc.assert(property, { seed: 3, numRuns: 500 })
})

test('without an order, thousands of lines can each give way to the next', () => {
  const numbers = [...Array(6000).keys()]
  const shown = [...numbers.map((number) => `...<${number}>...`), 'first...']
  const printed = ['first <0>', ...numbers.map((number) => `<${number}> <${number + 1}>`)]
  expect(fits(shown, printed, { unordered })).toBe(true)
})
