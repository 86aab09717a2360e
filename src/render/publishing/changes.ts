// What must change on disk for a page to be current, as far as that touches no file of a person's.
import { basename, join } from 'node:path'
import { type Diagnostic, startOf } from '../../diagnostics/diagnostic.js'
import { attempt } from '../../files/attempt.js'
import { realPath } from '../../files/folder.js'
import { readTextOrEmpty } from '../../files/text.js'
import { holds, removeFile } from '../../files/write.js'
import { type Snapshots, transcriptsIn } from '../../judge/goldens/snapshots.js'
import type { Target } from '../../model/options/page-names.js'
import type { Project } from '../../model/project.js'
import { readTranscript } from '../../transcript/text.js'
import { disown, mayRemove, mayReplace, mayReplacePage, refusalToReplace, writeOwn } from '../ownership/own-files.js'
import type { NewPage } from '../ownership/recognise.js'
import { INDEX } from '../page.js'
import { copiesBeside, showsCopy } from '../pictures/copies.js'
import { type RecordedGuide, renderIndex } from '../render.js'
import { type Job, type Rendering, renderingOf } from './files.js'

export interface Changes {
  /** The folder of pages. */
  readonly out: string
  /** What each file is to hold. One with no content is to be removed. */
  readonly files: ReadonlyMap<string, string | Buffer | undefined>
  /** The pictures among the copies that are a person's. */
  readonly spared: readonly string[]
  readonly notices: readonly Diagnostic[]
}

const WRITE_ELSEWHERE = 'change the "out" or "name" of pages'

/**
 * It is a fault if the page, or a picture of it, would replace a person's file.
 * @param before the snapshots from which the page that is there may have been made.
 */
export async function changesOfPage(
  job: Job,
  recordings: readonly RecordedGuide[],
  project: Project,
  before: Snapshots = new Map(),
): Promise<Changes> {
  const { path, target } = job
  const rendering = await renderingOf(job, recordings, project)
  // Only the formats with a mark show several scenarios, so the first is enough.
  const { guide, transcripts } = recordings[0]!
  const { text } = rendering
  const describe = (): NewPage => ({
    format: target.format,
    text,
    guide,
    recordings: [transcripts, transcriptsIn(before, guide)],
    earlier: [...before.values()].flatMap((entry) => attempt(() => readTranscript(entry)) ?? []),
  })
  if (!(await mayReplacePage(path, text, project, describe))) throw refusalToReplace(path, WRITE_ELSEWHERE)
  const pictures = await changesOfPictures(path, rendering, project)
  return { ...pictures, out: target.out, files: new Map([...pictures.files, [path, text]]) }
}

export async function changesOfIndex(target: Target, project: Project): Promise<Changes> {
  const path = join(target.out, INDEX)
  const text = await renderIndex(project, target)
  const looksOurs = async (old: string): Promise<boolean> =>
    (await import('../ownership/recognise.js')).hasOurFrame(old)
  if (!(await mayReplace(path, text, project, looksOurs))) throw refusalToReplace(path, 'change the "out" of pages')
  return { out: target.out, files: new Map([[path, text]]), spared: [], notices: [] }
}

export function applyChanges({ out, files, spared }: Changes, project: Project): void {
  for (const [path, content] of files) {
    if (content === undefined) removeFile(path, out)
    else writeOwn(path, content, project)
  }
  for (const picture of spared) disown(picture, project)
}

/** A picture has no mark. Where no hash was kept, it is ours if the page that we are about to replace shows it. */
async function changesOfPictures(
  page: string,
  { text, copies, originals }: Rendering,
  project: Project,
): Promise<Omit<Changes, 'out'>> {
  const files = new Map<string, Buffer | undefined>()
  if (!copies) return { files, spared: [], notices: [] }
  const oldText = readTextOrEmpty(page)
  const isOriginal = (file: string): boolean => originals.has(realPath(file) ?? file)
  const isWanted = (file: string): boolean => isOriginal(file) || showsCopy(text, file)
  const present = copiesBeside(page)

  for (const file of present.filter((each) => !copies.has(each) && !isWanted(each)))
    if (mayRemove(file, project, showsCopy(oldText, file))) files.set(file, undefined)
  for (const [file, bytes] of copies) {
    if (isOriginal(file) && holds(file, bytes)) continue
    if (isOriginal(file) || !(await mayReplace(file, bytes, project, () => showsCopy(oldText, file))))
      throw refusalToReplace(file, 'rename the picture that the prose names')
    files.set(file, bytes)
  }

  const spared = present.filter((file) => !files.has(file))
  const message =
    "this picture may be a person's, so it is left alone. The page does not use it: move it, or delete it."
  const notices = spared
    .filter((file) => !isOriginal(file) && !text.includes(`.assets/${basename(file)}`))
    .map((file): Diagnostic => ({ code: 'foreign-file', at: startOf(file), message }))
  return { files, spared, notices }
}
