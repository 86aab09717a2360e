// What differs on macOS and Windows, as far as Linux can show it. OLD_BASH names a bash older than 4.0 to try as well.
import fs from 'node:fs'
import { delimiter, dirname } from 'node:path'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { bestBash } from '../../dist/bash/find.js'
import { BASH_OPTIONS, Processes } from '../../dist/machine/host/processes.js'
import { syntaxProblems } from '../../dist/bash/check.js'
import { Shell } from '../../dist/shell/shell.js'
import { eventually, Folder, guide, isAlive, steps } from '../support/folder'
import { load, outputsOf, resultOf, run, start } from '../support/stages'
import { IMAGE, need, onPath } from '../support/tools'

afterEach(() => vi.unstubAllEnvs())

function pretendToBe(platform) {
  const real = process.platform
  Object.defineProperty(process, 'platform', { value: platform })
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: real }))
}

/** A folder with a `bash` that fails whatever it is asked, and leaves a file to show that it was. */
function unusableBash() {
  const folder = new Folder()
  fs.writeFileSync(folder.path('bash'), '#!/bin/sh\n: >"$0.asked"\nexit 1\n', { mode: 0o755 })
  return folder
}

test('the only bash is taken without being started', () => {
  const only = unusableBash()
  const link = new Folder()
  fs.symlinkSync(only.path('bash'), link.path('bash'))
  expect(bestBash(only.root, [link.root])).toBe(only.path('bash'))
  expect(only.has('bash.asked')).toBe(false)
})

test('a bash that will do is preferred, from later on PATH or from a usual folder', () => {
  const [first, good] = [unusableBash(), onPath('bash')]
  expect(bestBash(first.root + delimiter + dirname(good), [])).toBe(good)
  expect(bestBash(first.root, [unusableBash().root, dirname(good)])).toBe(good)
  expect(bestBash(dirname(good), [first.root])).toBe(good)
})

test('the syntax check and the shell both pass over a bash that will not do', async () => {
  vi.stubEnv('PATH', unusableBash().root + delimiter + process.env.PATH)
  expect(await syntaxProblems(['if true; then fi'])).toMatchObject([{ problem: 'unexpected token "fi"' }])
  expect(await outputsOf(steps({ a: 'echo $((6 * 7))' }))).toEqual(['42\n'])
})

test('Windows is told to use WSL', async () => {
  const loaded = await load(guide('g', steps({ a: 'true' })))
  pretendToBe('win32')
  expect((await resultOf(start(loaded), loaded)).failure).toMatch(/guide.cue:\d+:\d+: .*inside WSL/)
})

test('without /proc, ps finds the jobs, the orphans and the descendants of a run', async () => {
  // The terminal library must have chosen its binary already.
  await run(steps({ a: 'true' }))
  const loaded = await load(
    guide(
      'g',
      steps({
        a: [
          'nohup env -i sleep 600 >/dev/null 2>&1 &',
          'echo "pid $!"',
          '(trap "" HUP; sleep 600 & echo "pid $!")',
          `bash -c 'setsid sleep 600 & echo $! >pid; wait' &`,
          'until [ -s pid ]; do sleep 0.05; done',
          'echo "pid $(cat pid)"',
        ],
      }),
    ),
  )
  pretendToBe('freebsd')
  const { outputs, failure } = await resultOf(start(loaded), loaded)
  const pids = outputs.join('').match(/(?<=pid )\d+/g)
  expect(failure).toBe('')
  expect(pids).toHaveLength(3)
  await eventually(() => expect(pids.filter(isAlive)).toEqual([]))
})

describe('with an old bash', () => {
  const old = process.env.OLD_BASH
  const NO_OLD_BASH = 'OLD_BASH is not set'

  test('first on PATH, a newer one runs the guide, and takes the place of "exec bash"', async ({ skip }) => {
    if (!old) skip(NO_OLD_BASH)
    vi.stubEnv('PATH', dirname(old) + delimiter + process.env.PATH)
    const statements = ['alias hi="echo hi"', 'hi', 'exec bash', '! nothing', 'bash', 'echo b |& cat']
    const outputs = await outputsOf(steps({ a: statements }))
    expect(outputs.join('')).toBe('hi\nbash: nothing: command not found\nb\n')
  })

  test('and no other, the shell is refused with the remedy', async ({ skip }) => {
    if (!old) skip(NO_OLD_BASH)
    const { root } = new Folder()
    const processes = new Processes({ bash: old, home: root, env: {}, pipes: root, mark: 2 ** 30 })
    onTestFinished(() => processes.close())
    const machine = Object.assign(processes, { setup: '', bashOptions: BASH_OPTIONS })
    await expect(Shell.open(machine)).rejects.toThrow(/^bash 3[\d.]+ is too old: .* "brew install bash"/)
  })

  test('in an image, the shell is refused with the remedy', async (context) => {
    if (!old) context.skip(NO_OLD_BASH)
    await need('docker', context)
    const docker = { runArgs: { term1: ['-v', `${old}:/usr/local/bin/bash:ro`] } }
    const { failure } = await run({ Image: IMAGE, ...steps({ a: 'true' }) }, { docker })
    expect(failure).toMatch(/guide.cue:\d+:\d+: .*bash 3[\d.]+ is too old: .* in the Image/)
  })
})
