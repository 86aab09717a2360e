// One scenario's page as Markdown, with a mark in place of each listing.
import { templatePattern } from '../../../run/environment.js'
import { codeSpansIn } from '../../code-spans.js'
import { type Content, contentOf, type Page } from '../../page.js'
import { assemble } from '../markdown.js'
import { asText, type Listing, listingOf } from './site.js'

export interface Draft {
  readonly scenario: string
  readonly label: string
  readonly text: string
  /** By their marks. A step has the same mark in every scenario. */
  readonly listings: ReadonlyMap<string, Listing>
}

// These characters are for private use, and so are in nobody's prose.
export const LISTING_MARK = /\uE000[^\uE001]*\uE001/
const PRINTED_MARKS = /\uE002(\d+)\uE003/g
/** Text that is as harmless in the author's code as anywhere. */
const PLAIN = /^(?!.*(:::|highlight-))[\p{L}\p{N} _.,/:@+=-]*$/u

export async function draftOf(page: Page): Promise<Draft> {
  const { guide } = page
  const listings = new Map<string, Listing>()
  const printed: string[] = []
  const mark = (name: string, listing: Listing): string => {
    const text = `\uE000${encodeURIComponent(name)}\uE001`
    listings.set(text, listing)
    return text
  }
  const hold = (text: string): string => `\uE002${printed.push(text) - 1}\uE003`
  const release = (text: string, write = (each: string): string => each): string =>
    text.replace(PRINTED_MARKS, (_, index: string) => write(printed[Number(index)]!))

  let text = assemble(contentOf(page), (content: Content) => {
    if (content.kind === 'block') return mark(`step ${content.step.name}`, listingOf(content.block, guide))
    if (content.kind === 'outref') return hold(content.text)
    const hasVariables = content.kind === 'ref' && guide.presteps.length > 0
    return hasVariables ? content.text.replace(templatePattern(guide.delims), hold) : content.text
  })

  // What a program printed stays text. In code no character can be escaped, so that code is written anew.
  const spans = printed.length ? await codeSpansIn(text, page.layout.format) : []
  for (const { node, from, to } of spans.reverse()) {
    const held = [...node.value.matchAll(PRINTED_MARKS)].map(([each]) => release(each))
    const value = release(node.value)
    let code: string
    if (held.every((each) => PLAIN.test(each))) code = release(text.slice(from, to))
    else if (node.type === 'inlineCode') code = `<code>${asText(value)}</code>`
    else code = mark(`code ${listings.size}`, { language: node.lang?.match(/^\w+/)?.[0] ?? 'text', text: value })
    text = text.slice(0, from) + code + text.slice(to)
  }
  const { name = '', description = '' } = guide.scenarios.find(({ name }) => name === guide.scenario) ?? {}
  return { scenario: name, label: description || name, text: release(text, asText), listings }
}
