import fs from 'node:fs'
import { fault, startOf, throwAny } from '../diagnostics/diagnostic.js'
import { writeAtomically } from '../files/write.js'
import { readSnapshots, snapshotKey } from '../judge/goldens/snapshots.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import { asEntry, writeSnapshotFile } from '../transcript/snapshot-file.js'
import { writeTranscript } from '../transcript/text.js'
import { readRecording, recordingPath } from './recording.js'

/** Turns a guide's recording into snapshots. @returns whether there was one. */
export async function importGuide(guide: Guide, project: Project, force: boolean): Promise<boolean> {
  const isFirstScenario = guide.scenario === (guide.scenarios[0]?.name ?? null)
  const candidates = [
    recordingPath(guide, false),
    recordingPath({ ...guide, language: guide.languages[0]! }, isFirstScenario),
  ]
  const recording = candidates.find((path) => fs.existsSync(path))
  if (!recording) return false
  const { transcripts, misfits } = await readRecording(recording, guide, project)
  throwAny(misfits)

  const path = guide.snapshotFile!
  const entries = new Map(readSnapshots(path))
  let isChanged = false
  for (const [index, step] of guide.steps.entries()) {
    const [key, text] = [snapshotKey(guide, step), asEntry(writeTranscript(transcripts[index]!))]
    if (entries.get(key) === text) continue
    if (entries.has(key) && !force)
      throw fault(
        'recording',
        startOf(path),
        `the snapshot of step "${step.name}" differs from the recording. To replace it, add --force.`,
      )
    entries.set(key, text)
    isChanged = true
  }
  if (isChanged) writeAtomically(path, writeSnapshotFile(entries))
  return true
}
