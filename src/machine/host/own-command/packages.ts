// The packages of a project, and the commands that they offer.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { basename, dirname, join, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { attempt } from '../../../files/attempt.js'
import { namesIn, upwardsFrom } from '../../../files/folder.js'

export interface Package {
  readonly name?: string
  readonly version?: string
  readonly manifest: string
  /** The file of each command, by the command's name. It may be yet to be built. */
  readonly bins: ReadonlyMap<string, string>
}

interface Manifest {
  readonly name?: unknown
  readonly version?: unknown
  readonly bin?: unknown
  readonly directories?: { readonly bin?: unknown }
  readonly workspaces?: { readonly packages?: unknown }
}

/** The project's own package, then those of its workspace. One that has no command is left out. */
export function packagesWithBins(root: string): Package[] {
  return [...new Set([root, ...membersOf(root)])].map(packageIn).filter(({ bins }) => bins.size)
}

/** The top of the workspace that `root` is a member of, or else `root` itself. */
export function workspaceOf(root: string): string {
  const above = upwardsFrom(root).slice(1)
  return above.find((folder) => membersOf(folder).includes(root)) ?? root
}

export function membersOf(root: string): string[] {
  const { workspaces } = manifestIn<Manifest>(root)
  const { packages } = read<{ packages?: unknown }>(join(root, 'pnpm-workspace.yaml'), parseYaml)
  const globs = [workspaces, workspaces?.packages, packages].flat().filter(isText)
  if (!globs.length) return []
  const manifests = globs.map((glob) => `${glob.replace(/\/+$/, '')}/package.json`)
  return globSync(manifests, { cwd: root, ignore: ['**/node_modules/**'], expandDirectories: false })
    .sort()
    .map((manifest) => resolve(root, dirname(manifest)))
}

/** The fields of a folder's package.json. */
export function manifestIn<Fields>(folder: string): Partial<Fields> {
  return read<Fields>(join(folder, 'package.json'), JSON.parse)
}

function packageIn(folder: string): Package {
  const manifest = join(folder, 'package.json')
  const fields = manifestIn<Manifest>(folder)
  const bins = new Map<string, string>()
  for (const [key, file] of binEntries(fields, folder)) {
    // As for npm, a scope or a folder is no part of a command's name.
    const command = basename(key)
    if (isText(file) && !['', '.', '..'].includes(command)) bins.set(command, resolve(folder, file))
  }
  const [name, version] = [fields.name, fields.version].map((value) => (isText(value) ? value : undefined))
  return { name, version, manifest, bins }
}

function binEntries({ name, bin, directories }: Manifest, folder: string): [string, unknown][] {
  if (isText(bin)) return isText(name) ? [[name, bin]] : []
  if (Array.isArray(bin)) return bin.filter(isText).map((file) => [file, file])
  if (bin) return Object.entries(bin)
  const binFolder = directories?.bin
  return isText(binFolder) ? namesIn(resolve(folder, binFolder)).map((file) => [file, join(binFolder, file)]) : []
}

/** A file that is missing or broken says nothing. Its faults are for the package manager to report. */
function read<Fields>(file: string, parseText: (text: string) => unknown): Partial<Fields> {
  return attempt(() => parseText(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, ''))) ?? {}
}

/** Few projects have such a file, and the library is slow to load. */
function parseYaml(text: string): unknown {
  return (createRequire(import.meta.url)('yaml') as typeof import('yaml')).parse(text)
}

function isText(value: unknown): value is string {
  return typeof value === 'string' && value !== ''
}
