import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { beforeEach, describe, expect, test } from 'vitest'
import { Folder, guide, steps } from '../../support/folder'
import { faults, MACHINES, run, runFiles } from '../../support/stages'
import { IMAGE, need } from '../../support/tools'

async function outputsIn(folder, options) {
  const { failure, outputs } = await runFiles(folder, options)
  expect(failure).toBe('')
  return outputs
}

describe.for(MACHINES)('on $machine', ({ machine, on, options: machineOptions }) => {
  beforeEach((context) => need(machine, context))
  const options = { ...machineOptions, fixture: 'fx' }

  test('the copy has the bytes, names and modes, and is writable', async () => {
    const bytes = Buffer.from(Array.from({ length: 3_000_000 }, (_, index) => (index * 7 + (index >> 8)) % 256))
    const odd = "-it's $(a) é\n\\n"
    const commands = [
      'sha256sum < big',
      'stat -c "%a %s %n" run locked/file .hidden',
      'stat -c "%a %n" locked empty',
      'cat ./-it*',
      'test -O run',
    ]
    const folder = new Folder({
      ...guide('g', { ...on, ...steps({ commands }) }),
      'fx/big': bytes,
      'fx/run': 'x',
      'fx/locked/file': 'ab',
      'fx/.hidden': '',
      [`fx/${odd}`]: "%s \\c 'odd'\n",
    })
    fs.mkdirSync(folder.path('fx/empty'))
    for (const [name, mode] of Object.entries({
      run: 0o555,
      'locked/file': 0o444,
      '.hidden': 0o600,
      empty: 0o510,
      locked: 0o755,
    }))
      fs.chmodSync(folder.path(`fx/${name}`), mode)
    expect(await outputsIn(folder, options)).toEqual([
      `${createHash('sha256').update(bytes).digest('hex')}  -\n`,
      '755 1 run\n644 2 locked/file\n600 0 .hidden\n',
      '755 locked\n710 empty\n',
      "%s \\c 'odd'\n",
      '',
    ])
  })

  test('links stay links within the copy, and none leads to an original', async () => {
    const commands = [
      'readlink near sub/absolute round broken outer/back',
      'for each in near sub/absolute round outside outer/file outer/back/file; do echo changed >> $each; done',
      'cat file outside',
    ]
    const folder = new Folder({
      ...guide('g', { ...on, ...steps({ commands }) }),
      'fx/file': 'one\n',
      'fx/sub/.keep': '',
      'shared/file': 'two\n',
      'lone.txt': 'three\n',
    })
    const links = {
      'fx/near': 'file',
      'fx/sub/absolute': folder.path('fx/file'),
      'fx/round': '../fx/file',
      'fx/broken': 'nowhere',
      'fx/outside': folder.path('lone.txt'),
      'fx/outer': '../shared',
      'shared/back': '../fx',
    }
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, folder.path(name))
    expect(await outputsIn(folder, options)).toEqual([
      'file\n../file\nfile\nnowhere\n..\n',
      '',
      `one\n${'changed\n'.repeat(4)}three\nchanged\n`,
    ])
    expect(['fx/file', 'shared/file', 'lone.txt'].map((name) => folder.read(name))).toEqual([
      'one\n',
      'two\n',
      'three\n',
    ])
  })

  test("a script's Fixture is laid over that of all guides", async () => {
    const folder = new Folder({
      ...guide('g', { ...on, Fixture: 'own', ...steps({ a: 'cat both/a both/b was-folder' }) }),
      'fx/both/a': 'outer\n',
      'fx/both/b': 'outer\n',
      'fx/was-folder/c': '',
      'guides/g/own/both/b': 'inner\n',
      'guides/g/own/was-folder': 'file\n',
    })
    expect(await outputsIn(folder, options)).toEqual(['outer\ninner\nfile\n'])
  })
})

test('each container gets a copy in its starting folder, which its user must be able to write', async (context) => {
  await need('docker', context)
  const Steps = { a: { Stmts: 'rm file' }, b: { Terminal: 'two', Stmts: 'stat -c "%u %n" "$PWD/file"' } }
  const files = { ...guide('g', { Image: IMAGE, Terminals: { one: {}, two: {} }, Steps }), 'fx/file': '' }
  const given = (two) => ({ fixture: 'fx', docker: { runArgs: { two } } })
  expect(await outputsIn(files, given('-u 4321 -w /tmp'))).toEqual(['', '4321 /tmp/file\n'])
  expect((await runFiles(files, given('-u 4321 -w /usr'))).failure).toMatch(
    /cannot copy the fixture into \/usr: .*Permission denied.*-w/,
  )
})

test('a missing folder is a fault, at the field if a script names it', async () => {
  expect((await run(steps({ a: 'true' }), { fixture: 'gone' })).failure).toContain('the fixture "gone" is not a folder')
  expect(await faults(guide('g', 'Steps: a: Stmts: "true"\nFixture: "gone"', '{{ step "a" }}'))).toMatch(
    /guide\.cue:2:\d+: the fixture "gone" is not a folder.*relative to the guide/,
  )
})

test('a link to nothing in the project is a fault, since a step could make that file', async () => {
  const folder = new Folder({ ...guide('g', steps({ a: 'true' })), 'fx/.keep': '' })
  fs.symlinkSync(folder.path('unbuilt'), folder.path('fx/link'))
  expect((await runFiles(folder, { fixture: 'fx' })).failure).toContain('link fx/link leads to nothing')
})
