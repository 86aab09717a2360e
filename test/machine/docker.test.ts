import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { eventually, Folder, guide, steps } from '../support/folder'
import { load, outputsOf, resultOf, run, start } from '../support/stages'
import { docker, IMAGE, need } from '../support/tools'

const filters = { label: [`vitest-guides.process=${process.pid}`] }
const containers = () => docker.listContainers({ all: true, filters })
const inImage = (entries) => ({ Image: IMAGE, ...steps(entries) })

/** Answers each connection on port 8000 with what its argument makes of the request. */
const perlServer = (reply) =>
  `use IO::Socket::INET; $| = 1; $s = IO::Socket::INET->new(LocalPort => 8000, Listen => 5); print "listening\\n";
  while ($c = $s->accept) { sysread $c, $_, 9999; print $c "HTTP/1.0 200 OK\\r\\n\\r\\n", ${reply}; close $c }`

beforeEach((context) => need('docker', context))
afterEach(async () => {
  vi.unstubAllEnvs()
  expect(await containers().catch(() => [])).toEqual([])
  expect(await docker.listNetworks({ filters }).catch(() => [])).toEqual([])
})

/** The test engine, reached over TCP on loopback. `cut` ends every connection. */
async function overTcp() {
  const sockets = new Set()
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const engine = connect({ path: docker.modem.socketPath, allowHalfOpen: true })
    for (const [from, to] of [
      [client, engine],
      [engine, client],
    ])
      sockets.add(
        from
          .on('error', () => to.destroy())
          .on('close', () => to.end())
          .pipe(to),
      )
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const cut = () => (server.close(), sockets.forEach((socket) => socket.destroy()))
  onTestFinished(cut)
  vi.stubEnv('DOCKER_HOST', `tcp://127.0.0.1:${server.address().port}`)
  return cut
}

/** Starts a run, and waits until its second statement is under way. */
async function startWaiting() {
  const loaded = await load(guide('g', inImage({ first: 'true', wait: '{ echo waiting; sleep 500; }' })))
  const lines = []
  const running = start(loaded, { progress: { after: 0, onLine: (_, line) => lines.push(line) } })
  await eventually(() => expect(lines).toEqual(['waiting']))
  return { running, result: () => resultOf(running, loaded) }
}

test("a guide runs in a login shell, as the image's user and in its folder", async () => {
  const outputs = await outputsOf(inImage({ s: ['whoami', 'pwd', 'shopt -q login_shell', 'echo "[$PROJECT_DIR]"'] }))
  expect(outputs).toEqual(['reader\n', '/home/reader\n', '', '[]\n'])
})

test('terminals have their own containers, and reach each other by name', async () => {
  const outputs = await outputsOf({
    Image: IMAGE,
    Terminals: { server: {}, client: {} },
    Steps: {
      write: { Target: 'server.pl', Source: perlServer('"pong"') },
      serve: { Stmts: [{ Cmd: 'perl server.pl', Until: 'listening' }] },
      call: { Terminal: 'client', Stmts: ['curl --silent http://server:8000/', 'ls'] },
    },
  })
  expect(outputs).toEqual(['listening\n', 'pong', ''])
})

test('a missing image is a failure, and nothing runs on the host', async () => {
  const { failure } = await run({ ...steps({ s: 'true' }), Image: 'no-such-image' })
  expect(failure).toMatch(/guide.cue:\d+:\d+: Docker has no image "no-such-image"\. Run "docker pull/)
})

test('a missing engine is a failure, and nothing runs on the host', async () => {
  const folder = new Folder()
  vi.stubEnv('DOCKER_HOST', `unix://${folder.path('no.sock')}`)
  const { failure } = await run(inImage({ s: `touch ${folder.path('ran')}` }))
  expect(failure).toContain('cannot reach a Docker engine')
  expect(folder.has('ran')).toBe(false)
})

test('a missing network is named', async () => {
  expect((await run({ ...inImage({ s: 'true' }), Networks: ['nowhere'] })).failure).toMatch(
    /nowhere.*docker network create/,
  )
})

test('the image can be overridden, and run arguments apply to their terminal', async () => {
  const shared = new Folder({ 'a.txt': 'mounted\n' })
  const term1 = `-u root -w /srv -e 'A=b c' -v ${shared.root}:/one:ro --mount type=bind,src=${shared.root},dst=/two --add-host db:10.9.8.7`
  const script = {
    ...steps({ s: ['echo $(whoami) $PWD $A', 'cat /one/a.txt /two/a.txt', 'grep db$ /etc/hosts'] }),
    Image: 'other',
  }
  const outputs = await outputsOf(script, { docker: { image: IMAGE, runArgs: { term1 } } })
  expect(outputs).toEqual(['root /srv b c\n', 'mounted\nmounted\n', '10.9.8.7\tdb\n'])
})

test('an upload that the user may not write is refused with the cause', async () => {
  const { failure } = await run({ Image: IMAGE, Steps: { up: { Target: '/etc/motd2', Source: 'x' } } })
  expect(failure).toMatch(/cannot upload to \/etc\/motd2: .*Permission denied/)
})

test('a container that is killed in mid-step fails that step', async () => {
  const { result } = await startWaiting()
  await docker.getContainer((await containers())[0].Id).kill()
  const { statuses, failure } = await result()
  expect(statuses).toEqual(['ran', 'failed'])
  expect(failure).toMatch(/the terminal was lost[^]*\nwaiting$/)
})

test('a run that is stopped leaves no container', async () => {
  const { running, result } = await startWaiting()
  expect(await containers()).toHaveLength(1)
  await running.stop()
  expect((await result()).statuses).toEqual(['ran', 'stopped'])
})

test('an engine can be reached over TCP', async () => {
  await overTcp()
  const script = { Image: IMAGE, Steps: { up: { Target: 'a', Source: 'sent' }, look: { Stmts: 'cat a' } } }
  expect(await outputsOf(script)).toEqual(['sent\n'])
})

test('when the engine goes away the step fails, and the container ends by itself', async () => {
  const cut = await overTcp()
  const { result } = await startWaiting()
  cut()
  expect((await result()).failure).toContain('the Docker engine went away')
  await eventually(async () => expect(await containers()).toEqual([]))
})

test("a prestep with Networks is asked from inside them, and the guide's Networks are joined", async () => {
  const name = `guides-test-${randomUUID()}`
  const network = await docker.createNetwork({ Name: name })
  const reply = String.raw`/^POST (\S+).*\r\n\r\n"(\w+)"/s ? qq({"Vars":["ASKED=$1:$2"]}) : "v1"`
  const service = await docker.createContainer({
    Image: IMAGE,
    Cmd: ['perl', '-e', perlServer(reply)],
    HostConfig: { NetworkMode: name },
    NetworkingConfig: { EndpointsConfig: { [name]: { Aliases: ['service'] } } },
  })
  onTestFinished(async () => void (await service.remove({ force: true }), await network.remove()))
  await service.start()
  await eventually(async () => expect(String(await service.logs({ stdout: true }))).toContain('listening'))

  const script = {
    ...inImage({ s: ['echo $ASKED | tr a-z A-Z', 'curl --silent service:8000'] }),
    Networks: [name],
    Presteps: [{ Package: 'p', Path: '/new', Args: 'ann' }],
  }
  const presteps = { p: { Endpoint: 'http://service:8000', Networks: [name] } }
  expect(await outputsOf(script, { presteps })).toEqual(['/NEW:ANN\n', 'v1'])
})
