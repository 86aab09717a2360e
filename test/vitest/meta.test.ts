// What each test tells reporters of its verdict, and the line that counts them.
import { expect, test } from 'vitest'
import { guide, steps } from '../support/folder'
import { fence, text } from '../support/pages'
import { Project } from '../support/project'

const block = (name, ...lines) => fence(`console name=${name}`, ...lines)
const metas = ({ results }) => Object.fromEntries(results.map(({ title, meta }) => [title, meta.checked ?? meta.cause]))

test('a pass says what it checked, whether it ran or was cached', async () => {
  const page = text(
    fence('text file=a.txt name=saved', 'a'),
    block('shown', '$ cat a.txt', 'a'),
    block('partly', '$ seq 3', '...', '3'),
    block('dots', '$ seq 3', '...'),
    block('silent', '$ true', '# A comment.'),
    fence('sh name=script', 'echo unshown'),
  )
  const script = { Steps: { ...steps({ loud: 'echo a', quiet: 'true' }).Steps, upload: { Target: 'a', Source: 'a' } } }
  const options = "{ cache: 'always', markdown: { include: 'README.md', run: 'shell' } }"
  const project = new Project({ 'README.md': page, ...guide('g', script) }, options)
  const wanted = { saved: 'file', shown: 'output', partly: 'output', dots: 'exit', silent: 'exit', script: 'exit' }
  // Output that is recorded for the first time has been compared with nothing.
  expect(metas(await project.pass())).toEqual({ ...wanted, loud: 'exit', quiet: 'exit', upload: 'file' })
  for (const env of [{}, { PREGUIDE_SKIP_CACHE: 'true' }]) {
    const result = await project.pass([], env)
    expect(metas(result)).toEqual({ ...wanted, loud: 'output', quiet: 'exit', upload: 'file' })
    expect(result.output.includes('9 steps were cached')).toBe(!env.PREGUIDE_SKIP_CACHE)
    expect(result.output).toContain(' Guides: 9 passed (3 on output, 4 on exit code only, 2 on a file)\n')
  }
})

test('a failure says its cause, and the run ends with the counts', async () => {
  const page = text(
    block('differs', '$ echo a', 'b'),
    block('no-gap-yet', '$ echo a', 'a', 'b'),
    block('exits', '$ false'),
    block('program', '$ mossometer'),
    block('piped', '$ mossometer | cat', '3'),
    block('file', '$ cat lichen.txt'),
    block('network', "$ echo 'Could not resolve host: example.org'; false"),
    fence('console name=time timeout=200ms', '$ sleep 60'),
    block('input', '$ read -p "Name? " name'),
    block('half', '$ echo "open'),
    block('gap', '$ echo a', 'a', 'b'),
    block('changed-after-gap', '$ echo a', 'b'),
    fence('console name=skipped skip', '$ true'),
  )
  const options = "{ markdown: { include: 'README.md', afterFailure: 'continue' } }"
  const project = new Project({ 'README.md': page, ...guide('broken', 'Steps: {') }, options)
  const result = await project.fail()
  expect(metas(result)).toEqual({
    ...{ differs: 'output', 'no-gap-yet': 'output', exits: 'exit', program: 'program', piped: 'program', file: 'file' },
    ...{
      network: 'network',
      time: 'time',
      input: 'input',
      half: 'unreadable',
      gap: 'gap',
      'changed-after-gap': 'output',
    },
  })
  // Reporters end side by side, so this run has no JSON reporter, whose line may come before ours or after it.
  const { stdout } = await project.start('vitest', ['run', '--reporter=default']).ended
  expect(stdout.trim().split('\n').at(-1)).toBe(
    ' Guides: 12 failed (3 on output, 1 on exit code, 2 for a missing program, 1 for a missing file, 1 for the network, 1 for want of input, 1 out of time, 1 unreadable, 1 after a gap), 1 skipped, 1 file with other faults',
  )
})

test('a test that passes on its retry has no cause, and a report on standard output stays whole', async () => {
  const flaky = 'mkdir "$PROJECT_DIR/tried" 2>/dev/null; [[ $? == 1 ]]'
  const project = new Project(
    guide('g', steps({ flaky: `{ ${flaky}; }`, other: 'true' })),
    '{}',
    "{ retry: 1, reporters: [['json', { stdout: true }]] }",
  )
  const { stdout, stderr } = await project.start('vitest', ['run', '-t', 'flaky']).ended
  expect(JSON.parse(stdout).testResults[0].assertionResults[0].meta).toEqual({ checked: 'exit' })
  expect(stderr).toContain('Guides: 1 passed (1 on exit code only)\n')
})
