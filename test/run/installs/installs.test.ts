// The setting `installs`, with the real package managers.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { delimiter, dirname } from 'node:path'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { Folder } from '../../support/folder'
import { imageWith } from '../../support/images'
import { fence, text } from '../../support/pages'
import { MACHINES, runFiles } from '../../support/stages'
import { IMAGE, need, onPath } from '../../support/tools'
import { CRATE, GO_PACKAGE, npmPackage, writeWheel } from './packages'

const OFFLINE = [
  'npm_config_offline=true',
  'PIP_NO_INDEX=true',
  'PIP_FIND_LINKS=.',
  'UV_OFFLINE=true',
  'UV_FIND_LINKS=.',
]

afterEach(() => void vi.unstubAllEnvs())

function runPage(folder: Folder, commands: string[], entry: object, options = {}) {
  folder.write({ 'given/.keep': '', 'a.md': text(fence('console', ...commands.map((each) => `$ ${each}`))) })
  const markdown = { include: 'a.md', fixture: 'given', installs: true, ...entry }
  return runFiles(folder, { markdown, env: OFFLINE, ...options })
}

/** Runs a page, which must pass. A command that is given with a text must print that. */
async function expectPage(folder: Folder, lines: (string | [string, string])[], entry: object, options = {}) {
  const commands = lines.map((line) => [line].flat()[0]!)
  const { failure, outputs } = await runPage(folder, commands, entry, options)
  expect(failure).toBe('')
  const printed = lines.map((line, index) => (Array.isArray(line) ? [line[0], outputs[index].trimEnd()] : line))
  expect(printed).toEqual(lines)
}

/** A virtual environment with a package and with pip, as a user may have activated. */
function environmentWith(wheel: string): Folder {
  const environment = new Folder()
  execFileSync('python3', ['-m', 'venv', '--without-pip', '--system-site-packages', environment.root])
  execFileSync(environment.path('bin/python'), ['-m', 'pip', 'install', '--no-index', '--no-compile', wheel])
  return environment
}

function filesIn({ root }: Folder): string[] {
  const paths = fs.readdirSync(root, { recursive: true, encoding: 'utf8' })
  return paths.filter((path) => !path.includes('__pycache__')).sort()
}

describe.for(MACHINES.filter(({ machine }) => machine !== 'docker'))('on $machine', ({ machine, options }) => {
  beforeEach((context) => need(machine, context))

  test("npm, pnpm, cargo and go install into the run's home, whatever the variables say", async (context) => {
    for (const tool of ['pnpm', 'cargo', 'go']) await need(tool, context)
    const elsewhere = new Folder()
    const names = ['NPM_CONFIG_PREFIX', 'PNPM_HOME', 'CARGO_INSTALL_ROOT', 'GOBIN', 'GOPATH']
    await expectPage(
      new Folder({ ...npmPackage('spindle', 'spinning'), ...npmPackage('reel', 'reeling'), ...CRATE, ...GO_PACKAGE }),
      [
        'npm install --global ./spindle',
        'pnpm add --global ~/reel',
        'cargo install --debug --path shuttle',
        '(cd bobbin && go install)',
        ['spindle; reel; shuttle; bobbin', 'spinning\nreeling\nflying\nwinding'],
        [
          'type -P spindle shuttle bobbin; npm prefix --global',
          '/home/reader/.local/bin/spindle\n/home/reader/.cargo/bin/shuttle\n/home/reader/go/bin/bobbin\n/home/reader/.local',
        ],
      ],
      { ...options, env: names.map((name) => `${name}=${elsewhere.root}`) },
    )
    expect(filesIn(elsewhere)).toEqual([])
  })

  test("pip, pipx and uv see the user's environment, and change nothing in it", async (context) => {
    for (const tool of ['pip', 'pipx', 'uv']) await need(tool, context)
    const folder = new Folder()
    const users = environmentWith(writeWheel(folder, 'loom'))
    const before = filesIn(users)
    writeWheel(folder, 'loom', '2.0')
    for (const name of ['warp', 'weft', 'heddle', 'reed']) writeWheel(folder, name)
    vi.stubEnv('PATH', users.path('bin') + delimiter + process.env.PATH)
    await expectPage(
      folder,
      [
        ['python3 -c "import loom; loom.main()"', 'loom 1.0'],
        'pip install --upgrade loom',
        'python3 -m pip install --user warp',
        'uv pip install --system weft',
        'uv tool install heddle',
        'pipx install ./reed-*.whl',
        ['loom; ~/.local/bin/warp; weft; heddle; reed', 'loom 2.0\nwarp 1.0\nweft 1.0\nheddle 1.0\nreed 1.0'],
        ['python3 -c "import loom, warp, weft; loom.main()"', 'loom 2.0'],
        ['type -P loom', '/tmp/.python/environment/bin/loom'],
        'uv pip uninstall loom',
        'pip uninstall --yes loom',
      ],
      { ...options, env: ['VIRTUAL_ENV', 'PIPX_HOME', 'UV_TOOL_DIR'].map((name) => `${name}=${users.root}`) },
    )
    expect(filesIn(users)).toEqual(before)
  })
})

