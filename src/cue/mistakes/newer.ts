// What today's CUE has and the built-in 0.4.3 lacks.
import type { Diagnostic } from '../../diagnostics/diagnostic.js'
import type { SourceFile } from '../source-file.js'
import { flatten } from '../tokens.js'

export const USE_PROGRAM = "To evaluate scripts with an installed CUE, set the option cue: 'cue'."

export const NEWER_NAMES = ['matchN', 'matchIf', 'error', 'self']
export const NEWER_PACKAGES = ['encoding/toml', 'encoding/openapi']

const EMBED = /@embed(?=\()|@extern\(\s*"?embed"?\s*\)/y

/** CUE 0.4.3 passes over attributes that it does not know, which would leave a field with its default. */
export function embedsIn({ text, tokens, position }: SourceFile): Diagnostic[] {
  if (!/@embed|@extern/.test(text)) return []
  return flatten(tokens).flatMap(({ start }) => {
    EMBED.lastIndex = start
    const [attribute] = EMBED.exec(text) ?? []
    if (!attribute) return []
    const message = `${attribute} cannot work: scripts are read with CUE 0.4.3, which cannot embed files. ${USE_PROGRAM} Or, to upload or run a file, give the step Path: "name".`
    return { code: 'cue', at: position(start), message }
  })
}
