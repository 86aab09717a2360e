// The config that `adopt` proposes, as options and as source text.
import { escapePath } from 'tinyglobby'
import type { MarkdownEntry } from '../model/page-style.js'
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

export function entriesOf(proposal: Proposal): MarkdownEntry[] {
  const { style, skips, hasSandbox } = proposal
  return groupsOf(proposal).map((group) => ({ ...style, skip: skips.map(({ pattern }) => pattern), sandbox: hasSandbox, ...group }))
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

function groupsOf({ include, comparators }: Proposal): Pick<MarkdownEntry, 'include' | 'compare'>[] {
  if (comparators.size > MOST_NAMED) return [{ include, compare: [...new Set([...comparators.values()].flat())] }]
  return [...[...comparators].map(([page, compare]) => ({ include: escapePath(page), compare })), { include }]
}

function piecesOf(proposal: Proposal): { before: string; markdown: string; plugin: string } {
  const { style, skips, hasSandbox } = proposal
  const fields = fieldsOf({ ...(hasSandbox && { sandbox: true }), ...style }).map((field) => `${field},`)
  const patterns = skips.map(({ pattern, reason }) => `${String(pattern)}, // ${reason}`)
  if (patterns.length) fields.push(`skip: [\n${indented(patterns.join('\n'))}\n],`)
  const entries = groupsOf(proposal).map((group) => `{ ${['...style', ...fieldsOf(group)].join(', ')} }`)
  const markdown = `markdown: [\n${indented(entries.map((entry) => `${entry},`).join('\n'))}\n]`
  return {
    before: `const style = {\n${indented(fields.join('\n'))}\n}`,
    markdown,
    plugin: `guides({\n${indented(`${markdown},`)}\n})`,
  }
}

function fieldsOf(record: object): string[] {
  return Object.entries(record).map(([name, value]) => `${name}: ${literal(value)}`)
}

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`
  if (typeof value !== 'string') return String(value)
  return `'${JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`
}

function indented(text: string): string {
  return text.replace(/^(?=.)/gm, '  ')
}
