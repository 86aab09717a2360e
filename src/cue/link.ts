import { fault, throwAny } from '../diagnostics/diagnostic.js'
import { type Declaration, declarationsOf, letName } from './declarations.js'
import { embedsIn, USE_PROGRAM } from './mistakes/newer.js'
import { builtInFile, type DefinitionSet, isBuiltIn, isStandard, type PackageFinder, PREGUIDE } from './packages.js'
import type { Import, SourceFile } from './source-file.js'
import { type Tags, tagValue } from './tags.js'
import type { Token } from './tokens.js'

/** The field under which the main package is nested. An imported package is under `_p<n>__`. */
export const MAIN = 'main__'

export interface Linked {
  /** One CUE text that stands for all the files. */
  readonly source: string
  /** The files of each package, by the field it is nested under. */
  readonly packages: ReadonlyMap<string, readonly SourceFile[]>
}

export interface LinkOptions {
  readonly finder: PackageFinder
  readonly tags: Tags
  /** Declarations to add to the main package. */
  readonly extra?: string
  readonly definitions?: DefinitionSet
}

/** Removes from a message the marks that linking adds to names. */
export function unlinkNames(message: string): string {
  return message.replace(/\b(main|_p\d+)__\./g, '').replace(/__[pf]\d+\b|\bstd__/g, '')
}

/**
 * Joins packages into one text, since the evaluator takes nothing else. Names that CUE scopes to a file (imports,
 * `let`) or to a package (hidden fields) are renamed so that they stay apart.
 */
export function link(main: readonly SourceFile[], options: LinkOptions): Linked {
  const { finder, tags, extra = '', definitions = 'exact' } = options
  const standard = new Map<string, string>()
  const fields = new Map<string, string>()
  const packages = new Map<string, readonly SourceFile[]>()
  const blocks: string[] = []

  function fieldFor(imported: Import, chain: readonly string[]): string {
    const { major, at } = imported
    if (major)
      throw fault('cue', at, `an import with a version ("@${major}") needs a CUE newer than 0.4.3. ${USE_PROGRAM}`)
    if (isStandard(imported)) {
      standard.set(imported.path, `std__${imported.path.replace('/', '_')}`)
      return standard.get(imported.path)!
    }
    const id = `${imported.path}:${imported.packageName}`
    if (chain.includes(id))
      throw fault('cue', at, `"${imported.path}" imports itself in a cycle. Move what is shared to a new package.`)
    if (!fields.has(id)) {
      const files = isBuiltIn(imported)
        ? [builtInFile(imported.path === PREGUIDE ? definitions : 'open'), ...finder.additionsTo(imported)]
        : finder.imported(imported)
      const number = fields.size
      fields.set(id, `_p${number}__`)
      add(`_p${number}__`, files, `__p${number}`, [...chain, id])
    }
    return fields.get(id)!
  }

  function add(field: string, files: readonly SourceFile[], hiddenSuffix: string, chain: readonly string[]): void {
    throwAny(files.flatMap(embedsIn))
    packages.set(field, files)
    const bodies = files.map((file, index) => {
      const names = new Map(file.imports.map((each) => [each.alias, fieldFor(each, chain)]))
      for (const name of file.body.map(letName)) if (name) names.set(name, `${name}__f${index}`)
      return rewrite(file, names, hiddenSuffix, field === MAIN ? tags : {})
    })
    blocks.push(`${field}: {\n${bodies.join('\n')}\n${field === MAIN ? extra : ''}\n}`)
  }

  add(MAIN, main, '', [])
  const imports = [...standard].map(([path, alias]) => `import ${alias} "${path}"`)
  return { source: [...imports, ...blocks].join('\n'), packages }
}

function rewrite(file: SourceFile, fileNames: ReadonlyMap<string, string>, hiddenSuffix: string, tags: Tags): string {
  const edits: { start: number; end: number; text: string }[] = []

  function visit({ tokens, labels, value }: Declaration, names: ReadonlyMap<string, string>): void {
    const bang = tokens.find((token, index) => token.text === '!' && tokens[index + 1]?.text === ':')
    if (bang) {
      const message = `required fields ("name!:") need a CUE newer than 0.4.3, the version that is built in. ${USE_PROGRAM} Or remove the "!".`
      throw fault('cue', file.position(bang.start), message)
    }
    const attributes = value.filter((token) => token.kind === 'attribute')
    const given = attributes.flatMap(({ text, start }) => tagValue(text, tags, file.position(start)) ?? [])
    if (given.length && labels.length) {
      const [opening, closing] = [value[0]!.start, attributes[0]!.start]
      edits.push({ start: opening, end: opening, text: '(' })
      edits.push({ start: closing, end: closing, text: `) & ${given.join(' & ')} ` })
    }
    tokens.forEach((token, index) => {
      if (token.kind !== 'name') return descend(token, names)
      const isReference = tokens[index - 1]?.text !== '.' && !labels.some((label) => label.token === token)
      const renamed = isReference ? names.get(token.text) : undefined
      if (renamed) edits.push({ ...token, text: renamed })
      else if (hiddenSuffix && /^_[^_]/.test(token.text)) edits.push({ ...token, text: token.text + hiddenSuffix })
    })
  }

  function descend(token: Token, names: ReadonlyMap<string, string>): void {
    if (token.kind === 'string') return token.inner.forEach((group) => descend(group, names))
    if (!token.inner.length) return
    const inner = declarationsOf(token.inner)
    const visible = new Map(names)
    for (const each of inner) visible.delete(letName(each) ?? each.labels[0]?.token.text ?? '')
    for (const each of inner) visit(each, visible)
  }

  for (const declaration of file.body) visit(declaration, fileNames)
  let at = file.body[0]?.tokens[0]!.start ?? file.text.length
  let text = ''
  for (const edit of edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
    text += file.text.slice(at, edit.start) + edit.text
    at = edit.end
  }
  return text + file.text.slice(at)
}
