import { randomInt } from 'node:crypto'
import { once } from 'node:events'
import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { beforeEach, expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'
import { CHECKOUT, eventually, Folder, guide, isAlive, steps } from '../../support/folder'
import { previewOf } from '../../support/preview'
import { Program, Project } from '../../support/project'
import { need } from '../../support/tools'

const SANDBOX = '{ sandbox: true }'
const NOBODY = { uid: 65_534, gid: 65_534 }

beforeEach((context) => need('sandbox', context))

/** A process that leaves its terminal and its environment, and is known outside by how long it sleeps. */
function daemon() {
  const seconds = `500.${randomInt(2 ** 40)}`
  const commandOf = (pid) => fs.promises.readFile(`/proc/${pid}/cmdline`, 'utf8').catch(() => '')
  return {
    start: `(setsid env -i sh -c 'trap "" HUP TERM; exec sleep ${seconds}' &>/dev/null &)`,
    async find() {
      for (const pid of fs.readdirSync('/proc')) if ((await commandOf(pid)) === `sleep\0${seconds}\0`) return pid
      throw new Error('the daemon is not running')
    },
  }
}

test.for(['the end of the run', 'SIGINT', 'SIGKILL'])('%s leaves no process and no folder', async (ending) => {
  const { start, find } = daemon()
  const wait = { Cmd: 'test -f "$PROJECT_DIR/go"', Retry: '1m' }
  const project = new Project(guide('g', steps({ s: [start, wait] })), SANDBOX)
  const vitest = project.start('vitest', ['run'])
  const pid = await eventually(find)
  if (ending.startsWith('SIG')) vitest.child.kill(ending)
  else project.write({ go: '' })
  expect((await vitest.ended).status === 0).toBe(!ending.startsWith('SIG'))
  await eventually(() => expect([isAlive(pid), project.leftovers]).toEqual([false, []]))
})

test('the preview plays steps in the sandbox', async () => {
  const Steps = { up: { Target: 'file', Source: 'uploaded' }, look: { Stmts: 'echo $(cat file) $(pwd -P | tr / :)' } }
  const project = new Project(guide('g', { Steps }), SANDBOX)
  const { server, address } = await previewOf(project)
  const socket = new WebSocket(address.href.replace('http', 'ws'), { origin: address.origin })
  onTestFinished(() => socket.terminate())
  let shown = ''
  socket.on('message', (data) => (shown += Buffer.from(JSON.parse(data).data ?? '', 'base64')))
  await once(socket, 'open')
  for (const message of [{ kind: 'start' }, { kind: 'step', index: 0 }, { kind: 'step', index: 1 }])
    socket.send(JSON.stringify(message))
  await eventually(() => expect(shown).toContain('uploaded :home:reader'))
  server.child.kill('SIGINT')
  await server.ended
  expect(project.leftovers).toEqual([])
})

test('the tests of the shell and of confinement pass for a user who is not root', async ({ skip }) => {
  if (process.getuid() !== 0) skip('this run is already that of a user who is not root')
  const canRead = await new Program(
    'test',
    ['-r', join(CHECKOUT, 'package.json'), '-a', '-x', process.execPath],
    NOBODY,
  ).ended
  if (canRead.status) skip('other users cannot read this checkout, or this Node')
  const include = ['test/shell/*.test.ts', 'test/run/statements.test.ts', 'test/machine/sandbox/confinement.test.ts']
  const home = new Folder()
  const settings = { include, testTimeout: 240_000, maxWorkers: 1, server: { deps: { external: ['/dist/'] } } }
  const config = { root: CHECKOUT, cacheDir: home.path('cache'), test: settings }
  home.write({ 'vitest.config.mjs': `export default ${JSON.stringify(config)}` })
  fs.chownSync(home.root, NOBODY.uid, NOBODY.gid)
  const args = [
    'run',
    '--config',
    home.path('vitest.config.mjs'),
    '--configLoader=native',
    '-t',
    "^(?!on the '?(host|docker))",
  ]
  const env = { HOME: home.root, PATH: `${dirname(process.execPath)}:/usr/bin:/bin`, REQUIRE_TOOLS: 'true' }
  const vitest = new Program(process.execPath, [join(CHECKOUT, 'node_modules/vitest/vitest.mjs'), ...args], {
    ...NOBODY,
    env,
    cwd: CHECKOUT,
  })
  const { status, output } = await vitest.ended
  expect(status, output).toBe(0)
  expect(output).toMatch(/Test Files +5 passed/)
}, 900_000)
