import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { connect, createServer } from 'node:net'
import { userInfo } from 'node:os'
import { createServer as createTlsServer } from 'node:tls'
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { findEndpoint, usualSockets } from '../../dist/machine/docker/connection/endpoint.js'
import { eventually, Folder, guide, steps } from '../support/folder'
import { Project } from '../support/project'
import { outputsOf, run } from '../support/stages'
import { docker, IMAGE, need, onPath } from '../support/tools'

const SCRIPT = { Image: IMAGE, Steps: { up: { Target: 'a', Source: 'sent' }, look: { Stmts: 'cat a' } } }
const VARIABLES = ['DOCKER_HOST', 'DOCKER_CONTEXT', 'DOCKER_TLS', 'DOCKER_TLS_VERIFY', 'DOCKER_CERT_PATH']

/** Sets Docker's variables to these and no others. */
function use(folder, env) {
  const all = { ...Object.fromEntries(VARIABLES.map((name) => [name, ''])), DOCKER_CONFIG: folder.root, ...env }
  for (const [name, value] of Object.entries(all)) vi.stubEnv(name, value)
}

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return server.address().port
}

afterEach(() => vi.unstubAllEnvs())

describe('finding the engine', () => {
  test.for([
    [{ DOCKER_HOST: 'tcp://far' }, { host: 'far', port: 2375 }],
    [{ DOCKER_HOST: ':4000' }, { host: 'localhost', port: 4000 }],
    [{ DOCKER_HOST: 'tcp://[::1]:443/api' }, { host: '::1', port: 443, prefix: 'api' }],
    [{ DOCKER_HOST: 'far:1', DOCKER_TLS_VERIFY: '0' }, { tls: { verifies: true } }],
    [{ DOCKER_HOST: 'far:1', DOCKER_TLS: '1' }, { tls: { verifies: false } }],
    [{ DOCKER_HOST: 'far:2376' }, { tls: { verifies: true } }],
    [{ DOCKER_TLS_VERIFY: '1' }, { host: 'localhost', port: 2376, tls: { verifies: true } }],
    [
      { DOCKER_HOST: 'unix:///a.sock', DOCKER_TLS_VERIFY: '1' },
      { kind: 'socket', path: '/a.sock' },
    ],
    [{ DOCKER_HOST: 'ssh://me@Far:22/a.sock' }, { user: 'me', host: 'Far', port: '22', path: '/a.sock' }],
  ])('%o gives %o', ([env, expected]) => {
    use(new Folder(), env)
    expect(findEndpoint()).toMatchObject(expected)
  })

  test.for([
    [{ DOCKER_HOST: 'ssh://me:hunter2@far' }, '"ssh://me:…@far". It may not hold a password'],
    [{ DOCKER_HOST: 'ftp://far' }, 'Write it as unix://'],
    [{ DOCKER_CONTEXT: 'gone' }, 'cannot read the Docker context "gone"'],
    [{ DOCKER_HOST: 'far:1', DOCKER_TLS_VERIFY: '1', DOCKER_CERT_PATH: '/no/such' }, 'has no ca.pem'],
  ])('%o is refused', ([env, message]) => {
    use(new Folder(), env)
    expect(findEndpoint).toThrow(message)
  })

  test("Podman's sockets are looked for", () => {
    vi.stubEnv('XDG_RUNTIME_DIR', '/session')
    expect(usualSockets()).toEqual(expect.arrayContaining(['/session/podman/podman.sock', '/run/podman/podman.sock']))
  })

  test('contexts are chosen as the Docker command chooses them', async (context) => {
    await need('docker', context)
    const folder = new Folder()
    const command = (...args) =>
      execFileSync('docker', ['context', ...args], { stdio: 'pipe', encoding: 'utf8' }).trim()
    use(folder, {})
    for (const name of ['current', 'named']) command('create', name, '--docker', `host=unix://${folder.path(name)}`)
    command('use', 'current')
    for (const [env, name] of [
      [{}, 'current'],
      [{ DOCKER_CONTEXT: 'named' }, 'named'],
      [{ DOCKER_CONTEXT: 'named', DOCKER_HOST: `unix://${folder.path('host')}` }, 'host'],
    ]) {
      use(folder, env)
      expect(findEndpoint().path).toBe(folder.path(name))
      expect(findEndpoint().address).toBe(command('inspect', '--format', '{{.Endpoints.docker.Host}}'))
    }
  })
})

