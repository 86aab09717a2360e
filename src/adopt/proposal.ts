// The options that `adopt` proposes.
import { escapePath } from 'tinyglobby'
import type { BlockRule } from '../model/options/block-rules.js'
import type { ChaptersEntry, Entry, MarkdownEntry } from '../model/options/page-style.js'
import type { Build } from './build.js'
import type { Guess } from './guess/guess.js'

/** What a trial has taught of a page, or of the chapters of a guide. */
export interface Lessons {
  readonly fixture: readonly string[]
  readonly rules: readonly BlockRule[]
}

export interface Proposal extends Guess {
  readonly include: readonly string[]
  readonly hasSandbox: boolean
  readonly build?: Build
  /** By the name of the page, or of one of the chapters. */
  readonly lessons: ReadonlyMap<string, Lessons>
}

/** What an entry has beside the style that all share. */
export type Group = OwnFields & (Pick<MarkdownEntry, 'include'> | Pick<ChaptersEntry, 'chapters'>)

type OwnFields = Pick<MarkdownEntry, 'run' | 'fixture' | 'sandbox' | 'installs' | 'env'>

export function entriesOf(proposal: Proposal): Entry[] {
  const shared = { ...sharedStyleOf(proposal), skip: proposal.skips.map(({ pattern }) => pattern) }
  return groupsOf(proposal).map((group) => ({ ...shared, ...group }))
}

/** What a run has shown of a block comes before what was guessed of it. Which blocks fail is then no longer a guess. */
export function sharedStyleOf({ style, lessons, hasSandbox }: Proposal): Guess['style'] {
  const { blocks: guessed = [], ...rest } = { ...(hasSandbox && { sandbox: true }), caches: true, ...style }
  const learnt = [...lessons.values()].flatMap(({ rules }) => rules)
  const blocks = [...learnt, ...guessed.filter(({ exit }) => exit === undefined || !lessons.size)]
  return blocks.length ? { ...rest, blocks } : rest
}

/** Pages that need the same beside the shared style have one entry. The last takes all others, and pages to come. */
export function groupsOf({ include, lessons, chapters, exceptions, network, hasSandbox }: Proposal): Group[] {
  const { pages: installing = [], env = [] } = network ?? {}
  const forInstalls = {
    ...(hasSandbox && { sandbox: { network: true } }),
    installs: true,
    ...(env.length > 0 && { env }),
  }
  const fieldsOf = (pages: readonly string[]): OwnFields => {
    const fixture = pages.flatMap((page) => lessons.get(page)?.fixture ?? [])
    return {
      ...(pages.some((page) => exceptions.pages.includes(page)) && { run: exceptions.run }),
      ...(fixture.length > 0 && { fixture }),
      ...(pages.some((page) => installing.includes(page)) && forInstalls),
    }
  }
  const alike = new Map<string, string[]>()
  for (const page of new Set([...exceptions.pages, ...installing, ...lessons.keys()])) {
    const key = JSON.stringify(fieldsOf([page]))
    if (key !== '{}' && !chapters.flat().includes(page)) alike.set(key, [...(alike.get(key) ?? []), page])
  }
  const globsOf = (pages: readonly string[]): string[] => pages.map((page) => escapePath(page))
  const named = globsOf([...chapters, ...alike.values()].flat())
  const others = include.filter((glob) => !named.includes(glob))
  return [
    ...chapters.map((chain) => ({ chapters: globsOf(chain), ...fieldsOf(chain) })),
    ...[...alike.values()].map((pages) => ({ include: globsOf(pages), ...fieldsOf(pages.slice(0, 1)) })),
    ...(others.length ? [{ include: others }] : []),
  ]
}
