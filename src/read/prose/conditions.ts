import { fault, type Position } from '../../diagnostics/diagnostic.js'
import { suggest } from '../../diagnostics/suggest.js'
import { nodesOf } from '../../page/markups/markdown/tree.js'

type Range = readonly [from: number, to: number]

/** One scenario in one language, among all that a guide has. */
export interface Variant {
  readonly scenario: string | null
  readonly language: string
  readonly scenarios: readonly string[]
  readonly languages: readonly string[]
}

export interface Marker {
  /** `else`, `endif`, or `if:` with its key. */
  readonly word: string
  readonly key?: string
  /** What is cut from the page: the whole line, when the marker has one to itself. */
  readonly range: Range
  readonly at: Position
}

const MARKER = /<!--\s*(?:(if):\s*(\S*?)|(else|endif))\s*-->/g
const MDX_MARKER = /(?:<!--|\{\/\*)\s*(?:(if):\s*(\S*?)|(else|endif))\s*(?:-->|\*\/\})/g

/** The `if`, `else` and `endif` comments from `from` on that are not inside code. */
export async function findMarkers(
  text: string,
  from: number,
  position: (offset: number) => Position,
  isMdx = false,
): Promise<Marker[]> {
  const body = text.slice(from)
  const matches = [...body.matchAll(isMdx ? MDX_MARKER : MARKER)]
  if (!matches.length) return []
  const code = (await nodesOf(body)).filter(({ type }) => type === 'code' || type === 'inlineCode')
  // Both lists are in source order.
  let next = 0
  const inCode = (offset: number): boolean => {
    while (next < code.length && code[next]!.position!.end.offset! <= offset) next++
    return next < code.length && code[next]!.position!.start.offset! <= offset
  }
  return matches
    .filter(({ index }) => !inCode(index))
    .map((match) => {
      const [start, end] = [match.index, match.index + match[0].length]
      const lineStart = start && body.lastIndexOf('\n', start - 1) + 1
      const lineEnd = body.indexOf('\n', end) + 1 || body.length
      const alone = /^[\s>]*$/.test(body.slice(lineStart, start)) && !body.slice(end, lineEnd).trim()
      const range: Range = alone ? [from + lineStart, from + lineEnd] : [from + start, from + end]
      return { word: match[1] ?? match[3]!, key: match[2], range, at: position(from + start) }
    })
}

/** Whether a key (a scenario, a language, or `scenario/language`) selects this variant. */
export function selects(key: string, variant: Variant, at: Position): boolean {
  const { scenario, language, scenarios, languages } = variant
  const pairs = scenarios.flatMap((each) => languages.map((code) => `${each}/${code}`))
  const known = [...scenarios, ...languages, ...pairs]
  if (!known.includes(key))
    throw fault('script', at, `"${key}" is not a scenario or a language here. ${suggest(key, known)}`)
  return key === scenario || key === language || key === `${scenario}/${language}`
}

/** The parts of `whole` that this variant shows. */
export function shownRanges(markers: readonly Marker[], whole: Range, variant: Variant): Range[] {
  const ranges: Range[] = []
  const open: { holds: boolean; inElse: boolean; at: Position }[] = []
  let from = whole[0]
  for (const { word, key = '', range, at } of markers) {
    if (open.every(({ holds, inElse }) => holds !== inElse)) ranges.push([from, range[0]])
    from = range[1]
    const inner = open.at(-1)
    if (word === 'if') open.push({ holds: selects(key, variant, at), inElse: false, at })
    else if (!inner) throw fault('prose', at, `this ${word} has no if. Add <!-- if: key --> before it, or remove it.`)
    else if (word === 'endif') open.pop()
    else if (inner.inElse)
      throw fault('prose', at, 'this is a second else for one if. Close the first with <!-- endif -->.')
    else inner.inElse = true
  }
  if (open.length) throw fault('prose', open.at(-1)!.at, 'this if is not closed. Add <!-- endif -->.')
  return [...ranges, [from, whole[1]]]
}
