import { describe, expect, test } from 'vitest'
import { edited, failure } from './editing.js'

const PATCH = { kind: 'patch' } as const

describe('a loose diff', () => {
  test('needs no headers, and keeps the quotes and semicolons of the file', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = " function f() {\n   const a = 'x'\n-  return 2\n+  return 3\n }"
    expect(edited(PATCH, 'a.js', file, block)).toBe('function f() {\n  const a = "x";\n  return 3\n}\n')
  })

  test('may have wrong numbers', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = '--- a/a.js\n+++ b/a.js\n@@ -40,9 +40,9 @@\n-  return 2;\n+  return 3;'
    expect(edited(PATCH, 'a.js', file, block)).toBe('function f() {\n  const a = "x";\n  return 3;\n}\n')
  })

  test('may lack the space before context', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n'
    const block = 'def f():\n    if a:\n        b()\n+    d()\n    c()'
    expect(edited(PATCH, 'a.py', file, block)).toBe('def f():\n    if a:\n        b()\n    d()\n    c()\n')
  })

  test('may have a space after each sign', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n'
    const block = 'def f():\n    if a:\n        b()\n+     d()\n    c()'
    expect(edited(PATCH, 'a.py', file, block)).toBe('def f():\n    if a:\n        b()\n    d()\n    c()\n')
  })

  test('may have two columns before every line', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n'
    const block = '      if a:\n          b()\n+         d()'
    expect(edited(PATCH, 'a.py', file, block)).toBe('def f():\n    if a:\n        b()\n        d()\n    c()\n')
  })

  test('may have signs in place of indentation', () => {
    const file = 'a:\n  b: 1\nz: 1\n'
    const block = 'a:\n  b: 1\n+ c: 2'
    expect(edited(PATCH, 'a.yml', file, block)).toBe('a:\n  b: 1\n  c: 2\nz: 1\n')
  })

  test('puts no key under a plain value', () => {
    const file = 'a:\n  b: 1\n'
    const block = 'a:\n  b: 1\n+   c: 2'
    expect(edited(PATCH, 'a.yml', file, block)).toBe('a:\n  b: 1\n  c: 2\n')
  })

  test('may have signs both in place of indentation and before it', () => {
    const file = 'def f():\n    a()\n    b()\n'
    const block = 'def f():\n-   a()\n+   x()\n    b()\n+    y()'
    expect(edited(PATCH, 'a.py', file, block)).toBe('def f():\n    x()\n    b()\n    y()\n')
  })

  test('may leave the sign off an added blank line', () => {
    expect(edited(PATCH, 'a.js', 'b()\n', '+ a()\n\nb()')).toBe('a()\n\nb()\n')
  })

  test('may be outdented', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n'
    const block = '-b()\n+if z:\n+    b()'
    expect(edited(PATCH, 'a.py', file, block)).toBe('def f():\n    if a:\n        if z:\n            b()\n    c()\n')
  })

  test('may indent by two where the file has four', () => {
    const file = 'def f():\n    if a:\n        b()\n    c()\n'
    const block = ' def f():\n   if a:\n+    z()\n     b()'
    expect(edited(PATCH, 'a.py', file, block)).toBe('def f():\n    if a:\n        z()\n        b()\n    c()\n')
  })

  test('takes the tabs of the file', () => {
    const file = 'func f() {\n\ta()\n}\n'
    const block = ' func f() {\n     a()\n+    b()\n }'
    expect(edited(PATCH, 'a.go', file, block)).toBe('func f() {\n\ta()\n\tb()\n}\n')
  })

  test('may differ in blank lines', () => {
    const file = 'a()\n\nb()\nc()\n'
    const block = ' a()\n b()\n\n-c()\n+d()'
    expect(edited(PATCH, 'a.js', file, block)).toBe('a()\n\nb()\nd()\n')
  })

  test('may leave out comments of the file', () => {
    const file = 'a()\n// why\nb()\n'
    const block = ' a()\n b()\n+c()'
    expect(edited(PATCH, 'a.js', file, block)).toBe('a()\n// why\nb()\nc()\n')
  })

  test('reads an unindented item of a list as context', () => {
    const file = 'steps:\n- a: 1\n'
    const block = 'steps:\n- a: 1\n+- b: 2'
    expect(edited(PATCH, 'a.yml', file, block)).toBe('steps:\n- a: 1\n- b: 2\n')
  })

  test('keeps line ends, a byte-order mark and a missing last newline', () => {
    const file = '﻿a\r\nb\r\nc'
    const block = '-a\n+x\n+y'
    expect(edited(PATCH, 'a.txt', file, block)).toBe('﻿x\r\ny\r\nb\r\nc')
  })

  test('makes a missing file from added lines', () => {
    const file = undefined
    const block = '+ def f():\n+     pass'
    expect(edited(PATCH, 'a.py', file, block)).toBe('def f():\n    pass\n')
  })
})

