import { ratio, shown, sideBySide, timeInLanes } from './measure.mjs'
import { folderOf, guideFiles, projectOf, times } from './project.mjs'

export const IMAGE = 'vitest-guides-test'

const GUIDES = 8
/** One container for each script, started as preguide starts it. This reads no CUE and checks no output. */
const BY_HAND = `for file; do docker start -a "$(docker create --rm -t ${IMAGE} bash -l -c "$(cat "$file")")"; done`

export async function measure() {
  const guides = times(GUIDES, (number) => times(25, (index) => `echo guide ${number} step ${index} | tr a-z A-Z`))
  const files = guides.map((steps, number) => guideFiles(`guide${number}`, steps, IMAGE))
  const project = await projectOf(files, { cache: 'never' })
  const scripts = Object.fromEntries(guides.map((steps, number) => [`guide${number}.sh`, steps.join('\n')]))
  const folder = folderOf(scripts)
  const { ours, byHand } = await sideBySide({
    ours: project.run,
    byHand: () => timeInLanes('sh', ['-ec', BY_HAND, 'sh'], Object.keys(scripts), folder),
  })
  const work = `${GUIDES} Docker guides of 25 steps`
  return [
    { work, by: '`docker`, checking no output', time: shown(byHand) },
    { work, by: '**scripts**', time: shown(ours), note: ratio(ours, byHand, '`docker`') },
  ]
}
