import fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { fault, type Position } from '../diagnostics/diagnostic.js'
import { closest } from '../diagnostics/suggest.js'
import { isFolder, isInside, namesIn, upwardsFrom } from '../files/folder.js'
import { readText } from '../files/text.js'
import { NEWER_PACKAGES, USE_PROGRAM } from './mistakes/newer.js'
import { type Import, parseFile, peekPackageName, type SourceFile } from './source-file.js'
import { holdsCondition, namesInCondition, namesInFields, type Tags } from './tags.js'

export const PREGUIDE = 'github.com/play-with-go/preguide'

/** What `gen` writes into a guide's `out` folder. */
export const RECORDING = 'gen_out.cue'

/** The standard library of CUE 0.4.3. */
const STANDARD = `crypto/ed25519 crypto/hmac crypto/md5 crypto/sha1 crypto/sha256 crypto/sha512 encoding/base64
  encoding/csv encoding/hex encoding/json encoding/yaml html list math math/bits net path regexp strconv strings struct
  text/tabwriter text/template time tool tool/cli tool/exec tool/file tool/http tool/os uuid`.split(/\s+/)

/** Preguide's definitions as they are, or taking bytes wherever they take a string, or taking any field at all. */
export type DefinitionSet = 'exact' | 'bytes' | 'open'

const builtIn = new Map<DefinitionSet, SourceFile>()

export function isStandard({ path }: Import): boolean {
  return STANDARD.includes(path)
}

export function isBuiltIn({ path }: Import): boolean {
  return path === PREGUIDE || path === `${PREGUIDE}/out`
}

