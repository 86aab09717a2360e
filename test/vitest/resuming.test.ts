import { expect, test } from 'vitest'
import { eventually, isAlive } from '../support/folder'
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
