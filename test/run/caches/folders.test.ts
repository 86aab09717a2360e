import fs from 'node:fs'
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { Folder, guide, steps } from '../../support/folder'
import { load, MACHINES, resultOf, start } from '../../support/stages'
import { need } from '../../support/tools'

const STORE = 'node_modules/.cache/vitest-guides/caches'

/** Runs one guide again and again in one project, each time with other statements. */
function runsIn({ on = {}, options = {} }, caches = ['.cache/loom']) {
  const folder = new Folder({ 'node_modules/.keep': '' })
  async function run(statements, more = {}, fields = {}) {
    folder.write(guide('g', { ...on, ...fields, ...steps({ only: statements.join('\n') }) }))
    const loaded = await load(folder, { ...options, caches, ...more })
    const notices = []
    const result = await resultOf(start(loaded, { onNotice: ({ message }) => notices.push(message) }), loaded)
    return { ...result, notices, last: result.outputs.at(-1) }
  }
  return { folder, run }
}

describe.each(MACHINES)('a named folder on the $machine', (machine) => {
  beforeEach((context) => need(machine.machine, context))

  test('comes back with its files, modes, times and links, and with what a later run has changed', async () => {
    const { run } = runsIn(machine)
    const first = await run([
      'test ! -e ~/.cache && mkdir -p ~/.cache/loom/empty && cd ~/.cache/loom',
      `printf 'a\\0b' >'ö x' && echo 'echo woven' >tool && chmod 750 tool && touch -d @1000000000 tool`,
      'ln -s tool near && ln -s "$PWD/tool" far && ln tool twin && echo old >gone && echo lost >~/elsewhere',
    ])
    expect(first).toMatchObject({ failure: '', notices: [] })
    const second = await run([
      'cd ~/.cache/loom && test -d empty -a ! -e ~/elsewhere -a -O tool -a -w . -a -w ..',
      `wc -c <'ö x'; stat -c '%a %Y' tool; ./near; ./far; ./twin`,
      `rm gone && printf 'c\\0d' >'ö x'`,
    ])
    expect(second.outputs.join('')).toBe('3\n750 1000000000\nwoven\nwoven\nwoven\n')
    expect((await run([`cd ~/.cache/loom && test ! -e gone && tr -d '\\0' <'ö x'`])).last).toBe('cd')
  })

  test('is not saved from a run in which a statement was cut off', async () => {
    const { run } = runsIn(machine)
    await run(['mkdir -p ~/.cache/loom && echo whole >~/.cache/loom/data'])
    const cut = await run(['echo ha >~/.cache/loom/data && sleep 60'], {}, { Timeout: '1s' })
    expect(cut.statuses).toEqual(['failed'])
    expect((await run(['cat ~/.cache/loom/data'])).last).toBe('whole\n')
  })

  test('does not take in what a link in its place leads to', async () => {
    const { run } = runsIn(machine)
    await run(['mkdir ~/.cache ~/private && echo secret >~/private/key && ln -s ~/private ~/.cache/loom'])
    expect((await run(['test ! -e ~/.cache/loom'])).failure).toBe('')
  })

  test('is left to a fixture that has it, with a notice', async () => {
    const { run, folder } = runsIn(machine)
    await run(['mkdir -p ~/.cache/loom && echo kept >~/.cache/loom/data'])
    folder.write({ 'given/.cache/loom/data': 'given\n' })
    const { last, notices } = await run(['cat ~/.cache/loom/data'], { fixture: 'given' })
    expect([last, notices]).toEqual(['given\n', [expect.stringContaining('does not keep ~/.cache/loom')]])
  })

  test("a tool's cache shows in output at its usual place", async () => {
    const { run } = runsIn(machine, true)
    const { outputs } = await run(['go() { echo "$GOCACHE"; }', 'go build'])
    expect(outputs.at(-1)).toBe('/home/reader/.cache/go-build\n')
  })

  test("a tool's cache that the config has chosen is left alone", async () => {
    const { run } = runsIn(machine, true)
    const { last } = await run(['go() { echo "$GOCACHE"; }', 'go build'], { env: ['GOCACHE=/tmp/mine'] })
    expect(last).toBe('/tmp/mine\n')
  })
})

describe('the store', () => {
  const WRITE = ['mkdir -p ~/.cache/loom && echo kept >~/.cache/loom/data']
  const READ = ['cat ~/.cache/loom/data 2>/dev/null || echo nothing']

  test("is apart for each machine, and the sandbox cannot read the host's", async (context) => {
    await need('sandbox', context)
    const { run, folder } = runsIn({})
    await run(WRITE)
    expect(folder.list(STORE)).toHaveLength(1)
    const boxed = await run([...READ, `ls "$PROJECT_DIR/${STORE}"`], { sandbox: true })
    expect(boxed.outputs).toEqual(['nothing\n', ''])
    await run(WRITE, { sandbox: true })
    expect((await run(READ, { sandbox: { network: true } })).last).toBe('nothing\n')
  })

  test('is apart for each project', async () => {
    await runsIn({}).run(WRITE)
    expect((await runsIn({}).run(READ)).last).toBe('nothing\n')
  })

  test('fails no run when it cannot be written, and says so', async () => {
    const { run, folder } = runsIn({})
    folder.write({ [STORE]: '' })
    const { failure, notices } = await run(WRITE)
    expect([failure, notices]).toEqual(['', [expect.stringMatching(/~\/.cache\/loom was not saved: ENOTDIR/)]])
  })

  test('takes no secret, and says so', async () => {
    vi.stubEnv('LOOM_TOKEN', 'warp-and-weft')
    onTestFinished(() => vi.unstubAllEnvs())
    const { run, folder } = runsIn({})
    const leaks = [...WRITE, 'echo "token=$LOOM_TOKEN" >~/.cache/loom/login']
    const { notices } = await run(leaks, { secrets: ['LOOM_TOKEN'] })
    expect(notices).toEqual([expect.stringContaining('its file login holds the value of LOOM_TOKEN')])
    expect(folder.list(STORE).flatMap((name) => folder.list(`${STORE}/${name}`))).toEqual([])
  })

  test('takes nothing from a run that is stopped', async () => {
    const { run, folder } = runsIn({})
    folder.write(guide('g', steps({ writes: WRITE[0], waits: 'sleep 600' })))
    const stopped = start(await load(folder, { caches: ['.cache/loom'] }))
    await stopped.outcome(0)
    await stopped.stop()
    await stopped.finished
    expect((await run(READ)).last).toBe('nothing\n')
  })

  test('is not made for a guide that uses no cache, whose variables stay as they are', async () => {
    const { run, folder } = runsIn({}, true)
    const NAMES = ['compgen -e']
    expect((await run(NAMES)).last).toBe((await run(NAMES, { caches: false })).last)
    expect(fs.existsSync(folder.path(STORE))).toBe(false)
  })
})
