import fs from 'node:fs'
import { join } from 'node:path'
import { allSourcesIn } from '../read/discover.js'
import { loadGuidesOrNone } from '../read/load.js'
import type { Guide } from '../model/guide.js'
import type { Project } from '../model/project.js'
import type { Transcript } from '../transcript/transcript.js'
import { renderGithub, renderRaw } from './formats/github.js'
import { renderHugo } from './formats/hugo.js'
import { renderJson } from './formats/json.js'
import { renderLog } from './formats/log.js'
import { renderMarkdown } from './formats/markdown.js'
import { type Page, type PageFormat, pageName } from './page.js'
import { preparePage } from './prepare.js'

type Renderer = (page: Page) => string | Promise<string>

// The two that need large libraries are loaded when they are used.
const RENDERERS: Record<PageFormat, Renderer> = {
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
  return RENDERERS[format](page)
}

export async function renderGuide(
  guide: Guide,
  transcripts: readonly Transcript[],
  format: PageFormat,
  project: Project,
): Promise<string> {
  return render(await preparePage(guide, transcripts, format, project), format)
}

/** The index of the project's guides that have an `html` page in `folder`. */
export async function renderIndex(project: Project, folder: string): Promise<string> {
  const { documentOf, indexView } = await import('./formats/html/document.js')
  const guides: Guide[] = []
  for (const source of allSourcesIn(project.dir)) guides.push(...(await loadGuidesOrNone(source, project)))
  return documentOf(indexView(guides.filter((guide) => fs.existsSync(join(folder, pageName(guide, 'html'))))))
}
