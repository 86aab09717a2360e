import { describe, expect, test } from 'vitest'
import { edited, failure } from './editing.js'

const MERGE = { kind: 'merge' } as const

describe('merging', () => {
  test('goes deep, and keeps the order of keys', () => {
    const file = '{\n  "name": "a",\n  "scripts": {\n    "test": "t"\n  }\n}\n'
    const block = '{"scripts": {"b": 1.0}, "name": "z"}'
    expect(edited(MERGE, 'p.json', file, block)).toBe(
      '{\n  "name": "z",\n  "scripts": {\n    "test": "t",\n    "b": 1.0\n  }\n}\n',
    )
  })

  test('replaces an array', () => {
    const file = '{ "a": [1, 2] }'
    const block = '{"a": [3]}'
    expect(edited(MERGE, 'p.json', file, block)).toBe('{ "a": [3] }')
  })

  test('keeps the items of an array that dots stand for', () => {
    const file = '{ "a": [1, 2] }'
    const block = '{"a": [0, ..., 2, 3]}'
    expect(edited(MERGE, 'p.json', file, block)).toBe('{ "a": [0, 1, 2, 3] }')
  })

  test('keeps comments, tabs and line ends', () => {
    const file = '{\r\n\t"a": 1 // one\r\n\t/* "b": 2 */\r\n}\r\n'
    const block = '{\n  "c": {\n    "d": 1\n  }\n}'
    expect(edited(MERGE, 'tsconfig.json', file, block)).toBe(
      '{\r\n\t"a": 1, // one\r\n\t/* "b": 2 */\r\n\t"c": {\r\n\t\t"d": 1\r\n\t}\r\n}\r\n',
    )
  })

  test('fills an empty object', () => {
    const file = '{}\n'
    const block = '"a": 1'
    expect(edited(MERGE, 'p.json', file, block)).toBe('{\n  "a": 1\n}\n')
  })

  test('forgives comments, dots, trailing commas and missing braces', () => {
    const file = '{\n  "name": "a",\n  "scripts": {\n    "test": "t"\n  }\n}\n'
    const block = '...\n"name": ...,\n"scripts": {\n  // ...\n  "b": "//", // new\n},'
    expect(edited(MERGE, 'p.json', file, block)).toBe(
      '{\n  "name": "a",\n  "scripts": {\n    "test": "t",\n    "b": "//"\n  }\n}\n',
    )
  })

  test('takes __proto__ for a key like any other', () => {
    const file = '{ "a": 1 }'
    const block = '{"__proto__": {"b": 1}}'
    expect(edited(MERGE, 'p.json', file, block)).toBe('{ "a": 1, "__proto__": { "b": 1 } }')
  })

  test('fails at the line of a mistake in the block', () => {
    const file = '{\n  "name": "a",\n  "scripts": {\n    "test": "t"\n  }\n}\n'
    const block = '{\n"a": 1\n"b": 2\n}'
    expect(failure(MERGE, 'p.json', file, block)).toMatchObject({
      message: expect.stringContaining('expected a comma'),
      line: 2,
    })
  })

  test('fails for dots that stand for nothing', () => {
    const file = '{\n  "name": "a",\n  "scripts": {\n    "test": "t"\n  }\n}\n'
    const block = '"z": ...'
    expect(failure(MERGE, 'p.json', file, block)).toMatchObject({ message: expect.stringContaining('does not have') })
  })

  test('fails for a file that is no object', () => {
    const file = '[]'
    const block = '"a": 1'
    expect(failure(MERGE, 'p.json', file, block)).toMatchObject({ message: expect.stringContaining('no JSON object') })
  })

  test('fails for a missing file', () => {
    const file = undefined
    const block = '"a": 1'
    expect(failure(MERGE, 'p.json', file, block)).toMatchObject({
      message: expect.stringContaining('there is no'),
      lacksFile: true,
    })
  })
})
