// The includes of the sites that are written in Markdown.
import { frontMatterOf } from '../../markups/markdown/hidden-text.js'
import type { Includes } from '../syntax.js'
import { codeImport } from './code-import.js'
import { fastApi } from './fastapi.js'
import { mdBook } from './mdbook.js'
import { myst } from './myst.js'
import { snippets } from './snippets.js'
import { vitePress } from './vitepress.js'

const CODE_SPAN = /(?<![`\\])(`+)(?!`).{0,2000}?(?<!`)\1(?!`)/g
/** What ends a comment, by its first character. */
const COMMENT_ENDS: Record<string, string> = { '<': '-->', '{': '*/' }

export const MARKDOWN_INCLUDES: Includes = {
  syntaxes: [mdBook, snippets, vitePress, myst, fastApi, codeImport],

  hiddenIn(text, comments) {
    const frontMatter = frontMatterOf(text) ?? ''
    return [
      [0, frontMatter.length],
      ...comments.map((from) => [from, Math.max(from, text.indexOf(COMMENT_ENDS[text[from]!] ?? '\n', from))] as const),
      ...[...text.matchAll(CODE_SPAN)].map(({ index, 0: span }) => [index + 1, index + span.length] as const),
    ]
  },

  marksAround(info, lines) {
    const character = info.includes('`') ? '~' : '`'
    const run = new RegExp(`^\\s*(${character}+)`)
    const longest = lines.reduce((most, line) => Math.max(most, run.exec(line)?.[1]!.length ?? 0), 2)
    const mark = character.repeat(longest + 1)
    return [mark + info, mark]
  },
}
