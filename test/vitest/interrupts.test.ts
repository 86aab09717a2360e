import { expect, test } from 'vitest'
import { eventually, guide, isAlive, steps } from '../support/folder'
import { COUNT, Project } from '../support/project'
import { docker, IMAGE, need } from '../support/tools'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGKILL']
/** It leaves its process group, its terminal and its environment. */
const DAEMON = `(setsid env -i sh -c 'echo $$ >> "$0"; trap "" HUP TERM; exec sleep 500' "$PROJECT_DIR/ran.log" &>/dev/null &)`

test('a run that ends leaves no daemon and no folder', async () => {
  const project = new Project(
    guide('g', steps({ s: [DAEMON, { Cmd: 'test -s "$PROJECT_DIR/ran.log"', Retry: '1m' }, 'mkdir -m 0 locked'] })),
  )
  await project.pass()
  expect(project.leftovers).toEqual([])
  await eventually(() => expect(project.ran.map(isAlive)).toEqual([false]))
})

test.for(SIGNALS)('%s leaves no process or folder, and no golden changed', async (signal) => {
  const wait = `[[ ! -f $PROJECT_DIR/hang ]] || { ${DAEMON}; ${COUNT('$$')}; sleep 500; }`
  const project = new Project(guide('g', steps({ first: 'echo one', wait, last: 'echo two' })))
  await project.pass()
  const before = project.read('snapshots/g/en.snap')
  project.write({ hang: '' })
  const vitest = project.start('vitest', ['run', '-u'])
  await eventually(() => expect(project.ran.map(isAlive)).toEqual([true, true]))
  vitest.child.kill(signal)
  expect((await vitest.ended).status).not.toBe(0)
  await eventually(() => expect([project.ran.map(isAlive), project.leftovers]).toEqual([[false, false], []]))
  expect(project.read('snapshots/g/en.snap')).toBe(before)
})

test.for(SIGNALS)('%s leaves no container or network, and spares those of another run', async (signal, context) => {
  await need('docker', context)
  const project = new Project(
    guide('g', { Image: IMAGE, Terminals: { a: {}, b: {} }, ...steps({ wait: 'sleep 500' }) }),
  )
  const counts = async ({ child }) => {
    const filters = { label: [`vitest-guides.process=${child.pid}`] }
    return [
      (await docker.listContainers({ all: true, filters })).length,
      (await docker.listNetworks({ filters })).length,
    ]
  }
  const spared = project.start('vitest', ['run'])
  await eventually(async () => expect(await counts(spared)).toEqual([2, 1]))
  const stopped = project.start('vitest', ['run'])
  await eventually(async () => expect(await counts(stopped)).toEqual([2, 1]))
  stopped.child.kill(signal)
  await eventually(async () => expect(await counts(stopped)).toEqual([0, 0]))
  expect(await counts(spared)).toEqual([2, 1])
})

test('the next run removes what a dead process of this computer left in the engine', async (context) => {
  await need('docker', context)
  const project = new Project(guide('g', { Image: IMAGE, ...steps({ wait: 'sleep 500' }) }))
  const labelled = (pid) => docker.listContainers({ all: true, filters: { label: [`vitest-guides.process=${pid}`] } })
  const dead = project.start('vitest', ['run'])
  const [{ Labels }] = await eventually(async () => {
    const found = await labelled(dead.child.pid)
    expect(found).toHaveLength(1)
    return found
  })
  dead.child.kill()
  await dead.ended
  const fromElsewhere = await docker.createContainer({
    Image: IMAGE,
    Cmd: ['true'],
    Labels: { ...Labels, 'vitest-guides.place': 'other' },
  })
  context.onTestFinished(() => fromElsewhere.remove())
  await docker.createContainer({ Image: IMAGE, Cmd: ['true'], Labels })

  project.write(guide('g', { Image: IMAGE, ...steps({ quick: 'true' }) }))
  await project.pass()
  expect((await labelled(dead.child.pid)).map(({ Id }) => Id)).toEqual([fromElsewhere.id])
})
