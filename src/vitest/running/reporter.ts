import { join, relative } from 'node:path'
import type { Reporter, TestModule, TestProject } from 'vitest/node'
import { writeAtomically } from '../../files/write.js'
import { INDEX } from '../../render/page.js'
import { renderIndex } from '../../render/render.js'
import type { Batch } from '../../judge/batch.js'
import type { Coordinator } from './coordinator.js'
import { isCurrent, stalePage } from './test-file.js'

const FOR_PEOPLE = ['default', 'verbose', 'dot', 'tree', 'agent', 'minimal']

/** Does what belongs to the end of a whole Vitest run. */
export function runReporter(tests: TestProject, coordinator: Coordinator, onEnd: () => void): Reporter {
  const { config, logger } = tests.vitest
  // Standard output may be a JSON or XML report, which a line of ours would spoil.
  const isForPeople = config.reporters.some((reporter) => Array.isArray(reporter) && FOR_PEOPLE.includes(reporter[0]))
  return {
    async onTestRunEnd(all) {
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
      for (const path of isGreen ? await writeIndexes(coordinator.batch) : []) {
        logger.error(stalePage(path))
        process.exitCode = 1
      }
      await coordinator.endBatch()
      onEnd()
    },
  }
}

/** @returns the indexes of `html` pages that are stale, and may not be rewritten. */
async function writeIndexes({ settings: { project }, onlyChecksPages }: Batch): Promise<string[]> {
  const stale: string[] = []
  for (const { out } of project.render.filter(({ format }) => format === 'html')) {
    const [path, text] = [join(out, INDEX), await renderIndex(project, out)]
    if (!onlyChecksPages) writeAtomically(path, text)
    else if (!isCurrent(path, text)) stale.push(relative(project.root, path))
  }
  return stale
}
