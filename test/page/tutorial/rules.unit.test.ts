import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { report } from '../../../src/files/report.js'
import { checkOptions } from '../../../src/model/options/check.js'
import { unusedRules } from '../../../src/read/unused-rules.js'
import { fence, indent, Page } from '../../support/page-reading'

const run = (command) => fence('console', `$ ${command}`)
const load = (lines, blocks, style = {}) => new Page(lines, { blocks, ...style }).load()
/** The names of the blocks that a rule with these conditions skips. */
const skipped = async (lines, when) => (await load(lines, [{ when, skip: true }])).leftOut.map(({ name }) => name)

describe('conditions', () => {
  const page = [
    run('npm run dev'),
    'Then build\n  it:',
    run('npm run dev:all'),
    fence('console title="Last"', '$ ls', '$ pwd # here'),
  ]
  test.for([
    [{ command: 'npm run dev' }, ['npm run dev']],
    [{ command: /^npm/g }, ['npm run dev', 'npm run dev:all']],
    [{ command: ['pwd', /:all/] }, ['npm run dev:all', 'ls']],
    [{ command: 'npm' }, []],
    [{ after: 'build it:' }, ['npm run dev:all']],
    [{ after: /^Then build it:$/ }, ['npm run dev:all']],
    [{ content: '$ pwd' }, ['ls']],
    [{ title: 'Last' }, ['ls']],
    [{ title: /^$/ }, []],
    [{ language: 'cons' }, []],
    [{ language: 'Console', command: /dev/, after: /Then/ }, ['npm run dev:all']],
    [{ page: '*.md', title: 'Last' }, ['ls']],
    [{ page: 'docs/*.md' }, []],
  ])('%o', async ([when, names]) => {
    expect(await skipped(page, when)).toEqual(names)
  })

  test.for([
    ['a heading, with those below it', ['## Try', run('in'), '### More', run('in'), '## Next', run('out')], 2],
    ['a heading with marks and an id', ['## `Try` {#try}', run('in'), '# Top', run('out')], 1],
    ['an underlined heading', ['Try\n---', run('in')], 1],
    ['a comment in a fence is no heading', [fence('text', '# Try'), run('out')], 0],
    ['a container', ['::: Try', run('in'), ':::', run('out')], 1],
    ['a class of Pandoc', ['::: {.aside .Try}', '::: inner', run('in'), ':::', run('in'), ':::', run('out')], 2],
    ['a title of a container', [':::tip[Try]', run('in'), ':::', run('out')], 1],
    ['an admonition of MkDocs', ['!!! note "Try"', '', indent('    ', run('in')), run('out')], 1],
    ['an element', ['<Try>', '', run('in'), '</Try>', '', run('out')], 1],
    ['a pair of shortcodes', ['{{% Try %}}', run('in'), '{{% /Try %}}', run('out')], 1],
    ['a shortcode by itself holds nothing', ['{{< Try >}}', run('out')], 0],
    ['a heading ends with its container', ['::: aside', '## Try', run('in'), ':::', run('out')], 1],
    ['a heading ends with its quote', [indent('> ', '## Try', run('in')), '', run('out')], 1],
    ['a heading in a container ends none outside', ['## Try', '::: aside', '## Aside', ':::', run('in')], 1],
  ])('within: %s', async ([, lines, count]) => {
    const names = await skipped(lines, { within: 'Try' })
    expect(names.map((name) => name.split(' ')[0])).toEqual(Array(count).fill('in'))
  })

  test('a condition on a command says nothing of a file or of output', async () => {
    const lines = [fence('sh title="a.sh"', 'sudo make'), run('cat a.sh'), fence('output', 'sudo make')]
    const { blocks } = await load(lines, [{ when: { command: /^sudo/ }, skip: true }], { files: true })
    expect(blocks.map(({ role, skipped }) => [role, skipped])).toEqual(
      [['file'], ['commands'], ['output']].map(([role]) => [role, undefined]),
    )
  })
})

