import { beforeEach, describe, expect, test } from 'vitest'
import { guide, steps } from '../support/folder'
import { MACHINES, outputsOf, run, stagesWith } from '../support/stages'
import { need } from '../support/tools'

const SERVER = "sh -c 'echo ready; while sleep 0.02; do [ -f request ] && echo served && rm request; done'"

describe.each(MACHINES)('on the $machine', ({ machine, on, options }) => {
  beforeEach((context) => need(machine, context))
  const { outputsOf, run, runFiles } = stagesWith(options)
  const one = (...Stmts) => ({ ...on, Steps: { s: { Stmts } } })

  test('a failed statement is shown with its exit code, output and line, and blocks later steps', async () => {
    const image = on.Image ? `Image: "${on.Image}"` : ''
    const script = `${image}\nSteps: a: Stmts: """\n\ttrue\n\tsh -c 'echo oops; exit 3'\n\t"""\nSteps: b: Stmts: "true"\n`
    const { failure, statuses } = await runFiles(guide('g', script, '{{ step "a" }} {{ step "b" }}'))
    expect(failure).toMatch(/^guides\/g\/guide.cue:4:2: the statement failed with exit code 3\./)
    expect(failure).toMatch(/\$ sh -c 'echo oops; exit 3'\noops$/)
    expect(statuses).toEqual(['failed', 'blocked'])
  })

  test.for([
    ['! true', /exit code 0, but "!" says that it fails/],
    [{ Cmd: '(exit 3)', ExitCode: [1, 2] }, /exit code 3, not 1 or 2/],
    [{ Cmd: 'true', ExitCode: 2 }, /exit code 0, not 2/],
    ['exit 4', /the shell exited with code 4/],
    ['kill -KILL $$', /the shell exited with code 137/],
    [{ Cmd: '{ echo so far; sleep 500; }', Timeout: '2s' }, /timed out after 2 s\. Raise Timeout[^]*\nso far$/],
    [{ Cmd: 'read -p "Name? " name', Timeout: '2s' }, /seems to be waiting for input[^]*\nName\?$/],
    [{ Cmd: 'cat', Timeout: '2s' }, /seems to be waiting for input/],
    [{ Cmd: 'sleep 500', Until: 'ready', Timeout: '300ms' }, /without printing \/ready\//],
    [{ Cmd: 'echo no port', Until: 'ready' }, /the server ended with exit code 0[^]*\nno port$/],
    [{ Cmd: 'true', Input: [{ Prompt: 'Name', Send: 'x\n' }] }, /ended without printing the prompt \/Name\//],
    [{ Cmd: 'false', Retry: '200ms' }, /exit code 1, the last of its attempts in 0.2 s/],
    ['yes', /over the limit of 16 MiB/],
  ])('%j fails with its cause', async ([statement, message]) => {
    expect((await run(one(statement))).failure).toMatch(message)
  })

  test('ExitCode takes a number, a list or "any", and the code is recorded', async () => {
    const { exchanges } = await run(one(...[2, [1, 2], 'any'].map((ExitCode) => ({ Cmd: '(exit 2)', ExitCode }))))
    expect(exchanges.map(({ exitCode }) => exitCode)).toEqual([2, 2, 2])
  })

  test('Input is shown as the terminal echoes it, and Ctrl-D ends it', async () => {
    expect(await outputsOf(one({ Cmd: 'sort', Input: 'b\na\n\u0004' }))).toEqual(['b\na\na\nb\n'])
  })

  test('answers wait for their prompts, and a password is not echoed', async () => {
    const Cmd = '{ read -p "User: " u; read -s -p "Password: " p; echo; echo "$u ${#p}"; }'
    const Input = [
      { Prompt: 'User: $', Send: 'ann\n' },
      { Prompt: 'Password', Send: 'secret\n' },
    ]
    expect(await outputsOf(one({ Cmd, Input }))).toEqual(['User: ann\nPassword: \nann 6\n'])
  })

  test('Retry records only the last attempt', async () => {
    const outputs = await outputsOf(one('set -e', 'n=0', { Cmd: '{ echo try $((++n)); ((n == 3)); }', Retry: '1m' }))
    expect(outputs.at(-1)).toBe('try 3\n')
  })

  test('a server runs on until it is interrupted, and its terminal is then free', async () => {
    const { outputs, failure } = await run({
      ...on,
      Terminals: { server: {}, client: { Host: 'server' } },
      Steps: {
        serve: { Stmts: [{ Cmd: SERVER, Until: 'ready' }] },
        call: { Terminal: 'client', Stmts: ['touch request', { Cmd: 'test ! -f request', Retry: '1m' }] },
        stop: { Interrupt: true },
        after: { Stmts: 'echo $?' },
      },
    })
    expect(failure).toBe('')
    expect(outputs).toEqual(['ready\n', '', '', 'served\n^C\n', '130\n'])
  })

  test('a server that dies early fails the guide with its output', async () => {
    const Cmd = "sh -c 'echo $PPID >shell; echo ready; until [ -f die ]; do sleep 0.02; done; echo crashed; exit 9'"
    // With no child left, the shell sleeps only once it has reported the exit code and waits for a statement.
    const isShellIdle = '! pgrep -P $(<shell) && [[ $(ps -o stat= -p $(<shell)) == S* ]]'
    const { failure } = await run({
      ...on,
      Terminals: { server: {}, client: { Host: 'server' } },
      Steps: {
        serve: { Stmts: [{ Cmd, Until: 'ready' }] },
        call: {
          Terminal: 'client',
          Stmts: ['touch die', { Cmd: `{ ${isShellIdle}; }`, Retry: '1m' }],
        },
      },
    })
    expect(failure).toMatch(/the server ended with exit code 9[^]*\nready\ncrashed$/)
  })

  test('an upload arrives unexpanded, as the shell user, relative to its folder', async () => {
    const Source = '$HOME `x` \\n\nEOD\n\'"'
    const outputs = await outputsOf({
      ...on,
      Steps: {
        enter: { Stmts: 'mkdir here && cd here' },
        near: { Target: "new/a 'b' $c.txt", Source },
        home: { Target: '~/run', Source: 'echo ran', Mode: '755' },
        look: { Stmts: ['cat new/*', 'test -O new/*', '~/run', 'stat -c %a new/* ~/run'] },
      },
    })
    expect(outputs.slice(1)).toEqual([`${Source}\n`, '', 'ran\n', '644\n755\n'])
  })

  test('a file uploaded by Path keeps its bytes', async () => {
    const script = { ...on, Steps: { up: { Target: 'data', Path: 'data.bin' }, look: { Stmts: 'od -An -tx1 data' } } }
    const { outputs } = await runFiles({
      ...guide('g', script),
      'guides/g/data.bin': Buffer.from([0xff, 0, 13, 10, 0x80]),
    })
    expect(outputs).toEqual([' ff 00 0d 0a 80\n'])
  })

  test('Env sets a value or passes one through, and no other is handed over', async ({ onTestFinished }) => {
    Object.assign(process.env, { PASSED: 'through', KEPT_BACK: 'secret' })
    onTestFinished(() => void (delete process.env.PASSED, delete process.env.KEPT_BACK))
    const script = {
      ...one('echo "$SET $PASSED [${KEPT_BACK-}] [${ABSENT-unset}]"'),
      Env: ['SET=a=b', 'PASSED', 'ABSENT'],
    }
    expect(await outputsOf(script)).toEqual(['a=b through [] [unset]\n'])
  })

  test('Checks run after the last step, and one that fails leaves the others alone', async () => {
    const Checks = ['git-clean', { Name: 'has a file', Cmd: 'test -f repo/stray' }]
    const { statuses, failure } = await run({ ...one('git init --quiet repo', 'touch repo/stray'), Checks })
    expect(statuses).toEqual(['ran', 'failed', 'ran'])
    expect(failure).toContain('/home/reader/repo is not clean:\n?? stray')
  })
})

describe('on the host', () => {
  test('the home folder is fresh, and no real path is shown', async () => {
    const outputs = await outputsOf(steps({ s: ['ls -A', 'pwd', 'echo $GUIDE_DIR ${PATH%%:*} $TZ $LANG'] }))
    expect(outputs).toEqual(['', '/home/reader\n', '$GUIDE_DIR $PROJECT_DIR/node_modules/.bin UTC C.UTF-8\n'])
  })

  test.for([
    ['by ..', 'true', '../out.txt'],
    ['by a link to a folder', 'ln -s "$PROJECT_DIR" way', 'way/out.txt'],
    ['by a link that leads nowhere yet', 'ln -s "$PROJECT_DIR/out.txt" way', 'way'],
    ["by the shell's folder", 'cd "$PROJECT_DIR"', 'out.txt'],
  ])('an upload cannot leave the home folder %s', async ([, Stmts, Target]) => {
    const { failure, folder } = await run({ Steps: { prepare: { Stmts }, up: { Target, Source: 'x' } } })
    expect(failure).toContain('must stay inside the home folder')
    expect(folder.has('out.txt')).toBe(false)
  })

  test('an upload does not write through a hard link', async () => {
    const Steps = { link: { Stmts: 'ln "$GUIDE_DIR/en.md" twin' }, up: { Target: 'twin', Source: 'overwritten' } }
    const { folder, failure } = await run({ Steps })
    expect(failure).toBe('')
    expect(folder.read('guides/g/en.md')).toContain('step "link"')
  })
})
