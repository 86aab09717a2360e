import { randomUUID } from 'node:crypto'
import { expect, onTestFinished, test } from 'vitest'
import { eventually } from '../support/folder'
import { docker, IMAGE, need } from '../support/tools'
import { expectAsRecorded, failedIn, HOST_ENV, ReleasedProject, RUNS } from './fixture'

/** Starts the service that the Docker guides call, and gives the name of its network. */
async function startService(project) {
  const name = `guides-test-${randomUUID()}`
  const network = await docker.createNetwork({ Name: name })
  onTestFinished(() => network.remove())
  const service = await docker.createContainer({
    Image: IMAGE,
    Cmd: ['perl', '-e', project.read('data/service.pl')],
    HostConfig: { NetworkMode: name },
    NetworkingConfig: { EndpointsConfig: { [name]: { Aliases: ['service'] } } },
  })
  onTestFinished(() => service.remove({ force: true }))
  await service.start()
  await eventually(async () => expect(String(await service.logs({ stdout: true }))).toContain('listening'))
  return name
}

test.for(RUNS)('%s, host guides, Markdown and the matcher pass, and no byte changes', async ([, args, env]) => {
  await expectAsRecorded(new ReleasedProject('host'), args, { ...HOST_ENV, ...env })
})

test.for(RUNS)('%s, Docker guides pass, and no byte changes', async ([, args, env], context) => {
  await need('docker', context)
  const project = new ReleasedProject('docker')
  await expectAsRecorded(project, args, { NETWORK: await startService(project), ...env })
})

test.for(RUNS)('%s, imported guides pass, and no byte changes', async ([, args, env]) => {
  await expectAsRecorded(new ReleasedProject('preguide'), args, env)
})

test('snapshots and pages that are missing are written as they were, and the next run is cached', async () => {
  const project = new ReleasedProject('host')
  // The other guides print random values.
  for (const name of ['goldens/marks', 'goldens/uploads', 'goldens/module', 'pages']) project.remove(name)
  await expectAsRecorded(project, [], HOST_ENV)
  expect((await project.pass(['tutorials/marks'])).output).toContain('12 steps were cached')
})

test('a snapshot, a fence, a page and a snapshot of the matcher each still fail when they are wrong', async () => {
  const project = new ReleasedProject('host')
  project.edit('goldens/marks/en.snap', '\nbare\n', '\nother\n')
  project.edit('manual/fences.md', '> quoted\n', '> other\n')
  project.edit('__snapshots__/matcher.test.js.snap', 'vN took', 'vN needed')
  project.edit('pages/hugo/uploads_en.md', 'hello you', 'hello me')
  const { tests, output } = await project.fail([], { ...HOST_ENV, CI: 'true' })
  expect(failedIn(tests)).toEqual(['a statement', 'manual/fences.md > quoted', 'marks > noNewline'])
  expect(output).toContain('pages/hugo/uploads_en.md is stale')
})
