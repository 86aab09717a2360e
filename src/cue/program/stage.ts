// The program works on a copy of the module. That copy holds all that the result depends on, and so also makes its key.
import fs from 'node:fs'
import { basename, dirname, join, relative, resolve } from 'node:path'
import { isFolder, namesIn } from '../../files/folder.js'
import { LIMITS } from '../../files/limits.js'
import { readBytes, readText } from '../../files/text.js'
import type { Dependencies } from '../dependencies.js'
import { builtInFile, type DefinitionSet, type PackageFinder, PREGUIDE } from '../packages.js'
import { parseFile, peekPackageName, type SourceFile } from '../source-file.js'
import { type Copy, copyOf } from './copy.js'
import { embedsOf } from './embeds.js'
import type { Program } from './find.js'

export interface ModuleCopy {
  /** By path within the copy. */
  readonly files: ReadonlyMap<string, string | Buffer>
  /** Those files that are the user's CUE, each with the way back to it. */
  readonly origins: ReadonlyMap<string, Copy['position']>
  /** Where the main package lies within the copy. */
  readonly folder: string
  readonly packageName: string
  /** Whether the program will also read folders that stand in for modules, which are not copied. */
  readonly readsOutside: boolean
}

interface Staging {
  readonly folder: string
  readonly main: readonly SourceFile[]
  readonly extra: string
  readonly finder: PackageFinder
  readonly program: Program
  readonly dependencies: Dependencies
}

const MANIFEST = 'cue.mod/module.cue'
const REPLACEMENTS = 'cue.mod/local-module.cue'

export function stage({ folder, main, extra, finder, program, dependencies }: Staging): ModuleCopy {
  const root = finder.root ?? folder
  const packageName = main.map((file) => file.packageName).find((name) => name && name !== '_') ?? 'script'
  const files = new Map<string, string | Buffer>()
  const origins = new Map<string, Copy['position']>()

  function add(file: SourceFile, to: string): void {
    for (const embed of embedsOf(file)) {
      dependencies.embeds.push(embed)
      for (const path of embed.files()) {
        const target = join(to, relative(dirname(file.path), path))
        if (!origins.has(target)) files.set(target, readBytes(path, LIMITS.uploadBytes))
      }
    }
    const { text, position } = copyOf(file, packageName)
    const target = join(to, basename(file.path))
    files.set(target, text)
    origins.set(target, position)
  }

  // CUE refuses a package whose path could not be imported, and a guide's folder may have any name.
  const renamed = (path: string): string => relative(root, path).replace(/[^/]+/g, 'main_package') || '.'
  for (const file of main) add(file, renamed(dirname(file.path)))
  for (const file of finder.importedBy(main)) add(file, relative(root, dirname(file.path)))
  // CUE looks in parent folders only if a package has a file in its own, even one that is left out.
  for (const { folder: place, name } of finder.importedFolders)
    if (hasFileOf(name, place))
      files.set(join(relative(root, place), `zz_${name}_left_out.cue`), `@if(never__)\npackage ${name}`)
  for (const inner of finder.innerModules) files.set(join(relative(root, inner), MANIFEST), '')
  files.set(join(renamed(folder), 'zz_vitest_guides.cue'), `package ${packageName}\n${extra}`)

  const [manifest, replacements] = [MANIFEST, REPLACEMENTS].map((name) => {
    const path = join(root, name)
    dependencies.searched.add(dirname(path))
    if (!fs.existsSync(path)) return undefined
    origins.set(name, (line, column) => ({ file: path, line, column }))
    return readText(path)
  })
  files.set(MANIFEST, completed(join(root, MANIFEST), manifest ?? '', program))
  let readsOutside = false
  const anchored = replacements?.replace(/(?<=replaceWith:\s*)"([./][^"]*)"/g, (_, path: string) => {
    readsOutside = true
    dependencies.files.add(resolve(root, path))
    return JSON.stringify(resolve(root, path))
  })
  if (anchored !== undefined) files.set(REPLACEMENTS, anchored)
  return { files, origins, folder: renamed(folder), packageName, readsOutside }
}

/** The files of a stage, and the built-in package. */
export function withBuiltIn({ files }: ModuleCopy, definitions: DefinitionSet): Map<string, string | Buffer> {
  const folder = join('cue.mod/pkg', PREGUIDE)
  return new Map(files)
    .set(join(folder, 'preguide.cue'), builtInFile(definitions).text.replace(/^package out$/m, 'package preguide'))
    .set(join(folder, 'out/out.cue'), builtInFile('open').text)
}

function hasFileOf(packageName: string, folder: string): boolean {
  return namesIn(folder)
    .filter((name) => /^[^._].*\.cue$/.test(name) && !isFolder(join(folder, name)))
    .some((name) => peekPackageName(readText(join(folder, name))) === packageName)
}

/** Today's CUE needs a module to have a name and a language version, which one from preguide's time may lack. */
function completed(path: string, manifest: string, { language }: Program): string {
  const text = manifest.replace(/^\s*module:\s*""/m, (empty) => empty.replace(/\S/g, ' '))
  const fields = parseFile(path, text).body.map(({ labels }) => labels[0]?.name)
  const name = fields.includes('module') ? '' : 'module: "guides.invalid/project"'
  const version = fields.includes('language') || !language ? '' : `language: version: "${language}"`
  return [text, name, version].join('\n')
}
