import { escapeRegExp } from './text.js'

/** What is shown in place of a value, where more than its letters decide what is replaced. */
interface Patterned {
  readonly shown: string
  /** Matches what is to be replaced. There may be none if the text has nothing of the kind. */
  readonly patternOf: (value: string, text: string) => RegExp | undefined
}

export type Replacement = string | Patterned

/** Replaces each key by its value, the longest first. What has been put in is not looked at again. */
export function replaceValues(text: string, replacements: ReadonlyMap<string, Replacement>): string {
  const present = [...replacements]
    .filter(([value]) => value)
    .sort(([a], [b]) => b.length - a.length)
    .flatMap(([value, replacement]): { sought: string | RegExp; shown: string }[] => {
      if (typeof replacement === 'string') return text.includes(value) ? [{ sought: value, shown: replacement }] : []
      const pattern = replacement.patternOf(value, text)
      return pattern ? [{ sought: pattern, shown: replacement.shown }] : []
    })
  const replace = (part: string, index: number): string => {
    const next = present[index]
    if (!next) return part
    const between = part.split(next.sought).map((rest) => replace(rest, index + 1))
    return between.join(next.shown)
  }
  return replace(text, 0)
}

/** For a path that is shown as a variable, which cannot stand for part of a name: `/app` is not in `/apps` or `/app.old`. */
export function asWholePath(shown: string): Replacement {
  const moreOfTheName = String.raw`[-.+@~]*[\p{L}\p{M}\p{N}_]`
  const patternOf = (path: string, text: string): RegExp | undefined =>
    text.includes(path) ? new RegExp(`${escapeRegExp(path)}(?!${moreOfTheName})`, 'u') : undefined
  return { shown, patternOf }
}
