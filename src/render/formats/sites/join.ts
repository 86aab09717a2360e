// Makes one page of a guide's scenarios. Only where they differ are there tabs.
import { withFinalNewline } from '../../../files/text.js'
import { continuationOf } from '../../../page/markups/markdown/tree.js'
import { GENERATED } from '../../../read/rendered-pages.js'
import type { Page } from '../../page.js'
import { type Draft, draftOf, LISTING_MARK } from './draft.js'
import { outlineOf, passagesOf, type Stretch, stretchesOf } from './passages.js'
import { asText, indented, type Listing, type ScenarioTab, type Site, type Spot } from './site.js'

/** @param pages one for each scenario that the page shows. */
export async function renderSite(pages: readonly Page[], site: Site): Promise<string> {
  const drafts = await Promise.all(pages.map(draftOf))
  const writer = new Writer(site, drafts, pages[0]!.guide.language)
  const stretches = stretchesOf(drafts.map(({ text }) => passagesOf(text)))
  const body = stretches.map((stretch) => writer.write(stretch)).join('\n\n')
  return withFinalNewline(`${headerOf(pages[0]!)}\n${site.finish?.(body) ?? body}`)
}

/** The notice is in the front matter, since a site takes a page's title only from a heading that comes first. */
function headerOf({ guide, source, layout }: Page): string {
  const notice = `${GENERATED} ${source.replace(/\n|-->/g, ' ')}`
  const { header, frontMatter } = guide.prose
  // MkDocs shows front matter that is no mapping.
  const empty = layout.format === 'mkdocs' ? '---\n{}\n---' : '---\n---'
  return withFinalNewline(Object.keys(frontMatter).length ? header : empty).replace('\n', () => `\n# ${notice}\n`)
}

class Writer {
  private ids = 0

  constructor(
    private readonly site: Site,
    private readonly drafts: readonly Draft[],
    private readonly language: string,
  ) {}

  write({ isShared, versions }: Stretch): string {
    const first = versions[0]!
    if (isShared) return this.filled(first[0]!, (mark) => this.listingsAt(this.drafts.map(() => mark)))

    // Where scenarios have the same prose around different steps, only those steps need tabs.
    const texts = versions.map((passages) => passages.join('\n\n'))
    const marks = texts.map((text) => text.match(new RegExp(LISTING_MARK, 'g')) ?? [])
    if (new Set(texts.map((text) => text.split(LISTING_MARK).join('\0'))).size === 1)
      return this.filled(texts[0]!, (_, count) => this.listingsAt(marks.map((own) => own[count]!)))

    const contents = this.drafts.map(({ listings, label }, at) =>
      texts[at] ? this.filled(texts[at], (mark) => [listings.get(mark)!]) : this.nothingFor(label),
    )
    return this.site.tabs(this.tabsOf(contents), this.spot(false))
  }

  /** A scenario keeps its tab where it has nothing, so that its reader does not follow another's. */
  private nothingFor(label: string): string {
    return this.language === 'en' ? `Nothing here for ${asText(label)}.` : '—'
  }

  /** @param marks one for each scenario. */
  private listingsAt(marks: readonly string[]): Listing[] {
    return this.drafts.map(({ listings }, at) => listings.get(marks[at]!)!)
  }

  /** Puts listings in place of their marks, with the blank lines around them that HTML and tabs need. */
  private filled(markdown: string, listingsFor: (mark: string, count: number) => Listing[]): string {
    const lines = outlineOf(markdown)
    const hasText = (at: number): boolean => /[^\s>]/.test(lines[at]?.text ?? '')
    let count = 0
    const written = lines.flatMap(({ text, isInContainer }, at) => {
      const match = LISTING_MARK.exec(text)
      if (!match) return text
      const start = text.slice(0, match.index)
      const margin = continuationOf(start)
      const shown = indented(this.shown(listingsFor(match[0], count++), this.spot(isInContainer)), margin)
      const blank = margin.trimEnd()
      const isApart = !hasText(at - 1) || LISTING_MARK.test(lines[at - 1]!.text)
      return [...(isApart ? [] : [blank]), start + shown.slice(margin.length), ...(hasText(at + 1) ? [blank] : [])]
    })
    return written.join('\n')
  }

  private shown(listings: readonly Listing[], spot: Spot): string {
    const { site } = this
    if (new Set(listings.map((listing) => JSON.stringify(listing))).size === 1) return site.listing(listings[0]!, spot)
    if (site.listingTabs) return site.listingTabs(this.tabsOf(listings), spot)
    return site.tabs(this.tabsOf(listings.map((listing) => site.listing(listing, spot))), spot)
  }

  private tabsOf<Content>(contents: readonly Content[]): ScenarioTab<Content>[] {
    return this.drafts.map(({ scenario, label }, at) => ({ scenario, label, content: contents[at]! }))
  }

  private spot(isInContainer: boolean): Spot {
    return { isInContainer, nextId: () => ++this.ids }
  }
}
