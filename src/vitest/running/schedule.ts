// A worker thread costs as much as several guides. So when every test is going to run, the guides are started ahead of
// their tests, many at once, and a few workers report on them. Otherwise only a test can start its guide.
import { availableParallelism } from 'node:os'
import type { TestProject, TestSpecification } from 'vitest/node'
import type { GuidesOptions } from '../../model/options.js'
import { chosenWorkers, isNarrowed } from '../private-parts.js'

export interface Schedule {
  readonly workers: number
  readonly ahead?: Ahead
}

/** The test files whose guides start before their tests ask for them. */
export interface Ahead {
  readonly files: readonly string[]
  readonly atOnce: number
  /** Whether the user's other tests, or a global set-up, come first. */
  readonly waitsForTurn: boolean
}

const cores = availableParallelism()
/** Guides mostly wait, so more of them run at once than there are cores. */
const GUIDES_AT_ONCE = Math.min(4 * cores, Math.max(16, cores))
const REPORTING_WORKERS = Math.min(Math.ceil(cores / 2), 4)

/** @param host the project that has the plugin, and so the user's settings. */
export async function scheduleFor(
  specifications: readonly TestSpecification[],
  tests: TestProject,
  host: TestProject,
  { verifyInformationOnly }: GuidesOptions,
): Promise<Schedule> {
  const chosen = chosenWorkers(host.config) || chosenWorkers(host.vitest.config)
  if (chosen) return { workers: chosen }
  const own = specifications.filter(({ project }) => project === tests)
  const { testNamePattern, tagsFilter, bail } = tests.serializedConfig

  const mayLeaveOut = testNamePattern || tagsFilter?.length || bail || host.vitest.config.shard || own.some(isNarrowed)
  // The second run that verifyInformationOnly adds is started by its test.
  if (mayLeaveOut || verifyInformationOnly) return { workers: Math.ceil(GUIDES_AT_ONCE / 2) + 1 }
  // In the order in which the workers will ask for them.
  const sorted = await new host.vitest.config.sequence.sequencer(host.vitest).sort([...specifications])
  const files = sorted.flatMap(({ project, moduleId }) => (project === tests ? moduleId : []))
  const hasSetup = host.vitest.config.globalSetup.length > 0
  const waitsForTurn = hasSetup || own.length < specifications.length
  return { workers: REPORTING_WORKERS, ahead: { files, atOnce: GUIDES_AT_ONCE, waitsForTurn } }
}
