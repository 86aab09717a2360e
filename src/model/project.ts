import fs from 'node:fs'
import { join, resolve } from 'node:path'
import { Store } from '../files/store.js'
import { suggest } from '../diagnostics/suggest.js'
import { entryProblem, SETTINGS } from './options/check.js'
import { FORMATS, type GuidesOptions } from './options/options.js'
import { nameProblem, type Target, targetOf } from './options/page-names.js'
import { type PageStyle, stylesOf } from './options/page-style.js'
import type { RunSettings } from './options/settings.js'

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
  /** Where the options are written, if that is known. */
  readonly configFile?: string
  /** The folders of guides that other sets have. One that lies inside `dir` is theirs. */
  readonly otherDirs?: readonly string[]
}

const OWN_FOLDER = new URL('..', import.meta.url).href

const OPTION_TYPES: Record<Exclude<keyof GuidesOptions, keyof RunSettings>, string> = {
  dir: 'string',
  snapshots: 'string',
  cue: 'string',
  tags: 'object',
  sanitisers: 'object',
  serializers: 'list',
  comparators: 'object',
  presteps: 'object',
  render: 'object or list',
  cache: 'string',
  docker: 'object',
  rules: 'object or list',
  remarkPlugins: 'list',
  markdown: 'string, object or list',
  verifyInformationOnly: 'boolean',
}

export function guidesDirOf(root: string, { dir = 'guides' }: Pick<GuidesOptions, 'dir'>): string {
  return resolve(root, dir)
}

export function resolveProject(root: string, options: GuidesOptions): Project {
  const modules = join(root, 'node_modules')
  return {
    ...options,
    root,
    dir: guidesDirOf(root, options),
    snapshots: resolve(root, options.snapshots ?? 'snapshots'),
    render: [options.render ?? []].flat().map((given) => targetOf({ ...given, out: resolve(root, given.out) })),
    cue: options.cue?.includes('/') ? resolve(root, options.cue) : options.cue,
    configuredTags: Object.keys(options.tags ?? {}),
    pages: stylesOf(options.markdown),
    // A site that uses only `gen` has no node_modules, and is not given one.
    store: new Store(fs.existsSync(modules) ? join(modules, '.cache/vitest-guides') : undefined),
  }
}

/** A config file need not be type-checked, so its options are checked here. */
export function checkOptions(options: GuidesOptions): void {
  const refuse = (problem: string): never => {
    const error = new TypeError(`vitest-guides: ${problem}`)
    // The fault is in the config, so only the frames outside this package tell where.
    error.stack = error.stack?.replace(/^ +at .*\n?/gm, (frame) => (frame.includes(OWN_FOLDER) ? '' : frame))
    throw error
  }
  const oneOf = (what: string, value: string | undefined, known: readonly string[]): void => {
    if (value !== undefined && !known.includes(value)) refuse(`unknown ${what} "${value}". ${suggest(value, known)}`)
  }
  for (const [name, value] of Object.entries(options)) {
    oneOf('option', name, Object.keys({ ...OPTION_TYPES, ...SETTINGS }))
    if (Object.hasOwn(SETTINGS, name)) {
      const problem = value === undefined ? undefined : SETTINGS[name as keyof RunSettings](value)
      if (problem) refuse(`the option "${name}" ${problem}`)
      continue
    }
    const wanted = OPTION_TYPES[name as keyof typeof OPTION_TYPES]
    if (value !== undefined && !wanted.includes(Array.isArray(value) ? 'list' : typeof value))
      refuse(`the option "${name}" must be of type ${wanted}.`)
  }
  const problem = entryProblem(options)
  if (problem) refuse(problem)
  if (options.cue === '') refuse('the option "cue" is empty. Name a program, or leave the option out.')
  oneOf('cache mode', options.cache, ['auto', 'always', 'never'])
  oneOf('pull mode', options.docker?.pull, ['missing'])
  for (const name of Object.keys(options.docker ?? {}))
    oneOf('docker option', name, ['image', 'pull', 'entrypoint', 'runArgs'])
  if (typeof (options.docker?.entrypoint ?? false) !== 'boolean') refuse('docker.entrypoint must be true or false.')
  for (const { format, out, name, comments, titles, assets } of [options.render ?? []].flat()) {
    oneOf('format', format, FORMATS)
    if (typeof out !== 'string') refuse('each "render" entry needs "out", the folder for its pages.')
    const misnamed = name === undefined ? undefined : nameProblem(name)
    if (misnamed) refuse(`in "render", "name" ${misnamed}`)
    for (const [field, value] of Object.entries({ comments, titles, assets }))
      if (value !== undefined && typeof value !== 'boolean') refuse(`in "render", "${field}" must be true or false.`)
  }
  for (const kind of ['sanitisers', 'rules'] as const)
    for (const [name, value] of Object.entries(options[kind] ?? {}))
      if (typeof value !== 'function') refuse(`${kind}.${name} must be a function.`)
}
