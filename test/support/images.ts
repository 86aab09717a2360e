import { randomUUID } from 'node:crypto'
import { onTestFinished } from 'vitest'
import { docker, IMAGE } from './tools'

/** The test image with other settings, `Entrypoint`, `User` or `Env`, for the length of a test. */
export async function imageWith(config, name = `guides-test-${randomUUID()}`) {
  const container = await docker.createContainer({ Image: IMAGE, Cmd: ['true'] })
  // Podman reads only the changes, but wants a body too.
  const { Entrypoint, User, Env = [] } = config
  const lines = [
    Entrypoint && `ENTRYPOINT ${JSON.stringify(Entrypoint)}`,
    User && `USER ${User}`,
    ...Env.map((entry) => `ENV ${entry}`),
  ]
  await container.commit({
    _query: { container: container.id, repo: name, changes: lines.filter(Boolean).join('\n') },
    _body: config,
  })
  await container.remove()
  onTestFinished(() => docker.getImage(name).remove({ force: true }))
  return name
}
