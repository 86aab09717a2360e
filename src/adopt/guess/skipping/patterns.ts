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
  const lines: { reason: string; choices: Choice[]; pattern: RegExp }[] = []
  for (const each of unwanted) {
    const { command, reason } = each
    if (lines.some(({ pattern }) => pattern.test(command))) continue
    const choice = choicesFor(each).find((one) => {
      const pattern = patternOf([one])
      return pattern.test(command) && !kept.some((text) => pattern.test(text))
    })
    if (!choice) continue
    const line = lines.find((other) => other.reason === reason && hasRoom(other.choices, choice))
    if (line) line.pattern = patternOf((line.choices = [...line.choices, choice]))
    else lines.push({ reason, choices: [choice], pattern: patternOf([choice]) })
  }
  const reasons = lines.map(({ reason }) => reason)
  return lines
    .map(({ pattern, reason }) => ({ pattern, reason }))
    .sort((a, b) => reasons.indexOf(a.reason) - reasons.indexOf(b.reason))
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
    { start: '[|&;(] ?', source, end },
    { start: /^\w/.test(sign) ? String.raw`\b` : '', source, end },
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
