// Vitest selects tests in its workers, one file at a time. Chapters share a run, and need to know of each other's.
import type { TestProject, TestSpecification } from 'vitest/node'
import type { Selection } from '../../judge/shared-runs.js'
import { suiteNames } from '../../judge/tests.js'
import { matchName } from '../names.js'

export async function selectionOf(
  specifications: readonly TestSpecification[],
  tests: TestProject,
): Promise<Selection> {
  const { vitest } = tests
  const { shard, sequence } = vitest.config
  const inShard = shard ? await new sequence.sequencer(vitest).shard([...specifications]) : specifications
  const byFile = new Map(inShard.filter(({ project }) => project === tests).map((each) => [each.moduleId, each]))
  return {
    hasFile: (file) => byFile.has(file),
    hasTest(guide, { name, at }) {
      const { testLines, testNamePattern = tests.serializedConfig.testNamePattern } = byFile.get(guide.prose.file)!
      if (testLines?.length && !testLines.includes(at?.line ?? 1)) return false
      return !testNamePattern || matchName(testNamePattern, [...suiteNames(guide), name].join(' > ')) !== null
    },
  }
}
