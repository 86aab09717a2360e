import { createHash } from 'node:crypto'
import fs from 'node:fs'
import type { Guide } from '../../../model/guide.js'
import { type Layout, layoutOf, pageName } from '../../../model/options/page-names.js'
import { INDEX, type Page, wayTo } from '../../page.js'
import { escapeHtml } from '../../preguide-text.js'
import { articleHtml } from './article.js'

/** The parts of an HTML page that differ from one to the next. */
export interface View {
  readonly title: string
  readonly language: string
  /** The markup of its header and its `main`. */
  readonly body: string
}

const asset = (name: string): string => fs.readFileSync(new URL(name, import.meta.url), 'utf8')
const STYLE = asset('page.css')
// The compiler ends a module with an empty export, which a classic script may not have.
const SCRIPT = asset('controls.js').replace(/^export \{\};?$/m, '')
const SCRIPT_HASH = `'sha256-${createHash('sha256').update(SCRIPT).digest('base64')}'`
export const POLICY = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src ${SCRIPT_HASH}`

export async function renderHtml(page: Page): Promise<string> {
  return documentOf(await guideView(page))
}

/** @param head more markup for the head, in place of the policy that forbids all requests. */
export function documentOf(
  { title, language, body }: View,
  head = `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
): string {
  return `<!doctype html>
<html lang="${language}" dir="${/^(ar|fa|he|ur|yi)$/.test(language) ? 'rtl' : 'ltr'}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${head}
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<script>${SCRIPT}</script>
</head>
<body>
<div id="page">
${body}
</div>
</body>
</html>
`
}

/** @param notice markup to show above the prose. */
export async function guideView(page: Page, notice = ''): Promise<View> {
  const { guide, layout } = page
  const { language } = guide
  const article = await articleHtml(page)
  const title = titleOf(guide)
  const here = pageName(guide, layout)
  const linkTo = (other: Partial<Guide>, label: string): string =>
    link(here, pageName({ ...guide, ...other }, layout), label)
  const scenarios = guide.scenarios.map(({ name, description }) => linkTo({ scenario: name }, description || name))
  const languages = guide.languages.map((code) => linkTo({ language: code }, languageName(code)))
  const switches = choices('Scenario', scenarios) + choices('Language', languages)
  const heading = article.startsWith('<h1') ? '' : `<h1>${escapeHtml(title)}</h1>\n`
  return { title, language, body: frame(here, `${notice}${heading}${article}`, switches) }
}

/** @param notice markup to show above the list. */
export function indexView(guides: readonly Guide[], notice = '', layout: Layout = layoutOf('html')): View {
  const items = [...new Set(guides.map(({ name }) => name))].map((name) => {
    const own = guides.filter((guide) => guide.name === name)
    const label = ({ scenario, language, languages }: Guide): string =>
      [scenario, languages.length > 1 && languageName(language)].filter(Boolean).join(', ')
    const others =
      own.length > 1 ? own.map((guide) => link(INDEX, pageName(guide, layout), label(guide))).join(' ') : ''
    return `<li>${link(INDEX, pageName(own[0]!, layout), titleOf(own[0]!))}<small><code>${escapeHtml(name)}</code> ${others}</small></li>`
  })
  const list = items.length ? `<ul class="guides">\n${items.join('\n')}\n</ul>` : '<p>There are no guides to show.</p>'
  return { title: 'Guides', language: 'en', body: frame(INDEX, `<h1>Guides</h1>\n${notice}${list}`) }
}

/** @param here the name of the page. */
export function frame(here: string, main: string, switches = ''): string {
  const theme = '<button type="button" data-theme-switch aria-label="Switch between light and dark">◐</button>'
  return `<header><a href="${wayTo(INDEX, here)}">All guides</a>${switches}${theme}</header>\n<main>\n${main}\n</main>`
}

function titleOf({ name, prose }: Guide): string {
  const { title } = prose.frontMatter
  if (typeof title === 'string' || typeof title === 'number') return String(title)
  const [first] = prose.parts
  return (first?.kind === 'text' && /^(?:---\n(?:(?!---\n).*\n)*---\n)?\s*# (.+)\n/.exec(first.text)?.[1]) || name
}

function languageName(code: string): string {
  return new Intl.DisplayNames(code, { type: 'language' }).of(code) ?? code
}

function link(here: string, page: string, label: string): string {
  const address = escapeHtml(wayTo(page, here).split('/').map(encodeURIComponent).join('/'))
  return `<a href="${address}"${page === here ? ' aria-current="page"' : ''}>${escapeHtml(label)}</a>`
}

function choices(label: string, links: readonly string[]): string {
  return links.length > 1 ? `<nav aria-label="${label}">${links.join('')}</nav>` : ''
}
