// What the formats of sites have in common.
import type { Guide } from '../../../model/guide.js'
import type { StepBlock } from '../../blocks.js'
import { codeOf } from '../markdown.js'

/** A block of code as a reader sees it. */
export interface Listing {
  /** `console` for commands with their output. */
  readonly language: string
  readonly text: string
  readonly title?: string
  /** What a copy button should give, if that is not the text. */
  readonly copied?: string
}

export interface ScenarioTab<Content> {
  readonly scenario: string
  readonly label: string
  readonly content: Content
}

/** Where on its page something is put. */
export interface Spot {
  /** Gives a number that is used nowhere else on the page. */
  readonly nextId: () => number
  /** Whether it is inside a `:::` container of the author's. */
  readonly isInContainer: boolean
}

/** One site's ways. All give Markdown. */
export interface Site {
  readonly listing: (listing: Listing, spot: Spot) => string
  readonly tabs: (tabs: readonly ScenarioTab<string>[], spot: Spot) => string
  /** For a site that has a way of its own with tabs that hold one listing each. */
  readonly listingTabs?: (tabs: readonly ScenarioTab<Listing>[], spot: Spot) => string
  /** Adds to the body of a page what its listings and tabs need. */
  readonly finish?: (body: string) => string
}

/** A site would draw, run or fill in a fence in one of these languages. */
const NOT_SHOWN_AS_TEXT = /^(mermaid|math|ansi|mdx-code-block)$|-vue/i

export function listingOf(block: StepBlock, guide: Guide): Listing {
  const { title } = block
  const { language, text } = codeOf(block, guide)
  const isUsable = /^\w[\w+#.-]*$/.test(language) && !NOT_SHOWN_AS_TEXT.test(language)
  const shown = { language: isUsable ? language : 'text', text, title }
  if (block.kind === 'upload') return block.view === 'whole' ? shown : { ...shown, copied: block.upload.source }
  return { ...shown, copied: block.exchanges.map(({ command }) => command).join('\n') || undefined }
}

/** Text on one line, in which neither HTML, Markdown nor any site finds markup. */
export function asText(text: string): string {
  const markup = /[\t\n\r!"#$%&'*<=>[\\\]^`{|}~]|:(?!\/\/|\d)|(?<![a-z\d])_|_(?![a-z\d])|([-+.])(?=\1)|^[-+ ]/gi
  return text.replace(markup, (character) => `&#${character.charCodeAt(0)};`)
}

export function indented(text: string, margin: string): string {
  return text
    .split('\n')
    .map((line) => (line ? margin + line : margin.trimEnd()))
    .join('\n')
}