/** The built-in preguide package. The open one is its twin under `/out`. */
export function builtInFile(definitions: DefinitionSet): SourceFile {
  if (!builtIn.has(definitions)) {
    const name = definitions === 'open' ? 'preguide/out/out.cue' : 'preguide/preguide.cue'
    const path = fileURLToPath(new URL(name, import.meta.url))
    const text = readText(path)
    builtIn.set(definitions, parseFile(path, definitions === 'bytes' ? allowingBytes(text) : text))
  }
  return builtIn.get(definitions)!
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

/** The files that an author has written in a guide's output package. */
export function outputFilesOf(guideFolder: string): string[] {
  return cueFilesIn(join(guideFolder, 'out')).filter((path) => basename(path) !== RECORDING)
}

/** Finds the files of packages, as CUE does from one starting folder. */
export class PackageFinder {
  /** The folder that holds `cue.mod`. */
  readonly root: string | undefined
  /** The folders below the root that have been seen to hold a `cue.mod` of their own. */
  readonly innerModules = new Set<string>()
  /** Where imports have led, whether or not a file was taken there. */
  readonly importedFolders: { readonly folder: string; readonly name: string }[] = []
  /** The tags that could change what has been found so far, each with a place where it is used. */
  readonly tagUses = new Map<string, Position>()

  /**
   * @param searched receives each folder looked in: a new or changed CUE file there can change the result.
   * @param vendoredTags those that choose among the files in `cue.mod`.
   */
  constructor(
    start: string,
    private readonly tags: Tags,
    private readonly searched: Set<string>,
    private readonly vendoredTags = tags,
  ) {
    this.root = upwardsFrom(start).find((folder) => isFolder(join(folder, 'cue.mod')))
  }

  /** The package made of `paths`, which lie in `folder`, and of its files in parent folders. */
  main(folder: string, paths: readonly string[]): SourceFile[] {
    this.searched.add(folder)
    const own = this.chosen(this.read(paths), 'main')
    const named = own.filter((file) => file.packageName)
    const name = named[0]?.packageName
    const stranger = named.find((file) => file.packageName !== name)
    if (stranger) {
      const message = `this folder holds the packages "${name}" and "${stranger.packageName}". Give all its files one package name.`
      throw fault('cue', stranger.position(stranger.text.search(/^package/m)), message)
    }
    const above = name && this.root ? this.chosen(this.inParents(this.root, folder, name), 'main') : []
    return [...above, ...own].sort((a, b) => (a.path < b.path ? -1 : 1))
  }

  imported(imported: Import): SourceFile[] {
    const files = this.inModule(imported)
    if (files.length) return files
    throw fault('cue', imported.at, `cannot find the package "${imported.path}". ${this.remedyForMissing(imported)}`)
  }

  /** What `cue.mod/usr` adds to a built-in package. A copy in `gen` or `pkg` is there for other tools. */
  additionsTo({ path }: Import): SourceFile[] {
    if (!this.root) return []
    return this.chosen(this.inFolder(join(this.root, 'cue.mod/usr', path), basename(path)), 'vendored')
  }

  /** The project's files that `files` import, however indirectly. A package that is not found is passed over. */
  importedBy(files: readonly SourceFile[]): SourceFile[] {
    const found = new Map<string, SourceFile>()
    const seen = new Set<string>()
    const waiting = files.flatMap(({ imports }) => imports)
    for (const imported of waiting) {
      const id = `${imported.path}:${imported.packageName}`
      if (seen.has(id) || isStandard(imported)) continue
      seen.add(id)
      for (const file of isBuiltIn(imported) ? this.additionsTo(imported) : this.inModule(imported)) {
        found.set(file.path, file)
        waiting.push(...file.imports)
      }
    }
    return [...found.values()]
  }

  private remedyForMissing({ path, packageName }: Import): string {
    if (NEWER_PACKAGES.includes(path)) return `It needs a CUE newer than 0.4.3. ${USE_PROGRAM}`
    const likely = closest(path, [...STANDARD, PREGUIDE])
    if (likely) return `Did you mean "${likely}"?`
    const where = this.root
      ? `It is not in CUE 0.4.3's standard library, this module, or cue.mod/{gen,pkg,usr} as package ${packageName}.`
      : 'To import your own packages, add cue.mod/module.cue with a module name at the top of the project.'
    return `${where} Modules from a registry need a newer CUE. ${USE_PROGRAM}`
  }

  private inModule({ path, packageName }: Import): SourceFile[] {
    if (!this.root) return []
    const manifest = join(this.root, 'cue.mod/module.cue')
    this.searched.add(dirname(manifest))
    const module = fs.existsSync(manifest) ? /^\s*module:\s*"([^"@]+)/m.exec(readText(manifest))?.[1] : undefined
    if (!module || !`${path}/`.startsWith(`${module}/`))
      return this.chosen(this.vendored(this.root, path, packageName), 'vendored')
    const folder = join(this.root, path.slice(module.length))
    return this.chosen(this.withParents(this.root, folder, packageName), 'imported')
  }

  /** Parent folders count only for a package that was vendored with the `cue.mod` of its own module. */
  private vendored(root: string, path: string, name: string): SourceFile[] {
    const tops = ['gen', 'pkg', 'usr'].map((kind) => join(root, 'cue.mod', kind))
    const parts = path.split('/')
    const folders = tops.flatMap((top) => parts.map((_, index) => join(top, ...parts.slice(0, index + 1))))
    const modules = folders.filter((folder) => this.isModule(folder))
    return tops.flatMap((top) =>
      modules.length ? this.withParents(top, join(top, path), name) : this.inFolder(join(top, path), name),
    )
  }

  private isModule(folder: string): boolean {
    const marker = join(folder, 'cue.mod')
    this.searched.add(marker)
    if (fs.existsSync(marker)) this.innerModules.add(folder)
    return this.innerModules.has(folder)
  }

  private withParents(top: string, folder: string, name: string): SourceFile[] {
    if (!isInside(top, folder)) return []
    this.importedFolders.push({ folder, name })
    const own = this.inFolder(folder, name)
    return isFolder(folder) ? [...this.inParents(top, folder, name), ...own] : []
  }

  private inParents(top: string, folder: string, name: string): SourceFile[] {
    const parent = dirname(folder)
    if (folder === top || !isInside(top, parent) || this.isModule(folder)) return []
    return [...this.inParents(top, parent, name), ...this.inFolder(parent, name)]
  }

  private inFolder(folder: string, name: string): SourceFile[] {
    this.searched.add(folder)
    return this.read(cueFilesIn(folder).filter((path) => peekPackageName(readText(path)) === name))
  }

  read(paths: readonly string[], limit?: number): SourceFile[] {
    return paths.map((path) => parseFile(path, readText(path, undefined, limit)))
  }

  /** The files whose `@if()` holds. As in CUE, `@tag()` counts only in the main package. */
  private chosen(files: readonly SourceFile[], role: 'main' | 'imported' | 'vendored'): SourceFile[] {
    const uses = [...files.flatMap(namesInCondition), ...(role === 'main' ? files.flatMap(namesInFields) : [])]
    for (const [name, at] of uses) this.tagUses.set(name, at)
    return files.filter((file) => holdsCondition(file, role === 'vendored' ? this.vendoredTags : this.tags))
  }
}