describe('on the host', () => {
  test("a page's own virtual environment is as usual, also in a bash that the page starts", async (context) => {
    for (const tool of ['pip', 'uv']) await need(tool, context)
    const folder = new Folder()
    for (const name of ['warp', 'weft']) writeWheel(folder, name)
    await expectPage(
      folder,
      [
        'pip install warp',
        'python3 -m venv --without-pip own',
        '. own/bin/activate',
        'exec bash',
        'uv pip install weft',
        ['type -P python3 weft', '/home/reader/own/bin/python3\n/home/reader/own/bin/weft'],
        '! python3 -c "import warp"',
      ],
      {},
    )
  })

  test("the project's own commands come before the published ones, and its build is not changed", async (context) => {
    await need('pip', context)
    const folder = new Folder({
      ...npmPackage('spindle', 'published'),
      'package.json': '{ "name": "spindle", "bin": "cli.js" }',
      'cli.js': "#!/usr/bin/env node\nconsole.log('own')\n",
    })
    const own = writeWheel(folder, 'loom')
    writeWheel(folder, 'loom', '2.0')
    const build = `python3 -m venv --without-pip --system-site-packages "$BIN_DIR/.." && "$BIN_DIR/python" -m pip install --no-index ${own}`
    await expectPage(
      folder,
      [
        'npm install --global ./spindle',
        'pip install --upgrade loom',
        ['spindle; loom; ~/.local/bin/spindle', 'own\nloom 1.0\npublished'],
      ],
      {},
      { build },
    )
  })

  test("the pip of a Python that is named by its path may not change the user's packages", async (context) => {
    await need('pip', context)
    const folder = new Folder()
    writeWheel(folder, 'warp')
    const python = '"$(python3 -c "import sys; print(sys.base_prefix)")/bin/python3"'
    const { failure } = await runPage(folder, [`${python} -m pip install --dry-run warp`], {})
    expect(failure).toContain('With "installs", pip may not change a Python of this computer.')
  })

  test('no Python is started for a page that runs none', async () => {
    const tools = new Folder({ python3: '#!/bin/sh\ntouch "$0.ran"\n' })
    fs.chmodSync(tools.path('python3'), 0o755)
    vi.stubEnv('PATH', tools.root + delimiter + process.env.PATH)
    await expectPage(new Folder(), ['true'], {})
    expect(tools.has('python3.ran')).toBe(false)
    await expectPage(new Folder(), ['python3'], {})
    expect(tools.has('python3.ran')).toBe(true)
  })
})

test('a global install that the sandbox stops is told of the setting', async (context) => {
  await need('sandbox', context)
  const folder = new Folder(npmPackage('spindle', 'spinning'))
  const { failure } = await runPage(folder, ['npm install --global ./spindle'], { sandbox: true, installs: false })
  expect(failure).toContain('set "installs: true"')
  expect(failure).not.toContain('"fixture"')
})

describe('in Docker', () => {
  beforeEach((context) => need('docker', context))

  test('a user who is not root installs with npm, and with the pip of a Python that is externally managed', async () => {
    const folder = new Folder(npmPackage('spindle', 'spinning'))
    writeWheel(folder, 'warp')
    // The image has neither tool, and is of the same release of Debian as this computer.
    const node = dirname(dirname(fs.realpathSync(onPath('node'))))
    const runArgs = { term1: ['-v', '/usr:/usr:ro', '-v', `${node}:/opt/node:ro`] }
    const image = await imageWith({ Env: ['PATH=/opt/node/bin:/usr/bin:/bin', 'NPM_CONFIG_PREFIX=/opt/node'] })
    await expectPage(
      folder,
      [
        '((UID))',
        'npm install --global ./spindle',
        'pip install warp',
        'exec bash -l',
        ['spindle; warp; python3 -c "import warp"', 'spinning\nwarp 1.0'],
      ],
      { image },
      { docker: { runArgs } },
    )
  })

  test('an image with no Python gains none, and one with no home to write in is a fault', async () => {
    await expectPage(new Folder(), ['! type python3', '! type pip'], { image: IMAGE })
    const { failure } = await runPage(new Folder(), ['true'], { image: IMAGE, env: ['HOME=/'] })
    expect(failure).toContain('a.md:1:1: "installs" needs a home folder')
  })
})
