import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { prepareSurroundings } from '../../dist/machine/host/surroundings.js'
import { CHECKOUT, Folder, guide, steps } from '../support/folder'
import { Program } from '../support/project'
import { outputsOf } from '../support/stages'
import { need } from '../support/tools'

afterEach(() => vi.unstubAllEnvs())

const atPrompt = (command, cwd = '/') => execFileSync('sh', ['-c', command], { cwd, encoding: 'utf8' })

/** What a guide finds when the user's home folder has some files, and no variable but those given is set. */
function surroundingsWith(files, variables = {}) {
  const [home, scratch, project] = [new Folder(files), new Folder(), new Folder()]
  for (const name of Object.keys(process.env)) if (name !== 'PATH') vi.stubEnv(name, undefined)
  for (const [name, value] of Object.entries({ HOME: '~', ...variables }))
    vi.stubEnv(name, value.replace('~', home.root))
  const options = { projectDir: project.root, guideDir: project.root, env: {} }
  return { home, ...prepareSurroundings(options, { scratch: scratch.root, home: '/home/reader', temporary: '/tmp' }) }
}

test("rustup has the user's toolchains, and what a guide changes goes with the run", async (context) => {
  await need('rustup', context)
  const real = process.env.RUSTUP_HOME ?? join(homedir(), '.rustup')
  const state = () => [fs.readFileSync(join(real, 'settings.toml'), 'utf8'), fs.readdirSync(join(real, 'toolchains'))]
  const before = state()
  const outputs = await outputsOf(
    steps({
      works: ['cargo --version', 'rustup show home', 'echo "[$CARGO_HOME]"'],
      // This stops the guide before it could change the real folder.
      isApart: `[[ $RUSTUP_HOME && ! $RUSTUP_HOME -ef '${real}' ]]`,
      changes: ['rustup toolchain link mine "$(rustc --print sysroot)"', 'rustup default mine', 'rustup default'],
    }),
  )
  expect(outputs.slice(0, 3)).toEqual([atPrompt('cargo --version'), '/home/reader/.rustup\n', '[]\n'])
  expect(outputs.at(-1)).toMatch(/^mine/)
  expect(state()).toEqual(before)
})

test('rustup works in the sandbox', async (context) => {
  await need('rustup', context)
  await need('sandbox', context)
  expect(await outputsOf(steps({ s: 'cargo --version' }), { sandbox: true })).toEqual([atPrompt('cargo --version')])
})

test("pnpm works, and keeps its store out of the user's folder", async (context) => {
  await need('pnpm', context)
  const real = new Folder({ 'store/kept': '' })
  vi.stubEnv('PNPM_HOME', real.root)
  const outputs = await outputsOf(
    steps({
      pack: `mkdir dep app && echo '{"name":"dep","version":"1.0.0"}' > dep/package.json && tar czf dep.tgz dep`,
      add: ['cd app && echo {} > package.json', 'pnpm add --offline ../dep.tgz', 'ls node_modules', 'pnpm store path'],
    }),
  )
  expect(outputs.slice(-2)).toEqual(['dep\n', expect.stringMatching(/^\/home\/reader\/.local\/share\/pnpm\/store/)])
  expect([real.list('.'), real.list('store')]).toEqual([['store'], ['kept']])
})

test("under Yarn's Plug'n'Play, the bins of dependencies and of the project find their packages", async (context) => {
  await need('yarn', context)
  const project = new Folder({
    'package.json': JSON.stringify({ name: 'own', bin: 'cli.mjs', dependencies: { dep: 'file:./dep' } }),
    '.yarnrc.yml':
      'enableNetwork: false\nenableTelemetry: false\nenableImmutableInstalls: false\npnpEnableEsmLoader: true\n',
    'yarn.lock': '',
    'cli.mjs': "#!/usr/bin/env node\nimport word from 'dep'\nconsole.log('own', word)",
    'dep/package.json': JSON.stringify({ name: 'dep', version: '1.0.0', bin: 'cli.js' }),
    'dep/index.js': "module.exports = 'zipped'",
    'dep/cli.js': "console.log('dep', require('./index.js'))",
    ...guide('g', steps({ s: ['dep', 'own', 'echo "[$NODE_OPTIONS]"'] })),
  })
  const options = { cwd: project.root, env: { PATH: process.env.PATH, HOME: new Folder().root } }
  for (const args of [['install'], ['node', join(CHECKOUT, 'dist/cli/main.js'), 'gen', '-dir', 'guides']]) {
    const { status, output } = await new Program('yarn', args, options).ended
    expect(status, output).toBe(0)
  }
  expect(project.read('guides/g/en_log.txt')).toBe(
    '$ dep\ndep zipped\n$ own\nown zipped\n$ echo "[$NODE_OPTIONS]"\n[]\n',
  )
})

