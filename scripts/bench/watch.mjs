import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { ENV, shown, sideBySide } from './measure.mjs'
import { guideFiles, projectOf, VITEST } from './project.mjs'
import { tutorial, tutorials } from './tutorial.mjs'

/** An author does not save twice in one second. */
const PAUSE_MILLISECONDS = 1000

export async function measure() {
  // The first statement notes when it starts.
  const steps = [
    'echo $EPOCHREALTIME >> "$PROJECT_DIR/starts"',
    ...tutorial(0)
      .slice(0, 24)
      .map(([command]) => command),
  ]
  const { root } = await projectOf([guideFiles('edited', steps), ...tutorials(19)])
  const starts = () => fs.readFileSync(join(root, 'starts'), 'utf8').trim().split('\n')
  const child = spawn(process.execPath, [VITEST, '--watch'], { cwd: root, env: ENV })

  async function result() {
    let output = ''
    while (!output.includes('Waiting for file changes')) {
      output += (await once(child.stdout, 'data'))[0]
      if (output.includes('Tests failed')) throw new Error(output)
    }
  }

  async function save(file, line) {
    await sleep(PAUSE_MILLISECONDS)
    const [before, saved] = [starts().length, Date.now()]
    fs.appendFileSync(join(root, 'guides/edited', file), `${line}\n`)
    await result()
    return {
      saved,
      ended: Date.now(),
      started: starts()
        .slice(before)
        .map((seconds) => 1000 * seconds),
    }
  }

  let edits = 0
  let commandsRun = 0
  try {
    await result()
    const { prose, script } = await sideBySide(
      {
        async prose() {
          const { saved, ended, started } = await save('en.md', 'One more line.')
          commandsRun += started.length
          return ended - saved
        },
        async script() {
          const { saved, started } = await save('guide.cue', `Steps: s${edits++}: Timeout: "1m"`)
          return started[0] - saved
        },
      },
      11,
    )
    return [
      {
        work: 'watch: prose saved to result',
        target: '300 ms, no command run',
        result: shown(prose),
        isMet: prose <= 300 && !commandsRun,
        from: `guides run: ${commandsRun}`,
      },
      {
        work: 'watch: script saved to first statement',
        target: '500 ms',
        result: shown(script),
        isMet: script <= 500,
        from: 'a guide of 25 steps among 20',
      },
    ]
  } finally {
    child.kill()
  }
}
