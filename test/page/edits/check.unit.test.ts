import { describe, expect, test } from 'vitest'
import { edited, failure } from './editing.js'

const CHECK = { kind: 'check' } as const

describe('a check', () => {
  test('passes for a run of lines, outdented and spaced out', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n'
    const block = 'if a:  \n\n    b()'
    expect(edited(CHECK, 'a.py', file, block)).toBe(file)
  })

  test('lets dots stand for any lines, or for none', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n'
    const block = 'def f():\n    # ...\n    if a:\n        # ...\n    c()'
    expect(edited(CHECK, 'a.py', file, block)).toBe(file)
  })

  test('fails where a line is left out without dots', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n'
    const block = 'def f():\n    c()'
    expect(failure(CHECK, 'a.py', file, block)).toMatchObject({ message: expect.stringContaining('does not have') })
  })

  test('fails for part of a line', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = 'return'
    expect(failure(CHECK, 'a.js', file, block)).toMatchObject({ message: expect.stringContaining('does not have') })
  })

  test('fails for other quotes', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = "const a = 'x';"
    expect(failure(CHECK, 'a.js', file, block)).toMatchObject({ message: expect.stringContaining('does not have') })
  })

  test('fails for other nesting', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n'
    const block = 'b()\nc()'
    expect(failure(CHECK, 'a.py', file, block)).toMatchObject({
      message: expect.stringContaining('indents `c()` differently'),
      line: 1,
    })
  })

  test('fails for another order', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n'
    const block = 'c()\n# ...\nb()'
    expect(failure(CHECK, 'a.py', file, block)).toMatchObject({ message: expect.stringContaining('not after') })
  })

  test('fails if it shows only dots', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n'
    const block = '# ...'
    expect(failure(CHECK, 'a.py', file, block)).toMatchObject({ message: expect.stringContaining('cannot fail') })
  })
})
