// A worker and the CUE evaluator each take as long to start as the rest of Vitest. So they are started before most of
// our code is loaded, and use the cores that would be idle meanwhile. Keep the imports of this file few.
import { startEvaluator } from '../cue/evaluator/evaluator.js'
import type { Project } from '../model/project.js'
import { discover } from '../read/discover.js'
import { wasEvaluated } from '../read/script/remembered.js'
import { startThread, type Thread } from './running/thread.js'

/** Starts what is sure to be needed, and runs nothing of any guide. @returns a worker, if there are guides. */
export async function takeHeadStart(project: Project, isWatching: boolean): Promise<Thread | undefined> {
  const sources = await discover(project)
  const scripted = sources.filter(({ scripts }) => scripts.length)
  if (!project.cue && scripted.length && (isWatching || !scripted.some(({ dir }) => wasEvaluated(dir, project))))
    startEvaluator()
  return sources.length ? startThread() : undefined
}
