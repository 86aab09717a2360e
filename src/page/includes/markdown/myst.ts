// MyST: the directives {include} and {literalinclude}, with their options.
import { includedBy, literallyIncludedBy, type Options, sphinxFile } from '../sphinx.js'
import type { Include, IncludeSyntax } from '../syntax.js'
import { type Fence, fencesIn, titleWord } from './fences.js'

const SIGN = /\{(?:literal)?include\}/
const DIRECTIVE = /^\{(literal)?include\}\s+(\S.*)/
/** `:name: value`, or the same with no first colon between two lines of `---`. */
const OPTION = /^:?([\w-]+):(?:\s+(.*))?$/

export const myst: IncludeSyntax = { sign: SIGN, directivesIn: (lines) => fencesIn(lines, SIGN).flatMap(includeIn) }

function includeIn({ extent, info, body }: Fence): Include[] {
  const [, literal, target] = DIRECTIVE.exec(info) ?? []
  if (!target) return []
  const options = optionsIn(body)
  const caption = options.get('caption')
  const language = options.get('language') ?? options.get('code') ?? ''
  const isBlock = Boolean(literal) || options.has('literal') || options.has('code')
  return [
    {
      ...extent,
      kind: 'include',
      ...sphinxFile(target),
      select: (file) => (literal ? literallyIncludedBy(options, file) : includedBy(options, file, isBlock)),
      // An empty caption stands for the path.
      block: isBlock ? { info: language + titleWord(caption === '' ? target : caption) } : undefined,
      isOnlyInProse: true,
      repeats: 'margin',
    },
  ]
}

function optionsIn(body: readonly string[]): Options {
  const options = new Map<string, string>()
  for (const line of body) {
    const [, name, value = ''] = OPTION.exec(line.trimEnd()) ?? []
    if (name) options.set(name, unquoted(value))
  }
  return options
}

function unquoted(value: string): string {
  if (/^'.*'$/.test(value)) return value.slice(1, -1).replaceAll("''", "'")
  if (!/^".*"$/.test(value)) return value
  return value.slice(1, -1).replace(/\\(["\\n])/g, (_, character: string) => (character === 'n' ? '\n' : character))
}
