// Cuts Markdown into passages that can each be put in a tab, and finds those that all scenarios share.
import { diffArrays } from 'diff'

export interface OutlinedLine {
  readonly text: string
  /** Whether a fence, a container or an element is open before this line. */
  readonly isInside: boolean
  readonly isInContainer: boolean
}

/** A stretch of a page: the passages that each scenario has there. */
export interface Stretch {
  readonly isShared: boolean
  readonly versions: readonly (readonly string[])[]
}

const ELEMENT = /<(\/?)(?:div|details|section|figure|table|[A-Z]\w*)(?:\s[^<>]*?)?(\/?)>/g
const LIST_ITEM = /^([-+*]|\d+[.)])\s/

/** The sites' containers are no CommonMark, so a parser of that would not keep them whole. */
export function outlineOf(markdown: string): OutlinedLine[] {
  let fence: string | undefined
  let [containers, elements] = [0, 0]
  return markdown.split('\n').map((text) => {
    const line = { text, isInside: Boolean(fence) || containers + elements > 0, isInContainer: containers > 0 }
    const [, marks = '', rest = ''] = /^(?:[\s>]|[-+*] |\d+[.)] )*(`{3,}(?!.*`)|~{3,}|:{3,})?(.*)/.exec(text)!
    if (fence) {
      if (marks.startsWith(fence) && !rest.trim()) fence = undefined
    } else if (marks.startsWith(':')) containers = Math.max(0, containers + (rest.trim() ? 1 : -1))
    else if (marks) fence = marks
    else
      for (const [, closes, isEmpty] of text.replace(/`[^`]*`/g, '').matchAll(ELEMENT))
        if (!isEmpty && /^\s*<|>\s*$/.test(text)) elements = Math.max(0, elements + (closes ? -1 : 1))
    return line
  })
}

/** Blank lines part passages, but not those in a list, in a container, or before what is indented. */
export function passagesOf(markdown: string): string[] {
  const passages: string[][] = []
  let isAfterBlank = true
  for (const { text, isInside } of outlineOf(markdown)) {
    const last = passages.at(-1)
    const goesOn = isInside || !/^\S/.test(text) || (LIST_ITEM.test(text) && LIST_ITEM.test(last?.[0] ?? ''))
    if (last && (goesOn || !isAfterBlank)) last.push(text)
    else if (text.trim()) passages.push([text])
    isAfterBlank = !text.trim()
  }
  return passages.map((lines) => lines.join('\n').trimEnd())
}

/** @param pages the passages of each scenario. */
export function stretchesOf(pages: readonly string[][]): Stretch[] {
  const shared = pages.reduce((common, page) =>
    diffArrays(common, page).flatMap(({ value, added, removed }) => (added || removed ? [] : value)),
  )
  const rests = pages.map((page) => [...page])
  const stretches: Stretch[] = []
  for (const passage of shared) {
    stretches.push({ isShared: false, versions: rests.map((rest) => rest.splice(0, rest.indexOf(passage))) })
    stretches.push({ isShared: true, versions: rests.map((rest) => rest.splice(0, 1)) })
  }
  stretches.push({ isShared: false, versions: rests })
  return stretches.filter(({ versions }) => versions.some((passages) => passages.length))
}
