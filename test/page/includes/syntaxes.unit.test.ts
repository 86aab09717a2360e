import { describe, expect, test } from 'vitest'
import { fence, FIVE, indent, Site, text } from './site'

const shownIn = (files, ...lines) => new Site(files).shown(lines)
const blockIn = async (files, ...lines) => (await new Site(files).find(lines)).blocks[0]

describe('mdBook', () => {
  const files = {
    'docs/a': FIVE,
    'docs/b.rs': text('x', '// ANCHOR: all', 'y', '// ANCHOR: in', 'z', '// ANCHOR_END: in', '// ANCHOR_END: all', 'w'),
    'docs/sub/c': '{{#include d}}',
    'docs/sub/d': 'deep',
  }
  test.each([
    ['{{#include a}}', 'one|two|three|four|five'],
    ['{{ #include a:2 }}', 'two'],
    ['{{#include a:2:3}}', 'two|three'],
    ['{{#include a::2}}', 'one|two'],
    ['{{#include a:4:}}', 'four|five'],
    ['{{#include a:4:9}}', 'four|five'],
    ['{{#include b.rs:all}}', 'y|z'],
    ['{{#rustdoc_include b.rs:in}}', 'x|y|z|w'],
    ['{{#include sub/c}}', 'deep'],
    ['$ {{#include a:1}} and {{#include a:2}}!', '$ one and two!'],
    ['# {{#include a:1:2}}', '# one|# two'],
    ['\\{{#include a}}', '{{#include a}}'],
    ['{{#title a}}', '{{#title a}}'],
    ['{{#include b.rs:al}}', 'docs/page.md:2:1: docs/b.rs has no anchor "al". Did you mean "all"?'],
    ['  {{#include a:6:}}', 'docs/page.md:2:3: docs/a has no line 6: it has only 5. Correct the range.'],
    ['{{#include a:3:2}}', expect.stringContaining('this range takes no line of docs/a')],
  ])('%s', async (line, shown) => expect(await shownIn(files, fence('', line))).toEqual(shown))

  test('a playground is a block of Rust', async () => {
    const block = await blockIn(files, '{{#playground sub/d editable}}')
    expect(block).toMatchObject({ language: 'rust', words: 'editable', lines: ['deep'] })
  })
})

describe('the snippets of MkDocs', () => {
  const files = {
    'a.txt': FIVE,
    'b.py': text(
      'x',
      '# --8<-- [start:all]',
      'y',
      '# --8<-- [start:in]',
      'z',
      '# --8<-- [end:in]',
      '# --8<-- [end:all]',
    ),
  }
  test.each([
    [['--8<-- "a.txt:4"'], 'four|five'],
    [["-8<- 'a.txt::2'"], 'one|two'],
    [['--8<-- "a.txt:1:2,5:5"'], 'one|two|five'],
    [['--8<-- "a.txt:-3:-2"'], 'three|four'],
    [['--8<-- "b.py:all"'], 'y|z'],
    [['--8<-- "b.py"'], 'x|y|z'],
    [['if x:', '  --8<-- "a.txt:4"'], 'if x:|  four|  five'],
    [['--8<--', 'a.txt:5', '; gone.txt', '', 'b.py:in', '--8<--'], 'five||z'],
    [['--8<-- "; gone.txt"', 'x'], 'x'],
    [[';--8<-- "a.txt"', ';--8<--', '# ;--8<-- [start:x]'], '--8<-- "a.txt"|--8<--|# --8<-- [start:x]'],
    [['--8<--', 'Cut this out.', '--8<--'], '--8<--|Cut this out.|--8<--'],
    [['--8<-- "b.py:other"'], expect.stringContaining('docs/page.md:2:1: b.py has no section "other".')],
  ])('%j', async (lines, shown) => expect(await shownIn(files, fence('', lines))).toEqual(shown))

  test("a path starts from mkdocs.yml, then the root, then docs beside mkdocs.yml, then the page's folder", async () => {
    const folders = ['site/', '', 'site/docs/', 'site/docs/how/']
    const site = new Site({
      'site/mkdocs.yml': '',
      ...Object.fromEntries(folders.map((each) => [`${each}a`, `/${each}`])),
    })
    for (const folder of folders) {
      expect(await site.shown(fence('', '--8<-- "a"'), { name: 'site/docs/how/page.md' })).toBe(`/${folder}`)
      site.remove(`${folder}a`)
    }
  })

  test('a page may show a section of itself', async () => {
    const lines = ['<!-- --8<-- [start:x] -->', fence('sh', 'a'), '<!-- --8<-- [end:x] -->', '--8<-- "docs/page.md:x"']
    expect(await shownIn({}, lines)).toBe('a\na')
  })
})

