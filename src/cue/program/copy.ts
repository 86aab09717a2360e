import type { Position } from '../../diagnostics/diagnostic.js'
import { PREGUIDE } from '../packages.js'
import type { SourceFile } from '../source-file.js'
import { flatten } from '../tokens.js'

/** A source file as the program is given it. Every line stays where it was. */
export interface Copy {
  readonly text: string
  /** The place in the original. CUE counts columns in bytes. */
  readonly position: (line: number, column: number) => Position
}

/** @param packageName the package to put the file in, if it names none. */
export function copyOf(file: SourceFile, packageName: string): Copy {
  const { start, end, clause } = missingClause(file, packageName)
  const plain = withoutSettledParts(file)
  const text = plain.slice(0, start) + clause + plain.slice(end)
  return {
    text,
    position(line, column) {
      const lines = text.split('\n', line)
      const before = Buffer.from(lines.pop() ?? '').subarray(0, column - 1)
      const offset = lines.reduce((sum, { length }) => sum + length + 1, 0) + before.toString().length
      return file.position(offset < start ? offset : Math.max(start, offset - clause.length + end - start))
    },
  }
}

/** Files see each other's fields only within a named package. */
function missingClause(file: SourceFile, name: string): { start: number; end: number; clause: string } {
  const [first, second] = file.tokens.filter(({ kind }) => kind !== 'attribute' && kind !== 'newline')
  if (file.packageName === '_') return { start: second!.start, end: second!.end, clause: name }
  if (file.packageName) return { start: 0, end: 0, clause: '' }
  const start = first?.start ?? file.text.length
  return { start, end: start, clause: first ? `package ${name}, ` : `\npackage ${name}` }
}

/** Blanks out `@if`, since the file has been chosen, and the version of the built-in package, which is no module. */
function withoutSettledParts({ text, tokens, condition, imports, body }: SourceFile): string {
  const bodyStart = body[0]?.tokens[0]!.start ?? text.length
  const isVersioned = imports.some(({ path, major }) => major && `${path}/`.startsWith(`${PREGUIDE}/`))
  let result = text
  for (const token of flatten(tokens.filter(({ start }) => start < bodyStart))) {
    const isBuiltIn = isVersioned && token.kind === 'string' && token.text.startsWith(`"${PREGUIDE}`)
    if (!isBuiltIn && token.text !== `@if(${condition})`) continue
    const kept = isBuiltIn ? token.text.replace(/@v\d+/, '') : ''
    result = result.slice(0, token.start) + kept.padEnd(token.text.length) + result.slice(token.end)
  }
  return result
}
