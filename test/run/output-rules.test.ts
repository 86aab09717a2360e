import { expect, test } from 'vitest'
import { steps } from '../support/folder'
import { outputsOf, run } from '../support/stages'

const swap = (Pattern, Replacement, more) => ({ Pattern, Replacement, ...more })

test('a random value is replaced in every step, earlier ones included, the longest first', async () => {
  const script = steps({
    early: ['a=$RANDOM$RANDOM$RANDOM', 'echo "id $a and $a-long"'],
    late: [
      { Cmd: 'echo $a', RandomReplace: 'SHORT' },
      { Cmd: 'echo $a-long', RandomReplace: 'LONG' },
    ],
  })
  expect(await outputsOf(script)).toEqual(['', 'id SHORT and LONG\n', 'SHORT\n', 'LONG\n'])
})

test('DoNotTrim makes the final newline part of the value', async () => {
  const script = steps({ s: ['echo abc abc', { Cmd: 'echo abc', RandomReplace: 'X', DoNotTrim: true }] })
  expect(await outputsOf(script)).toEqual(['abc X', 'X'])
})

test('one value cannot have two replacements', async () => {
  const { failure } = await run(steps({ s: ['A', 'B'].map((RandomReplace) => ({ Cmd: 'echo same', RandomReplace })) }))
  expect(failure).toContain('already has the RandomReplace "A"')
})

test('steps before a failure are not judged while a random value is still unknown', async () => {
  const { statuses } = await run(steps({ a: 'echo a', b: 'false', c: [{ Cmd: 'echo c', RandomReplace: 'C' }] }))
  expect(statuses).toEqual(['blocked', 'failed', 'blocked'])
})

// Stored snapshots hold these values, so no release may draw others.
test('a template draws fixed values, which differ for each use', async () => {
  const RandomReplace = { Template: 'v<digits:4>-<hex:8>' }
  const script = steps({ s: ['one', 'two'].map((word) => ({ Cmd: `echo ${word}`, RandomReplace })) })
  expect(await outputsOf(script)).toMatchInlineSnapshot(`
    [
      "v0531-a4f4bbdd
    ",
      "v8434-0740450a
    ",
    ]
  `)
})

test('sanitisers add up from the guide inwards, and Inherit: false drops the outer ones', async () => {
  const outputs = await outputsOf({
    Sanitisers: [swap('a', 'b')],
    Scenarios: { only: { Sanitisers: [swap('b', 'c')] } },
    Steps: {
      s: {
        Sanitisers: [swap('c', 'd')],
        Stmts: ['echo a', { Cmd: 'echo a', Sanitisers: [swap('d', 'e')] }, { Cmd: 'echo a', Inherit: false }],
      },
      t: { Inherit: false, Sanitisers: [swap('a', 'z')], Stmts: 'echo a' },
    },
  })
  expect(outputs).toEqual(['d\n', 'e\n', 'a\n', 'z\n'])
})

test('Command limits a rule to statements that start with those whole words', async () => {
  const script = {
    ...steps({ s: ['echo a 1', 'echo  a  2', 'echo ab 3'] }),
    Sanitisers: [swap('\\d', 'N', { Command: 'echo a' })],
  }
  expect(await outputsOf(script)).toEqual(['a N\n', 'a N\n', 'ab 3\n'])
})

test("a project's sanitiser is told the command, the step and the variables", async () => {
  const script = { ...steps({ s: 'echo a' }), Sanitisers: ['tell'], Presteps: [{ Package: 'p' }] }
  const options = {
    presteps: { p: () => ({ V: 'value' }) },
    sanitisers: { tell: (output, context) => output + JSON.stringify(context) },
  }
  expect(await outputsOf(script, options)).toEqual(['a\n{"command":"echo a","step":"s","variables":{"V":"value"}}'])
})

test.for([
  [() => undefined, 'did not return a string'],
  [() => JSON.parse('{'), 'the sanitiser "own" threw'],
])('a sanitiser that misbehaves is named: %s', async ([own, message]) => {
  const { failure } = await run({ ...steps({ s: 'true' }), Sanitisers: ['own'] }, { sanitisers: { own } })
  expect(failure).toContain(message)
})
