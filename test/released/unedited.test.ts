import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { filesIn, FIXTURE, FIXTURE_0_2 } from './fixture'

const REMEDY = 'Undo the edit, and keep this digest: see test/released/README.md'

const digest = (content) => createHash('sha256').update(content).digest('hex')

test.for([
  ['0.1', FIXTURE, '8778e9c94d027feca66f15f272be874087cb6f9b0e57b6b0fc897d3194b1f6d1'],
  ['0.2', FIXTURE_0_2, 'e5abe097c81be4655c0ea3605bb37f0c92e96b5efd6d972be58c55be04e378ef'],
])('the project of %s is as it was recorded', ([, fixture, recorded]) => {
  const files = filesIn(fixture)
  const listing = Object.keys(files)
    .sort()
    .map((name) => [name, files[name]])
  expect(digest(JSON.stringify(listing)), REMEDY).toBe(recorded)
})

test.for([
  ['types.mts', '348973546631962d0b6f7104bde517b0216f6a5c6122b6065395d228e4308e87'],
  ['types-0.2.mts', '89f9bd4da55b355210d5b65942f410fde1b3536a241285cb17deb0ccb2c8bf40'],
])('the sample %s is as it was written', ([name, written]) => {
  const sample = fs.readFileSync(join(import.meta.dirname, name))
  expect(digest(sample), REMEDY).toBe(written)
})
