import { expect, test } from 'vitest'
import { guide } from '../support/folder'
import { fence, text } from '../support/pages'
import { Project } from '../support/project'

test('in any test, serializers and the matcher let timings and line order vary, and nothing else', async () => {
  const project = new Project({
    'log.test.js': `import { expect, test } from 'vitest'
      import 'vitest-guides/matcher'
      import { durations, lineOrder, transcript } from 'vitest-guides/serializers'
      for (const serializer of [durations, lineOrder, transcript]) expect.addSnapshotSerializer(serializer)
      const output = process.env.OUTPUT
      test('text', () => expect(output).toMatchSnapshot())
      test('statement', () => expect({ command: 'make', output }).toMatchSnapshot())
      test('matcher', () => expect(output).toMatchTranscript({ comparators: [durations, lineOrder] }))`,
  })
  await project.pass([], { OUTPUT: 'b in 5 ms\na in 2s\n' })
  const snapshot = project.read('__snapshots__/log.test.js.snap')
  expect(snapshot).toContain('\n$ make\na in <duration>\nb in <duration>\n`')
  expect(snapshot).toContain('\nb in 5 ms\na in 2s\n`')
  await project.pass([], { CI: 'true', OUTPUT: 'a in 3s\nb in 70 ms\n' })
  const { tests } = await project.fail([], { CI: 'true', OUTPUT: 'a in 3s\nc in 70 ms\n' })
  expect(tests).toEqual({ text: 'failed', statement: 'failed', matcher: 'failed' })
})

test('lineOrder may stand before a comparator that changes the order', async () => {
  const project = new Project({
    'log.test.js': `import { expect, test } from 'vitest'
      import 'vitest-guides/matcher'
      import { durations, lineOrder } from 'vitest-guides/serializers'
      test('log', () => expect(process.env.OUTPUT).toMatchTranscript({ comparators: [lineOrder, durations] }))`,
  })
  await project.pass([], { OUTPUT: '1s api\n2s web\n' })
  await project.pass([], { CI: 'true', OUTPUT: '1s web\n2s api\n' })
})

test("the config's serializers sanitise scripts and pages before their own sanitisers, and a change to them is not cached", async () => {
  const options = (user) => `{
    cache: 'always',
    markdown: 'README.md',
    serializers: [(user => ({ test: (text) => text.includes('ann'), print: (text, print) => print(text.replace('ann', user)) }))('${user}')],
  }`
  const script = {
    Steps: { greet: { Stmts: 'echo hello ann', Sanitisers: [{ Pattern: 'USER', Replacement: 'YOU' }] } },
  }
  const project = new Project(
    { ...guide('g', script), 'README.md': text(fence('console', '$ echo ann', '<USER>')) },
    options('<USER>'),
  )
  await project.pass()
  expect(project.read('snapshots/g/en.snap')).toContain('\nhello <YOU>\n')
  project.configure(options('somebody'))
  expect(Object.values((await project.fail()).tests)).toEqual(['failed', 'failed'])
})
