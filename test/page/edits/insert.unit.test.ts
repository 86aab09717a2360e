import { describe, expect, test } from 'vitest'
import { edited, failure } from './editing.js'

const APPEND = { kind: 'append' } as const

describe('appending', () => {
  test('makes a missing file', () => {
    const file = undefined
    const block = 'a'
    expect(edited(APPEND, 'a.txt', file, block)).toBe('a\n')
  })

  test('starts a new line, with the line end of the file', () => {
    const file = 'a\r\nb'
    const block = 'c'
    expect(edited(APPEND, 'a.txt', file, block)).toBe('a\r\nb\r\nc\r\n')
  })

  test('leaves out the dots around the new lines', () => {
    const file = 'a()\n'
    const block = '// ...\n\nb()\n// ...'
    expect(edited(APPEND, 'a.js', file, block)).toBe('a()\nb()\n')
  })

  test('fails for dots within the new lines', () => {
    const file = 'a()\n'
    const block = 'function b() {\n  // ...\n}'
    expect(failure(APPEND, 'a.js', file, block)).toMatchObject({
      message: expect.stringContaining("'replace'"),
      line: 1,
    })
  })

  test('fails for a block of only dots', () => {
    const file = 'a()\n'
    const block = '// ...'
    expect(failure(APPEND, 'a.js', file, block)).toMatchObject({ message: expect.stringContaining('no lines to add') })
  })
})

describe('a block that goes by a line', () => {
  test('is indented as that line', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n'
    const block = 'z()'
    expect(edited({ kind: 'after', pattern: { source: 'b\\(' } }, 'a.py', file, block)).toBe(
      'def f():\n    if a:\n        b()\n        z()\n    c()\n',
    )
  })

  test('is indented as the body that the line opens', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = 'z()'
    expect(edited({ kind: 'after', pattern: { source: '^function' } }, 'a.js', file, block)).toBe(
      'function f() {\n  z()\n  const a = "x";\n  return 2;\n}\n',
    )
  })

  test('is not nested in a function if it is one itself', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n'
    const block = 'def g():\n    pass'
    expect(edited({ kind: 'after', pattern: { source: 'c\\(' } }, 'a.py', file, block)).toBe(
      'def f():\n    if a:\n        b()\n    c()\ndef g():\n    pass\n',
    )
  })

  test('stands beside a method if it is one itself', () => {
    const file = 'class A:\n    @cached\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\n'
    const block = 'def h(self):\n    pass'
    expect(edited({ kind: 'after', pattern: { source: 'return 2' } }, 'a.py', file, block)).toBe(
      'class A:\n    @cached\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\n    def h(self):\n        pass\n',
    )
  })

  test('stays inside a closing bracket', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = 'z()'
    expect(edited({ kind: 'before', pattern: { source: '^}' } }, 'a.js', file, block)).toBe(
      'function f() {\n  const a = "x";\n  return 2;\n  z()\n}\n',
    )
  })

  test('does not part a function from its decorator', () => {
    const file = 'class A:\n    @cached\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\n'
    const block = 'x = 1'
    expect(edited({ kind: 'before', pattern: { source: 'def f' } }, 'a.py', file, block)).toBe(
      'class A:\n    x = 1\n    @cached\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\n',
    )
  })

  test('leaves what a string holds where it is', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = 'z(`\na`)'
    expect(edited({ kind: 'before', pattern: { source: 'return' } }, 'a.js', file, block)).toBe(
      'function f() {\n  const a = "x";\n  z(`\na`)\n  return 2;\n}\n',
    )
  })

  test('gets its commas in JSON', () => {
    const file = '{\n  "name": "a",\n  "scripts": {\n    "test": "t"\n  }\n}\n'
    const block = '"b": 1'
    expect(edited({ kind: 'after', pattern: { source: 'name' } }, 'p.json', file, block)).toBe(
      '{\n  "name": "a",\n  "b": 1,\n  "scripts": {\n    "test": "t"\n  }\n}\n',
    )
  })

  test('fails if no line matches, and shows the nearest', () => {
    const file = 'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 1\n}\n'
    const block = 'z()'
    expect(failure({ kind: 'after', pattern: { source: 'two\\(1' } }, 'a.js', file, block)).toMatchObject({
      message: expect.stringContaining('matches no line'),
      detail: expect.stringContaining('> 6 |'),
    })
  })

  test('fails if two do', () => {
    const file = 'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 1\n}\n'
    const block = 'z()'
    expect(failure({ kind: 'before', pattern: { source: 'return' } }, 'a.js', file, block)).toMatchObject({
      message: expect.stringContaining('lines 3 and 7'),
    })
  })
})

describe('a block at the end of a declaration', () => {
  test('goes inside its closing bracket', () => {
    const file = 'func main() {\n\tif a {\n\t}\n}\n'
    const block = 'b(1,\n\t2)'
    expect(edited({ kind: 'endOf', pattern: { source: '^func main' } }, 'a.go', file, block)).toBe(
      'func main() {\n\tif a {\n\t}\n\tb(1,\n\t\t2)\n}\n',
    )
  })

  test('goes last in its indentation', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n\nf()\n'
    const block = 'd()'
    expect(edited({ kind: 'endOf', pattern: { source: '^def' } }, 'a.py', file, block)).toBe(
      'def f():\n    if a:\n        b()\n    c()\n    d()\n\nf()\n',
    )
  })

  test('goes before an else', () => {
    const file = 'if a:\n    b()\nelse:\n    c()\n'
    const block = 'd()'
    expect(edited({ kind: 'endOf', pattern: { source: '^if' } }, 'a.py', file, block)).toBe(
      'if a:\n    b()\n    d()\nelse:\n    c()\n',
    )
  })

  test('goes last in a section', () => {
    const file = '[a]\n\n[b]\n'
    const block = 'x = 1'
    expect(edited({ kind: 'endOf', pattern: { source: '\\[a' } }, 'a.toml', file, block)).toBe('[a]\nx = 1\n\n[b]\n')
  })

  test('goes before a closing tag', () => {
    const file = '<body>\n  <p>a</p>\n</body>\n'
    const block = '<hr>'
    expect(edited({ kind: 'endOf', pattern: { source: '<body' } }, 'a.html', file, block)).toBe(
      '<body>\n  <p>a</p>\n  <hr>\n</body>\n',
    )
  })

  test('gives the member above it a comma', () => {
    const file = '{\n  "name": "a",\n  "scripts": {\n    "test": "t"\n  }\n}\n'
    const block = '"b": 1,'
    expect(edited({ kind: 'endOf', pattern: { source: 'scripts' } }, 'p.json', file, block)).toBe(
      '{\n  "name": "a",\n  "scripts": {\n    "test": "t",\n    "b": 1\n  }\n}\n',
    )
  })

  test('opens an empty pair of brackets', () => {
    const file = 'x = {\n  a: [],\n}\n'
    const block = 'b()'
    expect(edited({ kind: 'endOf', pattern: { source: 'a:' } }, 'a.js', file, block)).toBe(
      'x = {\n  a: [\n    b()\n  ],\n}\n',
    )
  })

  test('fails for a line that has no body', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = 'b()'
    expect(failure({ kind: 'endOf', pattern: { source: 'const' } }, 'a.js', file, block)).toMatchObject({
      message: expect.stringContaining('starts no body'),
    })
  })
})