describe('VitePress', () => {
  const files = {
    'docs/.vitepress/config.js': '',
    'docs/a.js': text('x', '  // #region r', '  y', '  // #region in', '    z', '  // #endregion', '  // #endregion r'),
    'docs/five': FIVE,
    'docs/part.md': text('---', 'a: b', '---', '## The first', fence('', 'a'), '### Below', fence('', '# b'), [
      '## Other {#own}',
      '<!-- #region r -->',
      fence('', 'c'),
      '<!-- #endregion r -->',
    ]),
  }
  test.each([
    ['<<< @/five{2}', 'one|two|three|four|five'],
    ['<<< ./a.js#r', 'y|  z'],
    ['- <<< @a.js#in{1 ts} [Title]', 'z'],
    ['<!--@include: ./part.md-->', 'a\n# b\nc'],
    ['<!-- @include: @/part.md#r -->', 'c'],
    ['<!--@include: part.md#the-first-->', 'a\n# b'],
    ['<!--@include: part.md#own-->', 'c'],
    ['<!--@include: part.md#the-first{,4}-->', 'a'],
    ['<!--@include: part.md{9,}-->', '# b\nc'],
    [fence('', '<!--@include: five{2,3}-->'), 'two|three'],
    [fence('', '<<< @/five'), '<<< @/five'],
    ['<<<<<<< HEAD', ''],
    ['<<< @/a.js#gone', expect.stringContaining('docs/page.md:1:1: docs/a.js has no region "gone".')],
    ['<!--@include: five{2,9}-->', expect.stringContaining('docs/five has no line 9')],
  ])('%j', async (lines, shown) => expect(await shownIn(files, lines)).toEqual(shown))

  test('a snippet has the language, words and title that the site shows', async () => {
    expect(await blockIn(files, '<<< @/a.js')).toMatchObject({ language: 'js', words: '', title: undefined })
    const block = await blockIn(files, '<<< @/a.js#r{1,2 ts twoslash} [b.ts]')
    expect(block).toMatchObject({ language: 'ts', words: '{1,2} twoslash [b.ts]', title: 'b.ts' })
    const tab = await blockIn(files, '::: code-group', '<<< @/a.js', ':::')
    expect(tab).toMatchObject({ title: 'a.js', tabs: [{ label: 'a.js' }] })
  })
})

