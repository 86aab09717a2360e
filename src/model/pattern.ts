import { createRequire } from 'node:module'
import type { RE2JS } from 're2js'
import { fault, messageOf, type Position } from '../diagnostics/diagnostic.js'

/** A pattern as plain data. One from a config has flags, and is JavaScript's. One from a page or a script is Go's. */
export interface TextPattern {
  readonly source: string
  readonly flags?: string
}

const compiled = new Map<string, RE2JS>()

/** Compiles a pattern in Go's syntax. Matching takes linear time. The engine is loaded on first use. */
export function compilePattern(pattern: string, longest = false): RE2JS {
  const key = `${longest} ${pattern}`
  if (!compiled.has(key)) {
    const engine = (createRequire(import.meta.url)('re2js') as typeof import('re2js')).RE2JS
    compiled.set(key, engine.compile(pattern, longest ? engine.LONGEST_MATCH : 0))
  }
  return compiled.get(key)!
}

export function checkPattern(pattern: string, at: Position): string {
  try {
    compilePattern(pattern)
    return pattern
  } catch (error) {
    const problem = messageOf(error).replace('error parsing regexp: ', '')
    throw fault(
      'pattern',
      at,
      `bad pattern: ${problem}. Patterns use Go's syntax, with no look-around or back-references.`,
    )
  }
}

export function isMatch({ source, flags }: TextPattern, text: string): boolean {
  return endOfMatch(source, text, 0, flags) !== undefined
}

export function describePattern({ source }: TextPattern): string {
  return `/${source}/`
}

/** Where the first match at or after `from` ends. @param flags as a `TextPattern` has them. */
export function endOfMatch(pattern: string, text: string, from = 0, flags?: string): number | undefined {
  if (flags !== undefined) {
    const match = new RegExp(pattern, flags).exec(text.slice(from))
    return match ? from + match.index + match[0].length : undefined
  }
  const matcher = compilePattern(pattern).matcher(text.slice(from))
  return matcher.find() ? from + matcher.end() : undefined
}
