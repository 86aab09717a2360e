// Some directives are written as a fence.
import { MARGIN } from '../lines.js'
import type { Extent } from '../syntax.js'

export interface Fence {
  readonly extent: Extent
  /** What follows the opening mark. */
  readonly info: string
  /** Its lines, without their margins. */
  readonly body: readonly string[]
}

const OPENING = /^(`{3,}(?=[^`]*$)|~{3,}|:{3,})(.*)/
/** The end of a fence is sought no further than this, or each that has none would read the whole page. */
const LONGEST_LINES = 5000

/** The closed fences whose opening line matches. */
export function fencesIn(lines: readonly string[], sign: RegExp): Fence[] {
  return lines.flatMap((line, first) => {
    if (!sign.test(line)) return []
    const start = MARGIN.exec(line)![0].length
    const [, mark, info = ''] = OPENING.exec(line.slice(start)) ?? []
    if (!mark) return []
    const closer = new RegExp(`^[ \\t>]*${mark}+\\s*$`)
    const below = lines.slice(first + 1, first + LONGEST_LINES)
    const length = below.findIndex((each) => closer.test(each))
    if (length < 0) return []
    const margin = new RegExp(`^[ \\t>]{0,${start}}\\s*`)
    const body = below.slice(0, length).map((each) => each.replace(margin, ''))
    return { extent: { first, last: first + length + 1, start, end: below[length]!.length }, info: info.trim(), body }
  })
}

/** The word that gives a fence this title. */
export function titleWord(title: string | undefined): string {
  if (!title) return ''
  return title.includes('"') ? ` title='${title}'` : ` title="${title}"`
}
