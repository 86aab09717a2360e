import fs from 'node:fs'
import { delimiter } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { whyNoSandbox } from '../../../dist/machine/sandbox/bubblewrap.js'
import { Folder, steps } from '../../support/folder'
import { outputsOf } from '../../support/stages'
import { need, onPath } from '../../support/tools'

test('a mount that goes while bubblewrap starts only costs another attempt', async (context) => {
  await need('sandbox', context)
  // The moment cannot be hit on purpose, so the first start says what bubblewrap says then.
  const folder = new Folder()
  const complaint = 'bwrap: Unable to apply mount flags: remount "/newroot/gone": Invalid argument'
  folder.write({
    'bin/bwrap': `#!/bin/sh
[ -e ${folder.path('tried')} ] || { : >${folder.path('tried')}; echo '${complaint}' >&2; exit 1; }
exec ${onPath('bwrap')} "$@"`,
  })
  fs.chmodSync(folder.path('bin/bwrap'), 0o755)
  vi.stubEnv('PATH', folder.path('bin') + delimiter + process.env.PATH)
  onTestFinished(() => void vi.unstubAllEnvs())

  expect(await whyNoSandbox()).toBeUndefined()
  folder.remove('tried')
  expect(await outputsOf(steps({ s: 'echo in' }), { sandbox: true })).toEqual(['in\n'])
  expect(folder.has('tried')).toBe(true)
})
