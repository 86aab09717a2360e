// Tells a run which of its steps are known failures. The mark is part of a step, and so of every key that is made of one.
import type { Guide, Step } from '../../model/guide.js'
import { withEarlierChapters } from '../../model/steps.js'
import type { Runner } from '../runner.js'
import { matchEntries, namesOfBlocks } from './blocks.js'
import { readKnownFailures } from './file.js'
import type { StoredEntry } from './format.js'

const byRunner = new WeakMap<Runner, readonly StoredEntry[]>()

/** They are read once for all the guides of a runner, so that chapters agree on them while `-u` drops some. */
export function knownFailuresOf(runner: Runner): readonly StoredEntry[] {
  if (!byRunner.has(runner)) byRunner.set(runner, readKnownFailures(runner.project))
  return byRunner.get(runner)!
}

/** @param recording the pages whose failures are about to be recorded. Any step of those counts as a known one. */
export function withKnownFailures(guide: Guide, runner: Runner, recording?: ReadonlySet<string>): Guide {
  const entries = knownFailuresOf(runner)
  if (!entries.length && !recording) return guide
  const known = matchEntries(namesOfBlocks(withEarlierChapters(guide), runner.project), entries)
  const marked = (step: Step): Step =>
    known.has(step) || recording?.has(step.asWritten?.page ?? guide.prose.file)
      ? { ...step, isKnownFailure: true }
      : step
  const { steps, chapter } = guide
  return { ...guide, steps: steps.map(marked), chapter: chapter && { ...chapter, steps: chapter.steps.map(marked) } }
}