describe('options', () => {
  test("the fence's word wins, and then the first rule that sets the option", async () => {
    const blocks = [
      { when: { command: /^[ab]$/ }, timeout: '2s' },
      { when: {}, timeout: '3s', retry: '4s' },
    ]
    const { steps } = await load([fence('console timeout=1s', '$ a'), run('b'), run('c')], blocks)
    expect(steps.map(({ statements: [{ timeout, retry }] }) => [timeout, retry])).toEqual([
      [1000, 4000],
      [2000, 4000],
      [3000, 4000],
    ])
  })

  test('false keeps later rules and shorthands from setting an option', async () => {
    const blocks = [{ when: { content: 'keep' }, skip: false, file: false }]
    const lines = [run('sudo keep'), run('sudo drop'), fence('js title="a.js"', 'keep'), fence('js title="b.js"', 'b')]
    const { steps } = await load(lines, blocks, { skip: /^sudo/, files: true })
    expect(steps.map(({ name }) => name)).toEqual(['sudo keep', 'write b.js'])
  })

  test('a rule can run a block, or make it the output of commands further up', async () => {
    const blocks = [
      { when: { language: 'make' }, run: true },
      { when: { language: 'error' }, output: true },
    ]
    const { steps } = await load([fence('make', 'false'), fence('js', 'aside()'), fence('error', 'no')], blocks)
    expect(steps).toMatchObject([{ statements: [{ command: 'false' }], sharedOutput: { expected: { lines: ['no'] } } }])
  })

  test('output that a rule finds no commands for is reported', async () => {
    const { leftOut } = await load(fence('error', 'no'), [{ when: { language: 'error' }, output: true }])
    expect(leftOut).toMatchObject([{ reason: expect.stringContaining('belongs to no command') }])
  })

  test('a name comes from the last match, without its marks, and stays inside the folder', async () => {
    const lines = [
      'Not in `a.js`: in `b.js`:',
      fence('js', 'b'),
      'Or in ../c.js:',
      fence('js', 'c'),
      'Or in /etc/d:',
      fence('', 'd'),
    ]
    const { blocks } = await load(lines, [{ when: { after: /in (\S+):/ }, file: '$1' }])
    expect(blocks.map(({ target, skipped }) => [target, Boolean(skipped)])).toEqual([
      ['b.js', false],
      ['../c.js', true],
      ['/etc/d', true],
    ])
  })

  test.for([
    ['mkdir $1', 'a b;c', "mkdir a 'b;c'"],
    ['mkdir "$1"', 'a $(b)', 'mkdir "a \\$(b)"'],
    ["awk '{ print $1 }' $1", 'a.txt', "awk '{ print $1 }' a.txt"],
    ['cd app && $1', 'git init | cat', 'cd app && git init | cat'],
    ['echo $2', 'a', 'echo $2'],
  ])('before: %s, with the group %s', async ([before, group, command]) => {
    const { steps } = await load([`Use «${group}»`, run('ls')], [{ when: { after: /«(.*)»/ }, before }])
    expect(steps[0].before.map((each) => each.command)).toEqual([command])
  })

  test('bad shell syntax in before fails its block, and none of it runs', async () => {
    const { steps, faults } = await load(run('ls'), [{ when: {}, before: 'if true' }])
    expect([steps, faults]).toEqual([
      [],
      expect.stringContaining('README.md:1:1: the before of this block has bad shell syntax'),
    ])
  })

  test("the new options are a fence's words too, and a site's use of them is left alone", async () => {
    const lines = [
      fence('js file=a.js edit="after:^import"', 'a'),
      fence('console before="cd a" exit=shown server=up', '$ serve'),
      fence('text output', 'up'),
      fence('console server edit output=hide', '$ ls'),
    ]
    const { steps, faults } = await new Page(lines).load()
    expect(faults).toBe('')
    expect(steps).toMatchObject([
      { edit: { kind: 'after', pattern: { source: '^import' } } },
      { before: [{ command: 'cd a' }], statements: [{ until: 'up', runsBeside: true, mayFailAloud: 'if it runs' }] },
      { statements: [{ command: 'ls', until: undefined }] },
    ])
    expect((await new Page(fence('js file=a.js edit=apend', 'a')).load()).faults).toContain(
      'cannot read the option edit',
    )
  })

  test('the shorthand skip skips just what its rule would', async () => {
    const block = fc.tuple(
      fc.constantFrom('console', 'sh', 'text', 'js title="a.js"', 'output'),
      fc.constantFrom('$ sudo a', '$ b', 'sudo c', 'd'),
    )
    const style = { run: 'shell', files: true }
    const reading = ({ steps, leftOut }) => [
      steps.map(({ name }) => name),
      leftOut.map(({ name, isOnPurpose }) => [name, isOnPurpose]),
    ]
    const property = fc.asyncProperty(fc.array(block, { maxLength: 5 }), async (blocks) => {
      const lines = blocks.map(([info, line]) => fence(info, line))
      const byRule = await load(lines, [{ when: { command: /^sudo / }, skip: true }], style)
      expect(reading(await load(lines, [], { ...style, skip: /^sudo / }))).toEqual(reading(byRule))
    })
    await fc.assert(property, { seed: 22, numRuns: 25 })
  })
})

