import { IMAGE } from './docker.mjs'
import { shown, sideBySide, time } from './measure.mjs'
import { folderOf, guideFiles, projectOf, times } from './project.mjs'

const [FEW, MANY] = [100, 3100]
const PER_STEP = 100

/** The slope between a short guide and a long one, so that the start does not count. Half the statements fork. */
export async function measure() {
  const steps = (count) =>
    times(count / PER_STEP, (step) =>
      times(PER_STEP, (index) => `${index % 2 ? 'echo' : '/bin/echo'} ${step} ${index}`).join('\n'),
    )
  const folder = folderOf({ few: steps(FEW).join('\n'), many: steps(MANY).join('\n') })
  const rows = []
  for (const [machine, image] of [['on the host'], ['in Docker', IMAGE]]) {
    const projectFor = (count) => projectOf([guideFiles('long', steps(count), image)], { cache: 'never' })
    const took = await sideBySide({
      few: (await projectFor(FEW)).run,
      many: (await projectFor(MANY)).run,
      bashFew: () => time('bash', ['few'], folder),
      bashMany: () => time('bash', ['many'], folder),
    })
    const [ours, bash] = [took.many - took.few, took.bashMany - took.bashFew].map((each) => each / (MANY - FEW))
    rows.push({
      work: `each further statement, ${machine}`,
      target: '1 ms over bare bash',
      result: shown(ours - bash),
      isMet: ours - bash <= 1,
      from: `${shown(ours)} against ${shown(bash)}`,
    })
  }
  return rows
}
