// How an edit says that it cannot be made, and what it shows of the file.
import { looseForm } from './code/names.js'
import { isBlank, type Line } from './code/scan.js'
import type { EditedFile } from './file.js'

/** Thrown by an edit, and caught by `applyEdit`. */
export class EditFailure extends Error {
  constructor(
    message: string,
    readonly facts: { readonly line?: number; readonly detail?: string } = {},
  ) {
    super(message)
  }
}

const MOST_PLACES = 5
const LINES_AROUND = 3
const LONGEST_LINE = 160

/** The file's lines around each place, with their numbers. */
export function excerpt({ lines }: EditedFile, places: readonly number[]): string | undefined {
  const marked = places.slice(0, MOST_PLACES)
  const parts: string[] = []
  let previous: number | undefined
  for (const [at, { text }] of lines.entries()) {
    if (!marked.some((place) => Math.abs(place - at) <= LINES_AROUND)) continue
    if (previous !== undefined && at > previous + 1) parts.push('  ...')
    const number = String(at + 1).padStart(String(lines.length).length)
    parts.push(`${marked.includes(at) ? '>' : ' '} ${number} | ${shortened(text)}`.trimEnd())
    previous = at
  }
  return parts.join('\n') || undefined
}

/** Such as `lines 3, 9 and 12`. */
export function listOfLines(places: readonly number[]): string {
  const numbers = places.slice(0, MOST_PLACES).map((at) => String(at + 1))
  const last = places.length > MOST_PLACES ? `${places.length - MOST_PLACES} more` : numbers.pop()
  return numbers.length ? `lines ${numbers.join(', ')} and ${last}` : `line ${last}`
}

export function quoted(line: string): string {
  return `\`${shortened(line.trim())}\``
}

function shortened(text: string): string {
  return text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : text
}

/** The line that shares most of its words with a text. With nothing shared, it is the first. */
export function mostAlike({ lines }: EditedFile, text: string): number {
  const wordsOf = (line: string): Set<string> => new Set(line.toLowerCase().match(/[\p{L}\p{N}]+/gu))
  const wanted = wordsOf(text)
  let best = { at: 0, share: 0 }
  for (const [at, line] of lines.entries()) {
    const words = wordsOf(line.text)
    const share = [...words].filter((word) => wanted.has(word)).length / (words.size + wanted.size)
    if (share > best.share) best = { at, share }
  }
  return best.at
}

/**
 * Lays lines, none of them blank, where most of them agree with the file. Gives the index of the first that differs
 * there, or -1, and the line of the file that stands in its place.
 */
export function firstDifference(
  file: EditedFile,
  wanted: readonly string[],
  form = looseForm,
  mayBeLeftOut: (line: Line) => boolean = isBlank,
): { index: number; at: number } {
  const filled = [...file.lines.keys()].filter((at) => !mayBeLeftOut(file.lines[at]!))
  const forms = filled.map((at) => form(file.lines[at]!.text))
  const places = new Map(wanted.map((text): [string, number[]] => [form(text), []]))
  forms.forEach((text, place) => places.get(text)?.push(place))
  // A start may lie before the file's first line, so each is counted at its index plus the number of wanted lines.
  const scores = new Float64Array(filled.length + wanted.length)
  for (const [index, text] of wanted.entries()) {
    const weight = text.trim().length
    for (const place of places.get(form(text))!) scores[place - index + wanted.length]! += weight
  }
  const best = scores.reduce((most, score) => Math.max(most, score), 0)
  if (!best) return { index: 0, at: mostAlike(file, wanted[0] ?? '') }
  // If the first line has only one place, it is not the one to blame, however much agrees elsewhere.
  const firstPlaces = places.get(form(wanted[0]!))!
  const start = firstPlaces.length === 1 ? firstPlaces[0]! : scores.indexOf(best) - wanted.length
  const index = wanted.findIndex((text, offset) => forms[start + offset] !== form(text))
  return { index, at: filled[Math.max(0, Math.min(start + Math.max(0, index), filled.length - 1))]! }
}
