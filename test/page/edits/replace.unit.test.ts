import { describe, expect, test } from 'vitest'
import { edited, failure } from './editing.js'

const REPLACE = { kind: 'replace' } as const

describe('a block replaces', () => {
  test('a function whose signature has changed', () => {
    const file = 'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 1\n}\n'
    const block = 'export async function a(x) {\n  return x\n}'
    expect(edited(REPLACE, 'a.js', file, block)).toBe(
      'export async function a(x) {\n  return x\n}\nfunction b() {\n  two()\n  return 1\n}\n',
    )
  })

  test('a function with brackets in its strings, comments and patterns', () => {
    const file = "function a() {\n  // }\n  x('}', /[}]/, `}${ {a: `{`}.a }\n}`) /* { */\n}\nb()\n"
    const block = 'function a() {}'
    expect(edited(REPLACE, 'a.js', file, block)).toBe('function a() {}\nb()\n')
  })

  test('a component with apostrophes in its text', () => {
    const file = "function A() {\n  return (\n    <p>Don't {a.map((b) => <i>it's</i>)}</p>\n  )\n}\nb()\n"
    const block = 'const A = () => null'
    expect(edited(REPLACE, 'a.jsx', file, block)).toBe('const A = () => null\nb()\n')
  })

  test('a Rust function with lifetimes and a where clause', () => {
    const file = "fn f<'a, T>(\n    x: &'a T,\n) -> char\nwhere\n    T: Copy,\n{\n    '}'\n}\nfn g() {}\n"
    const block = 'pub fn f() {}'
    expect(edited(REPLACE, 'a.rs', file, block)).toBe('pub fn f() {}\nfn g() {}\n')
  })

  test('an impl, and not the struct of that name', () => {
    const file = 'struct A;\nimpl A {\n    fn a() {}\n}\n'
    const block = 'impl A {}'
    expect(edited(REPLACE, 'a.rs', file, block)).toBe('struct A;\nimpl A {}\n')
  })

  test('the Go method of the right type', () => {
    const file = 'func (a *A) M() {\n}\nfunc (b B) M() {\n}\n'
    const block = 'func (x B) M(n int) {}'
    expect(edited(REPLACE, 'a.go', file, block)).toBe('func (a *A) M() {\n}\nfunc (x B) M(n int) {}\n')
  })

  test('a method, and not a call of it', () => {
    const file = 'class A {\n  go() {\n    a()\n  }\n}\ngo()\n'
    const block = 'go(x) {\n  b()\n}'
    expect(edited(REPLACE, 'a.js', file, block)).toBe('class A {\n  go(x) {\n    b()\n  }\n}\ngo()\n')
  })

  test('a method whose bracket has its own line', () => {
    const file = 'class A\n{\n    void M()\n    {\n        a();\n    }\n}\n'
    const block = 'public int M(int x)\n{\n    return x;\n}'
    expect(edited(REPLACE, 'A.cs', file, block)).toBe(
      'class A\n{\n    public int M(int x)\n    {\n        return x;\n    }\n}\n',
    )
  })

  test('a Python method, indented to suit, under its old decorator', () => {
    const file = 'class A:\n    @cached\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\n'
    const block = 'def f(self, x):\n    return x'
    expect(edited(REPLACE, 'a.py', file, block)).toBe(
      'class A:\n    @cached\n    def f(self, x):\n        return x\n\n    def g(self):\n        return 2\n',
    )
  })

  test('the decorators that it shows', () => {
    const file = 'class A:\n    @cached\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\n'
    const block = '@other(\n    1,\n)\ndef f(self):\n    return 1'
    expect(edited(REPLACE, 'a.py', file, block)).toBe(
      'class A:\n    @other(\n        1,\n    )\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\n',
    )
  })

  test('the comment above, if it shows one', () => {
    const file = '// old\nfunc f() {}\n'
    const block = '// new\nfunc f() {}'
    expect(edited(REPLACE, 'a.go', file, block)).toBe('// new\nfunc f() {}\n')
  })

  test('a Python function with an unindented string', () => {
    const file = 'def f():\n    x = """\nno\n"""\n    return x\ny = 1\n'
    const block = 'def f():\n    pass'
    expect(edited(REPLACE, 'a.py', file, block)).toBe('def f():\n    pass\ny = 1\n')
  })

  test('a key of YAML with its list', () => {
    const file = 'a:\n- 1\n- 2\nb: 1\n'
    const block = 'a:\n  - 3'
    expect(edited(REPLACE, 'a.yml', file, block)).toBe('a:\n  - 3\nb: 1\n')
  })

  test('a section of TOML', () => {
    const file = '[a]\nx = [\n  [1]\n]\n\n# b\n[b]\ny = 1\n'
    const block = '[a]\nz = 2'
    expect(edited(REPLACE, 'a.toml', file, block)).toBe('[a]\nz = 2\n\n# b\n[b]\ny = 1\n')
  })

  test('a rule of CSS, and not a longer selector', () => {
    const file = 'a:hover {\n  x: 1;\n}\na {\n  x: 2;\n}\n'
    const block = 'a { x: 3 }'
    expect(edited(REPLACE, 'a.css', file, block)).toBe('a:hover {\n  x: 1;\n}\na { x: 3 }\n')
  })

  test('a Ruby method up to its end', () => {
    const file = 'class A\n  def f\n    1\n  rescue\n    2\n  end\nend\n'
    const block = 'def f(x)\n  x\nend'
    expect(edited(REPLACE, 'a.rb', file, block)).toBe('class A\n  def f(x)\n    x\n  end\nend\n')
  })

  test('an element whose content is not indented', () => {
    const file = '<script>\nlet a\n</script>\n<p>a</p>\n'
    const block = '<script setup>\nlet b\n</script>'
    expect(edited(REPLACE, 'a.vue', file, block)).toBe('<script setup>\nlet b\n</script>\n<p>a</p>\n')
  })

  test('a member of JSON, with the comma that it needs', () => {
    const file = '{\n  "name": "a",\n  "scripts": {\n    "test": "t"\n  }\n}\n'
    const block = '"name": "b"'
    expect(edited(REPLACE, 'p.json', file, block)).toBe('{\n  "name": "b",\n  "scripts": {\n    "test": "t"\n  }\n}\n')
  })

  test('a route by its path', () => {
    const file = "app.get('/', () => {\n})\napp.get('/a', () => {\n})\n"
    const block = "app.get('/a', (r) => {\n})"
    expect(edited(REPLACE, 'a.js', file, block)).toBe("app.get('/', () => {\n})\napp.get('/a', (r) => {\n})\n")
  })
})

