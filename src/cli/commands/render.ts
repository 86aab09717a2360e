import { join, resolve } from 'node:path'
import { suggest } from '../../files/suggest.js'
import { writeAtomically } from '../../files/write.js'
import { storedTranscripts } from '../../judge/goldens/snapshots.js'
import { type Format, FORMATS } from '../../model/options.js'
import { loadGuides } from '../../read/load.js'
import { INDEX, pageName } from '../../render/page.js'
import { renderGuide, renderIndex } from '../../render/render.js'
import { counted, readArguments, say, UsageError } from '../command.js'
import { findProject, FOLDER_FLAGS, FOLDER_HELP } from '../config.js'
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
  const project = await findProject(values)
  const targets = values.out
    ? [{ format: format ?? 'markdown', out: resolve(values.out) }]
    : project.render.filter((target) => !format || target.format === format)
  if (!targets.length) throw new UsageError('render needs --out, the folder for the pages.')

  const sources = await selectGuides(project, positionals)
  const plain = sources.find(({ folder }) => folder === undefined)
  if (plain && positionals.length) throw new UsageError(`${plain.name} is plain Markdown, and so is its own page.`)
  let count = 0
  try {
    await forAll(
      sources.filter(({ folder }) => folder !== undefined),
      async (source) =>
        forAll(await loadGuides(source, project), async (guide) => {
          const transcripts = storedTranscripts(guide)
          for (const { format, out } of targets) {
            writeAtomically(join(out, pageName(guide, format)), await renderGuide(guide, transcripts, format, project))
            count++
          }
        }),
    )
  } finally {
    for (const { format, out } of targets)
      if (format === 'html' && count) writeAtomically(join(out, INDEX), await renderIndex(project, out))
  }
  say(`Rendered ${counted(count, 'page')}.`)
}
