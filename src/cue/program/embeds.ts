import fs from 'node:fs'
import { dirname, isAbsolute, join, relative } from 'node:path'
import { attempt } from '../../files/attempt.js'
import { isFolder, namesIn } from '../../files/folder.js'
import { escapeRegExp } from '../../files/text.js'
import type { SourceFile } from '../source-file.js'
import { flatten } from '../tokens.js'

/** The files that one `@embed` can read. For a glob there may be a few too many, among which CUE then chooses. */
export interface Embed {
  /** The file itself, or the folder from which a glob starts. */
  readonly base: string
  readonly matches: (path: string) => boolean
  /** Those that exist now. */
  readonly files: () => string[]
}

const ARGUMENT = /[(,]\s*(file|glob)\s*=\s*(?:(#+)"(.*?)"\2|("(?:[^"\\]|\\.)*")|([^,]*?)\s*(?:,|\)$))/
const WILDCARD = /[*?[\\]/

export function embedsOf({ path, text, tokens }: SourceFile): Embed[] {
  if (!text.includes('@embed')) return []
  return flatten(tokens).flatMap((token) => {
    const [, kind, , raw, quoted, bare] = (token.text.startsWith('@embed(') && ARGUMENT.exec(token.text)) || []
    const written = raw ?? bare ?? (quoted && attempt(() => JSON.parse(quoted) as string))
    // CUE refuses to leave the file's folder, and says so.
    if (!written || isAbsolute(written) || written.split('/').includes('..')) return []
    const parts = written.split('/').filter((part) => part !== '' && part !== '.')
    const wild = kind === 'glob' ? parts.findIndex((part) => WILDCARD.test(part)) : -1
    const fixed = wild < 0 ? parts.length : wild
    return embed(join(dirname(path), ...parts.slice(0, fixed)), parts.slice(fixed).map(patternFor))
  })
}

function embed(base: string, patterns: readonly RegExp[]): Embed {
  return {
    base,
    matches(path) {
      const parts = relative(base, path).split('/').filter(Boolean)
      const fits = (part: string, index: number): boolean => part !== '..' && patterns[index]!.test(part)
      return parts.length === patterns.length && parts.every(fits)
    },
    files() {
      let paths = fs.existsSync(base) ? [base] : []
      for (const pattern of patterns)
        paths = paths.flatMap((folder) =>
          namesIn(folder).flatMap((name) => (pattern.test(name) ? join(folder, name) : [])),
        )
      return paths.filter((path) => !isFolder(path))
    },
  }
}

/** One part of a glob, as Go reads it. A class in brackets is taken for any character. */
function patternFor(part: string): RegExp {
  const source = part.replace(/\\.|\[(?:\\.|[^\]])+\]|./gsu, (piece) => {
    if (piece === '*') return '.*'
    if (piece === '?' || /^\[./s.test(piece)) return '.'
    return escapeRegExp(piece.replace(/^\\(?=.)/s, ''))
  })
  return new RegExp(`^${source}$`, 'su')
}