describe('reports', () => {
  test('each block has the rules that decided it', async () => {
    const blocks = [
      { when: { after: /Add/ }, edit: 'append' },
      { when: { language: 'css' }, skip: true },
    ]
    const lines = ['Add:', fence('js title="a.js"', 'a'), run('ls'), fence('css', 'b {}')]
    expect((await load(lines, blocks, { files: true })).blocks).toMatchObject([
      { role: 'file', edit: 'append', rules: ["files: 'titles'", 'blocks[0] { after: /Add/ }'] },
      { role: 'commands', rules: [] },
      { role: 'other', rules: ["blocks[1] { language: 'css' }"] },
    ])
  })

  test('a rule that matches nothing, or only what is no step, is reported', async () => {
    const blocks = [
      { when: { command: 'ls' }, exit: 1 },
      { when: { within: 'Gone' }, skip: true },
      { when: { language: 'json' }, edit: 'merge' },
    ]
    const page = new Page([run('ls'), fence('json', '{}')], { blocks, strict: true })
    const unused = await unusedRules(page.project)
    expect(unused.map(({ isStrict }) => isStrict)).toEqual([true, true])
    expect(report(unused, page.root)).toMatch(
      /blocks\[1\] \{ within: 'Gone' \} matches no block[^]*blocks\[2\].* that are no steps/,
    )
  })

  test.for([
    [{ blocks: [{ skip: true }] }, '"markdown.blocks[0]" has no "when"'],
    [{ blocks: [{ when: {} }] }, 'sets nothing'],
    [{ blocks: [{ when: { comand: 'a' }, skip: true }] }, 'Did you mean "command"?'],
    [{ blocks: [{ when: {}, within: 'a', skip: true }] }, 'It goes in "when"'],
    [{ blocks: [{ when: {}, edit: 'apend' }] }, 'Did you mean "append"?'],
    [{ blocks: [{ when: {}, edit: { after: /a/, before: /b/ } }] }, '"markdown.blocks[0].edit" must be one of'],
    [{ blocks: [{ when: { after: /a/ }, file: '$1' }] }, 'no pattern of "when" has that group'],
    [{ blocks: [{ when: {}, file: 'a', output: true }] }, 'has both "file" and "output"'],
    [{ blocks: [{ when: {}, exit: 300 }] }, 'an exit code from 0 to 255'],
    [{ blocks: [{ when: {}, compare: 'jsn' }] }, 'Did you mean "json"?'],
    [{ files: ['editor'] }, 'Did you mean "editors"?'],
    [{ customBlocks: /<a>(.*)/ }, 'a group named code'],
    [{ chapters: 'a.md' }, 'has both "include" and "chapters"'],
  ])('the config %o is refused', ([entry, message]) => {
    expect(() => checkOptions({ markdown: { include: 'a.md', ...entry } })).toThrow(message)
  })
})

test('a block that opens an editor is listed once, as the page has it', async () => {
  const lines = [
    run('nano a.txt'),
    fence('', 'a'),
    fence('console', '$ cd d', '$ vi b.txt', '$ ls'),
    fence('', 'b'),
    run('vi c.txt'),
  ]
  expect((await new Page(lines, { files: 'editors' }).load()).blocks).toEqual([
    { line: 1, role: 'commands', commands: ['nano a.txt'] },
    { line: 5, role: 'file', target: 'a.txt' },
    { line: 9, role: 'commands', commands: ['cd d', 'vi b.txt', 'ls'] },
    { line: 15, role: 'file', target: 'b.txt' },
    { line: 19, role: 'commands', commands: ['vi c.txt'], skipped: expect.stringContaining('no block shows') },
  ])
})
