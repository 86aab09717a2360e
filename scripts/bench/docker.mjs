import { shown, sideBySide, time } from './measure.mjs'
import { folderOf, guideFiles, projectOf, times } from './project.mjs'

export const IMAGE = 'vitest-guides-test'

const MORE = 12
const BY_HAND = `docker start -a "$(docker create --rm -t ${IMAGE} bash -l -c "$(cat script)")"`

export async function measure() {
  const steps = (number) => times(25, (index) => `echo guide ${number} step ${index} | tr a-z A-Z`)
  const projectFor = (count) =>
    projectOf(
      times(count, (number) => guideFiles(`guide${number}`, steps(number), IMAGE)),
      { cache: 'never' },
    )
  const [one, many] = [await projectFor(1), await projectFor(1 + MORE)]
  const folder = folderOf({ script: steps(0).join('\n') })
  const took = await sideBySide({
    one: one.run,
    many: many.run,
    byHand: () => time('bash', ['-ec', `${BY_HAND}\n`.repeat(MORE)], folder),
  })
  const [ours, theirs] = [(took.many - took.one) / MORE, took.byHand / MORE]
  return [
    {
      work: 'each further Docker guide of 25 statements',
      target: '1.0 of `docker create` and `docker start -a`',
      result: (ours / theirs).toFixed(2),
      isMet: ours <= theirs,
      from: `${shown(ours)} against ${shown(theirs)}`,
    },
  ]
}
