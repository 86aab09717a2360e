// Short patterns that match the statements to skip, and no other statement of the pages.
import { escapeRegExp } from '../../../files/text.js'
import type { Finding } from './needs.js'

export interface SkipPattern {
  readonly pattern: RegExp
  readonly reason: string
}

export interface Unwanted extends Finding {
  readonly command: string
}

/** One choice of a pattern, with what it must stand between. */
interface Choice {
  readonly start: string
  readonly source: string
  readonly end: string
}

const LONGEST_CHOICES = 70

/** A statement gets no pattern if the same text is also among those that are `kept`. */
export function patternsFor(unwanted: readonly Unwanted[], kept: readonly string[]): SkipPattern[] {
  const chosen: (Choice & Unwanted)[] = []
  const covers = (choice: Choice, { command }: Unwanted): boolean => patternOf([choice]).test(command)
  const isSafe = (pattern: RegExp): boolean => !kept.some((text) => pattern.test(text))
  for (const each of unwanted) {
    if (chosen.some((choice) => covers(choice, each))) continue
    const choice = choicesFor(each).find((one) => covers(one, each) && isSafe(patternOf([one])))
    if (choice) chosen.push({ ...each, ...choice })
  }
  // `\bsudo` does the work of an earlier `^sudo`.
  const needed = chosen.filter(
    (choice, index) =>
      !chosen
        .slice(index + 1)
        .some(
          (later) =>
            later.reason === choice.reason &&
            covers(later, choice) &&
            unwanted.every((each) => !covers(choice, each) || covers(later, each)),
        ),
  )
  return [...new Set(needed.map(({ reason }) => reason))].flatMap((reason) => {
    const lines: Choice[][] = []
    for (const choice of needed.filter((each) => each.reason === reason)) {
      const line = lines.find((choices) => hasRoom(choices, choice))
      if (line) line.push(choice)
      else lines.push([choice])
    }
    return lines.map((choices) => ({ pattern: patternOf(choices), reason }))
  })
}

function choicesFor({ command, sign }: Unwanted): Choice[] {
  const firstLine = command.split('\n')[0]!.slice(0, LONGEST_CHOICES)
  const texts = [
    ...(firstLine === command ? [] : [{ start: '^', source: escapeRegExp(firstLine), end: '' }]),
    { start: '^', source: escapeRegExp(command), end: '$' },
  ]
  if (!sign) return texts
  const [source, end] = [escapeRegExp(sign), /\w$/.test(sign) ? String.raw`\b` : '']
  return [
    { start: '^', source, end },
    { start: '^', source, end: '( |$)' },
    { start: /^\w/.test(sign) ? String.raw`\b` : '', source, end },
    { start: '[|&;(] ?', source, end },
    ...texts,
  ]
}

function hasRoom(choices: readonly Choice[], { start, source, end }: Choice): boolean {
  const length = choices.reduce((sum, each) => sum + each.source.length + 1, source.length)
  return choices[0]!.start === start && choices[0]!.end === end && length <= LONGEST_CHOICES
}

function patternOf(choices: readonly Choice[]): RegExp {
  const sources = choices.map(({ source }) => source).join('|')
  return new RegExp(choices[0]!.start + (choices.length > 1 ? `(${sources})` : sources) + choices[0]!.end)
}
