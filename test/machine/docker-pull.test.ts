import { execFileSync } from 'node:child_process'
import { createHash, randomInt } from 'node:crypto'
import { once } from 'node:events'
import fs from 'node:fs'
import { createServer } from 'node:http'
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { loginFor } from '../../dist/machine/docker/image/credentials.js'
import { findImage } from '../../dist/machine/docker/image/image.js'
import { pullImage } from '../../dist/machine/docker/image/pull.js'
import { connect } from '../../dist/machine/docker/connection/connect.js'
import { eventually, Folder, guide, steps } from '../support/folder'
import { Project } from '../support/project'
import { load, start } from '../support/stages'
import { docker, IMAGE, need, onPath } from '../support/tools'

const auth = Buffer.from('ann:pass:word').toString('base64')

/** Docker's config, with credential helpers on PATH. */
function configure(config, helpers = {}) {
  const folder = new Folder({ 'config.json': JSON.stringify(config) })
  for (const [name, script] of Object.entries(helpers))
    fs.writeFileSync(folder.path(`docker-credential-${name}`), `#!/bin/sh\n${script}\n`, { mode: 0o755 })
  vi.stubEnv('DOCKER_CONFIG', folder.root)
  vi.stubEnv('PATH', `${folder.root}:${process.env.PATH}`)
}

afterEach(() => vi.unstubAllEnvs())

test("a login goes only to its own registry, and Docker Hub's is found under its old name", async () => {
  configure({ auths: { 'https://index.docker.io/v1/': { auth }, 'https://one.test/v2/': { identitytoken: 't' } } })
  for (const image of ['node:22', 'ann/tool', 'docker.io/ann/tool'])
    expect(await loginFor(image)).toMatchObject({ username: 'ann', password: 'pass:word' })
  expect(await loginFor('one.test/tool')).toMatchObject({ identitytoken: 't' })
  expect(await loginFor('one.test:5000/tool')).toBeUndefined()
  vi.stubEnv('DOCKER_AUTH_CONFIG', JSON.stringify({ auths: { 'one.test': { auth } } }))
  expect(await loginFor('one.test/tool')).toMatchObject({ username: 'ann' })
})

