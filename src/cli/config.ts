import fs from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { glob } from 'tinyglobby'
import { adviseRunningWith } from '../diagnostics/advice.js'
import { fault, messageOf, startOf } from '../diagnostics/diagnostic.js'
import { attempt } from '../files/attempt.js'
import { isFolder, isRepository, upwardsFrom } from '../files/folder.js'
import { readTextOrEmpty } from '../files/text.js'
import { membersOf } from '../machine/host/own-command/packages.js'
import type { GuidesOptions } from '../model/options/options.js'
import { GUIDES_CONFIG, isGuidesConfig, type Project, resolveProject } from '../model/project.js'
import { loadGuidesConfig } from '../read/guides-config.js'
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

/** A Vitest config wins over `guides.config.mjs`, unless it is there only for the project's other tests or its site. */
export function configIn(folder: string): string | undefined {
  const [ofVitest, ours] = [vitestConfigIn(folder), join(folder, GUIDES_CONFIG)]
  return fs.existsSync(ours) && !hasPlugin(ofVitest) ? ours : ofVitest
}

function vitestConfigIn(folder: string): string | undefined {
  return NAMES.map((name) => join(folder, name)).find((path) => fs.existsSync(path))
}

function hasPlugin(file: string | undefined): boolean {
  return file !== undefined && /vitest-guides|\bguides\(/.test(readTextOrEmpty(file))
}

/** Whether a config already gives this package its options. */
export function isForGuides(file: string | undefined): boolean {
  return file !== undefined && (isGuidesConfig(file) || readTextOrEmpty(file).includes('vitest-guides'))
}

/** The folder at which the project around the working folder begins, and its config. */
export function nearestConfig(): { folder: string; configFile?: string } {
  const folders = upwardsFrom(process.cwd())
  const holding = (name: string) => (folder: string) => fs.existsSync(join(folder, name))
  const nearest = folders.find((each) => configIn(each) ?? holding('package.json')(each)) ?? folders.at(-1)!
  // A site in docs/ may have a package.json or a Vite config of its own, inside a project that has guides.config.mjs.
  const inRepository = folders.slice(0, folders.findIndex(isRepository) + 1 || undefined)
  const folder = (hasPlugin(configIn(nearest)) ? undefined : inRepository.find(holding(GUIDES_CONFIG))) ?? nearest
  return { folder, configFile: configIn(folder) }
}

/** Whether a Vitest config in the folder could import this package. One that is installed globally is out of its reach. */
export function canImportUs(root: string): boolean {
  // `require` also searches NODE_PATH, as `import` does not, so it is asked only under Yarn's Plug'n'Play.
  if (process.versions.pnp) return Boolean(attempt(() => createRequire(join(root, '/')).resolve('vitest-guides')))
  return upwardsFrom(root).some((folder) => fs.existsSync(join(folder, 'node_modules/vitest-guides/package.json')))
}

export interface Commands {
  /** Runs the guides once. Vitest's flags may follow it. */
  readonly run: string
  /** Our own command, to which a name such as `baseline` is added. */
  readonly own: string
}

/** What the user of the project at `root` types, with the config that is there or that `adopt` would write. */
export function commandsFor(root: string): Commands {
  if (!canImportUs(root)) return { run: 'vitest-guides run', own: 'vitest-guides' }
  return { run: isGuidesConfig(configIn(root)) ? 'npx vitest-guides run' : 'npx vitest run', own: 'npx vitest-guides' }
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

/** The project around the working folder, with the options that its config gives. */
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
  return resolveProject(root, { ...options, ...flags }, configFile)
}

/** @returns what the configs name, and the project that there is when they name none. */
async function lookAround(withPackages: boolean): Promise<{ here: Found; found: Found[] }> {
  const { folder, configFile } = nearestConfig()
  const here = { root: configFile ? folder : process.cwd(), options: {}, configFile }
  // A package's config may need a build to be loaded, so one that never names us is left alone.
  const members = withPackages && (configFile ?? folder === process.cwd()) ? membersOf(folder) : []
  const ofMembers = members.flatMap((member) => configIn(member) ?? []).filter(namesUs)
  const files = new Set([...(configFile ? [configFile] : []), ...ofMembers])
  const found: Found[] = []
  // The loop also reaches the files that are added while it runs.
  for (const file of files) {
    const onProject = (path: string): void => void (withPackages && files.add(path))
    if (isGuidesConfig(file))
      found.push({ root: dirname(file), options: await openGuidesConfig(file), configFile: file })
    else found.push(...(await optionsIn(await loadConfig(file), dirname(file), file, onProject)))
  }
  return { here, found }
}

export function namesUs(file: string): boolean {
  return isGuidesConfig(file) || /guides/.test(fs.readFileSync(file, 'utf8'))
}

/** Loads the options. From then on, messages advise the command that runs them. */
export function openGuidesConfig(file: string): Promise<GuidesOptions> {
  adviseRunningWith('vitest-guides run')
  return loadGuidesConfig(file)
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
    const file = isFolder(path) ? vitestConfigIn(path) : path
    if (file && /\.[cm]?[jt]s$/.test(file)) onProject(file)
  }
  return found
}

async function flatten(option: unknown): Promise<({ name?: string; api: { options: GuidesOptions } } | undefined)[]> {
  const value: unknown = await option
  return Array.isArray(value) ? (await Promise.all(value.map(flatten))).flat() : [value as never]
}
