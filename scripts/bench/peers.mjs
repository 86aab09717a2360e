// The same tutorials for cram, bats and testscript, each run as its own manual shows and with its default settings.
import { join } from 'node:path'
import { shown, sideBySide, time } from './measure.mjs'
import { folderOf, projectOf, times } from './project.mjs'
import { tutorial, tutorials } from './tutorial.mjs'

const GUIDES = 20

const FORMS = {
  t: (steps) => steps.map(([command, output]) => `  $ ${command}\n${output && `  ${output}`}`).join(''),
  bats: (steps) => {
    const lines = steps.map(([command, output]) => (output ? `[ "$(${command})" = "${output.trim()}" ]` : command))
    return `@test "guide" {\ncd "$BATS_TEST_TMPDIR"\n${lines.join('\n')}\n}\n`
  },
  txtar: (steps) =>
    steps
      .map(([command, output]) => {
        const call = /[|>]/.test(command) ? `exec sh -c '${command}'` : `exec ${command}`
        return `${call}\n${output && `stdout '^${output.trim()}$'\n`}`
      })
      .join(''),
  sh: (steps) => `set -e; cd "$(mktemp -d -p .)"\n${steps.map(([command]) => command).join('\n')}\n`,
}

export async function measure() {
  const named = (extension) => times(GUIDES, (number) => `guide${number}.${extension}`)
  const files = Object.entries(FORMS).flatMap(([extension, write]) =>
    named(extension).map((name, number) => [name, write(tutorial(number))]),
  )
  const folder = folderOf(Object.fromEntries(files))
  // Debian ships testscript as source.
  const source = 'github.com/rogpeppe/go-internal/cmd/testscript'
  await time('env', ['GO111MODULE=off', 'GOPATH=/usr/share/gocode', 'go', 'build', '-o', 'testscript', source], folder)
  const project = await projectOf(tutorials(GUIDES))

  const { warm, cold, bash, ...peers } = await sideBySide({
    cold: project.runCold,
    warm: project.run,
    cram: () => time('cram3', named('t'), folder),
    bats: () => time('bats', named('bats'), folder),
    testscript: () => time(join(folder, 'testscript'), named('txtar'), folder),
    bash: () => time('sh', ['-c', 'ls *.sh | xargs -P 8 -n 1 bash'], folder),
  })
  const fastest = Math.min(...Object.values(peers))
  const others = Object.entries({ ...peers, 'bare bash 8 at a time': bash })
  return Object.entries({ 'scripts unchanged': warm, 'empty cache': cold }).map(([state, ours], index) => ({
    work: `${GUIDES} host guides of 25 steps, ${state}`,
    target: '0.6 of the fastest peer',
    result: (ours / fastest).toFixed(2),
    isMet: ours / fastest <= 0.6,
    from: [shown(ours), ...(index ? [] : others.map(([name, took]) => `${name} ${shown(took)}`))].join('; '),
  }))
}