describe('of several declarations in a block', () => {
  test('one that the file lacks goes beside its neighbour', () => {
    const file = 'package main\nfunc main() {}\n'
    const block = 'package main\n\nimport "fmt"'
    expect(edited(REPLACE, 'main.go', file, block)).toBe('package main\n\nimport "fmt"\nfunc main() {}\n')
  })

  test('each replaces its own, and what lies between stays', () => {
    const file = 'let a = 1\nx()\nlet b = 1\n'
    const block = 'let a = 2\n// ...\nlet b = 2'
    expect(edited(REPLACE, 'a.js', file, block)).toBe('let a = 2\nx()\nlet b = 2\n')
  })

  test('a new call does not replace another call', () => {
    const file = 'const app = e()\napp.use(a)\n'
    const block = 'const app = f()\napp.use(b)'
    expect(edited(REPLACE, 'a.js', file, block)).toBe('const app = f()\napp.use(b)\napp.use(a)\n')
  })

  test('a new one after dots goes last', () => {
    const file = 'let a = 1\nx()\n'
    const block = 'let a = 2\n// ...\ny()'
    expect(edited(REPLACE, 'a.js', file, block)).toBe('let a = 2\nx()\n\ny()\n')
  })

  test('a later method is sought only in the same class', () => {
    const file =
      'class A:\n    @cached\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\nclass B:\n    def h(self):\n        pass\n'
    const block = 'def g(self):\n    return 2\n\ndef h(self):\n    return 3'
    expect(edited(REPLACE, 'a.py', file, block)).toBe(
      'class A:\n    @cached\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\n\n    def h(self):\n        return 3\nclass B:\n    def h(self):\n        pass\n',
    )
  })
})

