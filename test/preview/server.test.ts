import { once } from 'node:events'
import { get } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'
import { npmPackage } from '../run/installs/packages'
import { eventually, guide, steps } from '../support/folder'
import { fence, text } from '../support/pages'
import { previewOf } from '../support/preview'
import { Project } from '../support/project'

const statusOf = async (address, headers = {}) =>
  (await once(get(address, { headers }), 'response'))[0].resume().statusCode

async function socketTo(address, options = { origin: address.origin }) {
  const socket = new WebSocket(address.href.replace('http', 'ws'), options)
  const messages = []
  socket.on('message', (data) => messages.push(JSON.parse(data)))
  await once(socket, 'open')
  onTestFinished(() => socket.terminate())
  return { socket, messages }
}

function screenOf(messages) {
  return messages
    .map(({ kind, data, message }) => (kind === 'output' ? Buffer.from(data, 'base64') : (message ?? '')))
    .join('')
}

test('every request and socket needs the token, our Host and our Origin', async () => {
  const { address } = await previewOf(new Project(guide('g', steps({ a: 'true' }))))
  const wrongToken = new URL(address.href.replace(/\/[0-9a-f]{48}\//, `/${'0'.repeat(48)}/`))
  expect(address.hostname).toBe('127.0.0.1')
  expect(await statusOf(address)).toBe(200)
  expect(await statusOf(wrongToken)).toBe(403)
  expect(await statusOf(new URL('/assets/client.js', address))).toBe(403)
  expect(await statusOf(address, { Host: `example.com:${address.port}` })).toBe(403)
  expect(await statusOf(address, { Origin: 'http://example.com' })).toBe(403)
  expect(await statusOf(new URL('..%2f..%2fpackage.json', address))).toBe(404)
  await socketTo(address)
  await expect(socketTo(wrongToken)).rejects.toThrow('403')
  await expect(socketTo(address, { origin: 'http://example.com' })).rejects.toThrow('403')
  await expect(socketTo(address, {})).rejects.toThrow('403')
})

test('shells are bounded in number, outlive a bad message, and end with the server', async () => {
  const Terminals = Object.fromEntries([...'abcdefghi'].map((name) => [name, {}]))
  const project = new Project(guide('g', { Terminals, ...steps({ a: 'true' }) }))
  const { server, address } = await previewOf(project)
  const [first, second] = [await socketTo(address), await socketTo(address)]
  for (const message of ['{', 'null', '{"kind":"step","index":99}', '{"kind":"start"}']) first.socket.send(message)
  await eventually(() => expect(first.messages).toContainEqual(expect.objectContaining({ kind: 'output' })))
  second.socket.send('{"kind":"start"}')
  await eventually(() => expect(second.messages.at(-1).message).toContain('the limit of 16 shells'))
  expect(project.leftovers).toHaveLength(1)
  server.child.kill('SIGINT')
  await server.ended
  expect(project.leftovers).toEqual([])
})

test('a chapter starts from the ones before it, and its edits, servers and carried values work', async () => {
  const first = text(
    fence('text file=word', 'old'),
    fence('console server=up', '$ echo up; until [ -e ask ]; do sleep 0.1; done; cp word answer; sleep 600'),
  )
  const second = text(
    fence('diff file=word before="echo $((40000 + 1873)) >port"', '-old', '+new'),
    fence('console server=too', '$ echo second too; sleep 600'),
    fence('console', '$ echo "port $(cat port)"', 'port 3000'),
    fence('console', '$ touch ask; until [ -s answer ]; do sleep 0.1; done; echo "$(cat answer) on 3000"'),
  )
  const project = new Project(
    { '1.md': first, '2.md': second },
    "{ markdown: { chapters: '*.md', compare: 'ports', carry: true } }",
  )
  const { server, address } = await previewOf(project)
  const { socket, messages } = await socketTo(new URL('2.md', address))
  for (const index of [0, 1, 2, 3]) socket.send(JSON.stringify({ kind: 'step', index }))
  await eventually(() => expect(screenOf(messages)).toMatch(/second too\r\n[^]*new on 41873/))
  server.child.kill('SIGINT')
  await server.ended
  expect(project.leftovers).toEqual([])
})

test('the terminals get the kept folders, and a reset saves what the reader has changed in them', async () => {
  const page = text(fence('console', '$ mkdir -p ~/notes; echo x >>~/notes/log; echo "lines: $(wc -l <~/notes/log)"'))
  const project = new Project({ 'a.md': page }, "{ markdown: 'a.md', caches: ['notes'] }")
  const { address } = await previewOf(project)
  const { socket, messages } = await socketTo(new URL('a.md', address))
  for (const count of [1, 2]) {
    socket.send('{"kind":"step","index":0}')
    await eventually(() => expect(screenOf(messages)).toMatch(new RegExp(`lines: ${count}[^]*\\$ $`)))
    socket.send('{"kind":"reset"}')
  }
})

test('with installs, what a step installs is on the PATH of the terminal', async () => {
  const page = text(fence('console', '$ npm install --global --offline ./spindle', '$ spindle'))
  const project = new Project(
    { 'a.md': page, ...npmPackage('spindle', 'spinning') },
    "{ markdown: { include: 'a.md', fixture: 'given', installs: true } }",
  )
  const { address } = await previewOf(project)
  const { socket, messages } = await socketTo(new URL('a.md', address))
  socket.send(JSON.stringify({ kind: 'step', index: 0 }))
  await eventually(() => expect(screenOf(messages)).toContain('spinning'))
})
