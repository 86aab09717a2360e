// How each other tool is given a tutorial. A step is `{ command, output }`, or `{ file, text }` for a file to write.
// In output, `...` stands for any text on its line. A step with `isOnStderr` prints there.
import { timeInLanes } from './measure.mjs'
import { folderOf, pageOf } from './project.mjs'

export const BASH = 'bash, checking no output'

/** For the tools that do not give a file a folder of its own. */
const OWN_FOLDER = { command: 'cd "$(mktemp -d -p .)"', output: '' }

const asCommand = (step) => (step.file ? { command: `cat >${step.file} <<'END'\n${step.text}END`, output: '' } : step)
const withGlobs = (output) => output.replace(/^.*\.\.\..*$/gm, (line) => `${line.replaceAll('...', '*')} (glob)`)
const escaped = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')

/** A command with its prompts, and then its output as `spell` writes it. */
function inSession(step, spell) {
  const { command, output } = asCommand(step)
  return { command: command.replaceAll('\n', '\n> '), output: spell(output) }
}

function inTestscript({ command, output, file, isOnStderr }) {
  if (file) return `cp ${file}.txt ${file}\n`
  const [used, unused] = isOnStderr ? ['stderr', 'stdout'] : ['stdout', 'stderr']
  const pattern = output.split('...').map(escaped).join('.*').replaceAll('\n', '\\n')
  const call = /[|>]/.test(command) ? `sh -c '${command}'` : command
  return `exec ${call}\n${used} '\\A${pattern}\\z'\n! ${unused} .\n`
}

function inBats(step) {
  if (step.file) return asCommand(step).command
  const pattern = `"${step.output.trimEnd().replaceAll('...', '"*"')}"`
  return `output=$(exec 2>&1; ${step.command})\n[[ $output == ${pattern} ]]`
}

export const TOOLS = {
  [BASH]: {
    extension: 'sh',
    command: ['sh', '-ec', 'for file; do bash -e "$file"; done', 'sh'],
    write: (steps) => [OWN_FOLDER, ...steps].map((step) => `${asCommand(step).command}\n`).join(''),
  },
  cram: {
    extension: 't',
    command: ['cram3'],
    write: (steps) =>
      steps
        .map((step) => inSession(step, withGlobs))
        .map(({ command, output }) => `$ ${command}\n${output}`.replace(/^(?=.)/gm, '  '))
        .join(''),
  },
  testscript: {
    extension: 'txtar',
    command: ['testscript'],
    write(steps) {
      const files = steps.filter(({ file }) => file).map(({ file, text }) => `-- ${file}.txt --\n${text}`)
      return [...steps.map(inTestscript), ...files].join('')
    },
  },
  bats: {
    extension: 'bats',
    command: ['bats'],
    write: (steps) => `@test "guide" {\ncd "$BATS_TEST_TMPDIR"\n${steps.map(inBats).join('\n')}\n}\n`,
  },
  byexample: {
    extension: 'shell.md',
    // Its limit for a command is two seconds.
    command: ['byexample', '--language', 'shell', '--timeout', '600'],
    write(steps) {
      const withTags = (output) => output.replaceAll('...', '<...>')
      return pageOf(
        [OWN_FOLDER, ...steps].map((step) => inSession(step, withTags)),
        'shell',
      )
    },
  },
  scrut: {
    extension: 'scrut.md',
    command: ['scrut', 'test', '--combine-output'],
    write: (steps) =>
      pageOf(
        steps.map((step) => inSession(step, withGlobs)),
        'scrut',
      ),
  },
}

/**
 * Writes a tool's file for each tutorial.
 * @param env variables for the tool, beside those that every program sees.
 * @returns a function that times a run of them all.
 */
export function trialOf({ extension, command: [program, ...args], write }, tutorials, env) {
  const files = Object.fromEntries(tutorials.map((steps, number) => [`guide${number}.${extension}`, write(steps)]))
  const folder = folderOf(files)
  return () => timeInLanes(program, args, Object.keys(files), folder, env)
}
