// A built-in rule is a snapshot serializer that prints text in a canonical form: one that is the same from run to run.
// Its patterns start where a word does, so that a very long line takes linear time.
import type { NewPlugin } from '@vitest/pretty-format'

export interface Canonicalising {
  /** What each part that varies becomes. */
  readonly mark: string
  /** What printed the text, if that is known. */
  readonly command?: string
}

export interface TextSerializer extends NewPlugin {
  /** The text in its canonical form. To call this on the result changes nothing more. */
  canonical(text: string, how: Canonicalising): string
}

/** @param mark what a snapshot shows for each part that varies. */
export function textSerializer(mark: string, canonical: TextSerializer['canonical']): TextSerializer {
  return {
    canonical,
    // Text that is in its form already is left to Vitest. So the printer, which asks every serializer again, comes to
    // an end, and several serializers can work on one text.
    test: (value: unknown) => typeof value === 'string' && canonical(value, { mark }) !== value,
    serialize: (text: string, config, indentation, depth, refs, printer) =>
      printer(canonical(text, { mark }), config, indentation, depth, refs),
  }
}

/** The canonical form in which each match of the patterns is marked. */
export function marking(...patterns: RegExp[]): TextSerializer['canonical'] {
  return (text, { mark }) => patterns.reduce((marked, pattern) => marked.replace(pattern, mark), text)
}
