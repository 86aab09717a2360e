import type { Matcher } from 're2js'
import { linesOf } from '../files/text.js'
import type { Pattern } from '../model/output.js'
import { compilePattern } from '../model/pattern.js'

/** Replaces every match as Go's `ReplaceAllString` does, with `$1`, `${1}`, `${name}` and `$$` expanded its way. */
export function replacePattern(text: string, { pattern, lineWise, longest }: Pattern, replacement: string): string {
  const compiled = compilePattern(pattern, longest)
  const names = compiled.namedGroups()

  function expand(matcher: Matcher): string {
    return replacement.replace(/\$(?:\$|(\w+)|\{(\w+)\})/g, (_, bare?: string, braced?: string) => {
      const name = bare ?? braced
      if (name === undefined) return '$'
      const group = /^(0|[1-9]\d*)$/.test(name) ? Number(name) : Object.hasOwn(names, name) ? names[name]! : Infinity
      return group <= compiled.groupCount() ? (matcher.group(group) ?? '') : ''
    })
  }

  function replaceIn(part: string): string {
    const matcher = compiled.matcher(part)
    let result = ''
    let end: number | undefined
    while (matcher.find()) {
      // Go passes over an empty match that touches the match before it.
      if (matcher.end() === end) continue
      result += part.slice(end ?? 0, matcher.start()) + expand(matcher)
      end = matcher.end()
    }
    return result + part.slice(end ?? 0)
  }

  if (!lineWise) return replaceIn(text)
  return linesOf(text).map(replaceIn).join('\n') + (text.endsWith('\n') ? '\n' : '')
}
