import { readSnapshots } from '../../judge/goldens/snapshots.js'
import { loadGuides } from '../../read/load.js'
import { counted, readArguments, say } from '../command.js'
import { findProject, FOLDER_FLAGS, FOLDER_HELP } from '../config.js'
import { forAll, selectGuides } from '../select.js'

export const help = `Usage: vitest-guides check [guide…]

Loads and validates guides, with the project's rules and remark plugins. Nothing is run.

${FOLDER_HELP}`

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = readArguments(args, FOLDER_FLAGS)
  const project = await findProject(values)
  const sources = await selectGuides(project, positionals)
  await forAll(sources, async (source) => {
    for (const guide of await loadGuides(source, project)) readSnapshots(guide.snapshotFile)
  })
  say(`Checked ${counted(sources.length, 'guide')}: no faults.`)
}
