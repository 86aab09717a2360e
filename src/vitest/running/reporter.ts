// Starts a round of each set of guides with each of Vitest's runs, and says what is left to say when that has ended.
import type { Reporter, TestModule, Vitest } from 'vitest/node'
import { suiteNames } from '../../judge/tests.js'
import { describeChange } from '../../page/update/changes.js'
import { publishIndexes } from '../../render/publishing/publish.js'
import { buildOf } from '../../run/preparation/build.js'
import { GuideSet } from '../guide-set.js'
import { addJobSummary } from '../job-summary.js'
import { addReporter } from '../private-parts.js'
import { closingLines } from './counts.js'
import { say, tell } from './print.js'
import { isWholeRun, reportOrphans, reportUnmatched } from './whole-project.js'

const setsByConfig = new WeakMap<Vitest['config'], GuideSet[]>()

/** One reporter serves all the sets, so that a run has one closing line. */
export function followRuns(vitest: Vitest, set: GuideSet): void {
  const sets = setsByConfig.get(vitest.config) ?? []
  if (!sets.length) addReporter(vitest, reporterFor(vitest, sets))
  sets.push(set)
  setsByConfig.set(vitest.config, sets)
}

function reporterFor(vitest: Vitest, sets: readonly GuideSet[]): Reporter {
  const selected = (): GuideSet[] => sets.filter(({ tests }) => tests)
  let runs = 0
  let isWhole = false
  return {
    async onTestRunStart(specifications) {
      runs++
      // A later run in watch mode may come while files are being moved, or a branch is being switched.
      isWhole = runs === 1 && isWholeRun(vitest, sets, specifications)
      await Promise.all(selected().map((set) => set.startRound(specifications)))
    },
    async onTestRunEnd(all, _errors, reason) {
      const modulesOf = ({ tests }: GuideSet): TestModule[] => all.filter(({ project }) => project.name === tests!.name)
      await Promise.all(selected().map((set) => endRound(vitest, set, modulesOf(set), reason === 'interrupted')))
      const mayHaveBailed = reason === 'failed' && sets.some(({ tests }) => tests?.config.bail)
      const isBuilt = !sets.some(({ project }) => buildOf(project)?.hasFailed)
      if (isWhole && isBuilt && reason !== 'interrupted' && !mayHaveBailed) await reportOrphans(vitest, sets)
      const modules = selected().flatMap(modulesOf)
      const counts = closingLines(modules)
      for (const line of counts) say(vitest, line)
      addJobSummary(vitest, modules, counts)
    },
    // Vitest 5 waits for the run to end before it restarts.
    async onServerRestart() {
      await Promise.all(sets.map((set) => set.stop()))
    },
  }
}

async function endRound(
  vitest: Vitest,
  set: GuideSet,
  modules: readonly TestModule[],
  wasInterrupted: boolean,
): Promise<void> {
  const runner = await set.endRound(wasInterrupted)
  for (const [guide, count] of runner?.resumed ?? []) {
    const last = `"${guide.steps[count - 1]!.name}"`
    const steps = count === 1 ? `step ${last} was` : `${count} steps, up to ${last}, were`
    say(vitest, `Resumed ${suiteNames(guide).join(' > ')}: ${steps} not run again. Press r to run every step.`)
  }
  for (const change of runner?.changes ?? []) say(vitest, describeChange(change, vitest.config.root))
  const isGreen = modules.length > 0 && modules.every((module) => module.ok())
  for (const message of isGreen && runner ? await publishIndexes(runner.options) : []) {
    vitest.logger.error(message)
    process.exitCode = 1
  }
  tell(vitest, runner?.notices ?? [])
  tell(vitest, runner?.chapters.unreported ?? [], true)
  await reportUnmatched(vitest, set.project)
}
