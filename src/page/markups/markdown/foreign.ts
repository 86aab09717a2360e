// Code that a site shows in HTML, a component or a shortcode. It is never run, and is found so that it can be reported.
import { SHELL_LANGUAGES } from '../../../model/options/page-style.js'
import type { Info } from './info.js'

export interface Foreign extends Info {
  readonly lines: readonly string[]
  readonly holder: string
}

/** The `highlight` tag of Jekyll and the shortcode of Hugo. */
export const HIGHLIGHT = /^\{(?:\{[<%]|%-?)\s*highlight\s+"?([\w+-]+)[^}]*\}\}?\s*$/
export const END_OF_HIGHLIGHT = /\{(?:\{[<%]|%-?)\s*(?:\/\s*|end)highlight\b/

const STRING = /"[^"]*"|'[^']*'|`(?:\\[^]|[^`\\])*`/.source
const EXPRESSION = String.raw`\{(?:${STRING}|\{[^{}]*\}|[^{}"'\`])*\}`
const OPENING_TAG = new RegExp(String.raw`^<([A-Za-z][\w.-]*)(?=[\s/>])((?:${STRING}|${EXPRESSION}|[^<>{"'\`])*)>`)
const SHORTCODE = /^\{(?:\{[<%]|%-?)\s*([\w-]+)(.*?)(?:[>%]\}|%)\}/
const LANGUAGE = /\b(?:lang(?:uage)?|syntax)[-=:]\{?["']?([\w+-]+)/
const CODE_ATTRIBUTE = new RegExp(String.raw`\b(?:code|cmd|commands?|content|text|value)=(${STRING}|${EXPRESSION})`)
/** Sites name their own components, and mostly with one of these words. */
const FOR_CODE = /code|highlight|snippet|^text$/i
const FOR_COMMANDS = /(?:terminal|console|shell|commands?)(?:-?(?:block|window|line|input))?$/i
const FOR_TABS = /tab|group/i

/** @param source some HTML, or a `highlight` tag with all that it holds. */
export function foreignIn(source: string, unescape: (html: string) => string): Foreign | undefined {
  const [first = '', ...rest] = source.trim().split('\n')
  const language = HIGHLIGHT.exec(first)?.[1]
  if (language) return { language, words: '', lines: rest.slice(0, -1), holder: 'a highlight tag' }
  if (!/^<pre\b/i.test(first)) return undefined
  const text = source.replace(/<[^<>]*>/g, '').replace(/&#?\w+;/g, unescape)
  // What a reader types is set in bold, or marked as keys.
  const isTyped = /^\s*<pre\b[^<>]*>\s*(?:<code\b[^<>]*>\s*)?<(?:b|strong|kbd)>/i.test(source)
  const named = LANGUAGE.exec(/^\s*<pre\b[^<>]*>\s*(?:<code\b[^<>]*>)?/i.exec(source)?.[0] ?? first)?.[1]
  return { language: named ?? (isTyped ? 'sh' : ''), words: '', lines: text.trim().split('\n'), holder: '<pre>' }
}

/** The code in the element or shortcode with which `text` starts, and how many characters that takes. */
export function componentAt(
  text: string,
  unescape: (html: string) => string,
): (Foreign & { readonly length: number }) | undefined {
  const isTag = text.startsWith('<')
  const [opening = '', name, attributes = ''] = (isTag ? OPENING_TAG : SHORTCODE).exec(text) ?? []
  if (!name || FOR_TABS.test(name)) return undefined
  const language = languageIn(name, attributes, isTag)
  if (language === undefined) return undefined

  const closer = isTag ? `</${name}\\s*>` : String.raw`\{(?:\{[<%]|%-?)\s*(?:/\s*|end)${name}\b`
  const rest = text.slice(opening.length)
  const end = attributes.endsWith('/') ? -1 : rest.search(new RegExp(closer))
  const body = rest.slice(0, Math.max(0, end))
  const length = opening.length + body.length
  const pre = name === 'pre' ? foreignIn(opening + body, unescape) : undefined
  if (pre) return { ...pre, length }

  const code = valueOf(CODE_ATTRIBUTE.exec(attributes)?.[1] ?? body.trim())
  if (!code || (!language && !code.startsWith('$ '))) return undefined
  return { language, words: '', lines: code.split('\n'), holder: isTag ? `<${name}>` : `the ${name} shortcode`, length }
}

/** It is empty for code in no language. What is not for code has none. */
function languageIn(name: string, attributes: string, isTag: boolean): string | undefined {
  const named = LANGUAGE.exec(attributes)?.[1]
  const shell = (named ?? (isTag ? undefined : /^\s*"?([\w-]+)/.exec(attributes)?.[1]))?.toLowerCase()
  if (FOR_COMMANDS.test(name)) return named ?? 'sh'
  if (name === 'code' && isTag) return named
  const isShell = shell !== undefined && SHELL_LANGUAGES.includes(shell)
  if (name === 'pre' || FOR_CODE.test(name)) return named ?? (isShell ? shell : '')
  return isShell ? named : undefined
}

/** The text of a string or a list of strings, in braces or not. Anything else stays as it is written. */
function valueOf(source: string): string {
  const isLiteral = /^(?:\{\s*\[?\s*)?["'`]/.test(source)
  const strings = isLiteral ? source.match(new RegExp(STRING, 'g')) : undefined
  return (strings?.map((each) => each.slice(1, -1)).join('\n') ?? source).trim()
}
