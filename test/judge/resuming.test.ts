import fc from 'fast-check'
import { expect, test } from 'vitest'
import { eventually, guide, isAlive, steps } from '../support/folder'
import { fence, text } from '../support/pages'
import { COUNT } from '../support/project'
import { MACHINES } from '../support/stages'
import { need } from '../support/tools'
import { Watcher } from './watcher'

const script = (...commands) =>
  guide('g', steps(Object.fromEntries(commands.map((command, index) => [`s${index}`, command]))))
const lastOutput = ({ results }) => results.at(-1).transcript.exchanges.at(-1).output

test.for(MACHINES)(
  'a new last step runs alone, and so does a second edit, on the $machine',
  async ({ machine, on, options }, context) => {
    if (machine !== 'host') await need(machine, context)
    const watcher = new Watcher(options)
    const save = (...commands) => watcher.save(guide('g', { ...on, ...steps({ ...commands }) }))
    expect((await save('n=1', 'echo 2 >f')).resumed).toBe(0)
    const added = await save('n=1', 'echo 2 >f', 'echo $n $(<f)')
    expect([added.resumed, lastOutput(added)]).toEqual([2, '1 2\n'])
    expect((await save('n=1', 'echo 2 >f', 'echo $n $(<f)', 'true')).resumed).toBe(3)
    expect((await save('n=1', 'echo 3 >>f', 'echo $n $(<f)')).resumed).toBe(0)
    const again = await save('n=1', 'echo 4 >>f', 'echo $n $(<f)')
    expect([again.resumed, lastOutput(again)]).toEqual([1, '1 4\n'])
  },
)

test('a page resumes too, and a step that failed always runs again', async () => {
  const watcher = new Watcher({ markdown: 'README.md' })
  const save = (...blocks) => watcher.save({ 'README.md': text(fence('console', '$ n=1'), blocks) }, 'README.md')
  const block = fence('console', '$ cat "$PROJECT_DIR/f"', 'right')
  await save()
  watcher.write({ f: 'wrong\n' })
  expect(await save(block)).toMatchObject({ resumed: 1, results: [{ kind: 'pass' }, { kind: 'fail' }] })
  watcher.write({ f: 'right\n' })
  expect(await save(block)).toMatchObject({ resumed: 1, results: [{ kind: 'pass' }, { kind: 'pass' }] })
})

test('each resumed result equals that of a whole run, over random edits', async () => {
  const STEPS = [
    { Stmts: 'n=$((n + 1)); echo $n' },
    { Stmts: ['mkdir -p d', 'cd d', 'pwd'] },
    { Stmts: ['echo x >>~/log', 'wc -l <~/log'] },
    { Target: 'log', Source: 'fresh' },
    { Stmts: 'cat "$GUIDE_DIR/input.txt"' },
    { Stmts: 'echo {{.TOKEN}} $TOKEN' },
    { Stmts: 'echo $ID >/dev/null' },
    { Stmts: 'test "$n" != 2' },
    { Stmts: 'kill -0 "$(<~/server)" && echo alive' },
  ]
  const edit = fc.record({
    kind: fc.constantFrom(
      'add',
      'add',
      'add',
      'change last',
      'change last',
      'change',
      'remove',
      'input',
      'prestep',
      'nothing',
    ),
    step: fc.constantFrom(...STEPS),
    place: fc.nat(20),
  })
  let tokens = 0
  const watcher = new Watcher({
    presteps: { p: ({ args }) => ({ TOKEN: `token-${args}-${tokens++}-${Math.random()}` }) },
  })
  const state = { steps: [STEPS[0]], input: 0, args: 0 }
  let resumed = 0
  for (const { kind, step, place } of fc.sample(edit, { seed: 15, numRuns: 30 })) {
    if (kind === 'add') state.steps.push(step)
    if (kind === 'change last') state.steps[state.steps.length - 1] = step
    if (kind === 'change') state.steps[place % state.steps.length] = step
    if (kind === 'remove' && state.steps.length > 1) state.steps.splice(place % state.steps.length, 1)
    if (kind === 'input') state.input++
    if (kind === 'prestep') state.args++
    const start = {
      serve: { Terminal: 'server', Stmts: ['echo $$ >server', { Cmd: 'echo up && sleep 600', Until: 'up' }] },
      make: { Stmts: ['ID=id$RANDOM$RANDOM$RANDOM', 'echo made $ID'] },
      name: { Stmts: [{ Cmd: 'echo $ID', RandomReplace: 'ID' }] },
    }
    const Steps = { ...start, ...Object.fromEntries(state.steps.map((each, index) => [`s${index}`, each])) }
    const fields = {
      Terminals: { main: {}, server: {} },
      Presteps: [{ Package: 'p', Args: state.args }],
      Inputs: ['input.txt'],
    }
    const saved = await watcher.save({ ...guide('g', { ...fields, Steps }), 'guides/g/input.txt': `${state.input}\n` })
    expect(saved.results).toEqual((await watcher.run('g')).results)
    resumed += Number(saved.resumed > 0)
  }
  expect(resumed).toBeGreaterThan(10)
})

