// Finds in the project the example files that a page's commands lack.
import { join, posix } from 'node:path'
import picomatch from 'picomatch'
import { entriesIn, isInside, realPath } from '../../files/folder.js'
import type { Project } from '../../model/project.js'
import { projectFilter } from '../../run/preparation/project-files.js'
import type { Exchange } from '../../transcript/transcript.js'
import { fitsThePage } from '../../page/pairs.js'
import { failedStatement, type TriedStep } from './runs.js'
import { complainsOf, looksLikeAFile, usesOf } from './uses.js'

const EXAMPLE_FOLDER = /(?:^|\/)(?:test-?_?data|examples?|samples?|fixtures?|demos?|data|tests?|docs?)(?:\/|$)/i
/** Every project has these, so a page that names one may well mean the reader's. */
export const IN_ANY_PROJECT =
  /^(?:readme|licen[cs]e|changelog|makefile|package\.json|cargo\.|go\.mod|pyproject|(?:src|lib)\b)/i
/** With more files than this from one folder, the config names the folder. */
const MOST_SINGLE_FILES = 3

/** The files and folders that the fixture `'.'` has, by their paths from the root. */
export class ProjectFiles {
  private readonly isFolder = new Map<string, boolean>()
  private readonly byName = new Map<string, string[]>()
  private readonly root: string

  constructor(project: Project) {
    this.root = realPath(project.root)!
    const isKept = projectFilter(this.root, project)
    const folders = ['.']
    for (const folder of folders)
      for (const entry of entriesIn(join(this.root, folder))) {
        const path = posix.join(folder, entry.name)
        if (entry.isSymbolicLink() || !isKept(join(this.root, path), entry.isDirectory())) continue
        this.isFolder.set(path, entry.isDirectory())
        if (!this.byName.has(entry.name)) this.byName.set(entry.name, [])
        this.byName.get(entry.name)!.push(path)
        if (entry.isDirectory()) folders.push(path)
      }
  }

  /** Whether a path is that of an example which the project has had: its folder is there, or its name is in another. */
  hasLost(path: string): boolean {
    const folder = posix.dirname(path)
    const namesakes = this.byName.get(posix.basename(path)) ?? []
    const isMoved = namesakes.some((each) => EXAMPLE_FOLDER.test(posix.dirname(each)))
    return (
      EXAMPLE_FOLDER.test(folder) &&
      !/^[./~]/.test(path) &&
      !this.homesOf(path).length &&
      (this.isFolder.has(folder) || isMoved)
    )
  }

  /** Whether a word names something in the starting folder of a page with this fixture. */
  isGiven(word: string, fixture: readonly string[]): boolean {
    const isFile = (path: string): boolean => this.isFolder.get(path) === false
    return fixture.some((item) => (isFile(item) ? posix.basename(item) === word : this.homesOf(word).includes(item)))
  }

  /** The folders from which a word, which may be a glob, leads to something. */
  homesOf(word: string): string[] {
    const parts = word.split('/')
    if (['', '~', '..'].includes(parts[0]!)) return []
    const matches = word.includes('*') ? picomatch(`**/${word}`) : (path: string) => `/${path}`.endsWith(`/${word}`)
    const paths = parts.at(-1)!.includes('*') ? [...this.isFolder.keys()] : (this.byName.get(parts.at(-1)!) ?? [])
    const homes = paths.filter((path) => matches(path)).map((path) => path.split('/').slice(0, -parts.length).join('/'))
    return [...new Set(homes)].map((home) => home || '.')
  }

  /** What to add to a page's fixture so that its steps find these words. The likeliest home of the most words is first. */
  fixturesFor(words: readonly string[], page: string): string[][] {
    const additions: string[][] = []
    const homesOf = (word: string): string[] =>
      this.homesOf(word).filter((home) => !IN_ANY_PROJECT.test(word) || likelihoodOf(home, page) >= LIKELY)
    let left = words.map((word) => ({ word, homes: homesOf(word) })).filter(({ homes }) => homes.length)
    while (left.length) {
      const foundIn = (home: string): string[] => left.flatMap(({ word, homes }) => (homes.includes(home) ? word : []))
      const weightOf = (home: string): number => foundIn(home).length + likelihoodOf(home, page)
      const candidates = [...new Set(left.flatMap(({ homes }) => homes))].sort()
      const best = candidates.reduce((most, home) => (weightOf(home) > weightOf(most) ? home : most))
      const found = foundIn(best)
      const areSingle = found.every(
        (word) => !word.includes('/') && this.isFolder.get(posix.join(best, word)) === false,
      )
      // Any fixture but '.' copies what its links lead to. A stranger's page must not get the user's files in that way.
      const isSafe = best === '.' || !hasLinkOut(join(this.root, best))
      if (areSingle && (found.length <= MOST_SINGLE_FILES || !isSafe))
        additions.push(found.map((word) => posix.join(best, word)))
      else if (isSafe) additions.push([best])
      left = left.filter(({ homes }) => !homes.includes(best))
    }
    return additions
  }
}

function hasLinkOut(top: string, folder = top): boolean {
  return entriesIn(folder).some((entry) => {
    const path = join(folder, entry.name)
    return entry.isSymbolicLink() ? !isInside(top, realPath(path) ?? '/') : entry.isDirectory() && hasLinkOut(top, path)
  })
}

/** That of a folder of examples, the root, or the page's own folder. */
const LIKELY = 1 / 4

/** From 0 to below 1, so that it only decides between homes of equally many words. */
function likelihoodOf(home: string, page: string): number {
  const nearness = home === posix.dirname(page) ? 3 : home === '.' ? 2 : Number(EXAMPLE_FOLDER.test(home))
  return (nearness + 1 / (1 + home.split('/').length)) / 4
}

/** Some programs say that a file is missing, and still exit with 0. */
export function lacksAFile({ command, output }: Exchange): boolean {
  return usesOf(command).read.some((word) => looksLikeAFile(word) && complainsOf(output, word))
}

/** The words of failed statements that may name a file which was not there. */
export function wordsLacked(steps: readonly TriedStep[]): string[] {
  const lacked = new Set<string>()
  const made = new Set<string>()
  const note = (command: string, output: string): void => {
    for (const word of usesOf(command).read)
      if (!made.has(word) && (looksLikeAFile(word) || complainsOf(output, word))) lacked.add(word)
  }
  for (const { step, statements, tries } of steps) {
    const [{ fault, exchanges, pairs }] = tries
    if (step.kind === 'upload' && fault?.code === 'missing-file') lacked.add(step.target)
    else if (step.kind === 'upload') made.add(step.target)
    const failed = fault && failedStatement(fault, statements)
    if (failed?.statement) note(failed.statement.command, failed.output)
    const misfits = pairs.filter((pair) => !fitsThePage(pair)).flatMap((pair) => pair.exchanges)
    for (const exchange of exchanges) {
      const { command, output, exitCode, innerFailure, madeFile } = exchange
      // A file that was made from the page checks nothing. The project's own is better.
      if (exitCode || innerFailure || madeFile || misfits.includes(exchange) || lacksAFile(exchange))
        note(command, output)
      else for (const word of usesOf(command).written) made.add(word)
    }
  }
  return [...lacked]
}
