import { basename, dirname, join, relative, resolve } from 'node:path'
import { cueFilesIn } from '../cue/packages.js'
import { collecting } from '../files/diagnostic.js'
import { isFolder, namesIn } from '../files/folder.js'
import { readText } from '../files/text.js'
import type { Project } from '../model/project.js'

/** The files of a guide, found but not yet read. */
export interface GuideSource {
  readonly name: string
  readonly dir: string
  /** The path of its own folder within the folder of guides. A page of plain Markdown has no folder of its own. */
  readonly folder?: string
  readonly scripts: readonly string[]
  readonly prose: readonly { readonly file: string; readonly language: string }[]
}

const PASSED_OVER = /^([._]|(testdata|cue\.mod|node_modules)$)/

let languageNames: Intl.DisplayNames | undefined

function isLanguage(code: string): boolean {
  if (code === 'en') return true
  languageNames ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' })
  return languageNames.of(code) !== undefined
}

/** The guide in a folder. Prose alone counts only if it has directives: it is then a guide that lacks its script. */
export function sourceIn(dir: string, folder = basename(dir)): GuideSource | undefined {
  const scripts = cueFilesIn(dir)
  const prose = namesIn(dir).flatMap((name) => {
    const language = /^([a-z]{2})\.(md|markdown)$/i.exec(name)?.[1]!.toLowerCase()
    return language && isLanguage(language) ? { file: join(dir, name), language } : []
  })
  const hasDirectives = ({ file }: { file: string }): boolean =>
    /\{\{-?\s*((step|ref|outref|link)\s|\.\w)/.test(collecting([], () => readText(file)) ?? '')
  if (!scripts.length && !prose.some(hasDirectives)) return undefined
  return { name: folder.normalize(), dir, folder, scripts, prose }
}

/** The guide as its folder stands now. */
export function refreshed(source: GuideSource): GuideSource {
  if (source.folder === undefined) return source
  return sourceIn(source.dir, source.folder) ?? source
}

/** Where the goldens of one of a guide's prose files are stored, unless that file holds them itself. */
export function snapshotFileOf({ folder, prose }: GuideSource, file: string, project: Project): string | undefined {
  const language = prose.find((each) => each.file === file)?.language
  if (folder === undefined || language === undefined) return undefined
  return join(project.snapshots, folder, `${language}.snap`)
}

export function sourcesIn(dir: string): GuideSource[] {
  return namesIn(dir)
    .filter((name) => !PASSED_OVER.test(name))
    .map((name) => join(dir, name))
    .filter(isFolder)
    .flatMap((folder) => sourceIn(folder) ?? [])
}

export async function discover({ root, dir, markdown }: Project): Promise<GuideSource[]> {
  const scripted = sourcesIn(dir)
  if (!markdown.length) return scripted
  const { glob } = await import('tinyglobby')
  const taken = new Set(scripted.flatMap(({ prose }) => prose.map(({ file }) => file)))
  const matched = await glob(markdown, { cwd: root, ignore: ['**/node_modules/**'], expandDirectories: false })
  const files = matched.map((path) => resolve(root, path)).filter((file) => !taken.has(file))
  const plain = files.sort().map((file): GuideSource => ({
    name: relative(root, file).normalize(),
    dir: dirname(file),
    scripts: [],
    prose: [{ file, language: 'en' }],
  }))
  return [...scripted, ...plain]
}
