import { shown, sideBySide } from './measure.mjs'
import { projectOf } from './project.mjs'
import { tutorials } from './tutorial.mjs'

export async function measure() {
  const [few, many] = [await projectOf(tutorials(20)), await projectOf(tutorials(200))]
  const coldPeak = many.peakMegabytes()
  const plain = await projectOf([{ 'one.test.js': "import { test } from 'vitest'\ntest('one', () => {})\n" }], null)
  const picked = await sideBySide({ ours: () => many.run('-t', 'guide117'), plain: plain.run })
  const whole = await sideBySide({ few: few.run, many: many.run }, 3)
  const peak = Math.max(coldPeak, many.peakMegabytes())
  return [
    {
      work: '`-t` for one guide among 200',
      target: '3 times a one-test Vitest run',
      result: (picked.ours / picked.plain).toFixed(2),
      isMet: picked.ours <= 3 * picked.plain,
      from: `${shown(picked.ours)} against ${shown(picked.plain)}`,
    },
    {
      work: '200 guides against 20',
      target: '11 times',
      result: (whole.many / whole.few).toFixed(2),
      isMet: whole.many <= 11 * whole.few,
      from: `${shown(whole.many)} against ${shown(whole.few)}`,
    },
    {
      work: 'peak memory with 200 guides',
      target: '500 MB',
      result: `${peak} MB`,
      isMet: peak < 500,
      from: `empty cache ${coldPeak} MB; scripts unchanged ${many.peakMegabytes()} MB`,
    },
  ]
}
