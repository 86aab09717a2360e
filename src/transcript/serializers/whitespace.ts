import { textSerializer } from './text-serializer.js'

/** Prints each run of spaces and tabs as one space. */
export const whitespace = textSerializer('', (text) => text.replace(/[ \t]+/g, ' '))
