// The blocks of a page as its readers see them.
import type { GuidePage } from '../../model/guide.js'
import { markupOf } from '../markups/choose.js'
import type { Block, Comment } from '../markups/markup.js'
import { Expansion } from './expand.js'
import { IncludedFiles } from './files.js'
import { linesIn, textOf } from './lines.js'
import type { Counted } from './parts.js'
import { placed } from './place.js'

export type PageText = Omit<GuidePage, 'included'>

export interface FoundInPage extends Pick<GuidePage, 'included'> {
  readonly found: readonly (Block | Comment)[]
  /** The page with its includes in place, and the same blocks and comments as they stand in that text. */
  readonly expanded: { readonly text: string; readonly found: readonly (Block | Comment)[] }
  /** The lines that its includes take by their numbers. */
  readonly counted: readonly Counted[]
}

/** @param known texts to take in place of what the included files now hold. */
export async function findInPage(page: PageText, known: GuidePage['included'] = {}): Promise<FoundInPage> {
  const { includes } = markupOf(page.file)
  if (page.style.includes === 'ignore' || !includes?.syntaxes.some(({ sign }) => sign.test(page.text)))
    return asItStands(page)
  const files = new IncludedFiles(page, known)
  const expansion = new Expansion(includes, files, (text) => findIn(page, text))
  const own = linesIn(page.file, page.text)
  const lines = await expansion.expand(own, page.style.includes === 'expand')
  if (lines === own) return asItStands(page)
  const text = textOf(lines)
  const found = await findIn(page, text)
  return {
    found: found.map((each) => placed(each, lines)),
    included: files.texts,
    expanded: { text, found },
    counted: expansion.counted,
  }
}

export function blocksOf({ found }: FoundInPage): Block[] {
  return found.filter((each) => each.kind === 'block')
}

async function asItStands(page: PageText): Promise<FoundInPage> {
  const found = await findIn(page, page.text)
  return { found, included: {}, expanded: { text: page.text, found }, counted: [] }
}

/** What a text holds when it is read as this page is. */
function findIn({ file, style }: PageText, text: string): Promise<(Block | Comment)[]> {
  return markupOf(file).find(file, text, style.customBlocks)
}
