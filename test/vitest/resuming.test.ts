import { expect, test } from 'vitest'
import { eventually, guide, isAlive } from '../support/folder'
import { fence, text } from '../support/pages'
import { COUNT, Project } from '../support/project'

const WAITING = /Waiting for file changes|Watching for file changes/
const SERVER = fence(
  'console terminal=server until=up',
  '$ sh -c \'echo $$ >"$PROJECT_DIR/pid"; echo up; exec sleep 600\'',
  'up',
)

test.for(['SIGINT', 'SIGKILL', 'a restart'])(
  'watch mode resumes and says so, and leaves nothing after %s',
  async (end) => {
    const page = (...blocks) => ({
      'README.md': text(SERVER, fence('console name=count', `$ ${COUNT('first')}`), blocks),
    })
    const project = new Project(page(), "{ markdown: 'README.md' }")
    const vitest = project.start('vitest', ['--watch'])
    await vitest.next(WAITING)
    project.write(page(fence('console', `$ ${COUNT('second')}`)))
    expect(await vitest.next(WAITING)).toMatch(/README\.md: 2 steps, up to "count", were not run again[^]*3 passed/)
    const pid = project.read('pid')
    expect([project.ran, isAlive(pid)]).toEqual([['first', 'second'], true])

    if (end === 'a restart') project.configure('{}')
    else vitest.child.kill(end)
    await eventually(() => expect([isAlive(pid), project.leftovers]).toEqual([false, []]))
  },
)

test.for(['SIGINT', 'SIGKILL'])('every tab of a page resumes, and none is left after %s', async (signal) => {
  const tabs = ['npm', 'pnpm'].map((tool) => fence(`console [${tool}]`, `$ tool=${tool}`))
  // The file tells that a run in the background has reached the edited step.
  const page = (word) => ({
    'README.md': text(
      ['::: code-group', ...tabs, ':::'],
      fence('console name=mark', '$ echo $$ >pid'),
      fence('console', `$ echo ${word} | tee last`, word),
    ),
  })
  const project = new Project(page('one'), "{ markdown: [{ include: 'README.md' }] }")
  const waiting = () =>
    project.leftovers
      .filter((run) => project.temporary.list(`${run}/reader`).join() === 'pid')
      .map((run) => project.temporary.read(`${run}/reader/pid`))
  const vitest = project.start('vitest', ['--watch'])
  await vitest.next(WAITING)
  project.write(page('two'))
  expect(await vitest.next(WAITING)).not.toContain('Resumed')
  await eventually(() => expect(waiting()).toHaveLength(2))

  project.write(page('three'))
  const output = await vitest.next(WAITING)
  for (const tool of ['npm', 'pnpm']) expect(output).toContain(`Resumed README.md > ${tool}: 2 steps, up to "mark"`)
  expect(output).toContain('6 passed')

  await eventually(() => expect(waiting().map(isAlive)).toEqual([true, true]))
  const shells = waiting()
  vitest.child.kill(signal)
  await eventually(() => expect([shells.filter(isAlive), project.leftovers]).toEqual([[], []]))
})

test('every scenario of every language resumes', async () => {
  const script = (...more) => {
    const Steps = {
      greet: { Stmts: 'word=hello', For: { de: { Stmts: 'word=hallo' } } },
      ...Object.fromEntries(more.map((name) => [name, { InformationOnly: true, Stmts: 'echo $word' }])),
    }
    return guide('g', { Scenarios: { a: {}, b: {} }, Steps })
  }
  const project = new Project({ ...script(), 'guides/g/de.md': '{{ step "greet" }}\n' })
  const vitest = project.start('vitest', ['--watch'])
  await vitest.next(WAITING)
  project.write({ 'guides/g/guide.cue': script('say')['guides/g/guide.cue'] })
  const resumed = (await vitest.next(WAITING)).match(/Resumed g > \w/g)
  expect(resumed.toSorted()).toEqual(['Resumed g > a', 'Resumed g > a', 'Resumed g > b', 'Resumed g > b'])
  expect(project.read('snapshots/g/de.snap').match(/^hallo$/gm)).toHaveLength(2)
})
