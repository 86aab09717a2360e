export const PLUGIN_NAME = 'vitest-guides'
export const PROJECT_NAME = 'guides'

/**
 * Matches the pattern of `-t` against a test's names, joined by " > ". Vitest 4 joins them with a space, and Vitest 5
 * with " > ", so both spellings are tried.
 */
export function matchName(pattern: RegExp, joined: string): RegExpExecArray | null {
  return pattern.exec(joined) ?? pattern.exec(joined.replaceAll(' > ', ' '))
}
