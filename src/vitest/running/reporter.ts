import type { Reporter, TestModule, TestProject } from 'vitest/node'
import type { Batch } from '../../judge/batch.js'
import { suiteNames } from '../../judge/tests.js'
import { publishIndexes } from '../../render/publishing/publish.js'
import type { Coordinator } from './coordinator.js'
import { tell } from './whole-project.js'

const FOR_PEOPLE = ['default', 'verbose', 'dot', 'tree', 'agent', 'minimal']

/** Does what belongs to the end of a whole Vitest run. */
export function runReporter(tests: TestProject, coordinator: Coordinator, onEnd: () => void): Reporter {
  const { config, logger } = tests.vitest
  // Standard output may be a JSON or XML report, which a line of ours would spoil.
  const isForPeople = config.reporters.some((reporter) => Array.isArray(reporter) && FOR_PEOPLE.includes(reporter[0]))
  return {
    async onTestRunEnd(all, _errors, reason) {
      const modules = all.filter(({ project }) => project.name === tests.name)
      const cached = modules
        .flatMap(({ children }: TestModule) => [...children.allTests('passed')])
        .filter((test) => 'cached' in test.meta())
      const count = `${cached.length} ${cached.length === 1 ? 'step was' : 'steps were'}`
      if (cached.length)
        logger[isForPeople ? 'log' : 'error'](
          `\n ${count} cached, and not run again. PREGUIDE_SKIP_CACHE=true runs all.`,
        )
      const isGreen = modules.length > 0 && modules.every((module) => module.ok())
      const { round } = coordinator
      for (const resumed of round?.batch.resumed ?? []) logger[isForPeople ? 'log' : 'error'](`\n ${describe(resumed)}`)
      for (const message of isGreen && round ? await publishIndexes(round.batch.settings) : []) {
        logger.error(message)
        process.exitCode = 1
      }
      await coordinator.endRound()
      round?.batch.resumer?.afterBatch(reason === 'interrupted')
      tell(tests.vitest, round?.batch.notices ?? [])
      onEnd()
    },
  }
}

function describe({ guide, count }: Batch['resumed'][number]): string {
  const last = `"${guide.steps[count - 1]!.name}"`
  const steps = count === 1 ? `step ${last} was` : `${count} steps, up to ${last}, were`
  return `Resumed ${suiteNames(guide).join(' > ')}: ${steps} not run again. Press r to run every step.`
}
