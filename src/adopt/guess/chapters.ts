// Finds the pages that plainly go on from one another: one uses a file or a folder that only another makes.
import { posix } from 'node:path'
import { inNameOrder } from '../../files/folder.js'
import { isDiff } from '../../page/edits/patch.js'
import { fileOpenedBy } from '../../page/meaning/files.js'
import { fileNamedBy } from '../../page/meaning/titles.js'
import type { Seen } from './survey.js'

interface Page {
  readonly name: string
  readonly text: string
  /** The last parts of paths. */
  readonly makes: ReadonlySet<string>
  /** What it uses before it has made it, each with whether it is a folder that it goes into. */
  readonly needs: ReadonlyMap<string, boolean>
  /** Whether it goes into a folder that it has made. A tool may then have made any file there. */
  readonly startsProject: boolean
}

const MAKES_ALL = /^(?:mkdir|touch|tee)$/
const MAKES_LAST = /^(?:cp|mv|ln|git clone|python3? -m venv)\b/
const MAKES_NEXT = /\b(?:new|init|create(?:[ -][\w@.-]+)?|startproject)(?: -\S+)* ([\w.-]+)/
const REDIRECTED = /(?:>>?|\s-o\s)\s*([\w./~-]+)/g
const NUMBERED = /^[a-z_-]*\d+(?:[-_.]|$)/i
const REFERS_BACK =
  /\b(?:previous|last|earlier|first) (?:chapter|part|page|step|lesson|episode|tutorial)\b|\bleft off\b/i

/** Each list is one guide, in its order. */
export function guessChapters(
  names: readonly string[],
  texts: readonly string[],
  seen: readonly (readonly Seen[])[],
): string[][] {
  const byFolder = new Map<string, Page[]>()
  for (const [index, name] of names.entries()) {
    if (!seen[index]!.some(({ statements }) => statements.length)) continue
    const folder = posix.dirname(name)
    if (!byFolder.has(folder)) byFolder.set(folder, [])
    byFolder.get(folder)!.push({ name, text: texts[index]!, ...pathsIn(seen[index]!) })
  }
  return [...byFolder.values()].flatMap((pages) => chainsAmong(pages.toSorted((a, b) => inNameOrder(a.name, b.name))))
}

function pathsIn(blocks: readonly Seen[]): Omit<Page, 'name' | 'text'> {
  let startsProject = false
  const [makes, needs] = [new Set<string>(), new Map<string, boolean>()]
  for (const { block, statements } of blocks) {
    const saved = statements.length ? undefined : fileNamedBy(block)
    const file = saved && posix.basename(saved.target)
    if (file && !isDiff(block)) makes.add(file)
    if (file && !makes.has(file)) needs.set(file, false)
    for (const command of statements.flatMap((each) => each.command.split('\n')[0]!.split(/&&|;|\|/))) {
      const [program = '', ...words] = command
        .trim()
        .replace(/\s+#.*|["']/g, '')
        .split(/\s+/)
        .filter((word) => !word.startsWith('-'))
      for (const path of madeBy(command.trim(), program, words)) for (const part of path.split('/')) makes.add(part)
      const used = program === 'cd' ? words : words.filter((word) => /\w\.[a-z]\w*$/i.test(word) && !word.includes(':'))
      startsProject ||= program === 'cd' && words.some((word) => makes.has(posix.basename(word)))
      for (const name of used.map((path) => posix.basename(path)))
        if (/\w/.test(name) && !makes.has(name)) needs.set(name, program === 'cd')
    }
  }
  return { makes, needs, startsProject }
}

function madeBy(command: string, program: string, words: readonly string[]): string[] {
  const given = MAKES_ALL.test(program) ? words : MAKES_LAST.test(command) ? words.slice(-1) : []
  const redirected = [...command.matchAll(REDIRECTED)].map(([, path]) => path)
  return [
    ...given.map((path) => path.replace(/\.git$/, '')),
    ...redirected,
    MAKES_NEXT.exec(command)?.[1],
    fileOpenedBy(command),
  ].filter((path) => path !== undefined)
}

/** @param pages those of one folder, in the order of their names. */
function chainsAmong(pages: readonly Page[]): string[][] {
  const earlier = new Map(pages.map((page) => [page, goneOnFrom(page, pages)]))
  const chains: Page[][] = []
  const add = (page: Page, later: readonly Page[]): void => {
    if (later.includes(page) || chains.some((chain) => chain.includes(page))) return
    for (const other of earlier.get(page)!) add(other, [...later, page])
    const joined = chains.filter((chain) => chain.some((other) => earlier.get(page)!.includes(other)))
    for (const chain of joined) chains.splice(chains.indexOf(chain), 1)
    chains.push([...joined.flat(), page])
  }
  for (const page of pages) add(page, [])

  const taken = new Set(chains.filter(({ length }) => length > 1).flat())
  return chains
    .filter(({ length }) => length > 1)
    .map((chain) => {
      if (!chain.every(isNumbered)) return chain
      // In a numbered series, a page on the way belongs to it, though it may only change a setting.
      const last = Math.max(...chain.map((page) => pages.indexOf(page)))
      const series = pages
        .slice(0, last + 1)
        .filter((page) => chain.includes(page) || (isNumbered(page) && !taken.has(page)))
      for (const page of series) taken.add(page)
      return series
    })
    .map((chain) => chain.map(({ name }) => name))
}

function goneOnFrom(page: Page, pages: readonly Page[]): Page[] {
  return [...page.needs].flatMap(([name, isFolder]) => {
    const makers = pages.filter((other) => other !== page && other.makes.has(name) && !other.needs.has(name))
    const starters = page.startsProject ? [] : pages.filter((other) => other.startsProject && other.needs.has(name))
    const inSeries = [...starters, ...makers].filter((other) => isNumbered(other) && isNumbered(page))
    if (inSeries.length) return inSeries.findLast((other) => pages.indexOf(other) < pages.indexOf(page)) ?? []
    // Pages of a reference often use the same example file, and each means its own.
    const [only, second] = makers
    return only && !second && (isFolder || REFERS_BACK.test(page.text) || leadsOn(only, page)) ? only : []
  })
}

function isNumbered({ name }: Page): boolean {
  return NUMBERED.test(posix.basename(name))
}

function leadsOn(from: Page, to: Page): boolean {
  const stem = posix.parse(to.name).name
  return from.text
    .split('\n')
    .some((line) => /\b(?:next|continue)\b/i.test(line) && line.includes('](') && line.includes(stem))
}