const SERVER = { Stmts: [{ Cmd: 'sh -c \'echo $$ >"$PROJECT_DIR/pid"; echo up; exec sleep 600\'', Until: 'up' }] }

test('a parked run gives way to another guide, with its teardown first', async () => {
  const watcher = new Watcher()
  await watcher.save(guide('g', { Teardown: `${COUNT('down')}; false`, Steps: { a: SERVER } }))
  expect([isAlive(watcher.read('pid')), watcher.has('ran.log')]).toEqual([true, false])
  await watcher.save(guide('other', steps({ a: COUNT('other') })), 'other')
  expect([isAlive(watcher.read('pid')), watcher.read('ran.log')]).toEqual([false, 'down\nother\n'])
  expect(watcher.teardownFaults).toMatchObject([{ message: expect.stringContaining('teardown failed') }])
})

test('a run is parked only for a limited time', async () => {
  const watcher = new Watcher({}, 200)
  await watcher.save(guide('g', { Steps: { a: SERVER } }))
  await eventually(() => expect(isAlive(watcher.read('pid'))).toBe(false))
})

test('a run whose server has died while it was parked is not taken up', async () => {
  const watcher = new Watcher()
  const fields = { Terminals: { a: {}, b: {} } }
  await watcher.save(guide('g', { ...fields, Steps: { a: SERVER } }))
  process.kill(Number(watcher.read('pid')))
  await eventually(async () => expect((await [...watcher.parking.spots][0].parked).session.isIntact).toBe(false))
  const next = await watcher.save(guide('g', { ...fields, Steps: { a: SERVER, b: { Terminal: 'b', Stmts: 'true' } } }))
  expect(next).toMatchObject({ resumed: 0, results: [{ kind: 'pass' }, { kind: 'pass' }] })
})

test.for([
  ['resume: false', { resume: false }, {}],
  ['Resume: false', {}, { Resume: false }],
])('with %s every save runs each step once', async ([, options, fields]) => {
  const watcher = new Watcher(options)
  for (const last of ['true', ':', 'echo'])
    await watcher.save(guide('g', { ...fields, ...steps({ a: COUNT('a'), b: last }) }))
  await watcher.parking.vacate()
  expect(watcher.read('ran.log')).toBe('a\na\na\n')
})

test('asking again runs every step, and so does a change to what the own command has loaded', async () => {
  const watcher = new Watcher()
  watcher.write({
    'package.json': '{ "bin": { "own": "own.cjs" } }',
    'own.cjs': '#!/usr/bin/env node\nrequire("./a.cjs")',
    'a.cjs': '',
  })
  await watcher.save(script('own'))
  expect((await watcher.save(script('own', ':'), 'g', { isAskedAgain: true })).resumed).toBe(0)
  expect((await watcher.save(script('own', ':', 'true'))).resumed).toBe(2)
  expect((await watcher.save({ ...script('own', ':', 'true', 'echo'), 'a.cjs': '1' })).resumed).toBe(0)
})

test('what a check does is not seen by a later step', async () => {
  const watcher = new Watcher()
  const Checks = [{ Name: 'check', Cmd: 'touch checked' }]
  await watcher.save(guide('g', { Checks, ...steps({ a: ':' }) }))
  for (const Steps of [
    { a: ':', b: 'ls' },
    { a: ':', b: 'ls', c: 'ls -a | wc -l' },
  ]) {
    const { results } = await watcher.save(guide('g', { Checks, ...steps(Steps) }))
    expect(results[1].transcript.exchanges[0].output).toBe('')
  }
})

const OWN = {
  'package.json': '{ "bin": { "own": "own.cjs" } }',
  'own.cjs': '#!/usr/bin/env node\nrequire("./a.cjs")',
  'a.cjs': '',
}

test('a run is not taken up when a file that the own command loaded has been deleted', async () => {
  const watcher = new Watcher()
  await watcher.save({ ...OWN, ...script('own') })
  watcher.remove('a.cjs')
  expect(await watcher.save({})).toMatchObject({ resumed: 0, results: [{ kind: 'fail' }] })
})

test('nor when it was deleted during the run', async () => {
  const watcher = new Watcher()
  await watcher.save({ ...OWN, ...script('own', 'rm "$PROJECT_DIR/a.cjs"') })
  expect(await watcher.save({})).toMatchObject({ resumed: 0, results: [{ kind: 'fail' }, { kind: 'skip' }] })
})

test('a module that the own command writes, loads and removes is not missed', async () => {
  const watcher = new Watcher()
  const passing =
    'const fs = require("fs"), f = __dirname + "/b.cjs"; fs.writeFileSync(f, ""); require(f); fs.rmSync(f)'
  await watcher.save({ ...OWN, 'a.cjs': passing, ...script('own') })
  expect((await watcher.save(script('own', ':'))).resumed).toBe(1)
})

test('accepting the output of an edited step keeps the place of the edit', async () => {
  const watcher = new Watcher()
  await watcher.save(script('n=1', 'echo 1'))
  await watcher.save(script('n=1', 'echo 2'))
  expect((await watcher.save({}, 'g', { isAskedAgain: true, update: 'all' })).resumed).toBe(0)
  expect((await watcher.save(script('n=1', 'echo 3'))).resumed).toBe(1)
})
