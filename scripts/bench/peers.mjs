// The same tutorials for every tool, which all check the same output and run as many files at once as we do.
import { ratio, shown, sideBySide, timeInLanes } from './measure.mjs'
import { folderOf, pageOf, projectOf, times } from './project.mjs'
import { tutorial, tutorialPages, tutorials } from './tutorial.mjs'

const GUIDES = 20
/** For the tools that do not give a file a folder of its own. */
const OWN_FOLDER = 'cd "$(mktemp -d -p .)"'

const PEERS = {
  'bash, checking no output': {
    extension: 'sh',
    command: ['sh', '-ec', 'for file; do bash -e "$file"; done', 'sh'],
    write: (steps) => [OWN_FOLDER, ...steps.map(([command]) => command)].join('\n'),
  },
  cram: {
    extension: 't',
    command: ['cram3'],
    write: (steps) => steps.map(([command, output]) => `  $ ${command}\n${output && `  ${output}`}`).join(''),
  },
  testscript: {
    extension: 'txtar',
    command: ['testscript'],
    write: (steps) =>
      steps
        .map(([command, output]) => {
          const call = /[|>]/.test(command) ? `exec sh -c '${command}'` : `exec ${command}`
          return `${call}\n${output && `stdout '^${output.trim()}$'\n`}`
        })
        .join(''),
  },
  bats: {
    extension: 'bats',
    command: ['bats'],
    write(steps) {
      const lines = steps.map(([command, output]) => (output ? `[ "$(${command})" = "${output.trim()}" ]` : command))
      return `@test "guide" {\ncd "$BATS_TEST_TMPDIR"\n${lines.join('\n')}\n}\n`
    },
  },
  byexample: {
    extension: 'shell.md',
    // Its limit of two seconds for a command is too short for a busy machine.
    command: ['byexample', '--language', 'shell', '--timeout', '60'],
    write: (steps) => pageOf([[OWN_FOLDER, ''], ...steps], 'shell'),
  },
  scrut: { extension: 'scrut.md', command: ['scrut', 'test'], write: (steps) => pageOf(steps, 'scrut') },
}

function trialOf({ extension, command: [program, ...args], write }) {
  const files = times(GUIDES, (number) => [`guide${number}.${extension}`, write(tutorial(number))])
  const folder = folderOf(Object.fromEntries(files))
  const names = files.map(([name]) => name)
  return () => timeInLanes(program, args, names, folder)
}

export async function measure() {
  const scripts = await projectOf(tutorials(GUIDES))
  const pages = await projectOf(tutorialPages(GUIDES), { markdown: 'docs/*.md' })
  const sandboxed = await projectOf(tutorials(GUIDES), { sandbox: true })
  const took = await sideBySide({
    ...Object.fromEntries(Object.entries(PEERS).map(([name, peer]) => [name, trialOf(peer)])),
    '**scripts**': scripts.run,
    '**scripts**, empty cache': scripts.runCold,
    '**plain Markdown**': pages.run,
    '**plain Markdown**, empty cache': pages.runCold,
    '**scripts**, in the sandbox': sandboxed.run,
  })
  return Object.entries(took).map(([by, time]) => ({
    work: `${GUIDES} guides of 25 steps`,
    by,
    time: shown(time),
    note: by === 'cram' ? '' : ratio(time, took.cram, 'cram'),
  }))
}
