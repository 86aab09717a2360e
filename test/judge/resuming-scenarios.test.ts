import fs from 'node:fs'
import { expect, test } from 'vitest'
import { guide, steps } from '../support/folder'
import { MACHINES } from '../support/stages'
import { need } from '../support/tools'
import { Watcher } from './watcher'

const Scenarios = { a: { Env: ['WHO=a'] }, b: { Env: ['WHO=b'] }, c: { Env: ['WHO=c'] } }
const outputs = ({ results }) => results.map((each) => each.transcript?.exchanges.at(-1).output ?? each.kind)

/** Saves a guide three times, with another last step each time. @returns the last save, which must equal a whole run. */
async function editedTwice(watcher, fields, last) {
  const save = (word) =>
    watcher.save(
      guide('g', { Scenarios, ...fields, Steps: { ...fields.Steps, last: { Stmts: `: ${word}; ${last}` } } }),
    )
  await save('one')
  await save('two')
  const saved = await save('three')
  await watcher.parking.vacate()
  expect(saved.results).toEqual((await watcher.run('g')).results)
  expect(saved.results.filter(({ kind }) => kind !== 'pass')).toEqual([])
  return saved
}

test.for([...MACHINES, { machine: 'sandbox', on: {}, options: { sandbox: { network: true } } }])(
  'every scenario goes on from the edited step, on the $machine with $options',
  async ({ machine, on, options }, context) => {
    if (machine !== 'host') await need(machine, context)
    const fields = { ...on, ...steps({ set: 'n=$WHO', write: 'echo $WHO >f 2>/dev/null' }) }
    const saved = await editedTwice(new Watcher(options), fields, 'echo $n $(<f)')
    expect(saved.byScenario).toEqual({ a: 2, b: 2, c: 2 })
    expect(outputs(saved).filter(Boolean)).toEqual(['a a\n', 'b b\n', 'c c\n'])
  },
)

// The socket stands for a port: only one server can have it. Node leaves an abstract one to the system to release.
const SOCKET = `'\\0guides-test-${process.pid}'`
const SERVE = `require('net').createServer((c) => c.end(process.env.WHO + '\\n')).listen(${SOCKET}, () => console.log('up'))`
const FILES = {
  server: { Target: 'server.cjs', Source: SERVE },
  client: { Target: 'client.cjs', Source: `require('net').connect(${SOCKET}).pipe(process.stdout)` },
}
const WITH_SERVER = {
  Terminals: { main: {}, other: {} },
  Steps: { ...FILES, serve: { Terminal: 'other', Stmts: [{ Cmd: 'node server.cjs', Until: 'up' }] } },
}

test.runIf(process.platform === 'linux')('on the host, later scenarios wait before their server', async () => {
  const saved = await editedTwice(new Watcher(), WITH_SERVER, 'node client.cjs')
  expect(saved.byScenario).toEqual({ a: 3, b: 2, c: 2 })
})

test('in the sandbox, each scenario is parked with its server', async (context) => {
  await need('sandbox', context)
  const saved = await editedTwice(new Watcher({ sandbox: true }), WITH_SERVER, 'node client.cjs')
  expect(saved.byScenario).toEqual({ a: 3, b: 3, c: 3 })
})

test.runIf(process.platform === 'linux').for([false, { network: true }])(
  'a daemon does not answer for another scenario, with the sandbox as %o',
  async (sandbox, context) => {
    if (sandbox) await need('sandbox', context)
    const start = { Stmts: ['setsid -f node server.cjs >log', 'until grep -q up log; do sleep 0.05; done'] }
    const saved = await editedTwice(new Watcher({ sandbox }), { Steps: { ...FILES, start } }, 'node client.cjs')
    expect(saved.byScenario).toEqual({ a: 3 })
  },
)

test.for(['"$PROJECT_DIR"', 'its path'])('a file in %s is not written over by a later scenario', async (folder) => {
  const watcher = new Watcher()
  const file = `${folder === 'its path' ? watcher.root : folder}/who`
  const saved = await editedTwice(watcher, steps({ own: 'n=1', shared: `echo $WHO >${file}` }), `cat ${file}`)
  expect(saved.byScenario).toEqual({ a: 2, b: 1, c: 1 })
})

test('with a teardown, no scenario starts before the last has ended', async () => {
  const watcher = new Watcher()
  fs.mkdirSync(watcher.path('node_modules/.bin'), { recursive: true })
  fs.writeFileSync(watcher.path('node_modules/.bin/lock'), `#!/bin/sh\n$1 ${watcher.path('lock')}`, { mode: 0o755 })
  const saved = await editedTwice(watcher, { Teardown: 'lock rmdir', ...steps({ take: 'lock mkdir' }) }, 'true')
  expect(saved.byScenario).toEqual({ a: 1 })
})

test('a step that has failed in one scenario runs again in that one', async () => {
  const watcher = new Watcher()
  const save = (last) =>
    watcher.save(guide('g', { Scenarios, ...steps({ first: ':', second: 'test $WHO != b', last }) }))
  await save('echo 1')
  await save('echo 2')
  expect((await save('echo 3')).byScenario).toEqual({ a: 2, b: 1, c: 2 })
})

test('at most 16 runs are parked, and all give way to another guide', async () => {
  const watcher = new Watcher()
  const many = Object.fromEntries(Array.from({ length: 18 }, (_, index) => [`s${index}`, {}]))
  await watcher.save(guide('g', { Scenarios: many, ...steps({ first: ':' }) }))
  expect((await watcher.save(guide('g', { Scenarios: many, ...steps({ first: ':', next: ':' }) }))).resumed).toBe(16)
  const parked = await Promise.all([...watcher.parking.spots].map((spot) => spot.parked))
  await watcher.save(guide('other', steps({ first: ':' })), 'other')
  expect(parked.map(({ session }) => session.isIntact)).toEqual(Array(16).fill(false))
})
