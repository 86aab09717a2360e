// Every file, socket and server that these guides reach for is one that the test has made.
import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { createServer } from 'node:http'
import { delimiter } from 'node:path'
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { SandboxMachine } from '../../../dist/machine/sandbox/sandbox.js'
import { eventually, Folder, guide, steps } from '../../support/folder'
import { load, resultOf, runFiles, stagesWith, start } from '../../support/stages'
import { need } from '../../support/tools'

const { outputsOf, run } = stagesWith({ sandbox: true })
const NETWORK = { sandbox: { network: true } }

beforeEach((context) => need('sandbox', context))
afterEach(() => vi.unstubAllEnvs())

async function runIn(folder, statements, options = { sandbox: true }) {
  folder.write(guide('g', steps({ s: statements })))
  return runFiles(folder, options)
}

async function serve(...address) {
  const server = createServer((_, response) => response.end('outside')).listen(...address)
  onTestFinished(() => server.close())
  await once(server, 'listening')
  return server
}

describe('files', () => {
  test('the home folder is /home/reader, and it and /tmp are fresh, writable and private', async () => {
    const outside = new Folder({ file: '' })
    const kept = fs.mkdtempSync('/var/tmp/guides-test-')
    onTestFinished(() => fs.rmdirSync(kept))
    const Stmts = [
      'pwd -P | tr / :',
      'ls -A',
      `test ! -e ${kept}`,
      `touch a ${outside.root}.made /dev/shm/a`,
      `test ! -e ${outside.root}`,
    ]
    expect(await outputsOf(steps({ s: Stmts }))).toEqual([':home:reader\n', '', '', '', ''])
    expect(fs.existsSync(`${outside.root}.made`)).toBe(false)
  })

  test.for(['rm kept', 'echo x >> kept', 'touch made', 'mv kept moved', 'chmod 777 kept', 'touch guides/g/en.md'])(
    'the project cannot be changed by %j, and the failure says why',
    async (statement) => {
      const folder = new Folder({ kept: 'kept' })
      const before = folder.changedAt('kept')
      const { failure } = await runIn(folder, ['cd "$PROJECT_DIR"', 'grep -q kept kept', statement])
      expect(failure).toContain('In the sandbox, all is read-only but the home folder and /tmp. Work on a copy')
      expect([folder.changedAt('kept'), folder.has('made')]).toEqual([before, false])
    },
  )

  test('nothing else is writable, and no capability is held', async () => {
    const paths = '/ /etc /usr/bin /home /root /run /var/tmp /dev /sys/kernel /proc/sys/kernel/core_pattern'
    const Stmts = [
      `for p in ${paths}; do [ ! -w $p ] || echo $p; done`,
      'grep -E "^Cap(Eff|Bnd)" /proc/self/status | cut -f2 | uniq',
    ]
    expect(await outputsOf(steps({ s: Stmts }))).toEqual(['', '0000000000000000\n'])
  })

  test.for([
    ['a link to a folder', 'ln -s "$PROJECT_DIR" way', 'way/out.txt'],
    ['a link that leads nowhere yet', 'ln -s "$PROJECT_DIR/out.txt" way', 'way'],
    ["the shell's folder", 'cd "$PROJECT_DIR"', 'out.txt'],
  ])('an upload cannot reach the project by %s', async ([, Stmts, Target]) => {
    const { failure, folder } = await run({ Steps: { prepare: { Stmts }, up: { Target, Source: 'x' } } })
    expect(failure).toMatch(/cannot upload to/)
    expect(folder.has('out.txt')).toBe(false)
  })

  test("an upload to the host's /tmp lands in the sandbox's own", async () => {
    const outside = new Folder({ file: 'kept' })
    const Steps = {
      up: { Target: `/tmp/..${outside.path('file')}`, Source: 'x' },
      look: { Stmts: `cat ${outside.path('file')}` },
    }
    expect(await outputsOf({ Steps })).toEqual(['x\n'])
    expect(outside.read('file')).toBe('kept')
  })

  test('the real home is hidden, apart from a project that lies in it', async () => {
    const home = new Folder({ '.ssh/key': 'secret', 'work/other/file': '', 'work/project/file': 'seen' })
    vi.stubEnv('HOME', home.root)
    const project = new Folder()
    fs.rmdirSync(project.root)
    project.root = home.path('work/project')
    fs.mkdirSync(project.path('node_modules'))
    for (const link of ['way', 'node_modules/way']) fs.symlinkSync(home.path('.ssh'), project.path(link))
    const Stmts = [
      'grep -q seen "$PROJECT_DIR/file"',
      'test ! -e "$PROJECT_DIR/way/key" -a ! -e "$PROJECT_DIR/node_modules/way/key"',
      `test ! -e ${home.path('work/other')}`,
      `cat ${home.path('.ssh/key')}`,
    ]
    const { failure } = await runIn(project, Stmts)
    expect(failure).toContain(`The sandbox hides ${home.path('.ssh/key')}. Move it into the project`)
    expect(failure).not.toContain('secret')
  })

  test('the real home is hidden even when it lies in the project', async () => {
    const project = new Folder({ 'home/key': 'secret' })
    vi.stubEnv('HOME', project.path('home'))
    expect((await runIn(project, ['ls -A "$PROJECT_DIR/home"'])).outputs).toEqual([''])
  })

  test('a project that is the home folder is refused', async () => {
    const project = new Folder()
    vi.stubEnv('HOME', project.root)
    expect((await runIn(project, ['true'])).failure).toMatch(/cannot show the whole of .*a folder of its own/)
  })
})

