import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { expect, onTestFinished, test } from 'vitest'
import { Presteps } from '../../dist/run/presteps/presteps.js'
import { guide, steps } from '../support/folder'
import { load, outputsOf, run, runFiles, start } from '../support/stages'

const SECRET = 's3cr3t-t0k3n'
const Presteps1 = [{ Package: 'p' }]
const given = { presteps: { p: async () => ({ TOKEN: SECRET }) } }

async function service(body, status = 200) {
  const requests = []
  const server = createServer(async (request, response) => {
    requests.push(`${request.method} ${request.url} ${await text(request)}`.trim())
    response.writeHead(status).end(request.method === 'GET' ? 'v7\n' : body)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  return {
    requests,
    server,
    options: { presteps: { p: { Endpoint: `http://127.0.0.1:${server.address().port}/api` } } },
  }
}

test('a variable reaches the environment, commands and uploads, and turns back into its template', async () => {
  const { options, requests } = await service(JSON.stringify({ Vars: [`TOKEN=${SECRET}`] }))
  const script = {
    Presteps: [{ Package: 'p', Path: '/user', Args: { repos: 2 } }],
    Steps: {
      up: { Target: 'token', Source: '{{.TOKEN}} {{.Other}}' },
      use: { Stmts: ['echo $TOKEN', 'echo {{.TOKEN}} | rev', 'tr a-z A-Z < token'] },
    },
  }
  expect(await outputsOf(script, options)).toEqual(['{{.TOKEN}}\n', 'n3k0t-t3rc3s\n', 'S3CR3T-T0K3N {{.OTHER}}\n'])
  expect(requests).toEqual(['POST /api/user {"repos":2}'])
})

test("a package's version is asked once", async () => {
  const { options, requests } = await service('')
  const loaded = await load(guide('g', { ...steps({ s: 'true' }), Presteps: [...Presteps1, ...Presteps1] }), options)
  expect(await new Presteps(loaded.project).versionsOf(loaded.guide)).toEqual(['v7', 'v7'])
  expect(requests).toEqual(['GET /api?get-version=1'])
})

test('a file:// endpoint is a reply on disk', async () => {
  const files = {
    ...guide('g', { ...steps({ s: 'echo ${#A}' }), Presteps: Presteps1 }),
    'vars.json': '{"Vars": ["A=x=y"]}',
  }
  const { outputs } = await runFiles(files, { presteps: { p: { Endpoint: 'file://vars.json' } } })
  expect(outputs).toEqual(['3\n'])
})

test.for([
  [SECRET, 500, 'answered with status 500'],
  [`{"Vars": ["A=${SECRET}`, 200, 'its reply is not valid JSON'],
  [`{"Vars": ["${SECRET}"]}`, 200, 'Vars.0 must be "NAME=value"'],
  [`{"vars": ["A=${SECRET}"]}`, 200, 'has no Vars'],
  ['x'.repeat(2 ** 20 + 1), 200, 'over the limit of 1 MiB'],
])('bad reply %# names the prestep and the cause, and is not quoted', async ([body, status, cause]) => {
  const { failure } = await run({ ...steps({ s: 'true' }), Presteps: Presteps1 }, (await service(body, status)).options)
  expect(failure).toMatch(/guide.cue:\d+:\d+: prestep "p" failed/)
  expect(failure).toContain(cause)
  expect(failure).not.toContain(SECRET)
})

test('a service that is down, or a missing config, names the prestep', async () => {
  const script = { ...steps({ s: 'true' }), Presteps: Presteps1 }
  const { options, server } = await service('')
  await once(server.close(), 'close')
  expect((await run(script, options)).failure).toMatch(/prestep "p" failed: POST .*ECONNREFUSED/)
  expect((await run(script)).failure).toContain('prestep "p" has no config')
})

test('a value reaches neither a failure nor a line of progress', async () => {
  const script = { ...steps({ s: '{ printf s3cr; sleep 0.1; echo "${TOKEN#s3cr}"; false; }' }), Presteps: Presteps1 }
  const lines = []
  const running = start(await load(guide('g', script), given), {
    progress: { after: 0, onLine: (_, line) => lines.push(line) },
  })
  await running.finished
  expect(lines).toEqual(['{{.TOKEN}}'])
  expect((await running.outcome(0)).diagnostics[0].detail).toMatch(/\n\{\{\.TOKEN\}\}$/)
})
