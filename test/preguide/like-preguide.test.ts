// `gen` against what the real preguide wrote for the guides in site/. The records in written/ are those of its commit
// f84a663. Where `preguide` is on PATH they are checked against it too, and -u writes them anew.
import fs from 'node:fs'
import { createServer } from 'node:http'
import { join, relative } from 'node:path'
import { text } from 'node:stream/consumers'
import { describe, expect, onTestFinished, test } from 'vitest'
import { Program, Project } from '../support/project'
import { IMAGE, need, onPath } from '../support/tools'

const CONFIG = ['-config', 'accounts.cue', '-config', 'keys.cue']

const CASES = {
  jekyll: { args: ['-dir', 'guides', ...CONFIG] },
  github: { args: ['-mode', 'github', '-t', 'cook=Ann', 'guides/kitchen'] },
  'github-presteps': { args: ['-mode=github', ...CONFIG, 'guides/accounts'] },
  raw: { args: ['--mode', 'raw', ...CONFIG, 'guides/accounts'] },
  flags: {
    args: ['-dir', 'guides', '-out', 'pages', '-package', 'site', '-parallel', '1', '-skipcache', '-pull', 'missing'],
    env: { PREGUIDE_CONFIG: 'accounts.cue: keys.cue' },
  },
  image: { args: ['-image', IMAGE, '-runargs', 'term1=-e "EXTRA=and bread"', 'guides/plain'], image: 'absent' },
  'image-variable': { args: ['guides/plain'], env: { PREGUIDE_IMAGE_OVERRIDE: IMAGE }, image: 'absent' },
  'bare-tag': { args: ['-t', 'prod', 'guides/plain'] },
  'tag-false': { args: ['-t', 'prod=false', 'guides/plain'] },
  'tag-true': { args: ['-t', 'prod=true', 'guides/plain'] },
}

/** A prestep whose reply shows the request that it was sent. */
async function startPrestep() {
  const server = createServer(async (request, response) => {
    if (request.method === 'GET') return response.end('v1')
    const { Repos } = JSON.parse(await text(request))
    response.end(JSON.stringify({ Vars: [`ACCOUNT=ann${request.url}/${Repos.join('+')}`] }))
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

async function site({ image }) {
  const project = new Project({ 'keys.json': '{"Vars": ["KEY=k-1234567"]}' })
  fs.cpSync(join(import.meta.dirname, 'site'), project.root, { recursive: true })
  project.write({
    'accounts.cue': `@if(server)\n\npackage config\n\n"example.com/accounts": Endpoint: "${await startPrestep()}"\n`,
    'keys.cue': `package config\n\n"example.com/keys": Endpoint: "file://${project.path('keys.json')}"\n`,
  })
  if (image) project.edit('guides/plain/guide.cue', IMAGE, image)
  return project
}

function filesIn(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === 'node_modules') return []
    return entry.isDirectory() ? filesIn(join(folder, entry.name)) : join(folder, entry.name)
  })
}

/** What a program prints and every file that it adds, as one text. The hash is the one known difference that shows. */
async function writtenBy(start, project) {
  const before = filesIn(project.root)
  const { status, stdout, stderr } = await start()
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' })
  const added = filesIn(project.root).filter((path) => !before.includes(path))
  const files = added.sort().map((path) => `==== ${relative(project.root, path)}\n${fs.readFileSync(path, 'utf8')}`)
  return [`==== standard output\n${stdout}`, ...files].join('\n').replace(/^Hash: "\w+"$/gm, 'Hash: "…"')
}

describe.for(Object.entries(CASES))('%s', ([name, options]) => {
  const record = join(import.meta.dirname, 'written', `${name}.txt`)
  const args = ['gen', ...options.args]

  test('the record is what preguide writes', async (context) => {
    if (!onPath('preguide')) context.skip('preguide is not on PATH')
    await need('docker', context)
    const project = await site(options)
    const { HOME, PATH, DOCKER_HOST } = process.env
    const env = { HOME, PATH, DOCKER_HOST, ...options.env }
    const start = () => new Program('preguide', args, { cwd: project.root, env }).ended
    await expect(await writtenBy(start, project)).toMatchFileSnapshot(record)
  })

  test('gen writes what preguide wrote', async (context) => {
    await need('docker', context)
    const project = await site(options)
    expect(await writtenBy(() => project.cli(args, options.env), project)).toBe(fs.readFileSync(record, 'utf8'))
  })
})
