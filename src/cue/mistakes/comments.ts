import { KEYWORDS } from './mistake.js'

export const HASH_COMMENT = '"#" does not start a comment in CUE. Write // instead.'

const DECLARES_BARE_HASH = /(?:^|[{,:])[ \t]*#[ \t]*\??:/m
const WORDS_AFTER_HASH = new RegExp(`#\\p{L}[\\p{L}\\p{Nd}_]*(?:'|[ \\t]+(?!(?:${KEYWORDS.join('|')})\\b)\\p{L})`, 'uy')

/** What to say if another language's comment starts at `offset`, which is outside any string. */
export function foreignComment(source: string, offset: number): string | undefined {
  if (source.startsWith('/*', offset)) return 'CUE has no /* … */ comments. Start each line of the comment with //.'
  if (source.startsWith('<!--', offset)) return 'CUE has no <!-- … --> comments. Start each line of it with //.'
  if (source[offset] !== '#') return undefined
  // `#Name` is a definition. So is `#` alone, in a file that declares it.
  WORDS_AFTER_HASH.lastIndex = offset
  const isName = /[\p{L}_$]/u.test(source[offset + 1] ?? '')
  const isComment = isName ? WORDS_AFTER_HASH.test(source) : !DECLARES_BARE_HASH.test(source)
  return isComment ? HASH_COMMENT : undefined
}
