import { describe, expect, test } from 'vitest'
import { Folder } from '../../support/folder'
import { runFiles } from '../../support/stages'
import { need } from '../../support/tools'
import { startRegistry } from './registry'

const NODE_VERSION = `node -p "require('widget')"`
const PYTHON_VERSION = `.venv/bin/python -c 'import widget; print(widget.version)'`

/** The output of `installs` is checked only where the tool prints the same with a warm cache. */
const TOOLS = {
  go: {
    format: 'go',
    env: (address) => [`GOPROXY=${address}`, 'GONOSUMDB=example.com', 'GOTOOLCHAIN=local'],
    prepares: ['go mod init example.com/app'],
    installs: 'go get example.com/widget',
    says: 'go: downloading example.com/widget v1.0.0\n',
    version: "go list -m -f '{{slice .Version 1}}' example.com/widget",
  },
  npm: {
    format: 'npm',
    env: (address) => [`npm_config_registry=${address}`],
    prepares: ["echo '{}' >package.json"],
    installs: 'npm install --no-audit widget',
    says: 'added 1 package',
    version: NODE_VERSION,
  },
  pnpm: {
    format: 'npm',
    env: (address) => [`npm_config_registry=${address}`],
    prepares: [`echo '{ "pnpm": { "onlyBuiltDependencies": ["widget"] } }' >package.json`],
    installs: 'pnpm add widget',
    version: `grep -q built ~/scripts.log && ${NODE_VERSION}`,
  },
  pip: {
    format: 'python',
    env: (address) => [`PIP_INDEX_URL=${address}/simple`, 'PIP_TRUSTED_HOST=127.0.0.1'],
    prepares: ['python3 -m venv --without-pip .venv'],
    installs: 'pip --python .venv/bin/python install --disable-pip-version-check widget',
    version: PYTHON_VERSION,
  },
  uv: {
    format: 'python',
    env: (address) => [`UV_DEFAULT_INDEX=${address}/simple`],
    prepares: ['uv venv'],
    installs: 'uv pip install widget',
    version: PYTHON_VERSION,
  },
  cargo: {
    format: 'cargo',
    env: (address) => [`CARGO_REGISTRIES_OWN_INDEX=sparse+${address}/`],
    prepares: ['cargo new --vcs none app', 'cd app', 'cargo add --registry own widget'],
    installs: 'cargo fetch',
    version: `grep -A1 '"widget"$' Cargo.lock | grep -o '[0-9.]\\{5\\}'`,
  },
}

describe.each(Object.keys(TOOLS))('the downloads of %s', (name) => {
  const { format, env, prepares, installs, says, version } = TOOLS[name]

  async function setUp(context, { isChecked, sandbox = false }) {
    await need(name, context)
    if (sandbox) await need('sandbox', context)
    const registry = await startRegistry(format)
    await registry.publish('1.0.0')
    const install = isChecked ? `\`\`\`console\n$ ${installs}\nshown\n\`\`\`` : `\`\`\`sh\n${installs}\n\`\`\``
    const page = [`\`\`\`sh\n${prepares.join('\n')}\n\`\`\``, install, `\`\`\`sh\n${version}\n\`\`\`\n`].join('\n\n')
    const folder = new Folder({ 'README.md': page, 'node_modules/.keep': '' })
    const markdown = [{ include: 'README.md', run: 'shell', timeout: '2m' }]
    async function run() {
      const { failure, outputs } = await runFiles(folder, {
        caches: true,
        env: env(registry.address),
        markdown,
        sandbox,
      })
      expect(failure).toBe('')
      return { said: outputs.at(-2), version: outputs.at(-1).trim(), downloads: registry.takeDownloads() }
    }
    return { registry, run }
  }

  test('are not fetched again, and a new version is seen at once', async (context) => {
    const sandbox = name === 'go' && { network: true }
    const { registry, run } = await setUp(context, { isChecked: says !== undefined, sandbox })
    const said = expect.stringContaining(says ?? '')
    expect(await run()).toEqual({ version: '1.0.0', downloads: 1, said })
    expect(await run()).toEqual({ version: '1.0.0', downloads: 0, said })
    await registry.publish('1.1.0')
    expect(await run()).toMatchObject({ version: '1.1.0', downloads: 1 })
  })

  test.skipIf(says)('are fetched each time where the page checks what it says of them', async (context) => {
    const { run } = await setUp(context, { isChecked: true })
    expect([await run(), await run()]).toMatchObject([{ downloads: 1 }, { downloads: 1 }])
  })
})

test('the environments that uvx makes do not pile up in the store', async (context) => {
  await need('uv', context)
  const registry = await startRegistry('python')
  await registry.publish('1.0.0')
  const count = 'ls "$UV_CACHE_DIR"/archive-* 2>/dev/null | wc -l'
  const page = `\`\`\`sh\n${count}\nuvx --with widget python -c 'import widget'\n\`\`\`\n`
  const folder = new Folder({ 'README.md': page, 'node_modules/.keep': '' })
  const options = {
    caches: true,
    env: TOOLS.uv.env(registry.address),
    markdown: [{ include: 'README.md', run: 'shell' }],
  }
  const runs = [await runFiles(folder, options), await runFiles(folder, options)]
  expect(runs.map(({ failure, outputs }) => failure || outputs[0])).toEqual(['0\n', '1\n'])
})