describe('dots in a declaration', () => {
  test('keep the lines up to one that is shown', () => {
    const file =
      'fn main() {\n    let args = read();\n    let config = parse(&args);\n    println!("{}", config);\n    run(config);\n}\n'
    const block = 'fn main() {\n    // --snip--\n    let config = build(&args);\n    // --snip--\n}'
    expect(edited(REPLACE, 'a.rs', file, block)).toBe(
      'fn main() {\n    let args = read();\n    let config = build(&args);\n    println!("{}", config);\n    run(config);\n}\n',
    )
  })

  test('keep the body under a new signature', () => {
    const file =
      'fn main() {\n    let args = read();\n    let config = parse(&args);\n    println!("{}", config);\n    run(config);\n}\n'
    const block = 'fn main() -> Result<()> {\n    // --snip--\n}'
    expect(edited(REPLACE, 'a.rs', file, block)).toBe(
      'fn main() -> Result<()> {\n    let args = read();\n    let config = parse(&args);\n    println!("{}", config);\n    run(config);\n}\n',
    )
  })

  test('let the lines after the last anchor be replaced', () => {
    const file =
      'fn main() {\n    let args = read();\n    let config = parse(&args);\n    println!("{}", config);\n    run(config);\n}\n'
    const block = 'fn main() {\n    // --snip--\n    println!("{}", config);\n    go();\n}'
    expect(edited(REPLACE, 'a.rs', file, block)).toBe(
      'fn main() {\n    let args = read();\n    let config = parse(&args);\n    println!("{}", config);\n    go();\n}\n',
    )
  })

  test('keep the other methods of a class', () => {
    const file = 'class A:\n    @cached\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\n'
    const block = 'class A:\n    # ...\n    def h(self):\n        return 3'
    expect(edited(REPLACE, 'a.py', file, block)).toBe(
      'class A:\n    @cached\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\n    def h(self):\n        return 3\n',
    )
  })

  test('keep a Python body', () => {
    const file = 'class A:\n    @cached\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\n'
    const block = 'def g(self, x):\n    # ...'
    expect(edited(REPLACE, 'a.py', file, block)).toBe(
      'class A:\n    @cached\n    def f(self):\n        return 1\n\n    def g(self, x):\n        return 2\n',
    )
  })

  test('keep keys that are not shown, at any depth', () => {
    const file = 's:\n  web:\n    image: a\n  db:\n    image: b\n'
    const block = 's:\n  web:\n    # ...\n    port: 1'
    expect(edited(REPLACE, 'a.yml', file, block)).toBe('s:\n  web:\n    image: a\n    port: 1\n  db:\n    image: b\n')
  })

  test('leave no comma missing', () => {
    const file = 'export default {\n  a: 1\n}\n'
    const block = 'export default {\n  // ...\n  b: 2\n}'
    expect(edited(REPLACE, 'a.js', file, block)).toBe('export default {\n  a: 1,\n  b: 2\n}\n')
  })

  test('keep a body that is folded into its line', () => {
    const file = 'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 1\n}\n'
    const block = 'function a() { ... }\nfunction b() {}'
    expect(edited(REPLACE, 'a.js', file, block)).toBe('function a() {\n  one()\n  return 1\n}\nfunction b() {}\n')
  })

  test('fail next to a statement that may replace an old one', () => {
    const file =
      'fn main() {\n    let args = read();\n    let config = parse(&args);\n    println!("{}", config);\n    run(config);\n}\n'
    const block = 'fn main() {\n    // --snip--\n    go(config);\n}'
    expect(failure(REPLACE, 'a.rs', file, block)).toMatchObject({
      message: expect.stringContaining('not clear which lines'),
      line: 1,
    })
  })

  test('fail in a declaration that the file lacks', () => {
    const file = 'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 1\n}\n'
    const block = 'function a() {}\nfunction c() {\n  // ...\n}'
    expect(failure(REPLACE, 'a.js', file, block)).toMatchObject({
      message: expect.stringContaining('for these dots to stand for'),
    })
  })
})

describe('replacing fails', () => {
  test('where nothing starts as the block does', () => {
    const file = 'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 1\n}\n'
    const block = 'function ab() {}'
    expect(failure(REPLACE, 'a.js', file, block)).toMatchObject({
      message: expect.stringContaining('no declaration'),
      line: 0,
    })
  })

  test('where two things do', () => {
    const file = 'a:\n  port: 1\nb:\n  port: 2\n'
    const block = 'port: 1'
    expect(failure(REPLACE, 'a.yml', file, block)).toMatchObject({ message: expect.stringContaining('lines 2 and 4') })
  })

  test('where only a string holds the declaration', () => {
    const file = 'x = `\nfunction a() {}\n`\n'
    const block = 'function a() {}'
    expect(failure(REPLACE, 'a.js', file, block)).toMatchObject({ message: expect.stringContaining('no declaration') })
  })

  test('where the block lacks its closing bracket', () => {
    const file = 'function a() {\n  one()\n  return 1\n}\nfunction b() {\n  two()\n  return 1\n}\n'
    const block = 'function a(x) {'
    expect(failure(REPLACE, 'a.js', file, block)).toMatchObject({ message: expect.stringContaining('do not pair up') })
  })

  test('where the file lacks it', () => {
    const file = 'function a() {\n'
    const block = 'function a() {}'
    expect(failure(REPLACE, 'a.js', file, block)).toMatchObject({ message: expect.stringContaining('not clear where') })
  })

  test('where the block shows only a signature', () => {
    const file = 'class A:\n    @cached\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\n'
    const block = 'def g(self, x):'
    expect(failure(REPLACE, 'a.py', file, block)).toMatchObject({ message: expect.stringContaining('would be lost') })
  })
})
