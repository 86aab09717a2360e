import { fence } from '../markdown.js'
import { asText, indented, type Listing, type ScenarioTab, type Site } from './site.js'

/** What does not outlive a fence: the marks of snippets, those of the macros plugin, tabs, and a blank first line. */
const MARKUP = /-8<-|\{[{%#]|\t|^\n/
/** Some releases of Pygments escape a title, and some do not. */
const MARKUP_IN_TITLE = /[<>&"'{}\\`\n]/

export const mkdocs: Site = {
  listing,
  // Without the comment, tabs that follow would join these.
  tabs: (tabs) => [...tabs.map(tab), '<!-- end of tabs -->'].join('\n\n'),
}

function listing({ language, text, title, copied }: Listing): string {
  const copying = copied === undefined ? '' : ` data-copy="${asText(copied)}"`
  if (MARKUP.test(text) || MARKUP_IN_TITLE.test(title ?? '')) {
    const caption = title ? `<span class="filename">${asText(title)}</span>` : ''
    return `<div class="highlight"${copying}>${caption}<pre><code>${asText(text)}</code></pre></div>`
  }
  const titled = title ? ` title="${title}"` : ''
  return copying ? fence('', text, `{ .${language}${titled}${copying} }`) : fence(language, text, titled)
}

function tab({ label, content }: ScenarioTab<string>): string {
  return `=== "${asText(label)}"\n\n${indented(content, '    ')}`
}
