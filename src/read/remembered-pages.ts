// Reads the pages of one guide. Each chapter needs all the others, and so does the report on rules, so what was read is
// kept for as long as its files stay the same.
import { collecting, type Diagnostic } from '../diagnostics/diagnostic.js'
import { readText, readTextOrEmpty } from '../files/text.js'
import { comparatorNames } from '../model/options/options.js'
import type { PageStyle } from '../model/options/page-style.js'
import type { Project } from '../model/project.js'
import { type ReadPages, readPages } from '../page/read.js'

interface Remembered {
  readonly key: string
  readonly reading: Promise<ReadPages>
}

/** By the first of the pages. */
const remembered = new WeakMap<PageStyle, Map<string, Remembered>>()

export function hasOwnRules({ rules }: PageStyle): boolean {
  return rules.some(({ given }) => given)
}

/** A file that cannot be read is a page with that fault. */
export async function currentPages(files: readonly string[], style: PageStyle, project: Project): Promise<ReadPages> {
  const pages = files.map((file) => {
    const faults: Diagnostic[] = []
    return { file, text: collecting(faults, () => readText(file)) ?? '', style, root: project.root, faults }
  })
  const read = (): Promise<ReadPages> => readPages(pages, comparatorNames(project), project.store)
  if (!style.hasChapters && !hasOwnRules(style)) return read()

  const key = JSON.stringify(pages.map(({ file, text, faults }) => [file, text, faults]))
  const known = remembered.get(style) ?? new Map<string, Remembered>()
  remembered.set(style, known)
  const last = known.get(files[0]!)
  if (last?.key === key && hasSameIncludes(await last.reading)) return last.reading
  const reading = read()
  known.set(files[0]!, { key, reading })
  return reading
}

function hasSameIncludes({ pages }: ReadPages): boolean {
  return pages.every(({ page }) =>
    Object.entries(page.included).every(([file, text]) => readTextOrEmpty(file) === text),
  )
}