describe('dots in a diff', () => {
  test('lead to the function named above them', () => {
    const file = 'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 1\n}\n'
    const block = ' function a() {\n   // ...\n-  return 1\n+  return 2\n }'
    expect(edited(PATCH, 'a.js', file, block)).toBe(
      'function a() {\n  one()\n  return 2\n}\nfunction b() {\n  two()\n  return 1\n}\n',
    )
  })

  test('do not reach into the next function', () => {
    const file = 'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 1\n}\n'
    const block = ' function a() {\n   // ...\n-  two()\n+  three()'
    expect(failure(PATCH, 'a.js', file, block)).toMatchObject({ message: expect.stringContaining('not where') })
  })

  test('lead to the closing bracket of their body', () => {
    const file = 'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 1\n}\n'
    const block = ' function a() {\n   ...\n+  last()\n }'
    expect(edited(PATCH, 'a.js', file, block)).toBe(
      'function a() {\n  one()\n  return 1\n  last()\n}\nfunction b() {\n  two()\n  return 1\n}\n',
    )
  })

  test('fail within an added line', () => {
    expect(failure(PATCH, 'a.js', 'a()\n', ' a()\n+function b() { ... }').line).toBe(1)
  })

  test('are not added', () => {
    const file = 'a()\n'
    const block = ' a()\n+// ...\n+b()'
    expect(edited(PATCH, 'a.js', file, block)).toBe('a()\nb()\n')
  })

  test('are context where the file has them', () => {
    const file = 'a()\n// ...\nb()\n'
    const block = ' // ...\n+c()'
    expect(edited(PATCH, 'a.js', file, block)).toBe('a()\n// ...\nc()\nb()\n')
  })

  test('give no place when they are on both sides', () => {
    const file = 'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 1\n}\n'
    const block = '...\n+x()\n...'
    expect(failure(PATCH, 'a.js', file, block)).toMatchObject({
      message: expect.stringContaining('nothing says where'),
    })
  })
})

describe('a diff of JSON', () => {
  test('gives context the comma that the page shows', () => {
    const file = '{\n  "name": "a",\n  "scripts": {\n    "test": "t"\n  }\n}\n'
    const block = '   "test": "t",\n+  "build": "b"\n }'
    expect(edited(PATCH, 'p.json', file, block)).toBe(
      '{\n  "name": "a",\n  "scripts": {\n    "test": "t",\n    "build": "b"\n  }\n}\n',
    )
  })

  test('keeps the comma of a line that is not last in the file', () => {
    const file = '{\n  "name": "a",\n  "scripts": {\n    "test": "t"\n  }\n}\n'
    const block = '-  "name": "a"\n+  "name": "b"'
    expect(edited(PATCH, 'p.json', file, block)).toBe('{\n  "name": "b",\n  "scripts": {\n    "test": "t"\n  }\n}\n')
  })

  test('drops a comma when the last member goes', () => {
    const file = '{\n  "a": 1,\n  "b": 2\n}\n'
    const block = '   "a": 1\n-  "b": 2\n }'
    expect(edited(PATCH, 'p.json', file, block)).toBe('{\n  "a": 1\n}\n')
  })

  test('forgives values that are not next to the change', () => {
    const file = '{\n  "name": "a",\n  "scripts": {\n    "test": "t"\n  }\n}\n'
    const block = ' {\n   "name": "other",\n   "scripts": {\n-    "test": "t"\n+    "test": "u"\n   }\n }'
    expect(edited(PATCH, 'p.json', file, block)).toBe('{\n  "name": "a",\n  "scripts": {\n    "test": "u"\n  }\n}\n')
  })

  test('does not change another object than the one shown', () => {
    const file = '{\n  "a": {\n    "x": 1,\n    "y": 1\n  }\n}\n'
    const block = ' "b": {\n   "x": 1,\n-  "y": 1\n+  "y": 2\n }'
    expect(failure(PATCH, 'p.json', file, block)).toMatchObject({ message: expect.stringContaining('does not have') })
  })
})