test("no variable of the user's is in any process", async () => {
  vi.stubEnv('KEPT_BACK', 'needle')
  const all = 'cat /proc/[0-9]*/environ /proc/[0-9]*/cmdline > all 2>/dev/null || true'
  const Stmts = [all, 'grep -q PROJECT_DIR= all', '! grep -c needle all', 'wc -c < /proc/1/environ']
  expect(await outputsOf(steps({ s: Stmts }))).toEqual(['', '', '0\n', '0\n'])
})

describe('servers', () => {
  test('one outside is reached only with network: true', async () => {
    const server = await serve(0, '127.0.0.1')
    const script = steps({ s: [`curl -sS 127.0.0.1:${server.address().port}`] })
    expect((await run(script)).failure).toContain('If the server is outside it, set "sandbox: { network: true }"')
    expect(await outputsOf(script, NETWORK)).toEqual(['outside'])
  })

  test('there is no interface but the loopback, and a failure to find a host says so', async () => {
    const script = steps({
      s: ['tail -n +3 /proc/net/dev | cut -d: -f1 | grep -w lo | xargs', 'tail -n +2 /proc/net/route'],
    })
    expect(await outputsOf(script)).toEqual(['lo\n', ''])
    const fails = steps({ s: ["sh -c 'echo Could not resolve host: example.invalid; exit 6'"] })
    expect((await run(fails)).failure).toContain('The sandbox has no network. If the guide needs one, set')
    expect((await run(fails, NETWORK)).failure).not.toContain('sandbox')
  })

  test('no socket or named pipe outside is reached: in the project, beside a tool, or in /tmp', async () => {
    const [project, other] = [
      new Folder({ 'deep/file': '', 'node_modules/a/file': '' }),
      new Folder({ 'bin/tool': '' }),
    ]
    vi.stubEnv('PATH', other.path('bin') + delimiter + process.env.PATH)
    const bound = [
      project.path('first'),
      project.path('node_modules/a/socket'),
      other.path('bin/socket'),
      other.path('socket'),
    ]
    for (const path of bound) await serve(path)
    // The kernel still lists this one under its first name.
    fs.renameSync(bound[0], project.path('deep/socket'))
    execFileSync('mkfifo', [project.path('pipe')])
    const calls = [project.path('deep/socket'), ...bound.slice(1)].map(
      (path) => `curl -s --unix-socket ${path} http://localhost`,
    )
    const Stmts = [...calls, 'test ! -p "$PROJECT_DIR/pipe" || echo outside'].map((Cmd) => ({ Cmd, ExitCode: 'any' }))
    expect((await runIn(project, Stmts, {})).outputs.map((each) => each.trim())).toEqual(Array(5).fill('outside'))
    for (const options of [{ sandbox: true }, NETWORK])
      expect((await runIn(project, Stmts, options)).outputs).toEqual(Array(5).fill(''))
  })

  test('two guides hold one port at once, and each is reached from its own second terminal', async () => {
    const folders = [new Folder(), new Folder()]
    const running = folders.map((folder, index) => {
      const Cmd = `node -e 'http.createServer((q, r) => r.end("${index}")).listen(8080, () => console.log("up"))'`
      const call = [{ Cmd: 'test -f "$PROJECT_DIR/both"', Retry: '1m' }, 'curl -s localhost:8080']
      const Steps = { serve: { Stmts: [{ Cmd, Until: 'up' }] }, call: { Terminal: 'client', Stmts: call } }
      folder.write(guide('g', { Terminals: { server: {}, client: {} }, Steps }))
      return load(folder, { sandbox: true }).then((loaded) => ({ loaded, run: start(loaded) }))
    })
    const runs = await Promise.all(running)
    await Promise.all(runs.map(({ run }) => run.outcome(0)))
    for (const folder of folders) folder.write({ both: '' })
    const results = await Promise.all(runs.map(({ run, loaded }) => resultOf(run, loaded)))
    expect(results.map(({ outputs }) => outputs.at(-1))).toEqual(['0', '1'])
  })
})

describe('processes', () => {
  test('those outside are not seen, and the agent does not pass for a node of the guide', async () => {
    const Stmts = [`test ! -e /proc/${process.pid}/cwd/package.json`, '! pgrep -x node', 'echo on']
    expect(await outputsOf(steps({ s: Stmts }))).toEqual(['', '', 'on\n'])
  })

  test('the only terminals are those of the guide, and a script beside them has its home', async () => {
    const { root } = new Folder()
    const machine = await SandboxMachine.start({
      projectDir: root,
      guideDir: root,
      env: {},
      network: false,
      cachesFolder: `${root}/caches`,
    })
    onTestFinished(() => machine.stop())
    const tty = await machine.openTty('tty; read -r _')
    let shown = ''
    tty.listen((data) => (shown += data))
    await eventually(() => expect(shown).toBe('/dev/pts/0\r\n'))
    const { stdout } = await machine.exec('echo "$HOME" /dev/pts/*', [])
    expect(stdout.toString()).toBe('/home/reader /dev/pts/0 /dev/pts/ptmx\n')
  })

  test('a guide that kills its agent fails, and does not hang', async () => {
    const { failure } = await run(steps({ s: ['{ kill -KILL $(pgrep -x sandbox); sleep 500; }'] }))
    expect(failure).toContain('the terminal was lost')
  })
})
