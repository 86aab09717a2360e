import { beforeEach, describe, expect, test } from 'vitest'
import { eventually, Folder, guide, steps } from '../../support/folder'
import { faults, load, MACHINES, outputsOf, resultOf, runFiles, start } from '../../support/stages'
import { IMAGE, need } from '../../support/tools'

const SETUP = `mkdir work; cd work
shopt -s extglob
greet() {
  case $1 in @(a|b)) echo "hello $WHO \${list[1]}";; esac
}
alias hi='greet a'
export WHO=ann; list=(x 'y z')
unset PAGER
(while sleep 0.001; do [[ -e quiet ]] && break; echo noise; done; touch silent) &
echo unseen`
const SILENCE = 'touch quiet; until [[ -e silent ]]; do sleep 0.01; done'
const DEFINED = 'hi; basename "$PWD"; printenv WHO; echo ${PAGER-none}'
const page = (...commands) => ({ 'a.md': commands.map((each) => `\`\`\`console\n$ ${each}\n\`\`\`\n`).join('\n') })

/** A teardown that fails, so that what it printed can be seen on any machine. */
const telling = (command) => `{ ${command}; false; }`
const printedBy = (run) => run.teardownFaults.map(({ detail }) => detail.split('\n').slice(1).join('\n'))

async function teardownOf(script, options) {
  const loaded = await load(guide('g', script), options)
  const run = start(loaded)
  return { ...(await resultOf(run, loaded)), printed: printedBy(run), faults: run.teardownFaults }
}

describe.for(MACHINES)('on $machine', ({ machine, on, options: machineOptions }) => {
  const entry = {
    ...machineOptions,
    include: 'a.md',
    afterFailure: 'continue',
    ...(machine === 'docker' && { image: IMAGE }),
  }
  beforeEach((context) => need(machine, context))

  test('what setup defines carries over, also to the shell that replaces a dead one, and setup runs once', async () => {
    const { statuses, outputs } = await runFiles(page(SILENCE, DEFINED, 'exit 3', DEFINED), {
      markdown: { ...entry, setup: SETUP },
    })
    expect(statuses).toEqual(['ran', 'ran', 'failed', 'ran'])
    expect(outputs.slice(1)).toEqual(Array(2).fill('hello ann y z\nwork\nann\nnone\n'))
  })

  test('any statement of setup fails the first step with its output, and blocks the rest', async () => {
    const { statuses, failure } = await runFiles(page('true', 'true'), { markdown: entry, setup: 'ls /no-such; true' })
    expect(statuses).toEqual(['failed', 'blocked'])
    expect(failure).toMatch(/setup failed: the statement failed with exit code 2[^]*\$ ls \/no-such\n.*No such file/)
  })

  test.for([
    ['a pass', 'STEP=seen', 'seen'],
    ['a failure', 'STEP=seen; false', 'seen'],
    ['a time-out', ['STEP=seen', { Cmd: 'sleep 500', Timeout: '200ms' }], 'seen'],
    ['a dead shell', 'STEP=seen; exit', ''],
    ['a shell that ignores Ctrl-C', [{ Cmd: '(trap "" INT; sleep 500)', Timeout: '200ms' }], ''],
    ['a server', [{ Cmd: '(echo up; sleep 500)', Until: 'up' }], ''],
  ])('after %s, teardown runs with what setup defined', async ([, Stmts, seen]) => {
    const options = { ...machineOptions, setup: 'bye() { echo "bye[$STEP]"; }', teardown: telling('bye') }
    expect((await teardownOf({ ...on, ...steps({ Stmts }) }, options)).printed).toEqual([`bye[${seen}]`])
  })

  test('a stopped run starts no more statements, and runs its teardown once', async () => {
    const waits = [{ Cmd: '(echo waiting; sleep 500)', Retry: '1h' }, 'touch late']
    const loaded = await load(guide('g', { ...on, ...steps({ waits }) }), {
      ...machineOptions,
      teardown: telling('echo late*'),
    })
    const lines = []
    const run = start(loaded, { progress: { after: 0, onLine: (_, line) => lines.push(line) } })
    await eventually(() => expect(lines).toContain('waiting'))
    await Promise.all([run.stop(), run.stop(), run.finished])
    expect(printedBy(run)).toEqual(['late*'])
    expect(lines.filter((line) => line === 'waiting')).toHaveLength(1)
  })
})

test('setups run from the outside in, and stay out of the history', async () => {
  const options = { setup: 'A=outer', markdown: { include: 'a.md', setup: 'A+=,inner' } }
  expect((await runFiles(page('echo $A', 'history'), options)).outputs).toEqual([
    'outer,inner\n',
    '    1  echo $A\n    2  history\n',
  ])
})

test('setup may turn on the strictest options', async () => {
  const options = {
    setup: 'set -Ceuo pipefail; IFS=:; readonly A=1',
    markdown: { include: 'a.md', afterFailure: 'continue' },
  }
  const { statuses, outputs } = await runFiles(page('false', 'echo $A; [[ $- == *e*u* ]]'), options)
  expect([statuses, outputs]).toEqual([['failed', 'ran'], ['1\n']])
})

test('a check has what setup defined, even beside a server', async () => {
  const script = {
    ...steps({ a: [{ Cmd: '(echo up; sleep 500)', Until: 'up' }] }),
    Checks: [{ Name: 'c', Cmd: 'holds' }],
  }
  expect(await outputsOf(script, { setup: 'holds() { true; }' })).toEqual(['up\n'])
})

test.for(['setup', 'teardown'])('when %s is not whole, nothing runs', async (stage) => {
  const folder = new Folder(guide('g', steps({ a: 'true' })))
  const touch = 'touch "$PROJECT_DIR/ran"'
  const { failure } = await runFiles(folder, { setup: touch, [stage]: `${touch}\nif true; then` })
  expect(failure).toContain(`${stage} has bad shell syntax in its line 2`)
  expect(folder.has('ran')).toBe(false)
})

test("a script's Teardown that is not whole is a fault at the field", async () => {
  expect(await faults(guide('g', `Steps: a: Stmts: "true"\nTeardown: "echo '"`, '{{ step "a" }}'))).toMatch(
    /guide\.cue:2:\d+: Teardown has bad shell syntax/,
  )
})

test('teardowns run from the inside out, each up to its first failure, and after a failed setup too', async () => {
  const script = { Teardown: `${telling('echo inner')}\nA=reached`, ...steps({ a: 'true' }) }
  const { printed, failure } = await teardownOf(script, { setup: 'false', teardown: telling('echo outer$A') })
  expect(failure).toContain('setup failed')
  expect(printed).toEqual(['inner', 'outer'])
})

test("a teardown that hangs is ended by the guide's time limit, and the next still runs", async () => {
  const script = { Timeout: '5s', Teardown: 'sleep 500', ...steps({ a: 'true' }) }
  const { faults, printed } = await teardownOf(script, { teardown: telling('echo outer') })
  expect(faults[0].message).toContain('teardown failed: the statement timed out after 5 s')
  expect(printed[1]).toBe('outer')
})
