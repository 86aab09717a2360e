// Characters that come with text pasted from a web page. They look like a space, or like nothing, but bash takes them for
// part of a word, and then complains of a word that looks right.
import { scriptLines } from './script-lines.js'

export interface Invisible {
  /** Such as `a no-break space (U+00A0)`. */
  readonly name: string
  /** Counted from 0. */
  readonly line: number
  /** How many characters of its line come after it. */
  readonly following: number
}

const INVISIBLE = /[\u00a0\u00ad\u2000-\u200b\u202f\u205f\u2060\u3000\ufeff]/g
/** What these only print may be meant as it stands. */
const PRINTED_TEXT = /(?<=^|[\s;&|(])(?:echo|printf) [^\n;&|<>()]*/g
const MOST_TRIED = 100

/** The first such character that is outside quotes, comments and here-documents. */
export function invisibleIn(command: string): Invisible | undefined {
  const candidates = [...command.matchAll(INVISIBLE)]
  if (!candidates.length || !hasBareOne(command)) return undefined
  const first = candidates.slice(0, MOST_TRIED).find(({ index }) => hasBareOne(command.slice(0, index + 1)))
  const { index, 0: character } = first ?? candidates.at(-1)!
  const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')
  return {
    name: `${/[\u00a0\u2007\u202f]/.test(character) ? 'a no-break space' : 'an invisible character'} (U+${code})`,
    line: command.slice(0, index).split('\n').length - 1,
    following: command.slice(index + 1).split('\n')[0]!.length,
  }
}

function hasBareOne(command: string): boolean {
  // With a statement before it, a character at the very start is not taken for indentation.
  const statements = scriptLines(`:;${command}`.split('\n'))
  return statements.some(({ unquoted }) => unquoted.replace(PRINTED_TEXT, '').search(INVISIBLE) >= 0)
}
