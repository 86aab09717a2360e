import fs from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { CHECKOUT, eventually, isAlive } from '../support/folder'
import { Program } from '../support/project'

const EVALUATOR = pathToFileURL(join(CHECKOUT, 'dist/cue/evaluator/evaluator.js'))
const ENDLESS = `import "list"
_many: list.Range(0, 1000, 1)
none: [for a in _many for b in _many for c in _many for d in _many if a < 0 {a}]`
const STAY = 'setInterval(() => {}, 1000)'
const IMPORT = `const { evaluate, startEvaluator } = await import(${JSON.stringify(EVALUATOR)})`

function startParent(source) {
  return new Program(process.execPath, ['--input-type=module', '--eval', source])
}

/** Starts a parent that runs `code` and then names its evaluator's process. */
async function startBoth(code) {
  const parent = startParent(`${IMPORT}\nconst { pid } = startEvaluator()\n${code}\nconsole.log('pid ' + pid)`)
  const [, pid] = /pid (\d+)\n/.exec(await parent.next(/pid \d+\n/))
  onTestFinished(() => {
    if (isAlive(pid)) process.kill(Number(pid), 'SIGKILL')
  })
  return { parent, pid }
}

/** The processor time that a process has had, in ticks of the clock. */
function ticksOf(pid) {
  const fields = fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ')
  return Number(fields[11])
}

const expectEnd = (pid) => eventually(() => expect(isAlive(pid)).toBe(false))

test('the evaluator does not keep its parent alive, and ends with it', async () => {
  const { parent, pid } = await startBoth(`await evaluate('a: 1')`)
  expect((await parent.ended).status).toBe(0)
  await expectEnd(pid)
})

test('an evaluator that is still starting ends when its parent is killed', async () => {
  const { pid } = await startBoth(`setImmediate(() => process.kill(process.pid, 'SIGKILL'))`)
  await expectEnd(pid)
})

test('an idle evaluator ends when its parent is killed', async () => {
  const { parent, pid } = await startBoth(`await evaluate('a: 1'); ${STAY}`)
  expect(isAlive(pid)).toBe(true)
  parent.child.kill('SIGKILL')
  await expectEnd(pid)
})

test('a busy evaluator ends when its parent is killed', async () => {
  const endless = `evaluate(${JSON.stringify(ENDLESS)}).then(() => console.log('answered'))`
  const { parent, pid } = await startBoth(`await evaluate('a: 1'); ${endless}`)
  const before = ticksOf(pid)
  await eventually(() => expect(ticksOf(pid)).toBeGreaterThan(before + 50))
  parent.child.kill('SIGKILL')
  expect((await parent.ended).stdout).not.toContain('answered')
  await expectEnd(pid)
})

test("evaluating leaves the parent's V8 flags alone", async () => {
  // V8 derives this tag from its flags. The last one shows that the evaluator's flags would have changed it.
  const { stdout, stderr } = await startParent(`
    import v8 from 'node:v8'
    const before = v8.cachedDataVersionTag()
    ${IMPORT}
    const { json } = await evaluate('a: 1 + 1')
    const after = v8.cachedDataVersionTag()
    v8.setFlagsFromString(startEvaluator().spawnargs.filter((word) => word.startsWith('--')).join(' '))
    const withFlags = v8.cachedDataVersionTag()
    console.log(JSON.stringify({ value: JSON.parse(json), before, after, withFlags }))`).ended
  expect(stderr).toBe('')
  const { value, before, after, withFlags } = JSON.parse(stdout)
  expect(value).toEqual({ a: 2 })
  expect(after).toBe(before)
  expect(withFlags).not.toBe(before)
})
