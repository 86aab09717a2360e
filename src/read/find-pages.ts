// Finds the files that the `markdown` option names.
import { posix, resolve } from 'node:path'
import { type Diagnostic, type Position, positionsIn, startOf } from '../diagnostics/diagnostic.js'
import { closest } from '../diagnostics/suggest.js'
import { inNameOrder } from '../files/folder.js'
import { readTextOrEmpty } from '../files/text.js'
import { isExclusion, type PageStyle } from '../model/options/page-style.js'
import type { Project } from '../model/project.js'
import { MARKDOWN_ENDINGS } from '../page/markups/choose.js'

export interface FoundPage {
  readonly style: PageStyle
  /** If it is a chapter: all the pages of its entry, in their order. */
  readonly chapters?: readonly string[]
}

/** The pages of plain Markdown by their absolute paths, sorted, each with the style of the first entry that matches. */
export async function findPages({ root, pages }: Project): Promise<Map<string, FoundPage>> {
  const found = new Map<string, FoundPage>()
  for (const style of pages) {
    const paths = style.hasChapters ? await inOrder(style, root) : await matching(style.include, root, style.exclude)
    const files = [...new Set(paths.map((path) => resolve(root, path)))].filter((file) => !found.has(file))
    for (const file of files) found.set(file, { style, chapters: style.hasChapters ? files : undefined })
  }
  // Chapters keep their order, at the place of the first.
  const keyOf = ([file, { chapters }]: [string, FoundPage]): string => chapters?.[0] ?? file
  return new Map([...found].sort((a, b) => (keyOf(a) === keyOf(b) ? 0 : keyOf(a) < keyOf(b) ? -1 : 1)))
}

async function inOrder({ include, exclude }: PageStyle, root: string): Promise<string[]> {
  const paths: string[] = []
  for (const glob of include.filter((each) => !isExclusion(each))) {
    const matched = await matching([glob, ...include.filter(isExclusion)], root, exclude)
    paths.push(...matched.sort(inNameOrder))
  }
  return paths
}

export async function unmatchedGlobs({ root, pages, configFile }: Project): Promise<Diagnostic[]> {
  const unmatched: string[] = []
  for (const glob of new Set(pages.flatMap(({ include }) => include)))
    if (!isExclusion(glob) && !(await matching([glob], root)).length) unmatched.push(glob)
  if (!unmatched.length) return []
  const { default: picomatch } = await import('picomatch')
  const files = (await matching([`**/*.{${MARKDOWN_ENDINGS.join()}}`], root)).sort()
  return unmatched.map((glob) => ({
    code: 'unused',
    at: configFile === undefined ? startOf(root) : placeOf(glob, configFile),
    message: `the markdown glob "${glob}" matches no file. ${remedyFor(picomatch.scan(glob), files)}`,
  }))
}

async function matching(globs: readonly string[], root: string, exclude: readonly string[] = []): Promise<string[]> {
  const { glob } = await import('tinyglobby')
  return glob(globs, { cwd: root, ignore: ['**/node_modules/**', ...exclude], expandDirectories: false })
}

/** @param base the part of the glob before its first wildcard. */
function remedyFor({ base, isGlob }: { base: string; isGlob: boolean }, files: readonly string[]): string {
  const nameOf = (path: string): string => posix.parse(path).name.toLowerCase()
  const file = isGlob ? undefined : closest(base, files)
  if (file !== undefined) return `Did you mean "${file}"?`

  const folder = base === '' ? '.' : closest(base.replace(/\/$/, ''), new Set(files.flatMap(foldersAbove)))
  const inFolder = files.find((each) => folder === '.' || each.startsWith(`${folder}/`))
  if (folder !== undefined && inFolder !== undefined)
    return isGlob ? `The nearest file is "${inFolder}".` : `Did you mean "${folder}/**/*${posix.extname(inFolder)}"?`

  const namesake = isGlob ? undefined : files.find((each) => nameOf(each) === nameOf(base))
  if (namesake !== undefined) return `Did you mean "${namesake}"?`
  return 'Globs are relative to the Vitest root. Mend it, or remove it.'
}

function foldersAbove(path: string): string[] {
  const folder = posix.dirname(path)
  return folder === '.' ? [] : [folder, ...foldersAbove(folder)]
}

function placeOf(glob: string, configFile: string): Position {
  const text = readTextOrEmpty(configFile)
  const offsets = ["'", '"', '`'].map((quote) => text.indexOf(quote + glob + quote))
  return positionsIn(configFile, text)(offsets.find((offset) => offset >= 0) ?? 0)
}
