import { fence } from '../markdown.js'
import { asText, type Listing, type ScenarioTab, type Site, type Spot } from './site.js'

/** VitePress acts on these even inside a fence. */
const MARKUP = /\[\\?!code|<!--\s*@include|^\s*:::/m

const COPYING = 'language-with-copy'
const COPY_BUTTON = '<button title="Copy Code" class="copy"></button><span class="lang"></span>'

// The default theme hides every block in a group but the active one, and knows no block inside another.
const STYLE = `<style>
.vp-doc div.${COPYING} > div[class*='language-'] { display: block; margin: 0; }
.vp-doc div.${COPYING} > div > button.copy { display: none; }
.vp-doc .vp-block div[class*='language-']:not(.blocks > *) { display: block; }
.vp-doc .vp-block.scenario { padding: 4px 24px; border: 1px solid var(--vp-c-divider); border-top: 0; }
</style>`

export const vitepress: Site = {
  // Only a group shows a title.
  listing: (listing, spot) => (listing.title ? group([listing], spot) : block(listing)),
  listingTabs: (tabs, spot) => group(tabs.map(titledAsTab), spot),
  tabs: (tabs, spot) =>
    groupInHtml(
      tabs.map(({ label }) => label),
      tabs.map(({ content }, at) => `<div class="vp-block scenario${at ? '' : ' active'}">\n\n${content}\n\n</div>`),
      spot,
    ),
  finish: (body) => (body.includes(COPYING) || body.includes('vp-block') ? `${body}\n\n${STYLE}` : body),
}

function titledAsTab({ label, content }: ScenarioTab<Listing>): Listing {
  return { ...content, title: content.title ? `${label} · ${content.title}` : label }
}

function group(listings: readonly Listing[], spot: Spot): string {
  const titles = listings.map(({ title }) => title!)
  // The mark that ends a group would end the container around it.
  if (spot.isInContainer) {
    const blocks = listings.map((listing, at) => block(listing, { isActive: at === 0 }))
    return groupInHtml(titles, blocks, spot)
  }
  const blocks = listings.map((listing, at) => block(listing, { isActive: at === 0, tab: asText(titles[at]!) }))
  return ['::: code-group', ...blocks, ':::'].join('\n\n')
}

/** What `::: code-group` stands for. Written out, it can hold prose too. */
function groupInHtml(labels: readonly string[], blocks: readonly string[], { nextId }: Spot): string {
  const name = `guide-tabs-${nextId()}`
  const inputs = labels.map(
    (label, at) =>
      `<input type="radio" name="${name}" id="${name}-${at}"${at ? '' : ' checked'}><label for="${name}-${at}">${asText(label)}</label>`,
  )
  const opening = `<div class="vp-code-group"><div class="tabs">${inputs.join('')}</div><div class="blocks">`
  return [opening, ...blocks, '</div></div>'].join('\n\n')
}

function block({ language, text, copied }: Listing, { isActive = false, tab = '' } = {}): string {
  const active = isActive ? ' active' : ''
  const shown = MARKUP.test(text)
    ? `<div class="language-text${active}"${tab && ` data-title="${tab}"`}>${COPY_BUTTON}<pre v-pre><code>${asText(text.replace(/\n$/, ''))}</code></pre></div>`
    : fence(language, text, tab ? ` [${tab}]` : active)
  if (copied === undefined) return shown
  // A copy button gives the text of the second element after it. This one stands in for the fence's own.
  return `<div class="${COPYING}${active}">${COPY_BUTTON}<pre hidden v-pre>${asText(copied)}</pre>\n\n${shown}\n\n</div>`
}
