// The config that `adopt` proposes, as source text.
import { digest } from '../files/store.js'
import type { ChaptersEntry, MarkdownEntry } from '../model/options/page-style.js'
import type { OtherTests } from './other-tests.js'
import { type Group, groupsOf, type Proposal, sharedStyleOf } from './proposal.js'

const IMPORT = "import { guides } from 'vitest-guides'"
const WIDEST_ENTRY = 110
const MARK = /^\/\/ Written by "vitest-guides (adopt(?: --run)?)" \((\w+)\)\..*\r?\n/

/** The text of `guides.config.mjs`. */
export function guidesConfigText(proposal: Proposal): string {
  return `${styleText(proposal)}\n\nexport default ${objectText(optionsOf(proposal))}\n`
}

export function vitestConfigText(proposal: Proposal, others: OtherTests): string {
  const imported = Array.isArray(others) && others.length ? 'configDefaults, defineConfig' : 'defineConfig'
  const config = objectText([...testFieldOf(others), `plugins: ${listText([`${pluginText(proposal)},`])},`])
  return `import { ${imported} } from 'vitest/config'\n${IMPORT}\n\n${styleText(proposal)}\n\nexport default defineConfig(${config})\n`
}

/** What to add to a config that is there. */
export function linesToAdd(proposal: Proposal, config: string, hasPlugin: boolean, others: OtherTests): string {
  const options = optionsOf(proposal).join('\n')
  const style = `${styleText(proposal)}${config.endsWith('ts') ? ' as const' : ''}`
  if (hasPlugin) return indented(`${style}\n\n// Among the options of the guides:\n${options}`)
  const imports =
    Array.isArray(others) && others.length ? `import { configDefaults } from 'vitest/config'\n${IMPORT}` : IMPORT
  return indented([imports, style, `// In plugins:\n${pluginText(proposal)},`, ...testFieldOf(others)].join('\n\n'))
}

/** Puts a first line on a config, by which `adopt` later knows that nobody has edited it. */
export function marked(text: string, wasTried: boolean): string {
  const command = wasTried ? 'adopt --run' : 'adopt'
  return `// Written by "vitest-guides ${command}" (${hashOf(text)}). Once you edit it, adopt leaves it alone.\n${text}`
}

/** The command that wrote a config, if it is still as it was written. */
export function writerOf(text: string): string | undefined {
  const [line = '', command, hash] = MARK.exec(text) ?? []
  return hash === hashOf(text.slice(line.length)) ? command : undefined
}

function hashOf(text: string): string {
  return digest(text.replaceAll('\r\n', '\n')).slice(0, 8)
}

function testFieldOf(others: OtherTests): string[] {
  if (others === 'all')
    return ['// Vitest is to run only the guides. For tests of your own, list them here.\ntest: { include: [] },']
  if (!others.length) return []
  const globs = ['...configDefaults.exclude', ...others.map(literal)].map((each) => `${each},`)
  return [`// These tests are another runner's.\ntest: ${objectText([`exclude: ${listText(globs)},`])},`]
}

function pluginText(proposal: Proposal): string {
  return `guides(${objectText(optionsOf(proposal))})`
}

function optionsOf(proposal: Proposal): string[] {
  const { build } = proposal
  const ofBuild = build ? fieldsOf({ build: build.command, inputs: build.inputs }) : []
  const markdown = `markdown: ${listText(groupsOf(proposal).map((group) => `${entryText(group)},`))}`
  return [...ofBuild, markdown].map((field) => `${field},`)
}

function styleText(proposal: Proposal): string {
  const { blocks, ...style } = sharedStyleOf(proposal)
  const { skips } = proposal
  const fields = fieldsOf(style)
  if (skips.length)
    fields.push(`skip: ${listText(skips.map(({ pattern, reason }) => `${String(pattern)}, // ${reason}`))}`)
  if (blocks) fields.push(`blocks: ${listText(blocks.map((rule) => `${literal(rule)},`))}`)
  return `const style = ${objectText(fields.map((field) => `${field},`))}`
}

function entryText(group: Group): string {
  const line = `{ ${['...style', ...fieldsOf(group)].join(', ')} }`
  if (line.length <= WIDEST_ENTRY) return line
  const { include, chapters, ...rest } = group as Partial<MarkdownEntry & ChaptersEntry>
  const globs = [chapters ?? include].flat().map((glob) => `${literal(glob)},`)
  const fields = ['...style', `${chapters ? 'chapters' : 'include'}: ${listText(globs)}`, ...fieldsOf(rest)]
  return objectText(fields.map((field) => `${field},`))
}

function objectText(lines: readonly string[]): string {
  return `{\n${indented(lines.join('\n'))}\n}`
}

function listText(lines: readonly string[]): string {
  return `[\n${indented(lines.join('\n'))}\n]`
}

function fieldsOf(record: object): string[] {
  return Object.entries(record).map(
    ([name, value]) => `${/^\w+$/.test(name) ? name : literal(name)}: ${literal(value)}`,
  )
}

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`
  if (value?.constructor === Object) return `{ ${fieldsOf(value).join(', ')} }`
  if (typeof value !== 'string') return String(value)
  const inner = JSON.stringify(value).slice(1, -1)
  // `indented` would take a line separator for the end of a line.
  const escaped = inner.replace(/\\.|['\u2028\u2029]/g, (found) => ESCAPES[found] ?? found)
  return `'${escaped}'`
}

const ESCAPES: Readonly<Record<string, string>> = { '\\"': '"', "'": "\\'", '\u2028': '\\u2028', '\u2029': '\\u2029' }

function indented(text: string): string {
  return text.replace(/^(?=.)/gm, '  ')
}
