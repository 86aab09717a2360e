import { importGuide } from '../../preguide/import-guide.js'
import { loadGuides } from '../../read/load.js'
import { containersOf } from '../../run/machines.js'
import { counted, readArguments, say } from '../command.js'
import { findProject, FOLDER_FLAGS, FOLDER_HELP } from '../config.js'
import { forAll, selectGuides } from '../select.js'

export const help = `Usage: vitest-guides import [guide…]

Turns preguide's out/gen_out.cue files into snapshots. Nothing is run.

  --force           replace a snapshot that differs from the recording
${FOLDER_HELP}`

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = readArguments(args, { ...FOLDER_FLAGS, force: { type: 'boolean' } })
  const project = await findProject(values)
  const sources = (await selectGuides([project], positionals)).filter(({ folder }) => folder !== undefined)
  let count = 0
  let usesImages = false
  await forAll(sources, async (source) => {
    const guides = await loadGuides(source, project)
    const imported: boolean[] = []
    await forAll(guides, async (guide) => imported.push(await importGuide(guide, project, values.force ?? false)))
    usesImages ||= imported.includes(true) && guides.some((guide) => containersOf(guide).length)
    if (imported.includes(true)) count++
    else say(`${source.name} has no out/gen_out.cue, and is passed over.`)
  })
  say(`Imported ${counted(count, 'guide')}.`)
  if (usesImages && project.docker?.entrypoint === undefined)
    say("preguide ran each image's ENTRYPOINT. If yours have one, give the plugin docker: { entrypoint: true }.")
}
