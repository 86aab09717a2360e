// The comments by which a page speaks to us: <!-- guide: WORD ARGUMENT -->.
import { fault } from '../../diagnostics/diagnostic.js'
import { closest, suggest } from '../../diagnostics/suggest.js'
import type { Comment } from '../markups/markup.js'

export interface Instruction {
  readonly word: keyof typeof ARGUMENTS
  readonly argument: string
}

const ARGUMENTS = { run: 'COMMAND', image: 'NAME', next: 'OPTIONS' }
const WORDS = Object.keys(ARGUMENTS)

/** What a comment asks for, if it is meant for us. */
export function instructionIn({ text, at }: Comment): Instruction | undefined {
  const [, word, argument = ''] = /^guide:\s*(\S*)\s*([^]*)$/.exec(text) ?? []
  if (word === undefined) {
    const [, start = '', meant] = /^([\w-]+)(?:\s*[:;]\s*|\s+)(run|image|next)\s/.exec(text) ?? []
    if (meant && closest(start.replace(/^vitest-/, ''), ['guide']))
      throw fault(
        'instruction',
        at,
        `this comment would do nothing. Start it with "guide: ${meant}", with the colon straight after "guide".`,
      )
    return undefined
  }
  if (!WORDS.includes(word)) throw fault('instruction', at, `unknown instruction "${word}". ${suggest(word, WORDS)}`)
  const known = word as Instruction['word']
  if (!argument) throw fault('instruction', at, `this instruction is empty. Write: guide: ${word} ${ARGUMENTS[known]}`)
  return { word: known, argument }
}
