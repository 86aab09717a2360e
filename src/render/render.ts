import fs from 'node:fs'
import { join } from 'node:path'
import type { Guide } from '../model/guide.js'
import type { SiteFormat } from '../model/options/options.js'
import { isSite, type Layout, type PageFormat, pageName, type Target } from '../model/options/page-names.js'
import type { Project } from '../model/project.js'
import { allSourcesIn } from '../read/discover.js'
import { loadGuidesOrNone } from '../read/load.js'
import type { Transcript } from '../transcript/transcript.js'
import { renderGithub, renderRaw } from './formats/github.js'
import { renderHugo } from './formats/hugo.js'
import { renderJson } from './formats/json.js'
import { renderLog } from './formats/log.js'
import { renderMarkdown } from './formats/markdown.js'
import { docusaurus } from './formats/sites/docusaurus.js'
import { renderSite } from './formats/sites/join.js'
import { mkdocs } from './formats/sites/mkdocs.js'
import type { Site } from './formats/sites/site.js'
import { vitepress } from './formats/sites/vitepress.js'
import type { Page } from './page.js'
import { preparePage } from './prepare.js'

/** One scenario of a guide, with what its steps printed. */
export interface RecordedGuide {
  readonly guide: Guide
  readonly transcripts: readonly Transcript[]
}

const SITES: Record<SiteFormat, Site> = { vitepress, docusaurus, mkdocs }

type Renderer = (page: Page) => string | Promise<string>

// The two that need large libraries are loaded when they are used.
const RENDERERS: Record<Exclude<PageFormat, SiteFormat>, Renderer> = {
  markdown: renderMarkdown,
  hugo: renderHugo,
  json: renderJson,
  log: renderLog,
  github: renderGithub,
  raw: renderRaw,
  jekyll: async (page) => (await import('./formats/jekyll.js')).renderJekyll(page),
  html: async (page) => (await import('./formats/html/document.js')).renderHtml(page),
}

export async function render(page: Page, format: PageFormat): Promise<string> {
  return isSite(format) ? renderSite([page], SITES[format]) : RENDERERS[format](page)
}

/** @param recordings the scenarios that the page shows. Only a site's page can show several. */
export async function renderPage(
  recordings: readonly RecordedGuide[],
  layout: Layout,
  project: Project,
): Promise<string> {
  const pages: Page[] = []
  for (const { guide, transcripts } of recordings) pages.push(await preparePage(guide, transcripts, layout, project))
  const { format } = layout
  return isSite(format) ? renderSite(pages, SITES[format]) : RENDERERS[format](pages[0]!)
}

export async function renderGuide(
  guide: Guide,
  transcripts: readonly Transcript[],
  format: PageFormat,
  project: Project,
): Promise<string> {
  return render(await preparePage(guide, transcripts, format, project), format)
}

/** The index of the project's guides that have an `html` page in the target's folder. */
export async function renderIndex(project: Project, target: Target): Promise<string> {
  const { documentOf, indexView } = await import('./formats/html/document.js')
  const guides: Guide[] = []
  for (const source of allSourcesIn(project.dir)) guides.push(...(await loadGuidesOrNone(source, project)))
  const published = guides.filter((guide) => fs.existsSync(join(target.out, pageName(guide, target))))
  return documentOf(indexView(published, '', target))
}
