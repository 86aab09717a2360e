import fs from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { cacheFolderOf, Store } from '../files/store.js'
import type { GuidesOptions } from './options/options.js'
import { type Target, targetOf } from './options/page-names.js'
import { type PageStyle, stylesOf } from './options/page-style.js'

/** The options with their defaults, and with absolute paths. */
export interface Project extends Omit<GuidesOptions, 'markdown'> {
  readonly root: string
  readonly dir: string
  readonly snapshots: string
  readonly render: readonly Target[]
  readonly pages: readonly PageStyle[]
  /** The names in the option `tags`. `gen` adds others to `tags`, which may be meant for its `-config` alone. */
  readonly configuredTags: readonly string[]
  readonly store: Store
  /** Where the option `caches` keeps its folders. */
  readonly cachesFolder: string
  /** Where the options are written, if that is known. */
  readonly configFile?: string
  /** The folders of guides that other sets have. One that lies inside `dir` is theirs. */
  readonly otherDirs?: readonly string[]
}

export function guidesDirOf(root: string, { dir = 'guides' }: Pick<GuidesOptions, 'dir'>): string {
  return resolve(root, dir)
}

export const GUIDES_CONFIG = 'guides.config.mjs'

export function isGuidesConfig(file: string | undefined): boolean {
  return file !== undefined && basename(file) === GUIDES_CONFIG
}

export function resolveProject(root: string, options: GuidesOptions, configFile?: string): Project {
  const tags = Object.fromEntries(Object.entries(options.tags ?? {}).filter(([, value]) => value !== undefined))
  const storeFolder = storeFolderOf(root, configFile)
  return {
    ...options,
    root,
    dir: guidesDirOf(root, options),
    snapshots: resolve(root, options.snapshots ?? 'snapshots'),
    render: [options.render ?? []].flat().map((given) => targetOf({ ...given, out: resolve(root, given.out) })),
    cue: options.cue?.includes('/') ? resolve(root, options.cue) : options.cue,
    tags: options.tags ? tags : undefined,
    configuredTags: Object.keys(tags),
    sanitisers: withoutUnset(options.sanitisers),
    comparators: withoutUnset(options.comparators),
    presteps: withoutUnset(options.presteps),
    rules: withoutUnset(options.rules),
    docker: { ...options.docker, runArgs: withoutUnset(options.docker?.runArgs) },
    pages: stylesOf(options.markdown).map((style) => ({ ...style, replace: withoutUnset(style.replace) })),
    store: new Store(storeFolder),
    cachesFolder: join(storeFolder && !isGuidesConfig(configFile) ? storeFolder : cacheFolderOf(root), 'caches'),
    configFile,
  }
}

function storeFolderOf(root: string, configFile?: string): string | undefined {
  if (isGuidesConfig(configFile)) return join(cacheFolderOf(root), 'store')
  const modules = join(root, 'node_modules')
  // A site that uses only `gen` has no node_modules, and is not given one.
  return fs.existsSync(modules) ? join(modules, '.cache/vitest-guides') : undefined
}

/** A name whose value is `undefined`, `null` or `false` counts as left out. */
function withoutUnset<T>(byName: Readonly<Record<string, T>> | readonly T[] | undefined): Record<string, T> {
  return Object.fromEntries(Object.entries(byName ?? {}).filter(([, value]) => value || value === ''))
}
