export const PLUGIN_NAME = 'vitest-guides'
export const PROJECT_NAME = 'guides'

/**
 * Matches the pattern of `-t` against a test's names, joined by " > ". Vitest 4 joins them with a space, and Vitest 5
 * with " > ", so both spellings are tried, of the names and of the pattern.
 */
export function matchName(pattern: RegExp, joined: string): RegExpExecArray | null {
  const spaced = (text: string): string => text.replaceAll(' > ', ' ')
  return pattern.exec(joined) ?? new RegExp(spaced(pattern.source), pattern.flags).exec(spaced(joined))
}
