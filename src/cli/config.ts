import fs from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { glob } from 'tinyglobby'
import { fault, messageOf, startOf } from '../diagnostics/diagnostic.js'
import { isFolder } from '../files/folder.js'
import { membersOf } from '../machine/host/own-command/packages.js'
import type { GuidesOptions } from '../model/options/options.js'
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

const ENV = { command: 'serve', mode: 'test' }
const NAMES = ['vitest', 'vite'].flatMap((tool) =>
  ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((ext) => `${tool}.config.${ext}`),
)

export function configIn(folder: string): string | undefined {
  return NAMES.map((name) => join(folder, name)).find((path) => fs.existsSync(path))
}

interface Found {
  readonly root: string
  readonly options: GuidesOptions
  readonly configFile?: string
}

interface FolderFlags {
  readonly dir?: string
  readonly snapshots?: string
}

/** The project around the working folder, with the options that its Vitest config gives the plugin. */
export async function findProject(flags: FolderFlags = {}): Promise<Project> {
  const { here, found } = await lookAround(false)
  return configured(found[0] ?? here, flags)
}

/** As `findProject`, and at the top of a monorepo those of its packages too. A flag for a folder means just one. */
export async function findProjects(flags: FolderFlags): Promise<Project[]> {
  if (flags.dir || flags.snapshots) return [await findProject(flags)]
  const { here, found } = await lookAround(true)
  const isCovered = found.some(({ configFile }) => configFile === here.configFile)
  const projects = (isCovered ? found : [here, ...found]).map((each) => configured(each, flags))
  return projects.map((project) => ({ ...project, otherDirs: projects.map(({ dir }) => dir) }))
}

function configured({ root, options, configFile }: Found, { dir, snapshots }: FolderFlags): Project {
  const flags = { ...(dir && { dir: resolve(dir) }), ...(snapshots && { snapshots: resolve(snapshots) }) }
  return { ...resolveProject(root, { ...options, ...flags }), configFile }
}

/** @returns what the configs name, and the project that there is when they name none. */
async function lookAround(withPackages: boolean): Promise<{ here: Found; found: Found[] }> {
  let folder = process.cwd()
  while (!configIn(folder) && !fs.existsSync(join(folder, 'package.json')) && folder !== dirname(folder))
    folder = dirname(folder)
  const configFile = configIn(folder)
  const here = { root: configFile ? folder : process.cwd(), options: {}, configFile }
  // A package's config may need a build to be loaded, so one that never names us is left alone.
  const members = withPackages && (configFile ?? folder === process.cwd()) ? membersOf(folder) : []
  const ofMembers = members.flatMap((member) => configIn(member) ?? []).filter(namesUs)
  const files = new Set([...(configFile ? [configFile] : []), ...ofMembers])
  const found: Found[] = []
  // The loop also reaches the files that are added while it runs.
  for (const file of files) {
    const onProject = (path: string): void => void (withPackages && files.add(path))
    found.push(...(await optionsIn(await loadConfig(file), dirname(file), file, onProject)))
  }
  return { here, found }
}

function namesUs(file: string): boolean {
  return /guides/.test(fs.readFileSync(file, 'utf8'))
}

async function loadConfig(file: string): Promise<Config> {
  try {
    // Vite is Vitest's dependency, and need not be within our own reach.
    const vitest = createRequire(import.meta.url).resolve('vitest/package.json')
    const vite = (await import(pathToFileURL(createRequire(vitest).resolve('vite')).href)) as Vite
    return (await vite.loadConfigFromFile(ENV, file, dirname(file), 'silent'))?.config ?? {}
  } catch (error) {
    throw fault('config', startOf(file), `cannot load this config: ${messageOf(error)}`)
  }
}

/** @param onProject gets the config file of each project that is listed by its path. */
async function optionsIn(
  config: Config,
  base: string,
  configFile: string,
  onProject: (file: string) => void,
): Promise<Found[]> {
  const root = resolve(base, config.test?.root ?? config.root ?? '.')
  const plugins = (await flatten(config.plugins)).filter((each) => each?.name === PLUGIN_NAME)
  const found: Found[] = plugins.map((plugin) => ({ root, options: plugin!.api.options, configFile }))
  const projects = config.test?.projects ?? []
  for (const project of projects) {
    const given: unknown = typeof project === 'function' ? (project as (env: object) => unknown)(ENV) : project
    if (typeof given === 'object')
      found.push(...(await optionsIn(await (given as Promise<Config>), root, configFile, onProject)))
  }
  const globs = projects.filter((project) => typeof project === 'string')
  const search = {
    cwd: root,
    absolute: true,
    onlyFiles: false,
    expandDirectories: false,
    ignore: ['**/node_modules/**'],
  }
  for (const path of globs.length ? (await glob(globs, search)).sort() : []) {
    const file = isFolder(path) ? configIn(path) : path
    if (file && /\.[cm]?[jt]s$/.test(file)) onProject(file)
  }
  return found
}

async function flatten(option: unknown): Promise<({ name?: string; api: { options: GuidesOptions } } | undefined)[]> {
  const value: unknown = await option
  return Array.isArray(value) ? (await Promise.all(value.map(flatten))).flat() : [value as never]
}
