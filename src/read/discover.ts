import fs from 'node:fs'
import { basename, dirname, join, relative } from 'node:path'
import { cueFilesIn } from '../cue/packages.js'
import { peekPackageName } from '../cue/source-file.js'
import { isFolder, isInside, namesIn } from '../files/folder.js'
import { readTextOrEmpty } from '../files/text.js'
import type { Project } from '../model/project.js'
import { findPages, type FoundPage } from './find-pages.js'
import type { GuideSource } from './guide-source.js'
import { isRendered, RenderedPages } from './rendered-pages.js'

export type { GuideSource }

const PASSED_OVER = /^([._]|(testdata|cue\.mod|node_modules)$)/

let languageNames: Intl.DisplayNames | undefined

function isLanguage(code: string): boolean {
  if (code === 'en') return true
  languageNames ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' })
  return languageNames.of(code) !== undefined
}

/** An MDX file is prose only in a language that has no other: beside `en.md`, it may be a page that was made from it. */
function proseIn(dir: string): GuideSource['prose'] {
  const all = namesIn(dir).flatMap((name) => {
    const language = /^([a-z]{2})\.(md|markdown|mdx)$/i.exec(name)?.[1]!.toLowerCase()
    return language && isLanguage(language) ? { file: join(dir, name), language } : []
  })
  const isMdx = ({ file }: { file: string }): boolean => /\.mdx$/i.test(file)
  return all.filter((each) => !isMdx(each) || all.every((other) => other.language !== each.language || isMdx(other)))
}

/** The guide in a folder. Prose alone counts only if it has directives: it is then a guide that lacks its script. */
export function sourceIn(dir: string, folder = basename(dir)): GuideSource | undefined {
  const scripts = cueFilesIn(dir)
  const prose = proseIn(dir)
  const hasDirectives = ({ file }: { file: string }): boolean =>
    /\{\{-?\s*((step|ref|outref|link)\s|\.\w)/.test(readTextOrEmpty(file))
  if (!scripts.length && !prose.some(hasDirectives)) return undefined
  return { name: folder.normalize(), dir, folder, scripts, prose }
}

/** The prose files. A script that has none stands in for it, so that there is a test file to fail. */
export function testFilesOf({ prose, scripts }: GuideSource): string[] {
  return prose.length ? prose.map(({ file }) => file) : scripts.slice(0, 1)
}

/** The guide as its folder stands now. */
export function refreshed(source: GuideSource): GuideSource {
  if (source.folder === undefined) return source
  return sourceIn(source.dir, source.folder) ?? source
}

/** Where the snapshots of one of a guide's prose files are stored, if it has any. */
export function snapshotFileOf(
  { name, folder, prose, style }: GuideSource,
  file: string,
  project: Project,
): string | undefined {
  if (style) {
    // A page may lie above the root, and its snapshot must still lie in the folder of snapshots.
    const parts = `${name}.snap`.split('/').map((part) => (part === '..' ? '__' : part))
    return style.unshown === 'snapshot' ? join(project.snapshots, ...parts) : undefined
  }
  const language = prose.find((each) => each.file === file)?.language
  return language && join(project.snapshots, folder!, `${language}.snap`)
}

function foldersIn(dir: string): string[] {
  return namesIn(dir)
    .filter((name) => !PASSED_OVER.test(name))
    .map((name) => join(dir, name))
    .filter(isFolder)
}

/** The guides that lie directly in a folder, which is as far as preguide looked. */
export function sourcesIn(dir: string): GuideSource[] {
  return foldersIn(dir).flatMap((folder) => sourceIn(folder) ?? [])
}

/**
 * The guides in a folder at any depth, each named by its path. What lies inside a guide is that guide's own.
 * @param towards a guide's name. Only the folders on the way to it are looked in.
 */
export function allSourcesIn(dir: string, towards?: string): GuideSource[] {
  if (!isFolder(dir)) return []
  const top = fs.realpathSync(dir)
  const found: GuideSource[] = []
  const unsure: GuideSource[] = []
  const entered = new Set<string>()
  // Links wait until the end, so that a folder which can be reached in two ways goes by its own path.
  const waiting = [dir]

  function enter(parent: string): void {
    const real = fs.realpathSync(parent)
    const leadsBack = parent !== dir && isInside(real, top)
    if (entered.has(real) || leadsBack) return
    entered.add(real)
    for (const folder of foldersIn(parent)) {
      const path = relative(dir, folder)
      if (towards !== undefined && !`${towards}/`.startsWith(`${path.normalize()}/`)) continue
      const source = sourceIn(folder, path)
      if (source && isGuide(source, parent === dir)) {
        found.push(source)
        continue
      }
      if (source && parent === dir) unsure.push(source)
      if (fs.lstatSync(folder).isSymbolicLink()) waiting.push(folder)
      else enter(folder)
    }
  }
  for (const folder of waiting) enter(folder)

  // At the top, CUE files are a guide that lacks its prose, unless there are guides below to share them.
  const lackingProse = unsure.filter((source) => !found.some((guide) => isInside(source.dir, guide.dir)))
  return [...found, ...lackingProse].sort((a, b) => (a.folder! < b.folder! ? -1 : 1))
}

/** Tells half a guide, which is to be reported, from a shared CUE package or from some other tool's template. */
function isGuide({ scripts, prose }: GuideSource, isAtTop: boolean): boolean {
  if (!prose.length)
    return scripts.map(readTextOrEmpty).some((text) => !peekPackageName(text) && /^\s*"?Steps"?\s*:/m.test(text))
  return isAtTop || scripts.length > 0 || prose.some(({ file }) => /\{\{-?\s*step\s/.test(readTextOrEmpty(file)))
}

/** The guides with scripts that are this project's, and not those of another set whose folder lies inside its own. */
export function ownSources(project: Project, all = allSourcesIn(project.dir)): GuideSource[] {
  const inner = (project.otherDirs ?? []).filter((dir) => !isInside(dir, project.dir))
  return all.filter((source) => !inner.some((dir) => isInside(dir, dirname(source.dir))))
}

export function sourceOfPage(file: string, { style, chapters }: FoundPage, { root }: Project): GuideSource {
  const name = relative(root, file).normalize()
  return { style, chapters, name, dir: dirname(file), scripts: [], prose: [{ file, language: 'en' }] }
}

export async function discover(project: Project): Promise<GuideSource[]> {
  const all = allSourcesIn(project.dir)
  const scripted = ownSources(project, all)
  const taken = new Set(all.flatMap(({ prose }) => prose.map(({ file }) => file)))
  const rendered = new RenderedPages(project, scripted)
  const plain: GuideSource[] = []
  for (const [file, page] of await findPages(project)) {
    if (taken.has(file) || (await isRendered(file, rendered))) continue
    plain.push(sourceOfPage(file, page, project))
  }
  return [...scripted, ...plain]
}
