// With unshown: 'snapshot', the output that a page leaves out is held in a snapshot.
import { expect, test } from 'vitest'
import { fence, text } from '../support/pages'
import { Project } from '../support/project'

const OPTIONS = "{ markdown: { include: 'docs/*.md', run: 'shell', unshown: 'snapshot' } }"
const SNAPSHOT = 'snapshots/docs/trees.md.snap'
const READ = 'cat "$PROJECT_DIR/tree.txt"'

const PAGE = text(
  '<!-- guide: run echo hidden -->\n',
  fence('text file=a.txt', 'saved'),
  fence('sh name=script', READ),
  fence('console name=session', '$ cat a.txt', 'saved', `$ ${READ}`, '# A comment.'),
  fence('sh name=shown', 'echo elsewhere'),
  fence('output', 'elsewhere'),
)

const trees = () => new Project({ 'docs/trees.md': PAGE, 'tree.txt': 'juniper\n' }, OPTIONS)

test('only what the page does not show is stored, and a change to it fails until -u accepts it', async () => {
  const project = trees()
  expect((await project.fail([], { CI: 'true' })).output).toContain('step "script" has no snapshot')
  await project.pass()
  const entry = (name) => `exports[\`docs/trees.md > ${name} 1\`] = \`\n$ ${READ}\njuniper\n\`;`
  expect(project.read(SNAPSHOT).split('\n\n').slice(1)).toEqual([entry('script'), `${entry('session')}\n`])

  project.write({ 'tree.txt': 'larch\n' })
  const { results, output } = await project.fail()
  expect(results.filter(({ status }) => status === 'failed').map(({ title }) => title)).toEqual(['script', 'session'])
  expect(output).toContain('docs/trees.md:14:1: step "session" does not match its snapshot')
  await project.pass(['-u'])
  expect(project.read(SNAPSHOT)).not.toContain('juniper')
  expect(project.read('docs/trees.md')).toBe(PAGE)
  await project.pass([], { CI: 'true' })
})

test('a block whose shown output is wrong keeps its snapshot, and -u mends both', async () => {
  const project = trees()
  await project.pass()
  const stored = project.read(SNAPSHOT)
  project.edit('docs/trees.md', '$ cat a.txt\nsaved', '$ cat a.txt\nwrong')
  expect((await project.fail()).output).not.toContain('obsolete')
  expect(project.read(SNAPSHOT)).toBe(stored)
  project.write({ 'tree.txt': 'larch\n' })
  await project.pass(['-u'])
  expect(project.read('docs/trees.md')).toBe(PAGE)
  expect(project.read(SNAPSHOT)).toBe(stored.replaceAll('juniper', 'larch'))
})

test("a hint names the fence's line, where its options go", async () => {
  const project = new Project({ 'docs/a.md': text(fence('sh', 'true', 'echo "took $$ ms"')) }, OPTIONS)
  expect((await project.pass()).output).toContain("add compare=durations after the fence's language in line 1.")
  expect((await project.fail()).output).toContain("after the fence's language in line 1:\n  compare=durations")
})

test("a deleted page's snapshot is reported, and -u removes it and no other file", async () => {
  const project = trees()
  const foreign = '// Vitest Snapshot v1\n\nexports[`a test 1`] = `\n$ ls\n`;\n'
  project.write({ 'docs/other.md': text(fence('sh', 'echo other')), 'snapshots/own.test.js.snap': foreign })
  await project.pass()
  project.remove('docs/trees.md')
  expect((await project.pass()).output).toContain(
    `${SNAPSHOT}:1:1: this snapshot is of page "docs/trees.md", which is gone`,
  )
  await project.pass(['-u'])
  expect([project.list('snapshots'), project.list('snapshots/docs')]).toEqual([
    ['docs', 'own.test.js.snap'],
    ['other.md.snap'],
  ])
})

test('an entry goes once the page shows that output itself', async () => {
  const project = new Project({ 'docs/trees.md': text(fence('console', '$ echo larch')) }, OPTIONS)
  await project.pass()
  project.edit('docs/trees.md', '$ echo larch\n', '$ echo larch\nlarch\n')
  expect((await project.pass()).output).toContain('1 obsolete')
  await project.pass(['-u'])
  expect(project.has(SNAPSHOT)).toBe(false)
})
