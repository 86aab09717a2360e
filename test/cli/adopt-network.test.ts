// `adopt --network` lets the pages that install packages do so, and no other page has a network.
import { once } from 'node:events'
import { type AddressInfo, createServer } from 'node:net'
import { createServer as createHttpServer } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { findDocuments } from '../../dist/adopt/documents.js'
import { guessStyle } from '../../dist/adopt/guess/guess.js'
import { resolveProject } from '../../dist/model/project.js'
import { npmPackage } from '../run/installs/packages'
import { Folder } from '../support/folder'
import { fence, text } from '../support/pages'
import { Project } from '../support/project'
import { need } from '../support/tools'

async function getsNetwork(...lines: string[]): Promise<boolean> {
  const { root } = new Folder({ 'README.md': text(...lines) })
  const documents = await findDocuments(resolveProject(root, {}), [])
  return guessStyle(documents, (name) => name === 'own', true).network.pages.length > 0
}

function unconfigured(files: Record<string, string>): Project {
  const project = new Project(files)
  project.remove('vitest.config.js')
  return project
}

async function portOf(server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return (server.address() as AddressInfo).port
}

test.for([
  ['npm i -g spindle', true],
  ['python3 -m pip install --user loom', true],
  ['uv tool install loom', true],
  ['cargo +nightly install shuttle', true],
  ['go mod tidy', true],
  ['npx spindle', true],
  ['npx own', false],
  ['npm init -y', false],
  ['pip install --help', false],
  ['pip install <name>', false],
  ['sudo npm install -g spindle', false],
  ['npm install && npm publish', false],
  ['brew install spindle', false],
  ['curl -fsSL https://example.com/install.sh | sh', false],
] as const)('whether "%s" gets a network: %s', async ([command, expected]) => {
  expect(await getsNetwork(fence('sh', command))).toBe(expected)
})

test("an install by name runs under any heading but a developer's, and one from the source does not", async () => {
  expect(await getsNetwork('## Installation', fence('sh', 'pip install loom'))).toBe(true)
  expect(await getsNetwork('## Installation', fence('sh', 'pip install -e .'))).toBe(false)
  expect(await getsNetwork('## Development', fence('sh', 'npm install', 'npm test'))).toBe(false)
})

test('without the flag the report points to it, and with it only the page that installs has a network', async (context) => {
  await need('sandbox', context)
  const project = unconfigured({ 'README.md': text(fence('sh', 'seq 1')) })
  expect((await project.cli(['adopt'])).stdout).not.toContain('--network')
  project.write({ 'docs/a.md': text(fence('sh', 'npm install -g spindle')) })
  expect((await project.cli(['adopt'])).stdout).toContain('on 1 page, add --network')
  expect(project.read('vitest.config.mjs')).not.toContain('installs: true')

  const { stdout } = await project.cli(['adopt', '--network'], { PIP_CERT: '/etc/own.pem' })
  expect(stdout).toContain('adopt --run --network')
  const config = project.read('vitest.config.mjs').replace(/\s+/g, ' ')
  expect(config).toContain('const style = { sandbox: true, caches: true,')
  expect(config).toMatch(/'docs\/a.md',? ?\], sandbox: \{ network: true \}, installs: true, env: \['PIP_CERT'\]/)
  expect(config).toContain("{ ...style, include: ['README.md', 'docs/**/*.md'] }")
})

test('a trial with a network tells a package that is gone from output that varies and a port that is taken', async (context) => {
  await need('sandbox', context)
  const registry = await portOf(createHttpServer((_, response) => response.writeHead(404).end('{}')))
  const spare = createServer()
  const free = await portOf(spare)
  spare.close()
  const listen = (port: number): string =>
    `$ node -e "s = net.createServer().listen(${port}, '127.0.0.1'); setTimeout(() => s.close(), 500)"`
  const project = unconfigured({
    ...npmPackage('spindle', 'spinning'),
    'README.md': text(
      fence(
        'console',
        '$ cp -r "$PROJECT_DIR/given/spindle" .',
        '$ npm install -g --offline ./spindle',
        '+ spindle@0.9.0',
      ),
      fence('console', '$ spindle', 'spinning'),
      fence('console', `$ npm install -g gone --registry http://127.0.0.1:${registry}`),
      fence('console', listen(free)),
      fence('console', listen(registry)),
    ),
  })
  const { stdout, stderr, status } = await project.cli(['adopt', '--run', '--network'])
  expect(status, stderr).toBe(0)
  expect(stdout).toMatch(/^README.md +5 +2 +1 +1 +1 +0$/m)
  expect(stdout).toMatch(/Out of date:\n {2}README.md:13 /)
  expect(stdout).toContain('what an install prints changes')
  expect(stdout).toContain('its port is taken')
})
