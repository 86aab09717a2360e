// Finds the pages that a project already has, and reads their blocks.
import { basename, posix, relative, resolve } from 'node:path'
import { glob } from 'tinyglobby'
import { isFolder, linkTarget, namesIn } from '../files/folder.js'
import { readTextOrEmpty } from '../files/text.js'
import { styleOf } from '../model/options/page-style.js'
import type { Project } from '../model/project.js'
import { blocksOf, findInPage, type FoundInPage, type PageText } from '../page/includes/find.js'
import { MARKDOWN_ENDINGS } from '../page/markups/choose.js'
import type { Block } from '../page/markups/markup.js'
import { outdented } from '../page/meaning/form.js'
import { allSourcesIn } from '../read/discover.js'

export interface Documents {
  /** Globs that each match a page. */
  readonly include: readonly string[]
  /** The files among those that are only parts of other pages. */
  readonly exclude: readonly string[]
  readonly unmatched: readonly string[]
  readonly hasIncludes: boolean
  /** The path of each page, from the root. */
  readonly names: readonly string[]
  readonly texts: readonly string[]
  /** The blocks of each page. */
  readonly pages: readonly (readonly Block[])[]
  /** The same as the markup has found them, with the comments among them. */
  readonly found: readonly FoundInPage['found'][]
  readonly root: string
  /** The names by which the project goes, any of which may be that of its command. */
  readonly projectNames: readonly string[]
}

