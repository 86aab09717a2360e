import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'

test.for([
  ['many statements', `'echo "$(date)" | cat; true\\n'.repeat(150_000)`, 300_000],
  ['one statement', `'a; b\\nif true; then\\n' + 'echo "$(date)" | cat\\n'.repeat(190_000) + 'fi\\nc; d'`, 5],
  ['a here-document', `'cat <<E; b\\n' + 'some words on a line\\n'.repeat(190_000) + 'E'`, 2],
])('4 MB of shell text in %s takes less than 500 MB', ([, text, count]) => {
  const script = `import { splitAll } from '${new URL('../../dist/bash/split.js', import.meta.url)}'
    const [{ length }] = await splitAll([${text}])
    console.log(JSON.stringify([length, process.resourceUsage().maxRSS / 1000]))`
  const [length, megabytes] = JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script]))
  expect(length).toBe(count)
  expect(megabytes).toBeLessThan(500)
})
