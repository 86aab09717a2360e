// The config that `adopt` proposes, as options and as source text.
import { escapePath } from 'tinyglobby'
import type { ChaptersEntry, Entry, MarkdownEntry } from '../model/options/page-style.js'
import type { Guess } from './guess/guess.js'

export interface Proposal extends Guess {
  readonly include: readonly string[]
  readonly hasSandbox: boolean
  /** The comparators that each page needs. */
  readonly comparators: ReadonlyMap<string, readonly string[]>
}

export const IMPORT = "import { guides } from 'vitest-guides'"
/** Up to this many pages that need comparators get entries of their own, so that the others stay exact. */
const MOST_NAMED = 6
const WIDEST_ENTRY = 110

export function entriesOf(proposal: Proposal): Entry[] {
  const { style, skips, hasSandbox } = proposal
  return groupsOf(proposal).map((group) => ({
    ...style,
    skip: skips.map(({ pattern }) => pattern),
    sandbox: hasSandbox,
    ...group,
  }))
}

/** A whole config file. */
export function configText(proposal: Proposal): string {
  const { before, plugin } = piecesOf(proposal)
  const config = `export default defineConfig({\n${indented(`plugins: [\n${indented(`${plugin},`)}\n],`)}\n})`
  return `import { defineConfig } from 'vitest/config'\n${IMPORT}\n\n${before}\n\n${config}\n`
}

/** What to add to a config that is there. */
export function linesToAdd(proposal: Proposal, hasPlugin: boolean, isTypeScript: boolean): string {
  const { before, plugin, markdown } = piecesOf(proposal)
  const use = hasPlugin ? `// Inside guides({ … }):\n${markdown},` : `// In plugins:\n${plugin},`
  return indented([...(hasPlugin ? [] : [IMPORT]), isTypeScript ? `${before} as const` : before, use].join('\n\n'))
}

type Group = Pick<MarkdownEntry, 'run' | 'compare'> & (Pick<MarkdownEntry, 'include'> | Pick<ChaptersEntry, 'chapters'>)

function groupsOf({ include, comparators, chapters, exceptions: { pages, run } }: Proposal): Group[] {
  const isShared = comparators.size > MOST_NAMED
  const shared = isShared ? { compare: [...new Set([...comparators.values()].flat())] } : {}
  const isAlone = (page: string): boolean => !chapters.flat().includes(page)
  const named = isShared ? [] : [...comparators].filter(([page]) => isAlone(page))
  const others = pages.filter((page) => isAlone(page) && (isShared || !comparators.has(page)))
  return [
    ...chapters.map((chain) => {
      const compare = [...new Set(chain.flatMap((page) => comparators.get(page) ?? []))]
      const hasRun = chain.some((page) => pages.includes(page))
      return {
        chapters: chain.map((page) => escapePath(page)),
        ...(hasRun && { run }),
        ...(compare.length > 0 && { compare }),
      }
    }),
    ...named.map(([page, compare]) => ({ include: escapePath(page), ...(pages.includes(page) && { run }), compare })),
    ...(others.length ? [{ run, include: others.map((page) => escapePath(page)), ...shared }] : []),
    { include, ...shared },
  ]
}

function piecesOf(proposal: Proposal): { before: string; markdown: string; plugin: string } {
  const { style, skips, hasSandbox } = proposal
  const fields = fieldsOf({ ...(hasSandbox && { sandbox: true }), ...style }).map((field) => `${field},`)
  const patterns = skips.map(({ pattern, reason }) => `${String(pattern)}, // ${reason}`)
  if (patterns.length) fields.push(`skip: [\n${indented(patterns.join('\n'))}\n],`)
  const entries = groupsOf(proposal).map(entryText)
  const markdown = `markdown: [\n${indented(entries.map((entry) => `${entry},`).join('\n'))}\n]`
  return {
    before: `const style = {\n${indented(fields.join('\n'))}\n}`,
    markdown,
    plugin: `guides({\n${indented(`${markdown},`)}\n})`,
  }
}

function entryText(group: Group): string {
  const line = `{ ${['...style', ...fieldsOf(group)].join(', ')} }`
  if (line.length <= WIDEST_ENTRY) return line
  const { include, chapters, ...rest } = group as Partial<MarkdownEntry & ChaptersEntry>
  const globs = [chapters ?? include].flat().map((glob) => `${literal(glob)},`)
  const fields = [
    '...style',
    ...fieldsOf(rest),
    `${chapters ? 'chapters' : 'include'}: [\n${indented(globs.join('\n'))}\n]`,
  ]
  return `{\n${indented(fields.map((field) => `${field},`).join('\n'))}\n}`
}

function fieldsOf(record: object): string[] {
  return Object.entries(record).map(([name, value]) => `${name}: ${literal(value)}`)
}

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`
  if (value?.constructor === Object) return `{ ${fieldsOf(value).join(', ')} }`
  if (typeof value !== 'string') return String(value)
  return `'${JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`
}

function indented(text: string): string {
  return text.replace(/^(?=.)/gm, '  ')
}