const PAGE = new RegExp(String.raw`^[\w.-]+\.(${MARKDOWN_ENDINGS.join('|')})$`, 'i')
const SIGN_OF_MARKDOWN = /^(?: {0,3}```|#{1,6} \S)|\]\(\S+\)/m
const README = /(?:^|\/)readme(?:\.\w+)?$/i
/** A title that is one word, or has a mark after its first. */
const TITLE = /^(?:# +|(?=.*\r?\n=+\r?$))[`*]*([\w.-]*\w)[`*]*(?::| +[^\w\s]|\s*$)/m
const FOR_READERS = /^(docs?|documentation|manual|guides?|tutorials?|examples|book|site|website|www|content|wiki)$/i
const PAGE_FOR_READERS =
  /readme|guide|usage|advanced|faq|install|tutorial|manual|start|example|how.?to|cookbook|upgrad|migrat/i
const NOT_FOR_READERS =
  /^([._].*|node_modules|vendor|third.party|tests?|testdata|fixtures|dist|build|target|out|coverage|bench\w*|fuzz)$/i
const ABOUT_THE_PROJECT =
  /^(change|history|news|release|contribut|licen[cs]e|code.of.conduct|security|authors|agents|claude|todo)/i

/** @param wanted globs, files or folders, from the working folder. With none, the README and the docs are taken. */
export async function findDocuments(project: Project, wanted: readonly string[]): Promise<Documents> {
  const { root } = project
  const matching = (globs: string | string[]): Promise<string[]> =>
    glob(globs, { cwd: root, ignore: ['**/node_modules/**'], expandDirectories: false, absolute: true })
  const pagesIn = async (path: string): Promise<string[]> => {
    const globs = isFolder(resolve(root, path))
      ? MARKDOWN_ENDINGS.map((ending) => posix.join(path, `**/*.${ending}`))
      : [path]
    const matches = await Promise.all(globs.map(matching))
    return globs.filter((_, index) => matches[index]!.length)
  }

  const paths = wanted.length ? wanted.map((path) => relative(root, resolve(path)) || '.') : usualPlaces(project)
  const found = await Promise.all(paths.map(pagesIn))
  const include = [...new Set(found.flat())]
  const scripted = new Set(allSourcesIn(project.dir).flatMap(({ prose }) => prose.map(({ file }) => file)))
  const files = include.length ? (await matching(include)).filter((file) => !scripted.has(file)).sort() : []
  const { read, hasIncludes } = await withIncludes(files, root)
  // What a page includes is read there.
  const included = new Set(read.flatMap((page) => Object.keys(page.included)))
  const own = read.filter(({ file }) => !included.has(file))
  return {
    include,
    exclude: files.filter((file) => included.has(file)).map((file) => relative(root, file)),
    unmatched: wanted.filter((_, index) => !found[index]!.length),
    hasIncludes,
    names: own.map(({ file }) => relative(root, file)),
    texts: own.map(({ text }) => text),
    pages: own.map((page) =>
      blocksOf(page)
        .filter(({ holder }) => !holder)
        .map(outdented),
    ),
    found: own.map((page) => page.found),
    root,
    projectNames: projectNamesIn(root, own),
  }
}

function projectNamesIn(root: string, pages: readonly PageText[]): string[] {
  const readme = pages.find(({ file }) => README.test(file) && !/^(?!\.github\/).*\//.test(relative(root, file)))
  const named = (file: string, pattern: RegExp): string | undefined =>
    pattern.exec(readTextOrEmpty(resolve(root, file)))?.[1]
  return [
    TITLE.exec(readme?.text.replace(/^```[^]*/m, '') ?? '')?.[1],
    named('go.mod', /^module \S*?([\w.-]+)(?:\/v\d+)?\s*$/m),
    ...['Cargo.toml', 'pyproject.toml'].map((file) => named(file, /^name *= *["']([\w.-]+)/m)),
    ...['cmd', 'bin'].flatMap((folder) => namesIn(resolve(root, folder))),
  ].flatMap((name) => name?.toLowerCase() ?? [])
}

type Read = FoundInPage & PageText

/** A page that cannot be read is reported when it is loaded. */
async function withIncludes(files: readonly string[], root: string): Promise<{ read: Read[]; hasIncludes: boolean }> {
  const readAll = async (includes?: true): Promise<Read[]> => {
    const style = styleOf({ include: [], includes })
    const all: Read[] = []
    for (const file of files) {
      const page = { file, text: readTextOrEmpty(file), style, root }
      all.push({ ...(await findInPage(page)), ...page })
    }
    return all
  }
  const alone = (page: Read): Read => ({ ...page, included: {} })
  const plain = await readAll()
  if (!plain.flatMap(blocksOf).some(({ unexpanded }) => unexpanded))
    return { read: plain.map(alone), hasIncludes: false }
  // Where none leads to a file, they are examples of includes, or those of a tool that works in another way.
  const expanded = await readAll(true)
  const hasIncludes = expanded.some(({ included }) => Object.values(included).some(Boolean))
  return { read: hasIncludes ? expanded : plain.map(alone), hasIncludes }
}

function usualPlaces({ root, dir, snapshots, render }: Project): string[] {
  const names = namesIn(root)
  const pages = names.filter((name) => isPage(resolve(root, name)) && !ABOUT_THE_PROJECT.test(name))
  // README is often a link to README.md.
  const files = pages.filter((name) => !pages.includes(linkTarget(resolve(root, name)) ?? ''))
  // GitHub shows this one in place of that at the top.
  const shown = namesIn(resolve(root, '.github')).filter((name) => README.test(name))
  files.push(...shown.map((name) => `.github/${name}`).filter((path) => isPage(resolve(root, path))))
  // Pages may be rendered into the folder of docs, among those that people write.
  const rendered = render.map(({ out }) => out).filter((out) => !FOR_READERS.test(relative(root, out)))
  const ours = [snapshots, ...rendered, ...(allSourcesIn(dir).length ? [dir] : [])]
  const folders = names.filter((name) => isFolder(resolve(root, name)) && !ours.includes(resolve(root, name)))
  const usual = folders.filter((name) => FOR_READERS.test(name))
  if (!usual.length) return [...files, ...folders.filter((name) => !NOT_FOR_READERS.test(name))]
  return [...besideDocs(files, root), ...usual]
}

function isPage(file: string): boolean {
  const name = basename(file)
  return PAGE.test(name) || (/^readme$/i.test(name) && SIGN_OF_MARKDOWN.test(readTextOrEmpty(file)))
}

/** Where the docs have a folder, a file at the top may be anybody's notes, unless its name or the README says otherwise. */
function besideDocs(files: readonly string[], root: string): readonly string[] {
  const readme = files.find((name) => README.test(name))
  if (readme === undefined) return files
  const text = readTextOrEmpty(resolve(root, readme))
  return files.filter((name) => PAGE_FOR_READERS.test(name) || text.includes(name))
}
