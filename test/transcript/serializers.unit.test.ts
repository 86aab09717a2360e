import { format } from '@vitest/pretty-format'
import fc from 'fast-check'
import ansiEscapes from 'jest-serializer-ansi-escapes'
import { createSnapshotSerializer } from 'path-serializer'
import { describe, expect, test } from 'vitest'
import { isEqualOutput, sanitise } from '../../src/transcript/rules.js'
import * as builtIn from '../../src/transcript/serializers/index.js'

const { durations, lineOrder, transcript } = builtIn

/** As Vitest prints a value for a snapshot. */
const printed = (value, ...plugins) => format(value, { plugins, escapeString: false, printBasicPrototype: false })

const CONTEXT = { command: 'tool', step: 'one', variables: {} }
const sanitised = (output, ...serializers) =>
  sanitise(output, { sanitisers: [] }, { ...CONTEXT, functions: { serializers } })

describe('a built-in serializer', () => {
  test.for([
    ['durations', 'built in 1m 3.5s', 'built in <duration>'],
    ['timestamps', 'at 2026-01-02T03:04:05Z', 'at <timestamp>'],
    ['uuids', 'id 123e4567-e89b-12d3-a456-426614174000', 'id <uuid>'],
    ['gitHashes', '[main 1a2b3c4] [main 1234567]', '[main <hash>] [main <hash>]'],
    ['ports', 'on localhost:41873', 'on localhost:<port>'],
    ['goTest', 'ok  \tm\t(cached)', 'ok  \tm\t<duration>'],
    ['goBench', 'cpu: Xeon\nBenchmarkA-2 \t 100\t 5.1 ns/op', 'BenchmarkA <varies> '],
    ['whitespace', 'a \t b', 'a b'],
    ['lineOrder', 'b\na\n', 'a\nb\n'],
  ])('%s prints %j as %j', ([name, text, canonical]) => {
    expect(printed(text, builtIn[name])).toBe(`"${canonical}"`)
  })

  test('works within objects, and leaves other values to Vitest', () => {
    expect(printed({ log: ['took 5ms'], count: 5 }, durations)).toBe(printed({ log: ['took <duration>'], count: 5 }))
  })

  test('gives one form with all the others, in whatever order they were added and lines were printed', () => {
    const line = fc.constantFrom('', 'a  b', '9 ms a', '10 ms b', '12:30:01', ':4100', 'abcdef12', 'goos: linux')
    const orders = fc.shuffledSubarray(Object.values(builtIn), { minLength: Object.keys(builtIn).length })
    const property = fc.property(fc.array(line), orders, (lines, plugins) => {
      const text = (some) => some.map((each) => `${each}\n`).join('')
      expect(printed(text(lines.toReversed()), ...plugins)).toBe(printed(text(lines), ...Object.values(builtIn)))
    })
    fc.assert(property, { seed: 20, numRuns: 300 })
  })
})

test("transcript prints statements in the snapshot format, with only their output through the test's other serializers", () => {
  const statements = [
    { command: 'sleep 2s', output: '9 ms b\n10 ms c\n8 ms a\n' },
    { command: 'false', output: '', exitCode: 1 },
  ]
  const text = '$ sleep 2s\n<duration> a\n<duration> b\n<duration> c\n$ false\n[exit 1]'
  expect(printed(statements, lineOrder, transcript, durations)).toBe(text)
  expect(printed([], transcript)).toBe('[]')
})

describe('as a sanitiser', () => {
  const isText = (value) => typeof value === 'string'

  test('a string that is handed back to the printer stays bare, in both shapes, and each is applied once', () => {
    const newShape = { test: isText, serialize: (text, ...rest) => rest.at(-1)(`${text}1`, ...rest.slice(0, -1)) }
    const oldShape = { test: isText, print: (text, print) => print(`${text}2`) }
    expect(sanitised('say "a"', newShape, oldShape)).toBe('say "a"12')
  })

  test("a value that is handed back is printed in Vitest's way", () => {
    const json = { test: (text) => text.startsWith('{'), print: (text, print) => print(JSON.parse(text)) }
    expect(sanitised('{"b":"x","a":1}\n', json)).toBe('{\n  "a": 1,\n  "b": "x",\n}')
    expect(sanitised('plain\n', json)).toBe('plain\n')
  })

  test('a serializer may be an instance of a class', () => {
    class Upper {
      #suffix = '!'
      test = isText
      serialize(text) {
        return text.toUpperCase() + this.#suffix
      }
    }
    expect(sanitised('a', new Upper())).toBe('A!')
  })

  test.for(['', 'in /srv/app/a.js\n', '"/srv/app/a.js"', '"quoted"\n', '{"path": "/srv/app/a.js"}\n'])(
    'path-serializer changes the paths in %j, and the quotes that it adds are taken off',
    (output) => {
      expect(sanitised(output, createSnapshotSerializer({ root: '/srv/app' }))).toBe(
        output.replace('/srv/app', '<ROOT>'),
      )
    },
  )

  test('quotes that were printed stay', () => {
    expect(sanitised('"a"\n', { test: isText, serialize: (text) => text.trim() })).toBe('"a"')
  })

  test('jest-serializer-ansi-escapes names the escapes', () => {
    expect(sanitised('\x1b[31mred\x1b[39m', ansiEscapes)).toBe('<red>red</color>')
  })

  test('lineOrder goes last, wherever it is listed', () => {
    expect(sanitised('1s web\n2s api\n', lineOrder, durations)).toBe('<duration> api\n<duration> web\n')
  })

  test('one that throws is named', () => {
    const broken = { test: isText, serialize: (text) => text.missing() }
    expect(() => sanitised('a', durations, broken)).toThrow(
      /^the serializer at serializers\[1] threw: text.missing is not a function/,
    )
  })
})

test('as a comparator, a serializer is applied to both sides', () => {
  const context = { ...CONTEXT, functions: { comparators: { timing: durations } } }
  const isEqual = (a, b) => isEqualOutput(a, b, { comparators: [{ name: 'timing' }] }, context)
  expect([isEqual('took 1s', 'took 25ms'), isEqual('took 1s', 'failed 1s')]).toEqual([true, false])
})
