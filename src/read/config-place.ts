// Traces a setting back to the config, so that a fault in it names the option and not a page.
import { resolve } from 'node:path'
import { type Position, positionsIn, startOf } from '../diagnostics/diagnostic.js'
import { escapeRegExp, readTextOrEmpty } from '../files/text.js'
import type { Guide } from '../model/guide.js'
import { listOf, type RunSettings } from '../model/options/settings.js'
import type { Project } from '../model/project.js'

type Option = 'fixture' | 'setup' | 'teardown' | 'secrets' | 'inputs'

export interface Origin {
  readonly at: Position
  /** Such as `the option "setup" of the markdown entry for docs/*.md`. */
  readonly option: string
}

/** @param value as a guide has it, so a fixture's path is absolute. */
export function originOf(name: Option, value: string, project: Project, guide?: Guide): Origin {
  const isValue = (written: string): boolean =>
    (name === 'fixture' ? resolve(project.root, written) : written) === value
  const writtenIn = (settings: RunSettings): string | undefined => listOf(settings[name]).find(isValue)
  const entries = writtenIn(project) === undefined ? project.pages.filter(({ settings }) => writtenIn(settings)) : []
  const written = writtenIn(entries[0]?.settings ?? project)
  const owner = entries.length ? ` of the markdown entry for ${entries[0]!.include.join(', ')}` : ''
  const inConfig = written === undefined ? undefined : placeOf(name, written, project)
  return { at: inConfig ?? startOf(guide?.prose.file ?? project.root), option: `the option "${name}"${owner}` }
}

/** A config is a program, so the text may be nowhere in it. Then the option's name serves, if it is there just once. */
function placeOf(name: Option, written: string, { configFile }: Project): Position | undefined {
  if (configFile === undefined) return undefined
  const text = readTextOrEmpty(configFile)
  const names = [...text.matchAll(new RegExp(`\\b${name}['"]?\\s*:\\s*(\\[[^\\]]*)?`, 'g'))]
  const quoted = ["'", '"', '`'].map((quote) => quote + written + quote)
  const holder = names.find(({ 0: head, index }) =>
    quoted.some((each) => head.includes(each) || text.startsWith(each, index + head.length)),
  )
  return positionsIn(configFile, text)((holder ?? (names.length === 1 ? names[0] : undefined))?.index ?? 0)
}

/** Where the option with these keys is written, or else the nearest one around it. A list's index is passed over. */
export function placeOfKeys(configFile: string, keys: readonly string[]): Position {
  const text = readTextOrEmpty(configFile)
  // Blanks keep the offsets.
  const code = text.replace(/^\s*\/\/.*/gm, (comment) => ' '.repeat(comment.length))
  let offset = 0
  for (const key of keys) {
    const pattern = new RegExp(`(?<=[{,]\\s*['"]?)${escapeRegExp(key)}['"]?\\s*[:,(}]`, 'g')
    pattern.lastIndex = offset
    offset = pattern.exec(code)?.index ?? offset
  }
  return positionsIn(configFile, text)(offset)
}
