import { expect, test } from 'vitest'
import { eventually, guide, isAlive, steps } from '../support/folder'
import { fence, text } from '../support/pages'
import { COUNT, Project } from '../support/project'

const GREEN = /Waiting for file changes/
const RED = /Tests failed\. Watching/

async function watching(project, args = []) {
  const vitest = project.start('vitest', ['--watch', ...args])
  await vitest.next(GREEN)
  return vitest
}

test('a save runs only its own guide, and saved prose runs no command', async () => {
  const script = `package a\nimport "example.com/m/lib"\nInputs: ["*.in"]\nSteps: up: {Target: "f", Path: "f.txt"}\nSteps: s: Stmts: ${JSON.stringify(COUNT('a'))}\nEnv: [lib.env]`
  const project = new Project({
    ...guide('a', script, '{{ step "up" }} {{ step "s" }}'),
    ...guide('b', steps({ s: COUNT('b') })),
    'cue.mod/module.cue': 'module: "example.com/m"',
    'lib/lib.cue': 'package lib\nenv: "A=1"',
    'guides/a/f.txt': '1',
    'guides/a/data.in': '1',
  })
  const vitest = await watching(project)
  project.remove('ran.log')
  project.edit('guides/a/en.md', '{{', 'Words {{')
  expect(await vitest.next(GREEN)).toContain('2 steps were cached')
  expect(project.ran).toEqual([])

  const saves = [
    ['lib/lib.cue', '1', '2'],
    ['guides/a/f.txt', '1', '2'],
    ['guides/a/data.in', '1', '2'],
    ['guides/a/guide.cue', 'lib.env', 'lib.env, "B=1"'],
  ]
  for (const save of saves) {
    project.edit(...save)
    await vitest.next(GREEN)
  }
  expect(project.ran).toEqual(['a', 'a', 'a', 'a'])
})

test('a fault shows and clears', async () => {
  const project = new Project(guide('a', steps({ s: 'true' })))
  const vitest = await watching(project)
  project.edit('guides/a/guide.cue', 'Stmts', 'Stmt')
  expect(await vitest.next(RED)).toContain('Did you mean "Stmts"?')
  project.edit('guides/a/guide.cue', 'Stmt', 'Stmts')
  await vitest.next(GREEN)
})

test.for(['guides/g/guide.cue', 'vitest.config.js'])(
  'a long step shows its output as it comes, and saving %s leaves nothing of it running',
  async (file) => {
    const slow = `[[ -f $PROJECT_DIR/done ]] || sh -c 'echo pid $$; exec sleep 500'`
    // A parked run would keep its folder.
    const project = new Project(guide('g', steps({ slow })), '{ resume: false }')
    const vitest = project.start('vitest', ['--watch'])
    const [, pid] = /g > slow: pid (\d+)/.exec(await vitest.next(/g > slow: pid \d+/))
    expect(isAlive(pid)).toBe(true)
    project.write({ done: '', [file]: `${project.read(file)}\n// saved\n` })
    await vitest.next(/1 passed[^]*Waiting for/)
    await eventually(() => expect([isAlive(pid), project.leftovers]).toEqual([false, []]))
  },
)

test.for(['guides/g/guide.cue', 'vitest.config.js'])(
  'under -u, a run that saving %s cuts short costs no golden',
  async (file) => {
    const wait = `[[ ! -f $PROJECT_DIR/hang ]] || { ${COUNT('waiting')}; sleep 500; }`
    const project = new Project(guide('g', steps({ first: 'echo one', wait, last: 'echo two' })))
    await project.pass()
    const before = project.read('snapshots/g/en.snap')
    project.write({ hang: '' })
    project.start('vitest', ['--watch', '-u'])
    await eventually(() => expect(project.ran).toHaveLength(1))
    project.write({ [file]: `${project.read(file)}\n// saved\n` })
    await eventually(() => expect(project.ran).toHaveLength(2))
    expect(project.read('snapshots/g/en.snap')).toBe(before)
  },
)

test('-u on plain Markdown does not set the watcher looping', async () => {
  const fence = `\`\`\`console\n$ ${COUNT('run')}\n$ wc -l < "$PROJECT_DIR/ran.log"\n\`\`\`\n`
  const project = new Project(
    { 'README.md': fence, ...guide('other', steps({ s: 'true' })) },
    "{ markdown: 'README.md' }",
  )
  const vitest = await watching(project, ['-u'])
  for (const words of ['One', 'Two']) {
    project.edit('guides/other/en.md', '{{', `${words} {{`)
    await vitest.next(/guides\/other[^]*Waiting for/)
  }
  expect(project.ran).toEqual(['run'])
  expect(project.read('README.md')).toContain('\n1\n')
})

test('mending a command of a page ends the run that hangs on it, and saving its prose does not', async () => {
  const waitFor = (file) =>
    fence('console', `$ ${COUNT(file)}; until [[ -f $PROJECT_DIR/${file} ]]; do sleep 0.1; done`)
  const project = new Project({ 'README.md': text(waitFor('never')) }, "{ markdown: 'README.md' }")
  const vitest = project.start('vitest', ['--watch'])
  await eventually(() => expect(project.ran).toEqual(['never']))
  project.write({ 'README.md': text(waitFor('go')) })
  await eventually(() => expect(project.ran).toEqual(['never', 'go']))
  project.write({ 'README.md': text('Some words.', waitFor('go')), go: '' })
  await vitest.next(/1 step was cached/)
  expect(project.ran).toEqual(['never', 'go'])
})

test.for(['SIGINT', 'SIGTERM'])('%s ends a Vitest that gets it just as it restarts', async (signal) => {
  // A server is closed in the same turn of the event loop in which Vitest removes its listeners.
  const config = `import { guides } from 'vitest-guides'
    function configureVitest({ project }) {
      const close = project.close.bind(project)
      project.close = () => {
        if (!globalThis.isSent) process.kill(process.pid, '${signal}')
        globalThis.isSent = true
        return close()
      }
    }
    export default { plugins: [guides(), { name: 'signal', configureVitest }] }`
  const project = new Project({ ...guide('g', steps({ s: 'true' })), 'vitest.config.js': config })
  const vitest = await watching(project)
  project.write({ 'vitest.config.js': `${config}\n// saved\n` })
  await eventually(() => expect(vitest.child.signalCode).toBe(signal))
})