describe('over TLS', () => {
  beforeEach(async (context) => (await need('docker', context), await need('openssl', context)))

  /** A certificate that is its own authority, and serves both sides. */
  function certificates() {
    const folder = new Folder()
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem'
    const names = '-subj /CN=engine -addext subjectAltName=IP:127.0.0.1'
    execFileSync('openssl', `${request} ${names}`.split(' '), { cwd: folder.root, stdio: 'ignore' })
    folder.write({ 'ca.pem': folder.read('cert.pem') })
    return folder
  }

  /** The test engine, for those who show the certificate. */
  async function serve(folder) {
    const [ca, cert, key] = ['ca.pem', 'cert.pem', 'key.pem'].map((name) => folder.read(name))
    const server = createTlsServer({ ca, cert, key, requestCert: true, allowHalfOpen: true }, (client) => {
      const engine = connect({ path: docker.modem.socketPath, allowHalfOpen: true })
      client.on('error', () => engine.destroy()).pipe(engine)
      engine.on('error', () => client.destroy()).pipe(client)
    })
    return `tcp://127.0.0.1:${await listen(server)}`
  }

  test("certificates are found in Docker's own folder, and in DOCKER_CERT_PATH", async () => {
    const folder = certificates()
    const env = { DOCKER_HOST: await serve(folder), DOCKER_TLS_VERIFY: 'true' }
    use(folder, env)
    expect(await outputsOf(SCRIPT)).toEqual(['sent\n'])
    use(new Folder(), { ...env, DOCKER_CERT_PATH: folder.root })
    expect(await outputsOf(SCRIPT)).toEqual(['sent\n'])
  })

  test('an engine that another authority vouches for is refused, unless only DOCKER_TLS is set', async () => {
    const folder = certificates()
    const DOCKER_HOST = await serve(folder)
    folder.write({ 'ca.pem': certificates().read('ca.pem') })
    use(folder, { DOCKER_HOST, DOCKER_TLS_VERIFY: '1' })
    expect((await run(SCRIPT)).failure).toMatch(/cannot reach a Docker engine .*certificate/)
    use(folder, { DOCKER_HOST, DOCKER_TLS: '1' })
    expect(await outputsOf(SCRIPT)).toEqual(['sent\n'])
  })

  test('a server without TLS gets no plain request', async () => {
    const received = []
    const server = createServer((client) => client.once('data', (data) => (received.push(data[0]), client.destroy())))
    use(new Folder(), { DOCKER_HOST: `tcp://127.0.0.1:${await listen(server)}`, DOCKER_TLS_VERIFY: 'yes' })
    expect((await run(SCRIPT)).failure).toContain('Check that it is running with TLS')
    const HANDSHAKE = 0x16
    expect(received).toEqual([HANDSHAKE])
  })

  test('a context brings its own certificates', async () => {
    const folder = certificates()
    const host = await serve(folder)
    use(new Folder(), {})
    const settings = `host=${host},ca=ca.pem,cert=cert.pem,key=key.pem`
    execFileSync('docker', ['context', 'create', 'far', '--docker', settings], { cwd: folder.root, stdio: 'ignore' })
    vi.stubEnv('DOCKER_CONTEXT', 'far')
    expect(findEndpoint().address).toBe(host)
    expect(await outputsOf(SCRIPT)).toEqual(['sent\n'])
  })
})

