import { fault, type Position } from '../../diagnostics/diagnostic.js'
import { suggest } from '../../diagnostics/suggest.js'
import type { Decorator, LineRange } from '../../model/guide.js'
import { checkPattern } from '../../model/pattern.js'

const EXAMPLES: Record<Decorator['name'], string> = {
  lineRange: 'lineRange [[2,4]]',
  between: 'between "first line" "last line"',
  head: 'head 5',
  tail: 'tail 5',
  hideOutput: 'hideOutput',
  diff: 'diff',
}

/** @param strings the value of each of `words` that is in quotes. */
export function readDecorator(
  name: string,
  words: readonly string[],
  strings: readonly (string | undefined)[],
  at: Position,
): Decorator {
  const joined = words.join(' ')
  if ((name === 'hideOutput' || name === 'diff') && !words.length) return { name }
  if ((name === 'head' || name === 'tail') && /^\d+$/.test(joined)) return { name, count: Number(joined) }
  const [from, to] = strings
  if (name === 'between' && words.length === 2 && from !== undefined && to !== undefined)
    return { name, from: checkPattern(from, at), to: checkPattern(to, at) }
  if (name === 'lineRange' && /^\[(\[\d+,\d+\],?)+\]$/.test(joined.replace(/\s/g, ''))) {
    const pairs = [...joined.matchAll(/(\d+)\s*,\s*(\d+)/g)]
    const lines = pairs.map((pair): LineRange => [Number(pair[1]), Number(pair[2])])
    checkRanges(lines, Infinity, at)
    return { name, lines }
  }
  if (Object.hasOwn(EXAMPLES, name))
    throw fault('prose', at, `cannot read this decorator. Write it like this: ${EXAMPLES[name as Decorator['name']]}`)
  throw fault('prose', at, `unknown decorator "${name}". ${suggest(name, Object.keys(EXAMPLES))}`)
}

export function checkRanges(ranges: readonly LineRange[], lineCount: number, at: Position): void {
  for (const [from, to] of ranges) {
    if (from < 1 || to < from)
      throw fault('script', at, `[${from}, ${to}] is not a range. Write [from, to], counting from 1.`)
    if (to > lineCount)
      throw fault('script', at, `[${from}, ${to}] goes past the last line. End it at ${lineCount} or before.`)
  }
}