describe('from a registry with a password', () => {
  beforeEach(async (context) => {
    for (const tool of ['docker', 'docker-registry', 'htpasswd']) await need(tool, context)
  })

  /** Fills a registry's storage with the image "tiny", for two platforms. */
  function store(folder) {
    const top = 'data/docker/registry/v2'
    const add = (mediaType, content) => {
      const bytes = Buffer.isBuffer(content) ? content : Buffer.from(JSON.stringify(content))
      const hex = createHash('sha256').update(bytes).digest('hex')
      const digest = `sha256:${hex}`
      folder.write({
        [`${top}/blobs/sha256/${hex.slice(0, 2)}/${hex}/data`]: bytes,
        [`${top}/repositories/tiny/_layers/sha256/${hex}/link`]: digest,
        [`${top}/repositories/tiny/_manifests/revisions/sha256/${hex}/link`]: digest,
      })
      return { mediaType, digest, size: bytes.length }
    }
    const type = (name) => `application/vnd.docker.${name}`
    const manifest = (name, fields) => add(type(name), { schemaVersion: 2, mediaType: type(name), ...fields })
    const layer = add(type('image.rootfs.diff.tar'), execFileSync('tar', ['-c', 'users'], { cwd: folder.root }))
    const manifests = ['amd64', 'arm64'].map((architecture) => {
      const platform = { os: 'linux', architecture }
      const rootfs = { type: 'layers', diff_ids: [layer.digest] }
      const config = add(type('container.image.v1+json'), {
        ...platform,
        rootfs,
        config: { Env: [`FOR=${architecture}`] },
      })
      return { ...manifest('distribution.manifest.v2+json', { config, layers: [layer] }), platform }
    })
    const { digest } = manifest('distribution.manifest.list.v2+json', { manifests })
    folder.write({ [`${top}/repositories/tiny/_manifests/tags/latest/current/link`]: digest })
  }

  /** It runs in a container, since the engine has a loopback of its own. */
  async function serve() {
    const server = `127.0.0.1:${randomInt(20_000, 30_000)}`
    const folder = new Folder({
      users: execFileSync('htpasswd', ['-Bbn', 'ann', 'pass:word']),
      'config.yml': `{ version: 0.1, http: { addr: "${server}" }, storage: { filesystem: { rootdirectory: /own/data } },
        auth: { htpasswd: { realm: test, path: /own/users } } }`,
    })
    store(folder)
    const Binds = [`${onPath('docker-registry')}:/registry:ro`, `${folder.root}:/own:ro`]
    const Cmd = ['/registry', 'serve', '/own/config.yml']
    const registry = await docker.createContainer({
      Image: IMAGE,
      User: 'root',
      Cmd,
      HostConfig: { NetworkMode: 'host', Binds },
    })
    const name = `${server}/tiny`
    const pulled = new Set()
    onTestFinished(async () => {
      await registry.remove({ force: true })
      for (const id of pulled) await docker.getImage(id).remove({ force: true })
    })
    await registry.start()
    await eventually(async () => expect(String(await registry.logs({ stderr: true }))).toContain('listening on'))
    const pull = async (platform) => {
      const image = await findImage(await connect(), name, true, platform)
      pulled.add(image.id)
      return image.env.FOR
    }
    return { server, pull }
  }

  test('a pull needs the stored login, and gets the platform that is asked for', async () => {
    const { server, pull } = await serve()
    configure({})
    await expect(pull()).rejects.toThrow(`run "docker login ${server}"`)
    configure({ auths: { [server]: { auth } } })
    expect(await Promise.all([pull('linux/amd64'), pull('linux/arm64')])).toEqual(['amd64', 'arm64'])
  })

  test("a registry's own helper comes before the store, and a helper's failure is told", async () => {
    const { server, pull } = await serve()
    const helpers = {
      good: `[ "$1 $(cat)" = "get ${server}" ] && echo '{"Username":"ann","Secret":"pass:word"}'`,
      locked: 'echo the store is locked; exit 1',
    }
    configure({ credsStore: 'locked' }, helpers)
    await expect(pull()).rejects.toThrow('docker-credential-locked failed: the store is locked')
    configure({ credsStore: 'absent' })
    await expect(pull()).rejects.toThrow('docker-credential-absent is not on PATH')
    configure({ credsStore: 'locked', credHelpers: { [server]: 'good' } }, helpers)
    expect(await pull('arm64')).toBe('arm64')
  })
})

describe('from an engine that answers as the test engine cannot be made to', () => {
  /** @returns the requests for a pull. */
  async function engineThat(answer) {
    const socket = new Folder().path('socket')
    const pulls = []
    const server = createServer((request, response) => {
      if (!request.url.startsWith('/images/create'))
        return response.writeHead(request.url === '/_ping' ? 200 : 404).end('OK')
      pulls.push(request.url)
      answer(response)
    })
    await once(server.listen(socket), 'listening')
    onTestFinished(() => void server.close().closeAllConnections())
    configure({})
    vi.stubEnv('DOCKER_HOST', `unix://${socket}`)
    return pulls
  }
  const stalls = (response) =>
    response.write('{"id":"a","status":"Downloading","progressDetail":{"current":2500000}}\n')

  test('an error that comes only as errorDetail is reported', async () => {
    await engineThat((response) => response.end('{"status":"Pulling"}\r\n{"errorDetail":{"message":"disk is full"}}'))
    await expect(findImage(await connect(), 'tool', true)).rejects.toThrow('could not pull "tool": disk is full.')
  })

  test('a pull that stalls is given up on', async () => {
    await engineThat(stalls)
    await expect(pullImage(await connect(), 'tool', { silenceMilliseconds: 200 })).rejects.toThrow(
      'nothing came for 0.2 s',
    )
  })

  test('a run can be stopped while it waits for a pull', async () => {
    const pulls = await engineThat(stalls)
    const running = start(
      await load(guide('g', { Image: 'slow', ...steps({ s: 'true' }) }), { docker: { pull: 'missing' } }),
    )
    await eventually(() => expect(pulls).toHaveLength(1))
    await running.stop()
    expect((await running.outcome(0)).status).toBe('stopped')
  })

  test('a long pull shows its progress', async () => {
    await engineThat(stalls)
    const project = new Project(guide('g', { Image: 'slow', ...steps({ s: 'true' }) }))
    const program = project.start('vitest-guides', ['gen', '-dir', 'guides', '-pull', 'missing'])
    await eventually(() => expect(program.output).toContain('Pulling slow\nPulling slow: 2.5 MB so far\n'))
  })
})
