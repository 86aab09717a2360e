import { withFinalNewline } from '../../files/text.js'
import { type Content, contentOf, type Page } from '../page.js'
import { assemble, fenceFor } from './markdown.js'

const DIVIDER = '<!--more-->'

/** Hugo finds shortcodes before it reads Markdown, so a fence does not protect them. */
export function renderHugo(page: Page): string {
  const contents = contentOf(page)
  const firstDivider = contents.find((content) => textOf(content, page).includes(DIVIDER))
  // Hugo cuts the page at its first divider, even in a fence, and leaves later ones alone. So this one comes first.
  const decoy = firstDivider && !isAuthors(firstDivider) ? `[//]: # "The summary is empty."\n\n${DIVIDER}\n\n` : ''
  const body = assemble(contents, (content) => {
    if (isAuthors(content)) return textOf(content, page)
    const { text, rest, closer } = commentOut(textOf(content, page))
    if (!closer) return text
    if (content.kind !== 'block') return text + rest.replace(/\{(?=\{[<%])/g, '&#123;')
    // Hugo demands an end for the comment, and prints it. In a link definition nobody sees it.
    return `${text}${rest.slice(0, 3)}/*${rest.slice(3)}\n\n[//]: # "*/${closer}"`
  })
  return withFinalNewline(page.guide.prose.header + decoy + body)
}

function isAuthors({ kind }: Content): boolean {
  return kind === 'text' || kind === 'literal'
}

function textOf(content: Content, { guide }: Page): string {
  return content.kind === 'block' ? fenceFor(content.block, guide, (title) => `{title="${title}"}`) : content.text
}

/** Writes each shortcode in Hugo's comment form, up to the first that is never closed. `rest` starts with that one. */
function commentOut(source: string): { text: string; rest: string; closer?: string } {
  const opener = /\{\{([<%])/g
  let [text, at] = ['', 0]
  for (let match = opener.exec(source); match; match = opener.exec(source)) {
    const closer = match[1] === '<' ? '>}}' : '%}}'
    const end = source.indexOf(closer, opener.lastIndex)
    if (end < 0) return { text: text + source.slice(at, match.index), rest: source.slice(match.index), closer }
    text += `${source.slice(at, opener.lastIndex)}/*${source.slice(opener.lastIndex, end)}*/${closer}`
    at = end + closer.length
    opener.lastIndex = at
  }
  return { text: text + source.slice(at), rest: '' }
}
