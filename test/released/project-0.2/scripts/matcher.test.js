import { expect, test } from 'vitest'
import 'vitest-guides/matcher'

const random = () => Math.ceil(Math.random() * 1e6)
const hex = (length) => random().toString(16).padStart(length, 'a')
const gap = () => ' '.repeat(1 + (random() % 20))

const OUTPUTS = {
  durations: `baked in ${random()} ms`,
  timestamps: `picked ${new Date().toISOString()}`,
  uuids: `order ${hex(8)}-aaaa-4bbb-8ccc-${hex(12)}`,
  'git-hashes': `commit ${hex(40)}`,
  ports: `serving localhost:${10000 + (random() % 50000)}`,
  'go-test': `ok  \torchard\t0.${random()}s`,
  'go-bench': `BenchmarkPick-2\t${random()}\t${random()} ns/op\t3 allocs/op`,
  whitespace: `pear${gap()}12${gap()}kg`,
}

for (const [name, output] of Object.entries(OUTPUTS))
  test(`the matcher with ${name}`, () => {
    expect({ command: 'make', output: `${output}\n` }).toMatchTranscript({ comparators: [name] })
  })

test('the matcher with functions', () => {
  expect([{ command: 'weigh', output: `v${random()}: ${random()} grams\n`, exitCode: 1 }]).toMatchTranscript({
    sanitisers: [(text) => text.replace(/v\d+/, 'vN')],
    comparators: [(text) => text.replace(/\d+ grams/, 'some grams')],
  })
})
