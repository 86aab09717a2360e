import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { filesIn, FIXTURE } from './fixture'

const REMEDY = 'Undo the edit, and keep this digest: see test/released/README.md'

const digest = (content) => createHash('sha256').update(content).digest('hex')

test('the released project is as it was recorded', () => {
  const files = filesIn(FIXTURE)
  const listing = Object.keys(files)
    .sort()
    .map((name) => [name, files[name]])
  expect(digest(JSON.stringify(listing)), REMEDY).toBe(
    '8778e9c94d027feca66f15f272be874087cb6f9b0e57b6b0fc897d3194b1f6d1',
  )
})

test('the sample of the released types is as it was written', () => {
  const sample = fs.readFileSync(join(import.meta.dirname, 'types.mts'))
  expect(digest(sample), REMEDY).toBe('348973546631962d0b6f7104bde517b0216f6a5c6122b6065395d228e4308e87')
})
