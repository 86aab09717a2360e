import { expect, test } from 'vitest'
import { guide, steps } from '../support/folder'
import { COUNT, Project } from '../support/project'
import { IMAGE, need } from '../support/tools'

const OPTIONS = "{ markdown: 'README.md' }"
const text = (...lines) => `${lines.join('\n')}\n`

test('fences run as steps, and only in files that the option matches', async () => {
  const project = new Project(
    {
      'README.md': text(
        '<!-- guide: run name=reader -->',
        ...['```txt file=notes/a.txt', 'b', 'a', '```'],
        ...['```console name=read unordered', '$ cat notes/a.txt', 'a', 'b', '```'],
        ...['```console exit=2', '$ echo $name; (exit 2)', 're...', '```'],
      ),
      'OTHER.md': text('```console', `$ ${COUNT('other')}`, '```'),
    },
    OPTIONS,
  )
  const { tests } = await project.pass()
  expect(Object.keys(tests)).toEqual(
    ['name=reader', 'write notes/a.txt', 'read', 'echo $name; (exit 2)'].map((name) => `README.md > ${name}`),
  )
  expect([project.ran, project.has('snapshots')]).toEqual([[], false])
})

test('the CUE evaluator is started for a script, and not for plain Markdown', async () => {
  const project = new Project({ 'README.md': text('```console', '$ true', '```') }, OPTIONS)
  const programs = async () => (await project.pass([], { NODE_DEBUG: 'child_process' })).output
  expect(await programs()).not.toContain('evaluator-process.js')
  project.write(guide('g', steps({ a: 'true' })))
  expect(await programs()).toContain('evaluator-process.js')
})

test('a failure points at its line, shows only the real difference, and hints', async () => {
  const project = new Project(
    { 'README.md': text('```console', "$ printf 'pid 7\\ntook 2s\\n'", 'pid ...', 'took 1s', '```') },
    OPTIONS,
  )
  const { output } = await project.fail()
  expect(output).toContain('README.md:4:1: the output is not what the fence shows')
  expect(output).toContain('  pid ...\n- took 1s\n+ took 2s\n')
  expect(output).toContain('compare=durations')
})

test('-u changes only output that differs, in the encoding, line ends and indentation that it finds', async () => {
  const readme = (marks, ...output) =>
    Buffer.from(
      `\ufeff${text('1. é', '', `   > ${marks}console`, "   > $ printf '%s\\n' 'pid 7' '$ a' '```' '' end", '   > pid ...', ...output, `   > ${marks}`)}`.replaceAll(
        '\n',
        '\r\n',
      ),
      'utf16le',
    )
  const project = new Project({ 'README.md': readme('```', '   > stale') }, OPTIONS)
  const updated = readme('````', '   > ... a', '   > ```', '   >', '   > end')
  await project.pass(['-u'])
  expect(project.read('README.md', 'utf16le')).toBe(updated.toString('utf16le'))
  await project.pass()
  await project.pass(['-u'])
  expect(project.read('README.md', null)).toEqual(updated)
})

test('-u does not overwrite an edit that was saved during the run', async () => {
  const readme = text('```console', '$ echo edit | tee -a "$PROJECT_DIR/README.md"', '```')
  const project = new Project({ 'README.md': readme }, OPTIONS)
  expect((await project.fail(['-u'])).output).toContain('this file was saved during the run')
  expect(project.read('README.md')).toBe(`${readme}edit\n`)
})

test('a comment chooses an image, and the run is then cached', async (context) => {
  await need('docker', context)
  const project = new Project(
    { 'README.md': text(`<!-- guide: image ${IMAGE} -->`, '```console', '$ hostname', 'term1', '```') },
    OPTIONS,
  )
  await project.pass()
  expect((await project.pass()).output).toContain('1 step was cached')
})
