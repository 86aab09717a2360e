import { assemble, fenceFor } from './markdown.js'
import { contentOf, type Page } from './page.js'

/** Hugo finds shortcodes before it reads Markdown, so a fence does not protect them. */
export function renderHugo(page: Page): string {
  const body = assemble(contentOf(page), (content) => {
    if (content.kind === 'text' || content.kind === 'literal') return content.text
    const { text, rest, closer } = commentOut(
      content.kind === 'block' ? fenceFor(content.block, page.guide) : content.text,
    )
    if (!closer) return text
    if (content.kind !== 'block') return text + rest.replace(/\{(?=\{[<%])/g, '&#123;')
    // Hugo demands an end for the comment, and prints it. In a link definition nobody sees it.
    return `${text}${rest.slice(0, 3)}/*${rest.slice(3)}\n\n[//]: # "*/${closer}"`
  })
  return page.guide.prose.header + body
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
    opener.lastIndex = at = end + closer.length
  }
  return { text: text + source.slice(at), rest: '' }
}
