import { randomUUID } from 'node:crypto'
import { onTestFinished } from 'vitest'
import { docker, IMAGE } from './tools'

/** The test image with other settings, such as `Entrypoint` or `Env`, for the length of a test. */
export async function imageWith(config, name = `guides-test-${randomUUID()}`) {
  const container = await docker.createContainer({ Image: IMAGE, Cmd: ['true'] })
  await container.commit({ _query: { container: container.id, repo: name }, _body: config })
  await container.remove()
  onTestFinished(() => docker.getImage(name).remove({ force: true }))
  return name
}
