import fc from 'fast-check'
import { expect, test } from 'vitest'
import { asEntry, readSnapshotFile, writeSnapshotFile } from '../../src/transcript/snapshot-file.js'
import { readTranscript, writeTranscript } from '../../src/transcript/text.js'

const PIECES = ['\n', '\n', '\r', '\r\n', ' ', '\t', '$', '$ ', '>', '> ', '\\', '`', '${', 'a', '\\u{d}', '\u00a0']
const MARKS = ['[exit 1]', '[no newline]', '[end]', '[interrupt]', '[before]', '[upload x]']
const text = fc
  .array(
    fc.oneof(
      fc.constantFrom(...PIECES, ...MARKS, '\u2028', '\ufeff', '\ud800'),
      fc.string({ unit: 'binary', maxLength: 2 }),
    ),
  )
  .map((pieces) => pieces.join(''))
const exchange = fc.record({ command: text, output: text, exitCode: fc.constantFrom(0, 0, 1, 255) })
const transcript = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.array(exchange, { minLength: 1, maxLength: 4 }).map((exchanges) => ({ kind: 'command', exchanges })),
  },
  text.map((output) => ({ kind: 'interrupt', exchanges: [{ command: '', output, exitCode: 0 }] })),
  fc.record({ kind: fc.constant('upload'), target: text, before: text }, { requiredKeys: ['kind', 'target'] }),
)

test('any transcript survives a snapshot file, whether we read it or Vitest does', () => {
  const property = fc.property(transcript, (original) => {
    const saved = Buffer.from(writeSnapshotFile(new Map([['key', asEntry(writeTranscript(original))]]))).toString()
    const run = {}
    new Function('exports', saved)(run)
    expect(readTranscript(readSnapshotFile(saved, 'en.snap').get('key'))).toEqual(original)
    expect(readTranscript(run.key.trim().replace(/\r\n?/g, '\n'))).toEqual(original)
  })
  fc.assert(property, { seed: 7, numRuns: 3000 })
})

// Users have stored this text. It must stay readable, whatever a later release writes.
test('version 1 of the format is read whole', () => {
  const stored = [
    '$ a \\',
    '> b',
    '\\> out',
    '\\$ out',
    '\\bell\\u{7}\\\\',
    '[exit 3]',
    '$ c',
    'd ',
    '[no newline]',
    '$ e',
    '',
    '[end]',
  ]
  expect(readTranscript(stored.join('\n')).exchanges).toEqual([
    { command: 'a \\\nb', output: '> out\n$ out\nbell\x07\\\n', exitCode: 3 },
    { command: 'c', output: 'd ', exitCode: 0 },
    { command: 'e', output: '\n', exitCode: 0 },
  ])
  expect(readTranscript('[upload a b]\n[before]\nold')).toEqual({ kind: 'upload', target: 'a b', before: 'old\n' })
  expect(readTranscript('[interrupt]\n^C').exchanges).toEqual([{ command: '', output: '^C\n', exitCode: 0 }])
})

test('ordinary output is stored as a terminal shows it', () => {
  const exchanges = [{ command: 'ls\n-l', output: 'a\n  b\n', exitCode: 0 }]
  expect(writeTranscript({ kind: 'command', exchanges })).toBe('$ ls\n> -l\na\n  b')
})

test.for([
  ['exports[`a 1`] = `$ a`;\n<<<<<<< HEAD\n', 'en.snap:2:1'],
  ['exports[`a 1`] = `$ a', 'en.snap:1:19'],
  ['\nexports[`a 1`] = `no prompt`;', 'en.snap:2:1'],
  ['process.exit(1)', 'en.snap:1:1'],
])('the damaged snapshot file %j is refused at its line', ([content, position]) => {
  expect(() => readSnapshotFile(content, 'en.snap')).toThrow(`${position}: this snapshot file is damaged`)
})
