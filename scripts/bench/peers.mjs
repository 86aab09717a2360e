// The same tutorials for every tool, which all check the same output and run as many files at once as we do.
import { ratio, shown, sideBySide } from './measure.mjs'
import { emptyTest, projectOf, times } from './project.mjs'
import { BASH, TOOLS, trialOf } from './tools.mjs'
import { tutorial, tutorialPages, tutorials } from './tutorial.mjs'

const GUIDES = 20
const VITEST = 'Vitest, an empty test'
const ON_HOST = '**scripts**'
const IN_SANDBOX = '**scripts**, in the sandbox'

export async function measure() {
  const scripts = await projectOf(tutorials(GUIDES))
  const pages = await projectOf(tutorialPages(GUIDES), { markdown: 'docs/*.md' })
  const sandboxed = await projectOf(tutorials(GUIDES), { sandbox: true })
  const theirs = Object.entries(TOOLS).map(([name, tool]) => [name, trialOf(tool, times(GUIDES, tutorial))])
  const ours = {
    [ON_HOST]: scripts.run,
    '**scripts**, empty cache': scripts.runCold,
    '**plain Markdown**': pages.run,
    '**plain Markdown**, empty cache': pages.runCold,
    [IN_SANDBOX]: sandboxed.run,
  }
  const took = await sideBySide({ ...Object.fromEntries(theirs), [VITEST]: await emptyTest(), ...ours })

  function noteOn(by) {
    if (by === 'cram' || by === VITEST) return ''
    const notes = [ratio(took[by], took.cram, 'cram')]
    if (by in ours) notes.push(ratio(took[by], took[BASH] + took[VITEST], 'the floor'))
    if (by === IN_SANDBOX) notes.push(ratio(took[by], took[ON_HOST], 'the host'))
    return notes.join(', ')
  }
  const work = `${GUIDES} guides of 25 steps`
  return Object.entries(took).map(([by, time]) => ({ work, by, time: shown(time), note: noteOn(by) }))
}
