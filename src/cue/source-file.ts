import { fault, type Position, positionsIn } from '../diagnostics/diagnostic.js'
import { type Declaration, declarationsOf } from './declarations.js'
import { literalOf, type Token, tokenize } from './tokens.js'

export interface Import {
  readonly path: string
  /** The `v0` of `path@v0`. */
  readonly major?: string
  /** The package's own name: the last part of the path, or what follows a colon. */
  readonly packageName: string
  /** The name by which this file knows it. */
  readonly alias: string
  readonly at: Position
}

export interface SourceFile {
  readonly path: string
  readonly text: string
  readonly packageName?: string
  /** The argument of an `@if()` before the package clause. */
  readonly condition?: string
  /** Whether it starts with `@ignore()`, which CUE 0.4.3 does not know. */
  readonly isIgnored: boolean
  readonly imports: readonly Import[]
  readonly tokens: readonly Token[]
  /** Everything after the package clause and the imports. */
  readonly body: readonly Declaration[]
  readonly position: (offset: number) => Position
}

export function parseFile(path: string, text: string): SourceFile {
  const position = positionsIn(path, text)
  const tokens = tokenize(text, position)
  const all = declarationsOf(tokens)
  const imports: Import[] = []
  let packageName: string | undefined
  let condition: string | undefined
  let index = 0
  for (; index < all.length && !all[index]!.labels.length; index++) {
    const [first, ...rest] = all[index]!.tokens as [Token, ...Token[]]
    if (first.kind === 'attribute') condition ??= /^@if\((.*)\)$/.exec(first.text)?.[1]
    else if (first.text === 'package' && rest.length === 1) packageName = rest[0]!.text
    else if (first.text !== 'import' || !rest.length) break
    else {
      const specs = rest[0]!.text === '(' ? declarationsOf(rest[0]!.inner).map(({ tokens }) => tokens) : [rest]
      imports.push(...specs.map((spec) => parseImport(spec, position)))
    }
  }
  const isIgnored = all.slice(0, index).some(({ tokens }) => tokens[0]!.text.startsWith('@ignore('))
  return { path, text, packageName, condition, isIgnored, imports, tokens, body: all.slice(index), position }
}

/** The package that a file belongs to, read without parsing it: a broken file of another package is no concern. */
export function peekPackageName(text: string): string | undefined {
  return /^(?:\s|\/\/.*\n|@\w+\(.*\))*package[ \t]+([\p{L}\p{Nd}_]+)/u.exec(text)?.[1]
}

function parseImport(spec: readonly Token[], position: (offset: number) => Position): Import {
  const at = position(spec[0]!.start)
  const written = literalOf(spec.at(-1))
  if (written === undefined || spec.length > 2)
    throw fault('cue', at, 'this import is malformed. Write: import "path".')
  const [versioned = '', qualifier] = written.split(':')
  const [path = '', major] = versioned.split('@')
  const packageName = qualifier ?? path.split('/').at(-1)!
  return { path, major, packageName, alias: spec.length === 2 ? spec[0]!.text : packageName, at }
}
