import fs from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { shown, sideBySide } from './measure.mjs'
import { projectOf } from './project.mjs'
import { tutorials } from './tutorial.mjs'
import { watching } from './watcher.mjs'

/** An author does not save twice in one second. */
const PAUSE_MILLISECONDS = 1000

export async function measure() {
  const { root } = await projectOf(tutorials(20))
  const edit = () => fs.appendFileSync(join(root, 'guides/guide000/en.md'), 'One more line.\n')
  const { prose } = await watching(root, [], (timeOf) =>
    sideBySide({ prose: () => sleep(PAUSE_MILLISECONDS).then(() => timeOf(edit)) }),
  )
  return [{ work: 'watching 20 guides', by: '**scripts**, saved prose', time: shown(prose) }]
}
