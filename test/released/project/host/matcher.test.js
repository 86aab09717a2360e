import { expect, test } from 'vitest'
import 'vitest-guides/matcher'

const random = () => Math.ceil(Math.random() * 1e6)

test('a string', () => {
  expect('$ bare text').toMatchTranscript()
})

test('a statement', () => {
  const output = `v${random()} took ${random()}ms\ncrate ${random()}\nlot ${random()}\n`
  expect({ command: 'make', output }).toMatchTranscript({
    sanitisers: [{ pattern: 'v\\d+', replacement: 'vN' }, (text, { command }) => `${command}: ${text}`],
    comparators: ['durations', { pattern: '^crate \\d+$', lineWise: true }, (text) => text.replace(/lot \d+/, 'lot')],
  })
})

test('a list', () => {
  const lines = [...'abcdefgh'].map((letter) => [random(), `${letter}\n`]).sort(([a], [b]) => a - b)
  expect([
    { command: 'list', output: lines.map(([, line]) => line).join('') },
    { command: 'fail', output: 'no\n', exitCode: 2 },
  ]).toMatchTranscript({ unstableLineOrder: true })
})
