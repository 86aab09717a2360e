import { describe, expect, test } from 'vitest'
import { isFragment } from '../../../src/page/edits/dots.js'
import { unmarkedLines } from '../../../src/page/edits/marks.js'

const withoutMarks = (block, name) => unmarkedLines(block, name).map(({ text }) => text)
import { isDiff, targetOfPatch } from '../../../src/page/edits/patch.js'

function unmarked(text: string, name = 'a.js', language = '', words = ''): string {
  return withoutMarks({ language, words, lines: text.split('\n') }, name).join('\n')
}

describe("a site's marks", () => {
  test.each([
    '// [!code ++]',
    '// [!code focus:2] [!code highlight]',
    '# [!code word:a]',
    '<!-- [!code error] -->',
    '/* [!code warning] */',
    '{/* [!code ++] */}',
    '// highlight-line',
    '# (1)!',
    '/* (2) */',
    '// <1>',
  ])('%s goes, and its line stays', (mark) => expect(unmarked(`  a(); ${mark}`)).toBe('  a();'))

  test.each([
    '// highlight-next-line',
    '{/* highlight-start */}',
    '<!-- highlight-end -->',
    '-- highlight-start',
    '(* highlight-end *)',
    'REM highlight-start',
    '// highlight-range{1-2}',
    '// ANCHOR_END: here',
    '# --8<-- [start:a]',
    '// [!code highlight:2]',
  ])('%s goes with its line', (mark) => expect(unmarked(`a\n  ${mark}\n\nb`)).toBe('a\n\nb'))

  test.each([
    'a("// [!code --]")',
    'a = b % (2)',
    'f(1)',
    '// see (1)',
    '// highlight-lines are nice',
    'i--',
    '# Title',
  ])('%s is no mark', (line) => expect(unmarked(line)).toBe(line))

  test('leave the rest of a comment', () => expect(unmarked('a // why [!code ++]')).toBe('a // why'))

  test('take away removed lines, counted from the mark or from the line below it', () => {
    expect(unmarked('a // [!code --]\nb\nc // [!code --:2]\nd\ne\n// [!code --:2]\nf\ng\nh')).toBe('b\ne\nh')
  })

  test("take away what the fence's words strike out", () => {
    expect(unmarked('a\nb\nc\nd\nold e', 'a.js', 'js', 'ins={4} del={1} del={"Step 4":2-3} del="old "')).toBe('d\ne')
  })

  test("show Rust's hidden lines, and leave attributes and strings alone", () => {
    expect(unmarked('# fn a() {\n#\n#[test]\nx("\n# y");\n# }', 'a.rs', 'rust')).toBe(
      'fn a() {\n\n#[test]\nx("\n# y");\n}',
    )
  })

  test('stay in the fences of a Markdown file', () => {
    const fence = '```js\na // [!code --]\n```'
    expect(unmarked(`<!-- highlight-next-line -->\n${fence}`, 'a.md')).toBe(fence)
  })

  test('leave no empty added line in a diff', () => {
    expect(unmarked('+// highlight-next-line\n+a\n+\n-b', 'a.js', 'diff')).toBe('+a\n+\n-b')
  })

  test('do not hide which line of the block a line was', () => {
    const block = { language: 'js', words: '', lines: ['// highlight-next-line', 'a'] }
    expect(unmarkedLines(block, 'a.js')).toEqual([{ text: 'a', index: 1 }])
  })
})

describe('a block is a fragment', () => {
  test.each([
    '// ...',
    '# ...',
    '/* ... */',
    '<!-- ... -->',
    '{/* ... */}',
    '// --snip--',
    '// ... existing code ...',
    '…',
    '...',
    '// ...other imports',
    '// rest of the code',
    'function f() { ... }',
  ])('with %s', (line) => expect(isFragment(['a', line, 'b'], 'a.js')).toBe(true))

  test.each([
    ['a spread', 'a.js', 'f(\n  ...rest,\n)'],
    ['a sentence', 'a.js', '// Loading...\n// ...and then we wait'],
    ['dots in a string', 'a.js', 'x = `\n...\n`\ny = "{ ... }"'],
    ["Python's empty body", 'a.py', 'def f():\n    """Does."""\n    ...\nf()'],
    ['a doctest', 'a.py', '"""\n>>> if a:\n...\n"""'],
    ["YAML's end of a document", 'a.yml', 'a: 1\n...'],
    ['a heading', 'a.md', '# ...'],
  ])('but not with %s', (_, name, text) => expect(isFragment(text.split('\n'), name)).toBe(false))

  test('with bare dots among the statements of Python or the keys of YAML', () => {
    expect(isFragment(['class A:', '    ...', '    x = 1'], 'a.py')).toBe(true)
    expect(isFragment(['a:', '  ...', '  b: 1'], 'a.yml')).toBe(true)
  })
})

test('a diff is known by its language or its words', () => {
  for (const language of ['diff', 'patch', 'diff-js', 'diff_python']) expect(isDiff({ language, words: '' })).toBe(true)
  expect(isDiff({ language: 'js', words: 'useDiffSyntax' })).toBe(true)
  expect(isDiff({ language: 'js', words: 'title="a diff b"' })).toBe(false)
})

test("a diff's headers name its file", () => {
  expect(targetOfPatch(['diff --git a/src/a b/src/a', 'index 1a..2b', '--- a/src/a', '+++ b/src/a'])).toBe('src/a')
  expect(targetOfPatch(['--- /dev/null', '+++ b/a b.txt\t2020-01-01', '+a'])).toBe('a b.txt')
  expect(targetOfPatch(['-a', '+b'])).toBeUndefined()
})
