import fs from 'node:fs'
import { fault, startOf, throwAny } from '../../files/diagnostic.js'
import { writeAtomically } from '../../files/write.js'
import { loadGuides } from '../../read/load.js'
import type { Guide } from '../../model/guide.js'
import type { Project } from '../../model/project.js'
import { readSnapshots, snapshotKey, snapshotPath } from '../../judge/goldens/snapshots.js'
import { asEntry, writeSnapshotFile } from '../../transcript/snapshot-file.js'
import { writeTranscript } from '../../transcript/text.js'
import { counted, readArguments, say } from '../command.js'
import { findProject, FOLDER_FLAGS, FOLDER_HELP } from '../config.js'
import { readRecording, recordingPath } from '../../preguide/recording.js'
import { forAll, selectGuides } from '../select.js'

export const help = `Usage: vitest-guides import [guide…]

Turns preguide's out/gen_out.cue files into snapshots. Nothing is run.

  --force           replace a snapshot that differs from the recording
${FOLDER_HELP}`

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = readArguments(args, { ...FOLDER_FLAGS, force: { type: 'boolean' } })
  const project = await findProject(values)
  const sources = (await selectGuides(project, positionals)).filter(({ origin }) => origin === 'script')
  let count = 0
  await forAll(sources, async (source) => {
    const guides = await loadGuides(source, project)
    const imported: boolean[] = []
    await forAll(guides, async (guide) => imported.push(await importGuide(guide, project, values.force ?? false)))
    if (imported.includes(true)) count++
    else say(`${source.name} has no out/gen_out.cue, and is passed over.`)
  })
  say(`Imported ${counted(count, 'guide')}.`)
}

/** @returns whether there was a recording. */
async function importGuide(guide: Guide, project: Project, force: boolean): Promise<boolean> {
  const isFirstScenario = guide.scenario === (guide.scenarios[0]?.name ?? null)
  const candidates = [
    recordingPath(guide, false),
    recordingPath({ ...guide, language: guide.languages[0]! }, isFirstScenario),
  ]
  const recording = candidates.find((path) => fs.existsSync(path))
  if (!recording) return false
  const { transcripts, misfits } = await readRecording(recording, guide, project)
  throwAny(misfits)

  const path = snapshotPath(project, guide)
  const entries = new Map(readSnapshots(path))
  let isChanged = false
  for (const [index, step] of guide.steps.entries()) {
    const [key, text] = [snapshotKey(guide, step), asEntry(writeTranscript(transcripts[index]!))]
    if (entries.get(key) === text) continue
    if (entries.has(key) && !force)
      throw fault(
        startOf(path),
        `the snapshot of step "${step.name}" differs from the recording. To replace it, add --force.`,
      )
    entries.set(key, text)
    isChanged = true
  }
  if (isChanged) writeAtomically(path, writeSnapshotFile(entries))
  return true
}
