import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import type { GuideSource } from '../read/discover.js'
import { loadGuidesOrNone } from '../read/load.js'
import { recordingKey } from './batch.js'

/** Whether a prose file, as it is now, would run anything else than the guides that were loaded from it. */
export async function isOutdated(
  loaded: readonly Guide[],
  file: string,
  source: GuideSource,
  project: Project,
): Promise<boolean> {
  const current = await loadGuidesOrNone(source, project, { only: file })
  return current.map(recordingKey).join() !== loaded.map(recordingKey).join()
}