describe('a diff fails', () => {
  test('where a removed line differs in substance', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = " function f() {\n   const a = 'x'\n-  return 5\n+  return 3"
    expect(failure(PATCH, 'a.js', file, block)).toMatchObject({
      message: expect.stringContaining('does not have `return 5`'),
      line: 2,
      detail: expect.stringContaining('> 3 |   return 2;'),
    })
  })

  test('where spaces in a string differ', () => {
    const file = "join(' ')\n"
    const block = "-join('')\n+x"
    expect(failure(PATCH, 'a.js', file, block)).toMatchObject({ message: expect.stringContaining('does not have') })
  })

  test('where context differs in substance', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = " function g() {\n   const a = 'x'\n-  return 2\n+  return 3"
    expect(failure(PATCH, 'a.js', file, block)).toMatchObject({ message: expect.stringContaining('`function g() {`') })
  })

  test('at the line that the file lacks, and not at one above it', () => {
    const block = ' a()\n missing()\n second()\n third()\n+x()'
    expect(failure(PATCH, 'a.js', 'a()\nsecond()\nthird()\n', block).line).toBe(1)
  })

  test('where it fits twice', () => {
    const file = 'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 1\n}\n'
    const block = '-  return 1\n+  return 2'
    expect(failure(PATCH, 'a.js', file, block)).toMatchObject({ message: expect.stringContaining('lines 3 and 7') })
  })

  test('unless true numbers settle it', () => {
    const file = 'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 1\n}\n'
    const block = '@@ -7 +7 @@\n-  return 1\n+  return 2'
    expect(edited(PATCH, 'a.js', file, block)).toBe(
      'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 2\n}\n',
    )
  })

  test('where it is applied already', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = '-  return 1;\n+  return 2;'
    expect(failure(PATCH, 'a.js', file, block)).toMatchObject({ message: expect.stringContaining('applied already') })
  })

  test('where the lines that it adds are there already', () => {
    const file = 'a()\nb()\n'
    const block = ' a()\n+b()'
    expect(failure(PATCH, 'a.js', file, block)).toMatchObject({ message: expect.stringContaining('applied already') })
  })

  test('where it has no context for a file that exists', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = '+x()'
    expect(failure(PATCH, 'a.js', file, block)).toMatchObject({
      message: expect.stringContaining('nothing says where'),
    })
  })

  test('where it changes two files', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = '--- a/a.js\n+++ b/a.js\n-a\n+b\n--- a/b.js\n+++ b/b.js\n-a\n+b'
    expect(failure(PATCH, 'a.js', file, block)).toMatchObject({
      message: expect.stringContaining('both a.js and b.js'),
    })
  })

  test('where it changes nothing', () => {
    const file = 'function f() {\n  const a = "x";\n  return 2;\n}\n'
    const block = ' function f() {'
    expect(failure(PATCH, 'a.js', file, block)).toMatchObject({ message: expect.stringContaining("'check'") })
  })

  test('where the file is missing', () => {
    const file = undefined
    const block = ' a\n+b'
    expect(failure(PATCH, 'a.js', file, block)).toMatchObject({
      message: expect.stringContaining('there is no a.js'),
      lacksFile: true,
    })
  })
})
