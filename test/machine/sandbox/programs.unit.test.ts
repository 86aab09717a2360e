import { execSync } from 'node:child_process'
import fs from 'node:fs'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { programsIn } from '../../../src/machine/sandbox/view/programs'

const TOOLS = `mkdir bin one two
echo '#!/bin/a' >bin/script; echo '#!/bin/one' >one/tool; echo '#!/bin/two' >two/tool; echo '#!/bin/c' >bin/off
chmod +x bin/script one/tool two/tool
ln -s one current; ln -s ../current/tool bin/linked; ln -s ../two/later bin/broken; ln -s loop bin/loop`
const AT_FIRST = { 'bin/script': '/bin/a', 'one/tool': '/bin/one' }
const CHANGES: [string, string, Record<string, string | undefined>][] = [
  ['a new program', 'cp -p two/tool bin/new', { ...AT_FIRST, 'bin/new': '/bin/two' }],
  ['a program that is gone', 'rm one/tool', { 'bin/script': '/bin/a' }],
  ['a new #! line', "echo '#!/bin/b' >bin/script", { ...AT_FIRST, 'bin/script': '/bin/b' }],
  ['a new mode', 'chmod +x bin/off', { ...AT_FIRST, 'bin/off': '/bin/c' }],
  ['a link on the way that leads elsewhere', 'ln -sfn two current', { 'bin/script': '/bin/a', 'two/tool': '/bin/two' }],
  ['a link that is no longer broken', 'cp -p two/tool two/later', { ...AT_FIRST, 'two/later': '/bin/two' }],
]

// Other tests keep changing /tmp, so nothing below it would be remembered.
const root = fs.realpathSync(fs.mkdtempSync('/var/tmp/guides-test-'))
beforeAll(() => {
  for (const name of ['fresh', ...CHANGES.map(([name]) => name)]) {
    fs.mkdirSync(`${root}/${name}`)
    execSync(TOOLS, { cwd: `${root}/${name}` })
  }
})
afterAll(() => fs.rmSync(root, { recursive: true }))

function interpretersIn(folder: string): Record<string, string | undefined> {
  const { interpreters } = programsIn(`${folder}/bin`)
  return Object.fromEntries([...interpreters].map(([real, each]) => [real.slice(folder.length + 1), each]))
}

test.for(CHANGES)(
  'a folder of programs that is remembered is read again after %s',
  { timeout: 60_000 },
  async (change) => {
    const [name, command, expected] = change
    const folder = `${root}/${name}`
    await vi.waitFor(() => expect(programsIn(`${folder}/bin`)).toBe(programsIn(`${folder}/bin`)), 50_000)
    expect(interpretersIn(folder)).toEqual(AT_FIRST)
    execSync(command, { cwd: folder })
    expect(interpretersIn(folder)).toEqual(expected)
  },
)

test('a folder that has only just changed is not remembered, since the next change may bear the same time', (context) => {
  const bin = `${root}/fresh/bin`
  fs.writeFileSync(`${bin}/new`, '')
  const clock = vi.spyOn(Date, 'now').mockReturnValue(fs.statSync(bin).ctimeMs + 1000)
  context.onTestFinished(() => clock.mockRestore())
  programsIn(bin)
  expect(programsIn(bin)).not.toBe(programsIn(bin))
})
