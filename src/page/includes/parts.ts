// The ways in which a directive takes a part of its file.
import { fault, type GuideError, type Position } from '../../diagnostics/diagnostic.js'
import { suggest } from '../../diagnostics/suggest.js'
import type { Line } from './lines.js'

export interface Part {
  /** The directive that takes it. */
  readonly at: Position
  readonly file: string
  /** The file's path, as a message gives it. */
  readonly name: string
  readonly lines: readonly Line[]
  /** The line of the file at which it starts, or would if it had any. */
  readonly line: number
  /** Set if it was taken by the numbers of lines. */
  readonly counted?: Counted
}

/** The lines of a file over which a directive counts. It would take other text if there were more or fewer of them. */
export interface Counted {
  readonly at: Position
  readonly file: string
  readonly from: number
  readonly to: number
}

/** Lines count from 1, and both ends belong to it. With no `last`, it runs to the end. */
export type Range = readonly [first: number, last?: number]

export function cannotTake({ at }: Part, message: string): GuideError {
  return fault('include', at, message)
}

/** @param what is the tool's word for a named part, such as `anchor`. */
export function lacksName(
  part: Part,
  what: string,
  name: string,
  known: readonly string[],
  remedy: string,
): GuideError {
  return cannotTake(part, `${part.name} has no ${what} "${name}". ${suggest(name, new Set(known), remedy)}`)
}

/** As an array's `slice`. */
export function sliced(part: Part, from: number, to?: number): Part {
  const line = part.lines[from]?.line ?? (part.lines.at(-1)?.line ?? part.line - 1) + 1
  return { ...part, line, lines: part.lines.slice(from, to) }
}

export function without(part: Part, isLeftOut: (text: string) => boolean): Part {
  return { ...part, lines: part.lines.filter(({ text }) => !isLeftOut(text)) }
}

/** A range may end past the last line, as most tools allow, but must start at one. */
export function inRanges(part: Part, ranges: readonly Range[]): Part {
  const { at, file, name, lines } = part
  for (const [first, last] of ranges) {
    if (first < 1 || !Number.isInteger(first) || (last !== undefined && !(last >= first)))
      throw cannotTake(
        part,
        `this range takes no line of ${name}. Count from 1, and give the first line before the last.`,
      )
    if (first > lines.length) throw lacksLine(part, first)
  }
  const reach = ranges.reduce((most, [first, last]) => Math.max(most, last ?? first - 1), 0)
  const counted = reach ? { at, file, from: part.line, to: part.line + reach - 1 } : undefined
  return { ...part, counted, lines: ranges.flatMap(([first, last]) => lines.slice(first - 1, last)) }
}

export function lacksLine(part: Part, line: number): GuideError {
  const { name, lines } = part
  const what = part.line > 1 ? `that part of ${name}` : name
  return cannotTake(part, `${what} has no line ${line}: it has only ${lines.length}. Correct the range.`)
}

/** @param text such as `1,3-5,9-`. */
export function rangesIn(text: string, dash: string): Range[] {
  return text.split(',').map((each): Range => {
    const [first = '', last] = each.split(dash).map((number) => number.trim())
    if (last === undefined) return [Number(first), Number(first)]
    return [first ? Number(first) : 1, last ? Number(last) : undefined]
  })
}

/** Without the indentation that all its lines share, or without `width` characters of each. */
export function dedented(part: Part, width = Infinity): Part {
  const indents = part.lines.flatMap(({ text }) => /^[ \t]*(?=\S)/.exec(text) ?? [])
  const shortest = indents.reduce((least, each) => (each.length < least.length ? each : least), indents[0] ?? '')
  const removed = width === Infinity ? shortest : shortest.slice(0, width).padEnd(Math.min(width, 1000))
  return { ...part, lines: part.lines.map((line) => ({ ...line, text: line.text.slice(removed.length), removed })) }
}

export function withoutFrontMatter(part: Part): Part {
  const isRule = ({ text }: Line): boolean => text.trimEnd() === '---'
  if (!part.lines[0] || !isRule(part.lines[0])) return part
  return sliced(part, part.lines.findIndex((line, index) => index > 0 && isRule(line)) + 1)
}
