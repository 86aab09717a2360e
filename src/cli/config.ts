import fs from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { fault, messageOf, startOf } from '../files/diagnostic.js'
import type { GuidesOptions } from '../model/options.js'
import { type Project, resolveProject } from '../model/project.js'
import { PLUGIN_NAME } from '../vitest/names.js'

interface Config {
  root?: string
  plugins?: unknown
  test?: { root?: string; projects?: unknown[] }
}

interface Vite {
  loadConfigFromFile(env: object, file: string, root: string, logLevel: string): Promise<{ config: Config } | null>
}

export const FOLDER_FLAGS = { dir: { type: 'string' }, snapshots: { type: 'string' } } as const
export const FOLDER_HELP = `  --dir DIR         the folder of guides (default: the config's, else guides)
  --snapshots DIR   the folder of goldens (default: the config's, else snapshots)`

const NAMES = ['vitest', 'vite'].flatMap((tool) =>
  ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((ext) => `${tool}.config.${ext}`),
)

export function configIn(folder: string): string | undefined {
  return NAMES.map((name) => join(folder, name)).find((path) => fs.existsSync(path))
}

/** The project around the working folder, with the options that its Vitest config gives the plugin. */
export async function findProject({ dir, snapshots }: { dir?: string; snapshots?: string } = {}): Promise<Project> {
  let folder = process.cwd()
  while (!configIn(folder) && !fs.existsSync(join(folder, 'package.json')) && folder !== dirname(folder))
    folder = dirname(folder)
  const file = configIn(folder)
  const found = file ? await optionsIn(await loadConfig(file), folder) : undefined
  const flags = { ...(dir && { dir: resolve(dir) }), ...(snapshots && { snapshots: resolve(snapshots) }) }
  return resolveProject(found?.root ?? (file ? folder : process.cwd()), { ...found?.options, ...flags })
}

async function loadConfig(file: string): Promise<Config> {
  try {
    // Vite is Vitest's dependency, and need not be within our own reach.
    const vitest = createRequire(import.meta.url).resolve('vitest/package.json')
    const vite = (await import(pathToFileURL(createRequire(vitest).resolve('vite')).href)) as Vite
    return (
      (await vite.loadConfigFromFile({ command: 'serve', mode: 'test' }, file, dirname(file), 'silent'))?.config ?? {}
    )
  } catch (error) {
    throw fault(startOf(file), `cannot load this config: ${messageOf(error)}`)
  }
}

async function optionsIn(config: Config, base: string): Promise<{ root: string; options: GuidesOptions } | undefined> {
  const root = resolve(base, config.test?.root ?? config.root ?? '.')
  const plugin = (await flatten(config.plugins)).find((each) => each?.name === PLUGIN_NAME)
  if (plugin) return { root, options: plugin.api.options }
  for (const project of config.test?.projects ?? []) {
    const found = typeof project === 'object' && (await optionsIn(await (project as Promise<Config>), root))
    if (found) return found
  }
}

async function flatten(option: unknown): Promise<({ name?: string; api: { options: GuidesOptions } } | undefined)[]> {
  const value: unknown = await option
  return Array.isArray(value) ? (await Promise.all(value.map(flatten))).flat() : [value as never]
}
