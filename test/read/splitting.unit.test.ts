import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isSimple } from '../../src/bash/check.js'
import { piecesOf } from '../../src/bash/pieces.js'
import { splitAll } from '../../src/bash/split.js'

const SAMPLE = `# a comment
a; b & ! c
  cat <<ONE; cat <<-'TWO' # more
if
ONE
\t$(
\tTWO

if x; then
  echo "é
fi" \\
    y
fi
f()
{ case $1 in a) b ;; esac; }
x |
  y
`
const LINES = SAMPLE.split('\n').length - 1

test('simple lines are split as the parser splits them', async () => {
  const words = [
    'git',
    'a=b',
    '-x',
    '$v',
    "'a; b'",
    '"#"',
    '*',
    '~/é',
    'let',
    'export',
    '2',
    '|',
    '&&',
    '>',
    '>>',
    'do',
  ]
  const line = fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 5 }).map((each) => each.join(' '))
  const texts = fc
    .sample(line, { seed: 1, numRuns: 300 })
    .filter(isSimple)
    .map((each) => `${each}\n\nls\n`)
  expect(texts.length).toBeGreaterThan(50)
  // A comment is not simple, so these go to the parser.
  expect(await splitAll(texts)).toEqual(await splitAll(texts.map((text) => `${text}# end`)))
})

test('a large text is split as its parts are', async () => {
  const text = SAMPLE.repeat(1500)
  const pieces = piecesOf(text)
  expect(pieces.length).toBeGreaterThan(3)
  expect(pieces.map((piece) => piece.text).join('')).toBe(text)

  const [once, all] = await splitAll([SAMPLE, text])
  expect(once).toHaveLength(8)
  const moved = (_, index) => once.map((each) => ({ ...each, line: each.line + index * LINES }))
  expect(all).toEqual(Array.from({ length: 1500 }, moved).flat())
})

test('a fault late in a large text has its line', async () => {
  const [fault] = await splitAll([`${SAMPLE.repeat(600)}echo )\n${SAMPLE.repeat(600)}`])
  expect(fault).toMatchObject({ line: 600 * LINES, problem: expect.any(String) })
})
