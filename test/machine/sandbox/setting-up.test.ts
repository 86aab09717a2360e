import fs from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { whyNoSandbox } from '../../../dist/machine/sandbox/bubblewrap.js'
import { CHECKOUT, Folder, steps } from '../../support/folder'
import { Program } from '../../support/project'
import { run } from '../../support/stages'
import { need, onPath } from '../../support/tools'

beforeEach((context) => need('sandbox', context))
afterEach(() => vi.unstubAllEnvs())

/** What a script prints in a sandbox, or why there is none, when our own process is started by `wrapper`. */
async function under([program, ...args], script, network = false) {
  const { root } = new Folder()
  const source = `
    import { SandboxMachine } from '${pathToFileURL(join(CHECKOUT, 'dist/machine/sandbox/sandbox.js'))}'
    try {
      const machine = await SandboxMachine.start(${JSON.stringify({ projectDir: root, guideDir: root, env: {}, network })})
      process.stdout.write((await machine.exec(${JSON.stringify(script)}, [])).stdout)
      await machine.stop()
    } catch (error) {
      console.log(error.message)
    }`
  return (await new Program(program, [...args, process.execPath, '--input-type=module', '-e', source]).ended).stdout
}

test('without bubblewrap the guide fails with the remedy, and does not run on the host', async () => {
  const bin = new Folder()
  for (const name of ['bash', 'touch']) fs.symlinkSync(onPath(name), bin.path(name))
  vi.stubEnv('PATH', bin.root)
  const { failure, folder } = await run(steps({ s: ['touch "$PROJECT_DIR/ran"'] }), { sandbox: true })
  expect(failure).toMatch(/^guides\/g\/guide.cue:\d+:\d+: the sandbox needs bubblewrap.*apt-get install bubblewrap/)
  expect(failure).toContain(await whyNoSandbox())
  expect(folder.has('ran')).toBe(false)
})

test('where user namespaces are forbidden, the setting to change is named', async () => {
  // The limit is that of the new namespace alone.
  const forbid = 'echo 0 > /proc/sys/user/max_user_namespaces && exec "$@"'
  const output = await under(['unshare', '--user', '--map-root-user', 'sh', '-c', forbid, 'sh'], 'echo ran')
  expect(output).toMatch(
    /^the sandbox cannot be set up: user namespaces are forbidden.*sysctl -w user.max_user_namespaces=/,
  )
})

test('in a container that covers parts of /proc, the options that it needs are named', async () => {
  const folder = new Folder({ '.containerenv': '' })
  const container = [
    'bwrap',
    '--unshare-user',
    '--dev-bind',
    '/',
    '/',
    '--bind',
    folder.root,
    '/run',
    '--tmpfs',
    '/proc/tty',
  ]
  expect(await under(container, 'echo ran')).toMatch(/this container forbids.*systempaths=unconfined/)
})

test('with a network, a resolv.conf that is a link into /run is readable, and the rest of /run is not', async () => {
  const folder = new Folder({
    'run/resolve/stub.conf': 'nameserver 127.0.0.53\n',
    'run/resolve/other': '',
    'etc/hosts': '',
  })
  fs.symlinkSync('../run/resolve/stub.conf', folder.path('etc/resolv.conf'))
  const mounts = ['etc', 'run'].flatMap((name) => ['--bind', folder.path(name), `/${name}`])
  const system = ['bwrap', '--unshare-user', '--dev-bind', '/', '/', ...mounts]
  const script = 'cat /etc/resolv.conf; ls /run/resolve'
  expect(await under(system, script, true)).toBe('nameserver 127.0.0.53\nstub.conf\n')
  expect(await under(system, script, false)).toBe('')
})
