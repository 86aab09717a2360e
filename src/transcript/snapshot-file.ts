// Vitest's snapshot file. Vitest reads one by running it, and takes a damaged one for an empty one. This runs nothing.
import { fault, positionsIn } from '../diagnostics/diagnostic.js'
import { readTranscript, TranscriptSyntaxError } from './text.js'

export const SNAPSHOT_HEADER = '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html'

const REMEDY = 'Restore the file or resolve its merge conflict, or delete it and record the guide again.'

/** The key of each entry, with its text. */
export function readSnapshotFile(text: string, file: string): Map<string, string> {
  const entries = new Map<string, string>()
  let at = 0
  const damaged = (problem: string, offset = at): never => {
    throw fault(
      'damaged-snapshot',
      positionsIn(file, text)(offset),
      `this snapshot file is damaged: ${problem}. ${REMEDY}`,
    )
  }
  const skip = (pattern: RegExp): boolean => {
    pattern.lastIndex = at
    const found = pattern.test(text)
    if (found) at = pattern.lastIndex
    return found
  }
  const quoted = (): string => {
    const start = at
    for (; text[at] !== '`'; at += text[at] === '\\' ? 2 : 1)
      if (at >= text.length) damaged('a text is not closed', start)
    return text.slice(start, at++).replace(/\\([\\`$])/g, '$1')
  }
  for (skip(/(?:\s|\/\/.*)*/y); at < text.length; skip(/;?(?:\s|\/\/.*)*/y)) {
    const start = at
    if (!skip(/exports\[`/y)) damaged('an entry should start here')
    const key = quoted()
    if (!skip(/\]\s*=\s*`/y)) damaged('the text of an entry should start here')
    const value = quoted()
    try {
      readTranscript(value)
    } catch (error) {
      if (!(error instanceof TranscriptSyntaxError)) throw error
      damaged(`"${key}" cannot be read, as ${error.message}`, start)
    }
    entries.set(key, value)
  }
  return entries
}

export function writeSnapshotFile(entries: ReadonlyMap<string, string>): string {
  const quote = (text: string): string => `\`${text.replace(/[\\`]|\$\{/g, '\\$&')}\``
  const lines = [...entries].map(([key, text]) => `exports[${quote(key)}] = ${quote(text)};`)
  return `${[SNAPSHOT_HEADER, ...lines].join('\n\n')}\n`
}

/** A transcript's text as an entry holds it: on lines of its own. */
export function asEntry(text: string): string {
  return `\n${text}\n`
}
