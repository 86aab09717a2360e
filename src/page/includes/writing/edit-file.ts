import type { BlockEdit, Markup } from '../../markups/markup.js'

/**
 * As the markup's own `edit`, for a file that need not be a page. Such a file may have output from its very first
 * character to its last, so its byte-order mark and its lack of a last line end are kept here.
 */
export function editIncluded(markup: Markup, text: string, edits: readonly BlockEdit[]): string {
  const mark = text.startsWith('\ufeff') ? '\ufeff' : ''
  const body = text.slice(mark.length)
  const lineEnd = /\r\n|\r|\n/.exec(body)?.[0] ?? '\n'
  const lacksEnd = /[^\r\n]$/.test(body)
  // A markup puts new lines below an old one, so the file is lent a first line.
  const lent = `-${lineEnd}`
  const lower = edits.map(({ old, lines }): BlockEdit => {
    const [opening, closing] = old.fence
    const fence = [old.isIndented ? 1 : opening + 1, closing && closing + 1] as const
    return { old: { ...old, line: old.line + 1, fence }, lines }
  })
  const edited = markup.edit(lent + body + (lacksEnd ? lineEnd : ''), lower).slice(lent.length)
  return mark + (lacksEnd ? edited.replace(/(?:\r\n|\r|\n)$/, '') : edited)
}
