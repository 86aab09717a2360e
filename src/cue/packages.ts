import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { fault } from '../files/diagnostic.js'
import { isFolder, isInside, namesIn } from '../files/folder.js'
import { closest } from '../files/suggest.js'
import { readText } from '../files/text.js'
import { type Import, parseFile, peekPackageName, type SourceFile } from './source-file.js'
import { holdsCondition, type Tags } from './tags.js'

export const PREGUIDE = 'github.com/play-with-go/preguide'

/** The standard library of CUE 0.4.3. */
const STANDARD = `crypto/ed25519 crypto/hmac crypto/md5 crypto/sha1 crypto/sha256 crypto/sha512 encoding/base64
  encoding/csv encoding/hex encoding/json encoding/yaml html list math math/bits net path regexp strconv strings struct
  text/tabwriter text/template time tool tool/cli tool/exec tool/file tool/http tool/os uuid`.split(/\s+/)

/** Preguide's definitions as they are, or taking bytes wherever they take a string, or taking any field at all. */
export type Definitions = 'exact' | 'bytes' | 'open'

const builtIn = new Map<Definitions, SourceFile>()

export function isStandard({ path }: Import): boolean {
  return STANDARD.includes(path)
}

/** The built-in preguide package. The open one is its twin under `/out`. */
export function builtInPackage(definitions: Definitions): SourceFile[] {
  if (!builtIn.has(definitions)) {
    const name = definitions === 'open' ? 'preguide/out/out.cue' : 'preguide/preguide.cue'
    const path = fileURLToPath(new URL(name, import.meta.url))
    const text = readText(path)
    builtIn.set(definitions, parseFile(path, definitions === 'bytes' ? allowingBytes(text) : text))
  }
  return [builtIn.get(definitions)!]
}

function allowingBytes(definitions: string): string {
  return definitions.replace(/\bstring\b(?!\]:)/g, '(string | bytes)').replace(/"([a-z-]+)"/g, `("$1" | '$1')`)
}

/** The files of a folder that CUE would load. */
export function cueFilesIn(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => /^[^._].*\.cue$/.test(name) && !/_(tool|test)\.cue$/.test(name))
    .map((name) => join(folder, name))
    .filter((path) => !isFolder(path))
}

/** Finds the files of packages, as CUE does from one starting folder. */
export class PackageFinder {
  private readonly root: string | undefined

  /** @param searched receives each folder looked in: a new or changed CUE file there can change the result. */
  constructor(
    start: string,
    private readonly tags: Tags,
    private readonly searched: Set<string>,
  ) {
    let folder = start
    while (!isFolder(join(folder, 'cue.mod')) && folder !== dirname(folder)) folder = dirname(folder)
    this.root = isFolder(join(folder, 'cue.mod')) ? folder : undefined
  }

  /** The package made of `paths`, which lie in `folder`, and of its files in parent folders. */
  main(folder: string, paths: readonly string[]): SourceFile[] {
    this.searched.add(folder)
    const own = this.parse(paths)
    const named = own.filter((file) => file.packageName)
    const name = named[0]?.packageName
    const stranger = named.find((file) => file.packageName !== name)
    if (stranger)
      throw fault(
        stranger.position(stranger.text.search(/^package/m)),
        `this folder holds the packages "${name}" and "${stranger.packageName}". Give all its files one package name.`,
      )
    return [...(name ? this.inParents(folder, name) : []), ...own].sort((a, b) => (a.path < b.path ? -1 : 1))
  }

  imported({ path, packageName, at }: Import): SourceFile[] {
    const files = this.root ? this.inModule(this.root, path, packageName) : []
    if (files.length) return files
    const likely = closest(path, [...STANDARD, PREGUIDE])
    const remedy = likely
      ? `Did you mean "${likely}"?`
      : this.root
        ? `It is not in CUE 0.4.3's standard library, this module, or cue.mod/{gen,pkg,usr} as package ${packageName}.`
        : 'To import your own packages, add cue.mod/module.cue with a module name at the top of the project.'
    throw fault(at, `cannot find the package "${path}". ${remedy}`)
  }

  private inModule(root: string, path: string, name: string): SourceFile[] {
    const manifest = join(root, 'cue.mod/module.cue')
    this.searched.add(dirname(manifest))
    const module = fs.existsSync(manifest) ? /^\s*module:\s*"([^"@]+)/m.exec(readText(manifest))?.[1] : undefined
    if (!module || !`${path}/`.startsWith(`${module}/`))
      return ['gen', 'pkg', 'usr'].flatMap((kind) => this.inFolder(join(root, 'cue.mod', kind, path), name))
    const folder = join(root, path.slice(module.length))
    const own = this.inFolder(folder, name)
    return own.length ? [...this.inParents(folder, name), ...own] : []
  }

  private inParents(folder: string, name: string): SourceFile[] {
    const parent = dirname(folder)
    if (!this.root || folder === this.root || !isInside(this.root, parent)) return []
    return [...this.inParents(parent, name), ...this.inFolder(parent, name)]
  }

  private inFolder(folder: string, name: string): SourceFile[] {
    this.searched.add(folder)
    return this.parse(cueFilesIn(folder).filter((path) => peekPackageName(readText(path)) === name))
  }

  parse(paths: readonly string[], limit?: number): SourceFile[] {
    return paths
      .map((path) => parseFile(path, readText(path, undefined, limit)))
      .filter((file) => holdsCondition(file, this.tags))
  }
}
