// Code that a site shows without a fence. It is never run, and is found so that commands in it are reported.
import type { Info } from './info.js'

export interface Foreign extends Info {
  readonly lines: readonly string[]
  readonly holder: string
}

/** The `highlight` tag of Jekyll and the shortcode of Hugo. */
export const HIGHLIGHT = /^\{(?:\{[<%]|%-?)\s*highlight\s+"?([\w+-]+)[^}]*\}\}?\s*$/
export const END_OF_HIGHLIGHT = /\{(?:\{[<%]|%-?)\s*(?:\/\s*|end)highlight\b/

/** @param source some HTML, or a `highlight` tag with all that it holds. */
export function foreignIn(source: string, unescape: (html: string) => string): Foreign | undefined {
  const [first = '', ...rest] = source.trim().split('\n')
  const language = HIGHLIGHT.exec(first)?.[1]
  if (language) return { language, words: '', lines: rest.slice(0, -1), holder: 'a highlight tag' }
  if (!/^<pre\b/i.test(first)) return undefined
  const text = source.replace(/<[^<>]*>/g, '').replace(/&#?\w+;/g, unescape)
  // What a reader types is set in bold, or marked as keys.
  const isTyped = /^\s*<pre\b[^<>]*>\s*(?:<code\b[^<>]*>\s*)?<(?:b|strong|kbd)>/i.test(source)
  const named = /\blang(?:uage)?[-=]"?([\w-]+)/.exec(first)?.[1]
  return { language: named ?? (isTyped ? 'sh' : ''), words: '', lines: text.trim().split('\n'), holder: '<pre>' }
}
