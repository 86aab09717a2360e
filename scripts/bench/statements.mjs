import { IMAGE } from './docker.mjs'
import { shown, sideBySide } from './measure.mjs'
import { guideFiles, projectOf, times } from './project.mjs'

const [FEW, MANY] = [100, 3100]
const PER_STEP = 100

/** The slope between a short guide and a long one, so that the time to start does not count. */
async function slope(image) {
  const steps = (count) => times(count / PER_STEP, () => times(PER_STEP, (index) => `echo ${index}`).join('\n'))
  const projectFor = (count) => projectOf([guideFiles('long', steps(count), image)], { cache: 'never' })
  const { few, many } = await sideBySide({ few: (await projectFor(FEW)).run, many: (await projectFor(MANY)).run })
  return (many - few) / (MANY - FEW)
}

export async function measure() {
  const work = 'each further `echo`'
  return [
    { work, by: '**scripts**', time: shown(await slope()) },
    { work, by: '**scripts**, in Docker', time: shown(await slope(IMAGE)) },
  ]
}