describe('over SSH', () => {
  beforeEach(async (context) => (await need('docker', context), await need('sshd', context)))

  /** An sshd in front of the test engine, which the config of `ssh` knows as "engine". */
  async function serve() {
    const folder = new Folder()
    for (const name of ['host', 'other', 'user'])
      execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', folder.path(name)])
    // Debian's sshd needs this folder when root runs it.
    if (process.getuid() === 0) fs.mkdirSync('/run/sshd', { recursive: true })
    const sessions = []
    const server = createServer({ pauseOnConnect: true }, (socket) => {
      const args = ['-i', '-f', folder.path('sshd_config'), '-E', folder.path('log')]
      sessions.push(spawn(onPath('sshd'), args, { stdio: [socket, socket, 'ignore'] }))
      socket.destroy()
    })
    onTestFinished(() => sessions.forEach((session) => session.kill()))
    folder.write({
      sshd_config: `HostKey ${folder.path('host')}\nAuthorizedKeysFile ${folder.path('user.pub')}\nStrictModes no
        PasswordAuthentication no\nSetEnv DOCKER_HOST=unix://${docker.modem.socketPath} PATH=${process.env.PATH}\n`,
      config: `Host engine\nHostName 127.0.0.1\nPort ${await listen(server)}\nUser ${userInfo().username}
        IdentityFile ${folder.path('user')}\nHostKeyAlias engine\nUserKnownHostsFile ${folder.path('known_hosts')}\n`,
      known_hosts: `engine ${folder.read('host.pub')}`,
      // ssh finds its config by the user's entry in /etc/passwd, and not by HOME.
      'bin/ssh': `#!/bin/sh\nexec ${onPath('ssh')} -F ${folder.path('config')} "$@"\n`,
    })
    fs.chmodSync(folder.path('bin/ssh'), 0o755)
    const env = { DOCKER_HOST: 'ssh://engine', PATH: `${folder.path('bin')}:${process.env.PATH}` }
    const expectNothingLeft = (project) =>
      eventually(() => {
        expect(sessions.filter(({ exitCode, signalCode }) => exitCode === null && !signalCode)).toEqual([])
        expect(execFileSync('ps', ['-eww', '-o', 'args'], { encoding: 'utf8' })).not.toContain(folder.root)
        expect(project.temporary.list('.').filter((name) => name.startsWith('guides-ssh-'))).toEqual([])
      })
    return { folder, env, sessions, expectNothingLeft }
  }

  test('guides run over one connection, with the key and the name that the config of ssh gives', async () => {
    const { env, sessions, expectNothingLeft } = await serve()
    const project = new Project(guide('g', SCRIPT))
    await project.pass(['--update'], env)
    expect(project.read('snapshots/g/en.snap')).toMatch(/^sent$/m)
    expect(sessions).toHaveLength(1)
    await expectNothingLeft(project)
  })

  test('more sessions than the server allows in one connection take few more', async () => {
    const { env, sessions, expectNothingLeft } = await serve()
    const names = ['a', 'b', 'c', 'd', 'e', 'f', 'g']
    const Terminals = Object.fromEntries(names.map((name) => [name, name === 'a' ? {} : { Host: 'a' }]))
    const Steps = Object.fromEntries(names.map((name) => [name, { Terminal: name, Stmts: 'true' }]))
    const project = new Project(guide('g', { Image: IMAGE, Terminals, Steps }))
    const { status, output } = await project.start('vitest-guides', ['gen', '-dir', 'guides'], env).ended
    expect(status, output).toBe(0)
    expect(sessions.length).toBeOneOf([2, 3])
    await expectNothingLeft(project)
  })

  test.for([
    ['an unknown', () => ''],
    ['a changed', (folder) => `engine ${folder.read('other.pub')}`],
  ])('a host with %s key is sent nothing', async ([, known]) => {
    const { folder, env, expectNothingLeft } = await serve()
    folder.write({ known_hosts: known(folder) })
    const project = new Project(guide('g', SCRIPT))
    const { output } = await project.fail(['--update'], env)
    expect(output).toMatch(/Host key verification failed.*Check that "ssh engine docker version" works/)
    expect(folder.read('log')).not.toContain('Accepted')
    await expectNothingLeft(project)
  })

  test('after SIGKILL the janitor clears the engine that the run used, though the context has changed', async () => {
    const { folder, env, expectNothingLeft } = await serve()
    const own = { ...env, DOCKER_HOST: '', DOCKER_CONFIG: folder.path('docker') }
    const command = (...args) => execFileSync('docker', ['context', ...args], { env: own, stdio: 'ignore' })
    command('create', 'far', '--docker', 'host=ssh://engine')
    command('create', 'other', '--docker', `host=unix://${folder.path('no.sock')}`)
    command('use', 'far')
    // Two terminals have a network, which only the janitor can remove.
    const script = { Image: IMAGE, Terminals: { one: {}, two: {} }, ...steps({ s: '{ echo waiting; sleep 500; }' }) }
    const project = new Project(guide('g', script))
    const program = project.start('vitest-guides', ['gen', '-dir', 'guides'], { ...own, PREGUIDE_PROGRESS: 'true' })
    await eventually(() => expect(program.output).toMatch(/waiting$/m))
    const filters = { label: [`vitest-guides.process=${program.child.pid}`] }
    expect(await docker.listNetworks({ filters })).toHaveLength(1)
    command('use', 'other')
    program.child.kill('SIGKILL')
    await eventually(async () => expect(await docker.listNetworks({ filters })).toEqual([]))
    expect(await docker.listContainers({ all: true, filters })).toEqual([])
    await expectNothingLeft(project)
  })
})
