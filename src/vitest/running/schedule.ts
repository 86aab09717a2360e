// A worker thread costs as much as several guides. So when every test is going to run, the guides are started ahead of
// their tests, many at once, and one worker reports on each as it ends. Otherwise only a test can start its guide.
import { availableParallelism } from 'node:os'
import type { TestProject, TestSpecification } from 'vitest/node'
import type { GuidesOptions } from '../../model/options/options.js'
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
export const GUIDES_AT_ONCE = Math.min(4 * cores, Math.max(16, cores))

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
  const { testNamePattern, tagsFilter, bail, retry, sequence } = tests.serializedConfig

  const mayLeaveOut = testNamePattern || tagsFilter?.length || bail || host.vitest.config.shard || own.some(isNarrowed)
  // A second run of a guide is started by a test, which holds its worker until that run ends.
  const mayRunAgain = verifyInformationOnly || (typeof retry === 'object' ? retry.count : retry)
  // Verdicts are handed over ahead too, which takes the tests to be in their order.
  if (mayLeaveOut || mayRunAgain || sequence.shuffle) return { workers: Math.ceil(GUIDES_AT_ONCE / 2) + 1 }
  // Vitest's order puts the slowest first.
  const sorted = await new host.vitest.config.sequence.sequencer(host.vitest).sort([...specifications])
  const files = sorted.flatMap(({ project, moduleId }) => (project === tests ? moduleId : []))
  const hasSetup = host.vitest.config.globalSetup.length > 0
  const waitsForTurn = hasSetup || own.length < specifications.length
  return { workers: 1, ahead: { files, atOnce: GUIDES_AT_ONCE, waitsForTurn } }
}
