// The blocks of a page as its readers see them.
import type { GuidePage } from '../../model/guide.js'
import { markupOf } from '../markups/choose.js'
import type { Block, Comment } from '../markups/markup.js'

export type PageText = Omit<GuidePage, 'included'>

export interface FoundInPage extends Pick<GuidePage, 'included'> {
  readonly found: readonly (Block | Comment)[]
}

export async function findInPage({ file, text, style }: PageText): Promise<FoundInPage> {
  return { found: await markupOf(file).find(file, text, style.customBlocks), included: {} }
}
