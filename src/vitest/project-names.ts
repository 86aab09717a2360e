// The guides get a project of their own, but only once the project that has the plugin is started. `--project` with the
// name of theirs would leave that one out, so it then starts under a name that the flag matches, with no tests.
import fs from 'node:fs'
import { basename, join, resolve } from 'node:path'
import type { ViteUserConfig } from 'vitest/config'
import { escapeRegExp } from '../files/text.js'
import { PROJECT_NAME } from './names.js'

/** The name of the guides' project, beside the project `host`. */
export function nameBeside(host: string): string {
  return host === PROJECT_NAME ? 'guide steps' : `${host} ${PROJECT_NAME}`.trim()
}

/**
 * Has a project start if `--project` names its guides and not itself.
 * @returns the name of its guides, if so.
 */
export function standInForGuides(config: ViteUserConfig): string | undefined {
  const filters = projectFilters()
  if (!filters.length) return undefined
  const isSelected = (name: string): boolean => filters.some((filter) => filter.test(name))
  const host = nameOf(config)
  const name = nameBeside(host)
  if (isSelected(host) || !isSelected(name)) return undefined
  // The flag ignores case, and two projects cannot have the very same name.
  config.test = { ...config.test, name: name.toUpperCase(), include: [], includeSource: [] }
  return name
}

/** A config's hook is not told the flags, so they are read from the command line. */
function projectFilters(): RegExp[] {
  const values = process.argv.flatMap((word, index, all) => {
    const value = /^(--project|-p)$/.test(all[index - 1] ?? '') ? word : /^--project=(.*)/s.exec(word)?.[1]
    return value === undefined || value.startsWith('!') ? [] : value
  })
  return values.map((value) => new RegExp(`^${value.split('*').map(escapeRegExp).join('.*')}$`, 'i'))
}

/** As Vitest names a project: as its config says, else after its package or folder, unless it is the root. */
function nameOf({ root, test }: ViteUserConfig): string {
  const given = typeof test?.name === 'object' ? test.name.label : test?.name
  const folder = resolve(root ?? '.')
  if (given || folder === process.cwd()) return given ?? ''
  try {
    return (
      (JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8')) as { name?: string }).name ?? basename(folder)
    )
  } catch {
    return basename(folder)
  }
}