describe('MyST', () => {
  const files = {
    'docs/conf.py': '',
    'docs/five': FIVE,
    'docs/a.py': text('class A:', '    @wrap', '    def f(', '    ):', '        """', 'x', '"""', '', '    y = 1', 'z'),
    'README.md': text(fence('', 'a'), '<!-- from -->', fence('', 'b'), '<!-- to -->', fence('', 'c')),
  }
  test.each([
    ['{literalinclude} /five', [':lines: 1,3-4'], 'one|three|four'],
    ['{literalinclude} five', [':start-after: one', ':end-before: five', ':lines: 2-'], 'three|four'],
    ['{literalinclude} five', ['---', 'start-at: "two"', "end-at: 'three'", '---'], 'two|three'],
    ['{literalinclude} five', [':lines: -1', ':prepend: a', ':append: b'], 'a|one|b'],
    ['{literalinclude} a.py', [':pyobject: A.f'], '    @wrap|    def f(|    ):|        """|x|"""'],
    ['{literalinclude} a.py', [':lines: 2-3', ':dedent:'], '@wrap|def f('],
    ['{literalinclude} a.py', [':lines: 2', ':dedent: 2'], '  @wrap'],
    ['{include} ../README.md', [], 'a\nb\nc'],
    ['{include} ../README.md', [':start-after: <!-- from -->', ':end-before: <!-- to -->'], 'b'],
    ['{include} five', [':literal:', ':start-line: 1', ':end-line: -2'], 'two|three'],
    ['{literalinclude} five', [':end-at: six'], expect.stringContaining('docs/page.md:1:1: docs/five has no "six".')],
    ['{literalinclude} five', [':lines: x'], expect.stringContaining('this range takes no line')],
    ['{literalinclude} five', [':diff: a.py'], expect.stringContaining('the option diff is not read')],
  ])('%s %j', async (info, options, shown) => expect(await shownIn(files, fence(info, options))).toEqual(shown))

  test('the options give a language and a title, in a list or with colons too', async () => {
    const lines = ['- item', '', indent('  ', ':::{literalinclude} five', ':language: sh', ':caption: `a.sh`', ':::')]
    expect(await blockIn(files, lines)).toMatchObject({ language: 'sh', title: '`a.sh`', at: { line: 3, column: 3 } })
  })

  test('an example in a longer fence is text', async () => {
    expect(await shownIn(files, '````md', '```{include} five', '```', '````')).toBe('```{include} five|```')
  })
})

describe("FastAPI's docs", () => {
  const files = { 'docs/en/mkdocs.yml': '', 'docs_src/a.py': FIVE }
  const options = { name: 'docs/en/docs/tutorial/page.md' }
  test.each([
    ['{* ../../docs_src/a.py hl[2] *}', 'one|two|three|four|five'],
    ['{* ../../docs_src/a.py ln[5,1:2] hl[1] *}', 'one|two|five'],
    [fence('', '{!../../docs_src/a.py[ln:4-]!}'), 'four|five'],
    [['=== "Tab"', '', indent('    ', fence('', '{!> ../../../docs_src/a.py [ln:1-2] !}'))], 'one|two'],
    [fence('', '\\{!a.py!}', '{!! $a.b !!}', '{* a.py *}'), '{!a.py!}|{!! $a.b !!}|{* a.py *}'],
    ['{* a comment *}', ''],
  ])('%j', async (lines, shown) => expect(await new Site(files).shown(lines, options)).toEqual(shown))

  test('the block is Python, with the title that it is given', async () => {
    const block = await blockIn(files, '{* docs_src/a.py title["app/main.py"] *}')
    expect(block).toMatchObject({ language: 'python', title: 'app/main.py' })
  })
})

describe('remark-code-import', () => {
  const files = { 'docs/a b.js': FIVE, 'c.md': text(fence('', 'x')).trim() }
  test.each([
    [fence('js file=./a\\ b.js#L2'), 'two'],
    [fence('js file=./a\\ b.js#L2-L3', 'stale'), 'two|three'],
    [fence('js file=./a\\ b.js#L4-'), 'four|five'],
    [fence('md file=<rootDir>/c.md'), '```|x|```'],
    [fence('js file=./a\\ b.js', 'own'), 'own'],
    [fence('py file=__init__.py'), expect.stringContaining('To save an empty file')],
  ])('%j', async (lines, shown) => expect(await shownIn(files, lines)).toEqual(shown))

  test('the word is taken out, so that it does not also mean "save as"', async () => {
    const block = await blockIn(files, fence('md file=../c.md title="d.md" skip'))
    expect(block).toMatchObject({ language: 'md', words: 'title="d.md" skip', title: 'd.md' })
  })
})
