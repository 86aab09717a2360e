import { join, relative, resolve } from 'node:path'
import { suggest } from '../../files/suggest.js'
import { writeAtomically } from '../../files/write.js'
import { storedTranscripts } from '../../judge/goldens/snapshots.js'
import { type Format, FORMATS } from '../../model/options.js'
import type { Project } from '../../model/project.js'
import { loadGuides } from '../../read/load.js'
import { INDEX, pageName } from '../../render/page.js'
import { renderGuide, renderIndex } from '../../render/render.js'
import { counted, readArguments, say, UsageError } from '../command.js'
import { findProjects, FOLDER_FLAGS, FOLDER_HELP } from '../config.js'
import { forAll, selectGuides } from '../select.js'

export const help = `Usage: vitest-guides render [guide…] --format FORMAT --out DIR

Writes pages from the snapshots. Nothing is run.

  --format FORMAT   ${FORMATS.join(', ')} (default: markdown)
  --out DIR         the folder for the pages (default: those of the config's render option)
${FOLDER_HELP}`

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = readArguments(args, {
    ...FOLDER_FLAGS,
    format: { type: 'string' },
    out: { type: 'string' },
  })
  const format = values.format as Format | undefined
  if (format !== undefined && !FORMATS.includes(format))
    throw new UsageError(`unknown format "${format}". ${suggest(format, FORMATS)}`)
  const projects = await findProjects(values)
  const targetsOf = ({ render }: Project): Project['render'] =>
    values.out
      ? [{ format: format ?? 'markdown', out: resolve(values.out) }]
      : render.filter((target) => !format || target.format === format)
  if (!projects.flatMap(targetsOf).length) throw new UsageError('render needs --out, the folder for the pages.')

  const selected = await selectGuides(projects, positionals)
  const plain = selected.find(({ folder }) => folder === undefined)
  if (plain && positionals.length) throw new UsageError(`${plain.name} is plain Markdown, and so is its own page.`)
  const sources = selected.filter(({ folder }) => folder !== undefined)
  const twin =
    values.out && sources.find(({ name }, index) => sources.findIndex((other) => other.name === name) < index)
  if (twin)
    throw new UsageError(`two packages have a guide "${twin.name}", and --out has room for one. Name it by its path.`)
  let count = 0
  const indexes = new Map<string, Project>()
  try {
    await forAll(sources, async (source) => {
      const { project } = source
      if (!targetsOf(project).length)
        return say(`${relative('.', source.dir)} has no render option, and is passed over.`)
      await forAll(await loadGuides(source, project), async (guide) => {
        const transcripts = storedTranscripts(guide)
        for (const { format, out } of targetsOf(project)) {
          writeAtomically(join(out, pageName(guide, format)), await renderGuide(guide, transcripts, format, project))
          count++
          if (format === 'html') indexes.set(out, project)
        }
      })
    })
  } finally {
    for (const [out, project] of indexes) writeAtomically(join(out, INDEX), await renderIndex(project, out))
  }
  say(`Rendered ${counted(count, 'page')}.`)
}
