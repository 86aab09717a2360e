import { textSerializer } from './text-serializer.js'

export const HASH = /(?<![\w-])[0-9a-f]{7,64}(?![\w-])/g

/** Prints each word of 7 to 64 hexadecimal digits as `<hash>`. */
export const gitHashes = textSerializer('<hash>', (text, { mark, command }) => {
  // One short hash in 27 is all digits. Where another program is known to have printed it, that is a number.
  const mayBeOfGit = command === undefined || /\bgit\b/.test(command)
  const isHash = (word: string): boolean => mayBeOfGit || word.length >= 40 || (/\d/.test(word) && /[a-f]/.test(word))
  return text.replace(HASH, (word) => (isHash(word) ? mark : word))
})
