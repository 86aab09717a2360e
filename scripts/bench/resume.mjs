import fs from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { ratio, shown, sideBySide } from './measure.mjs'
import { guideFiles, projectOf, times } from './project.mjs'
import { watching } from './watcher.mjs'

const STEP_SECONDS = 0.2
const STEPS = 50
/** The author thinks for long enough that a fresh run reaches the edited step. */
const PAUSE_MILLISECONDS = 1000 * (STEPS * STEP_SECONDS + 1)

export async function measure() {
  let words = 0
  const newStep = () => `sleep ${STEP_SECONDS}; echo ${words++}`
  const steps = times(STEPS, newStep)
  const { root, firstRun } = await projectOf([guideFiles('long', steps)])

  function save() {
    for (const [name, text] of Object.entries(guideFiles('long', steps)))
      if (fs.readFileSync(join(root, name), 'utf8') !== text) fs.writeFileSync(join(root, name), text)
  }

  /** The time from saving a step to the result, in a watcher of its own. */
  const editing = (indexOf, isFirstEditTimed) =>
    watching(root, ['--update'], async (timeOf) => {
      let pause = 1000
      async function edit() {
        await sleep(pause)
        pause = PAUSE_MILLISECONDS
        steps[indexOf()] = newStep()
        return timeOf(save)
      }
      if (!isFirstEditTimed) await edit()
      return (await sideBySide({ edit })).edit
    })

  const edited = await editing(() => STEPS - 2, false)
  const added = await editing(() => steps.length, true)
  const work = `a guide of ${STEPS} steps`
  return [
    { work, by: '**a script**, a whole run', time: shown(firstRun) },
    { work, by: 'watching, a new last step', time: shown(added), note: ratio(added, firstRun, 'a whole run') },
    { work, by: 'watching, step 49 edited again', time: shown(edited), note: ratio(edited, firstRun, 'a whole run') },
  ]
}
