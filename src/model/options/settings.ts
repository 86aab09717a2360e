// The settings of a run. They are given for all guides, in an entry of `markdown`, or by a script, and they add up.
import { posix, resolve } from 'node:path'

export type OneOrMore<T> = T | readonly T[]

/** Paths are relative to the Vitest root. */
export interface RunSettings {
  /** `NAME=value`, or `NAME` to pass yours through. */
  readonly env?: readonly string[]
  /** Variables to pass through, whose values show as `$NAME` in all that is stored or printed. */
  readonly secrets?: readonly string[]
  /**
   * What is copied into the starting folder: the content of a folder, a file, or a list of them, each over those before.
   * `'.'` is the project, less `node_modules` and what git ignores.
   */
  readonly fixture?: OneOrMore<string>
  /** Shell text that runs unseen before the first step, in the first terminal's shell. */
  readonly setup?: string
  /** Shell text that runs unseen at the end, after a failure too. */
  readonly teardown?: string
  /** Programs without which the tests are skipped. */
  readonly requires?: readonly string[]
  /** Globs of other files that the guides depend on. */
  readonly inputs?: readonly string[]
  /**
   * Run guides that have no image in a sandbox, and not on the host.
   * @default false
   */
  readonly sandbox?: boolean | { readonly network?: boolean }
  /**
   * Fail where something is otherwise only reported, such as a block of commands that did not run.
   * @default false
   */
  readonly strict?: boolean
  /**
   * In watch mode, go on from the step that was edited. With `false`, each save runs every step, and none runs unasked.
   * @default true
   */
  readonly resume?: boolean
  /**
   * Keep what only saves time from run to run, such as Go's build cache. A list does so too, and names more folders of the
   * guide's home to keep.
   * @default false
   */
  readonly caches?: boolean | readonly string[]
  /**
   * What package managers install globally lands in the run's own folders, and is on `PATH`.
   * @default false
   */
  readonly installs?: boolean
}

/** All the settings that hold for one guide. Each list has the outermost first. */
export interface Settings {
  readonly env: readonly string[]
  readonly secrets: readonly string[]
  /** Absolute paths. */
  readonly fixtures: readonly string[]
  readonly setups: readonly string[]
  readonly teardowns: readonly string[]
  readonly requires: readonly string[]
  /** Relative to the Vitest root. */
  readonly inputs: readonly string[]
  readonly sandbox?: { readonly network: boolean }
  readonly strict: boolean
  readonly neverResumes: boolean
  /** It is missing where the config does not say. */
  readonly caches?: boolean
  /** The folders that `caches` names, relative to the guide's home. None lies in another. */
  readonly keptFolders?: readonly string[]
  readonly installs?: true
}

export function listOf<T>(given: OneOrMore<T> | undefined): T[] {
  return [given ?? []].flat() as T[]
}

/** @param layers the outermost first. */
export function settingsOf(root: string, ...layers: RunSettings[]): Settings {
  const all = (name: Exclude<keyof RunSettings, 'sandbox' | 'strict' | 'resume' | 'caches' | 'installs'>): string[] =>
    layers.flatMap((layer) => layer[name] ?? [])
  const sandbox = layers.findLast((layer) => layer.sandbox !== undefined)?.sandbox
  return {
    env: all('env'),
    secrets: all('secrets'),
    fixtures: all('fixture').map((path) => resolve(root, path)),
    setups: all('setup'),
    teardowns: all('teardown'),
    requires: all('requires'),
    inputs: all('inputs'),
    sandbox: sandbox ? { network: sandbox !== true && sandbox.network === true } : undefined,
    strict: layers.findLast((layer) => layer.strict !== undefined)?.strict ?? false,
    neverResumes: layers.findLast((layer) => layer.resume !== undefined)?.resume === false,
    ...cachesOf(layers.flatMap(({ caches }) => (caches === undefined ? [] : [caches]))),
    installs: layers.findLast((layer) => layer.installs !== undefined)?.installs || undefined,
  }
}

/** Lists add up, and `false` undoes all before it. */
function cachesOf(given: readonly (boolean | readonly string[])[]): Pick<Settings, 'caches' | 'keptFolders'> {
  if (!given.length) return {}
  const names = given
    .slice(given.lastIndexOf(false) + 1)
    .flatMap((each) => (typeof each === 'boolean' ? [] : each))
    .map((name) => posix.join(name.replace(/^~\//, ''), '.'))
  const outermost = [...new Set(names)].filter((name) => !names.some((other) => name.startsWith(`${other}/`)))
  return { caches: given.at(-1) !== false, keptFolders: outermost.length ? outermost : undefined }
}
