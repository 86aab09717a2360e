import { textSerializer } from './text-serializer.js'

/** Prints the text without its blank lines. */
export const blankLines = textSerializer('', (text) => text.replace(/(?<![^\n])[ \t]*\n/g, ''))
