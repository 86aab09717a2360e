import { median, ratio, shown, sideBySide } from './measure.mjs'
import { emptyTest, guideFiles, pageOf, projectOf, times } from './project.mjs'
import { tutorials } from './tutorial.mjs'

async function smallest() {
  const tiny = await projectOf([guideFiles('tiny', ['echo hello'])])
  const took = await sideBySide({
    'Vitest, an empty test': await emptyTest(),
    '**a script**': tiny.run,
    '**a script**, empty cache': tiny.runCold,
  })
  const [vitest] = Object.values(took)
  return Object.entries(took).map(([by, time], index) => ({
    work: 'one step',
    by,
    time: shown(time),
    note: index ? ratio(time, vitest, 'Vitest') : '',
  }))
}

async function longPage() {
  const page = pageOf(times(3000, (index) => ({ command: `echo ${index}`, output: `${index}\n` })))
  const project = await projectOf([{ 'long.md': page }], { markdown: 'long.md' })
  const peaks = []
  const { time } = await sideBySide({
    async time() {
      const took = await project.runCold()
      peaks.push(project.peakMegabytes())
      return took
    },
  })
  const by = '**plain Markdown**, empty cache'
  return { work: 'a page of 3,000 blocks', by, time: shown(time), note: `${median(peaks)} MB at the peak` }
}

/** The run that records the snapshots is the one that is measured, since each takes so long. */
async function manyGuides() {
  const { firstRun, peakMegabytes } = await projectOf(tutorials(200))
  const note = `${peakMegabytes()} MB at the peak`
  return { work: '200 guides of 25 steps', by: '**scripts**, empty cache', time: shown(firstRun), note }
}

export async function measure() {
  return [...(await smallest()), await longPage(), await manyGuides()]
}