test('tools are found at their usual places, and no credentials are', () => {
  const secrets = ['.cargo/credentials.toml', '.npmrc', '.config/go/env'].map((name) => [name, 'hunter2'])
  const { home, env, toolFolders } = surroundingsWith(
    {
      ...Object.fromEntries(secrets),
      '.pyenv/version': '3.12',
      '.volta/bin/node': '',
      '.asdf/shims/node': '',
      '.tool-versions': 'nodejs 22.1.0 # ours\ngolangci-lint 1.0 system\n',
      '.local/share/mise/shims/node': '',
      '.config/mise/config.toml': '[env]\nTOKEN = "hunter2"\n[tools]\nnode = "22"\n[settings]\nx = "hunter2"',
      '.cache/node/corepack/v1/pnpm/9.0.0/.corepack': 'found',
    },
    { CARGO_HOME: '~/.cargo', NPM_TOKEN: 'hunter2', PYENV_VERSION: '3.11' },
  )
  expect(env).toMatchObject({
    PYENV_ROOT: home.path('.pyenv'),
    PYENV_VERSION: '3.11',
    VOLTA_HOME: home.path('.volta'),
    ASDF_DATA_DIR: home.path('.asdf'),
    ASDF_NODEJS_VERSION: '22.1.0',
    ASDF_GOLANGCI_LINT_VERSION: '1.0 system',
    MISE_DATA_DIR: home.path('.local/share/mise'),
  })
  expect(fs.readFileSync(env.MISE_GLOBAL_CONFIG_FILE, 'utf8')).toBe('[tools]\nnode = "22"\n')
  expect(fs.readFileSync(join(env.COREPACK_HOME, 'v1/pnpm/9.0.0/.corepack'), 'utf8')).toBe('found')
  expect(JSON.stringify(env)).not.toMatch(/hunter2|CARGO_HOME|RUSTUP_HOME/)
  expect(toolFolders).toEqual(
    ['.cache/node/corepack', '.pyenv', '.asdf', '.local/share/mise', '.volta'].map((name) => home.path(name)),
  )
})

test('a variable says where a tool lives, unless it names the whole home folder', () => {
  const { home, env, toolFolders } = surroundingsWith(
    { 'go/VERSION': '', 'data/mise/x': '' },
    { GOROOT: '~/go', XDG_DATA_HOME: '~/data', PNPM_HOME: '~' },
  )
  expect([env.MISE_DATA_DIR, env.GOROOT, env.PNPM_HOME]).toEqual([...toolFolders, undefined])
  expect(toolFolders).toEqual([home.path('data/mise'), home.path('go')])
})

test("npm's notices are off, and its reports, which released snapshots hold, stay on", async () => {
  const [output] = await outputsOf(steps({ s: 'npm config get update-notifier fund audit' }))
  expect(output).toBe('update-notifier=false\nfund=true\naudit=true\n')
})

test.for(['/tmp', 'a long path'])('with TMPDIR at %s, what mktemp makes goes with the run', async (where) => {
  const folder = new Folder({ [`${'long'.repeat(15)}/file`]: '' })
  vi.stubEnv('TMPDIR', where === '/tmp' ? where : folder.path('long'.repeat(15)))
  const listen = `require('net').createServer().listen(process.argv[1], () => process.exit())`
  const outputs = await outputsOf(
    steps({
      file: `mktemp | tee '${folder.path('made')}'`,
      socket: [`socket=$TMPDIR/${'s'.repeat(59)}`, `node -e "${listen}" "$socket"`, 'test -S "$socket"'],
    }),
  )
  expect(outputs[0]).toMatch(/^\/tmp\/tmp\.\w+\n$/)
  expect(fs.existsSync(join(folder.read('made').trim(), '..'))).toBe(false)
})
