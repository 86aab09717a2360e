// Finds a value in text however a program has escaped it. Programs disagree on which characters need it, so each
// character is looked for in all its spellings. None escapes an ASCII letter or a digit.
import { escapeRegExp } from './text.js'

/** Text that is escaped twice, as JSON within JSON is, has three where there was one. */
const BACKSLASHES = String.raw`\\{1,3}`

const CONTROL_LETTERS: Readonly<Record<string, string>> = { '\n': 'n', '\r': 'r', '\t': 't', '\f': 'f', '\b': 'b' }

const OTHER_SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  ' ': [String.raw`\+`, '%2B'],
  "'": [String.raw`'\\{1,2}''?`, String.raw`'\\?"'\\?"'`, "''", '&apos;'],
  '"': ['""', '&quot;'],
  '&': ['&amp;'],
  '<': ['&lt;'],
  '>': ['&gt;'],
}

/** Matches the value as it is, and as it is escaped for a URL, JSON, the shell or HTML. */
export function patternOfEscaped(value: string, text: string): RegExp | undefined {
  // A long pattern is slow to compile, and most text has no use for it.
  if (!value.split(/[^A-Za-z\d]+/).every((word) => text.includes(word))) return undefined
  return new RegExp(value.replace(/[^A-Za-z\d]/gu, (character) => `(?:${spellingsOf(character).join('|')})`))
}

/** The character itself comes last, so that a match does not stop at the `%` or `\` that only starts an escape. */
function spellingsOf(character: string): string[] {
  const bytes = [...Buffer.from(character)]
  const units = character.split('').map((unit) => unit.charCodeAt(0))
  const point = character.codePointAt(0)!
  const afterBackslash = CONTROL_LETTERS[character] ?? escapeRegExp(character)
  const percents = bytes.map((byte) => `%(?:25)?${hex(byte, 2)}`).join('')
  return [
    ...(OTHER_SPELLINGS[character] ?? []),
    percents,
    // JSON within a URL
    `%5[Cc](?:${percents}|${afterBackslash})`,
    units.map((unit) => `${BACKSLASHES}u${hex(unit, 4)}`).join(''),
    bytes.map((byte) => `${BACKSLASHES}(?:x${hex(byte, 2)}|${byte.toString(8).padStart(3, '0')})`).join(''),
    `&#(?:0*${point}|x0*${hex(point, 1)});`,
    BACKSLASHES + afterBackslash,
    escapeRegExp(character),
  ]
}

/** A pattern for the number in either case. */
function hex(number: number, digits: number): string {
  const text = number.toString(16).padStart(digits, '0')
  return text.replace(/[a-f]/g, (letter) => `[${letter}${letter.toUpperCase()}]`)
}
