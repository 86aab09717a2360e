import { execSync } from 'node:child_process'
import fs from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { fixtureMatcher, fixtureOf } from '../../../dist/run/preparation/fixture.js'
import { eventually, Folder, guide, steps } from '../../support/folder'
import { Project } from '../../support/project'
import { load, runFiles } from '../../support/stages'

const empty = (names) => Object.fromEntries(names.map((name) => [name, '']))
const sh = (folder, command) => execSync(command, { cwd: folder.root, encoding: 'utf8' })

async function filesOf(folder) {
  const { guide, project } = await load(folder, { fixture: '.' })
  const { entries } = await fixtureOf(guide, project)
  return [...entries].flatMap(([path, { kind }]) => (kind === 'folder' ? [] : path)).sort()
}

test('a list is laid down in its order, a file lands under its name, and "." is the project', async () => {
  const folder = new Folder({
    ...guide('g', steps({ a: ['ls -A | xargs', 'cat one two', 'readlink near unbuilt'] })),
    ...empty(['node_modules/a/b', 'dist/x', 'snapshots/g/en.snap']),
    '.gitignore': 'dist\n',
    one: 'project\n',
    two: 'project\n',
    'examples/one': 'folder\n',
    'examples/two': 'folder\n',
    'dist/two': 'file\n',
  })
  fs.symlinkSync(new Folder({ key: 'secret' }).path('key'), folder.path('outside'))
  fs.symlinkSync(folder.path('one'), folder.path('near'))
  fs.symlinkSync(folder.path('dist/gone'), folder.path('unbuilt'))
  const { outputs } = await runFiles(folder, { fixture: ['.', 'examples', 'dist/two'] })
  expect(outputs).toEqual(['.gitignore examples guides near one two unbuilt\n', 'folder\nfile\n', 'one\ndist/gone\n'])
})

test('"." has the files that git lists, also with no repository and with no git', async () => {
  const folder = new Folder({
    ...guide('g', steps({ a: 'true' })),
    '.gitignore':
      '# a\r\n*.log\r\n!keep.log\n/top\nout/\n!out/back\na/**/z\nall/**\n!all/one\n\\#x\n[Bb]in\nn[!0-4]\nend  \n(a|b)\n?.o\n',
    'sub/.gitignore': '!sub.log\n/here\ndeep/file\n',
    ...empty(['# a', 'a.log', 'keep.log', 'sub/sub.log', 'sub/b.log', 'top', 'sub/top', 'out/back', 'sub/out', 'here']),
    ...empty(['a/z', 'a/b/c/z', 'a/y', 'all/one', 'all/two', '#x', 'Bin/x', 'n1', 'n7', 'end', '(a|b)', 'b', 'ab.o']),
    ...empty(['c.o', 'sub/here', 'sub/deep/file', 'sub/deep/here', 'logs/only.log']),
  })
  const listed = () => sh(folder, 'git ls-files -z -co --exclude-standard').split('\0').filter(Boolean).sort()
  const withoutRepository = await filesOf(folder)
  sh(folder, 'git init -q')
  expect(withoutRepository).toEqual(listed())

  folder.write({ '.git/info/exclude': 'mine\n', ...empty(['mine', 'sub/mine', 'out/deep/tracked', 'out/deep/other']) })
  sh(folder, 'git add -f a.log out/deep/tracked')
  const expected = listed()
  sh(folder, 'git config core.fsmonitor "touch ran"')
  expect(await filesOf(folder)).toEqual(expected)
  expect(folder.has('ran')).toBe(false)

  const { guide: loaded, project } = await load(folder, { fixture: '.' })
  const { isInput } = await fixtureMatcher(loaded, project)
  const quiet = ['new.log', 'out/new', 'out/deep/new', 'snapshots/a.snap', '.a.md.0123456789ab.tmp', '.git/index']
  const loud = ['a.log', 'new/file', 'logs/new.txt', 'snapshots/picture.png']
  expect([...quiet, ...loud].filter((name) => isInput(folder.path(name)))).toEqual(loud)

  vi.stubEnv('PATH', '/nowhere')
  onTestFinished(() => void vi.unstubAllEnvs())
  expect(await filesOf(folder)).toEqual([...withoutRepository, 'mine', 'sub/mine'].sort())
})

test('a project that is too large is told what to do, and what git ignores does not count', async () => {
  const folder = new Folder({ ...guide('g', steps({ a: 'true' })), huge: '' })
  fs.truncateSync(folder.path('huge'), 300 * 1024 * 1024)
  await expect(filesOf(folder)).rejects.toThrow(/limit of 256 MiB .* at huge\. It is the whole project/)
  folder.write({ '.gitignore': 'huge' })
  expect(await filesOf(folder)).not.toContain('huge')
})

test('watch mode follows the files of ".", and what -u writes starts no run', async () => {
  const log = new Folder({ ran: '' })
  const varying = `echo run >> ${log.path('ran')}; date +%N`
  const files = {
    ...guide('g', steps({ a: varying })),
    'README.md': `\`\`\`console\n$ ${varying}\nold\n\`\`\`\n`,
    '.gitignore': '*.log',
  }
  const project = new Project(files, "{ markdown: 'README.md', fixture: '.' }")
  const runs = () => log.read('ran').split('\n').length - 1
  const watching = project.start('vitest', ['--watch', '-u'])
  await watching.next(/Waiting for file changes/)
  const before = runs()
  project.write({ 'ignored.log': '' })
  // Only time can show that nothing happens.
  await new Promise((resolve) => setTimeout(resolve, 1500))
  expect([runs(), watching.output.trim()]).toEqual([before, ''])
  project.write({ 'new/file': '' })
  await eventually(() => expect(runs()).toBeGreaterThanOrEqual(before + 2))
})
