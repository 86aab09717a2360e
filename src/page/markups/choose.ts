import { extname } from 'node:path'
import { MARKDOWN_INCLUDES } from '../includes/markdown/markdown.js'
import { editFences } from './markdown/edit-fences.js'
import { findBlocks } from './markdown/find-blocks.js'
import type { Markup } from './markup.js'

const MARKDOWN: Markup = { find: findBlocks, edit: editFences, includes: MARKDOWN_INCLUDES }

export const MARKDOWN_ENDINGS = ['md', 'mdx', 'markdown', 'mkd', 'mkdn', 'mdown', 'mdwn']

/** By the ending of a page's name. */
const MARKUPS: Record<string, Markup> = Object.fromEntries(MARKDOWN_ENDINGS.map((ending) => [`.${ending}`, MARKDOWN]))

/** A page with any other ending is taken for Markdown. */
export function markupOf(file: string): Markup {
  return MARKUPS[extname(file).toLowerCase()] ?? MARKDOWN
}
