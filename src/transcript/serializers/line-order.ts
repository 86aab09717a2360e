import { linesOf } from '../../files/text.js'
import { textSerializer } from './text-serializer.js'

/** Prints the lines sorted. */
export const lineOrder = textSerializer(
  '',
  (text) => linesOf(text).sort().join('\n') + (text.endsWith('\n') ? '\n' : ''),
)
