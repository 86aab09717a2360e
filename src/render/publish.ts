// Keeps the pages of the `render` option up to date.
import { join, relative } from 'node:path'
import { type Diagnostic, startOf, throwAny } from '../files/diagnostic.js'
import { holds, writeAtomically } from '../files/write.js'
import type { BatchSettings } from '../judge/batch.js'
import { TranscriptGoldens } from '../judge/goldens/transcripts.js'
import type { GuideJudge } from '../judge/guide-judge.js'
import type { Transcript } from '../transcript/transcript.js'
import { INDEX, pageName } from './page.js'
import { renderGuide, renderIndex } from './render.js'

/** Makes the pages of a guide that was green. One that is stale, and may not be rewritten, is a fault. */
export async function publishPages({ guide, goldens, isGreen }: GuideJudge, settings: BatchSettings): Promise<void> {
  if (!(goldens instanceof TranscriptGoldens) || !isGreen || !goldens.isComplete()) return
  const { project } = settings
  const transcripts = goldens.content() as Transcript[]
  // These two can be checked only against recorded output.
  const needsOutput = guide.prose.parts.some(
    (part) =>
      part.kind === 'outref' || (part.kind === 'step' && part.decorators.some(({ name }) => name === 'between')),
  )
  if (needsOutput) await renderGuide(guide, transcripts, 'markdown', project)
  const stale: Diagnostic[] = []
  for (const { format, out } of project.render) {
    const text = await renderGuide(guide, transcripts, format, project)
    const message = keepCurrent(join(out, pageName(guide, format)), text, settings)
    if (message) stale.push({ at: startOf(guide.prose.file), message })
  }
  throwAny(stale)
}

/** Makes the index of each folder of `html` pages. @returns a message for each that is stale, and may not be rewritten. */
export async function publishIndexes(settings: BatchSettings): Promise<string[]> {
  const { project } = settings
  const messages: string[] = []
  for (const { out } of project.render.filter(({ format }) => format === 'html')) {
    const message = keepCurrent(join(out, INDEX), await renderIndex(project, out), settings)
    if (message) messages.push(message)
  }
  return messages
}

function keepCurrent(path: string, text: string, { project, update, isCI }: BatchSettings): string | undefined {
  const mayWrite = update === 'all' || (update === 'new' && !isCI)
  if (mayWrite) writeAtomically(path, text)
  // A checkout on Windows may have changed a page's line ends.
  if (mayWrite || holds(path, text) || holds(path, text.replaceAll('\n', '\r\n'))) return undefined
  return `the page ${relative(project.root, path)} is stale or missing. Run "vitest run" on your own machine, and commit it.`
}
