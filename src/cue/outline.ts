import type { Position } from '../diagnostics/diagnostic.js'
import { type Declaration, declarationsOf, isComprehension, letName } from './declarations.js'
import type { SourceFile } from './source-file.js'

export type FieldPath = readonly (string | number)[]

/** One place where the source speaks of a field. */
export interface Mention {
  readonly file: SourceFile
  readonly offset: number
  readonly declaration: Declaration
  /** Whether it stands in a comprehension, which CUE evaluates out of turn. */
  readonly generated: boolean
  /** Grows through the files of the package. */
  readonly serial: number
}

export interface WrittenField {
  readonly name: string
  readonly generated: boolean
  /** Whether a comprehension with computed labels stands between the field before and this one. */
  readonly followsComputed: boolean
}

interface Node {
  readonly mentions: Mention[]
  readonly children: Map<string, Node>
}

/** Stands for patterns and computed labels. No real label holds a NUL. */
const ANY = '\0'

/** Where each field of a package is written. The evaluator gives field paths but no lines, so this finds them. */
export class Outline {
  private readonly root: Node = { mentions: [], children: new Map() }
  private count = 0

  constructor(
    files: readonly SourceFile[],
    /** The position given for what is not found at all. */
    readonly start: Position,
  ) {
    for (const file of files) for (const declaration of file.body) this.add(this.root, file, declaration, false)
  }

  /**
   * The mentions of the longest leading part of `path` that is written anywhere. A pattern such as `[string]:` counts
   * only when it spells out the last field of the path, or nothing else is found.
   */
  mentions(path: FieldPath): readonly Mention[] {
    let level = [this.root]
    for (const key of path)
      level = level.flatMap((node) => [String(key), ANY].flatMap((name) => node.children.get(name) ?? []))
    const last = path.at(-1)
    const spelled = level.find(({ mentions }) =>
      mentions.some(({ declaration }) => declaration.labels.some(({ name }) => name === last)),
    )
    return spelled?.mentions ?? this.nearest(path)
  }

  position(path: FieldPath): Position {
    const [mention] = this.mentions(path)
    return mention ? mention.file.position(mention.offset) : this.start
  }

  /** The position of a line, counted from 0, of the string at `path`. */
  positionOfLine(path: FieldPath, line: number): Position {
    const mention = this.nearest(path).find(({ declaration }) => declaration.value[0]?.kind === 'string')
    if (!mention) return this.position(path)
    const { text, start } = mention.declaration.value[0]!
    const at = mention.file.position(start)
    const lines = text.split('\n', line + 3)
    if (lines.length < line + 3) return at
    return { ...at, line: at.line + line + 1, column: Math.max(0, lines[line + 1]!.search(/\S/)) + 1 }
  }

  /** The fields of a top-level struct, in the order in which they are first written. */
  fieldsOf(name: string): WrittenField[] {
    const children = this.root.children.get(name)?.children ?? new Map<string, Node>()
    const computed = children.get(ANY)?.mentions.filter(({ generated }) => generated) ?? []
    let previous = -1
    return [...children].flatMap(([key, { mentions }]) => {
      if (key === ANY) return []
      const { serial } = mentions[0]!
      const followsComputed = computed.some((each) => each.serial > previous && each.serial < serial)
      previous = serial
      return { name: key, generated: mentions.every(({ generated }) => generated), followsComputed }
    })
  }

  private nearest(path: FieldPath): readonly Mention[] {
    let node = this.root
    for (const key of path) {
      const child = node.children.get(String(key)) ?? node.children.get(ANY)
      if (!child) break
      node = child
    }
    return node.mentions
  }

  private add(parent: Node, file: SourceFile, declaration: Declaration, inComprehension: boolean): void {
    if (letName(declaration)) return
    const generated = inComprehension || isComprehension(declaration)
    const serial = this.count++
    let node = parent
    for (const { name, token } of declaration.labels)
      node = child(node, name ?? ANY, { file, offset: token.start, declaration, generated, serial })
    const values = isComprehension(declaration) ? declaration.value.slice(-1) : declaration.value
    for (const [index, token] of values.entries()) {
      // A bracket straight after a name or another bracket is a call or an index, not a value.
      const isOperand = index === 0 || values[index - 1]!.kind === 'other'
      if (token.kind !== 'group' || !isOperand) continue
      declarationsOf(token.inner).forEach((inner, element) => {
        const offset = inner.tokens[0]!.start
        const key = inner.tokens[0]!.text === '...' || isComprehension(inner) ? ANY : String(element)
        const owner =
          token.text === '[' ? child(node, key, { file, offset, declaration: inner, generated, serial }) : node
        this.add(owner, file, inner, generated)
      })
    }
  }
}

function child(parent: Node, name: string, mention: Mention): Node {
  const node: Node = parent.children.get(name) ?? { mentions: [], children: new Map() }
  parent.children.set(name, node)
  node.mentions.push(mention)
  return node
}
